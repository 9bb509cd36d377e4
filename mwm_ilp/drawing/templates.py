"""Filling the HTML templates. Every value is escaped, so users' text stays text."""

from __future__ import annotations

import base64
import functools
import hashlib
from importlib.resources import files
from typing import TYPE_CHECKING

from ..support.names import printable

if TYPE_CHECKING:
    import jinja2


def filled(template: str, **values: object) -> str:
    """Return a template, named by its path in the package, with the values put in."""
    return _environment().get_template(template).render(values)


@functools.cache
def _environment() -> jinja2.Environment:
    import jinja2  # a picture that is no page does not pay for it
    from markupsafe import Markup

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_read),
        autoescape=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(value),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(source=lambda path: Markup(_read(path)), digest=_digest)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _read(path: str) -> str:
    return files("mwm_ilp").joinpath(path).read_text("utf-8")


def _digest(text: str) -> str:
    """Return the name by which a page's policy admits a style or a script."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
