"""A page to explore: one HTML file that loads nothing.

`content` turns results into data, and the scripts beside it draw that data in the browser.
"""

from __future__ import annotations

import base64
import hashlib
import html
import json
from collections.abc import Iterable, Mapping
from importlib.resources import files
from string import Template
from typing import Any

from ...core.sizes import sizes
from ...instance import Instance
from ...support.names import printable
from ..captions import Panel
from ..conditions import Conditions
from ..frame import Frame
from .content import answers_data, network_data

# They are joined into one script, and each may use those before it.
_SCRIPTS = (
    *("elements", "geometry", "judge", "score", "viewport"),
    *("clutter", "map", "chart", "card", "explorer"),
)


def answers_page(
    instance: Instance,
    panels: list[Panel],
    conditions: Conditions,
    frame: Frame,
    title: str | None,
    labels: str,
) -> str:
    """Return the page of some answers, or with none, of the network under the conditions."""
    data = {
        "network": network_data(instance, [panel.result for panel in panels], frame, labels),
        "answers": answers_data(instance, panels, conditions),
        "points": [],
    }
    notes = [note for panel in panels for note in (*panel.result.notes, *panel.notes)]
    return page(instance, data, [*instance.notes, *notes], title)


def page(
    instance: Instance, data: Mapping[str, Any], notes: Iterable[str], title: str | None = None
) -> str:
    """Fill the template. Its policy admits our own style and script, and nothing else."""
    style = _source("page.css")
    script = '"use strict";\n' + "\n".join(_source(f"{name}.js") for name in _SCRIPTS)
    policy = (
        f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'; "
        "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
    return Template(_source("page.html")).substitute(
        policy=policy,
        style=style,
        script=script,
        title=_text((instance.name or "Network") if title is None else title),
        sizes=_text(sizes(instance)),
        notes="".join(f"<li>{_text(note)}</li>" for note in dict.fromkeys(notes)),
        # With no "<" in it, the data cannot end its element.
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _digest(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _text(text: str) -> str:
    return html.escape(printable(text))
