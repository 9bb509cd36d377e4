"""Write docs/api.md from the docstrings of the public names: python scripts/api_reference.py"""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from docstring_parser import numpydoc

import heuristics
import mwm_ilp
from mwm_ilp.certificate import Certificate
from mwm_ilp.checking.findings import Verdict
from mwm_ilp.core.tradeoff import Tradeoff, TradeoffPoint
from mwm_ilp.drawing.picture import Picture
from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import Row, Summary
from mwm_ilp.study.runner import Progress
from mwm_ilp.teaching.explanation import Explanation
from mwm_ilp.teaching.model_files import ModelFile

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
WIDTH = 100
PREFACE = """\
# API reference

This page lists every public name of the packages `mwm_ilp` and `heuristics`. For a first tour, read
[the Python guide](python.md).

It is made from the docstrings, so edit those and then run `python scripts/api_reference.py`."""

# Users get objects of these classes from our functions, and never import or construct them.
RETURNED = (
    Certificate,
    Comparison,
    Explanation,
    ModelFile,
    Picture,
    Progress,
    Row,
    Summary,
    Tradeoff,
    TradeoffPoint,
    Verdict,
)
RETURNED_TEXT = "The functions of `mwm_ilp` return objects of these classes. You never import them."
SECTIONS = {
    "param": "Parameters",
    "attribute": "Attributes",
    "returns": "Returns",
    "raises": "Raises",
}


def public(package: Any) -> dict[str, Any]:
    """Return a package's public objects by name: functions, classes, errors and then constants."""

    def rank(name: str) -> tuple[bool, bool, bool]:
        thing = getattr(package, name)
        return not callable(thing), _is_error(thing), inspect.isclass(thing)

    return {name: getattr(package, name) for name in sorted(package.__all__, key=rank)}


def page() -> str:
    """Return the text of the page."""
    chapters = [
        ("mwm_ilp", mwm_ilp.__doc__, public(mwm_ilp)),
        ("Returned objects", RETURNED_TEXT, {kind.__name__: kind for kind in RETURNED}),
        ("heuristics", heuristics.__doc__, public(heuristics)),
    ]
    blocks = [PREFACE]
    for title, introduction, things in chapters:
        index = _wrapped(" · ".join(f"`{name}`" for name in things))
        blocks += [f"## {title}", *_docstring(introduction), index]
        for name, thing in things.items():
            blocks += [f"### {name}", *_entry(name, thing)]
    names = {name for _, _, things in chapters for name in things}
    return _with_links("\n\n".join(blocks), names) + "\n"


def _entry(name: str, thing: Any) -> Iterator[str]:
    if inspect.isfunction(thing):
        yield from _function(name, thing)
    elif inspect.isclass(thing):
        yield from _class(thing)
    else:
        yield "The names " + ", ".join(f"``{item}``" for item in thing) + "."


def _class(kind: type) -> Iterator[str]:
    if _is_error(kind):
        yield "Derives from " + " and ".join(f"`{b.__name__}`" for b in kind.__bases__) + "."
    members = {name: m for name, m in vars(kind).items() if not name.startswith("_")}
    properties = {
        name: str(member.__doc__)
        for name, member in members.items()
        if isinstance(member, property | cached_property)
    }
    yield from _docstring(kind.__doc__, properties)
    for name, member in members.items():
        if inspect.isfunction(member) or isinstance(member, classmethod):
            yield f"#### {kind.__name__}.{name}"
            yield from _function(name, getattr(kind, name))


def _function(name: str, function: Any) -> Iterator[str]:
    """Yield the signature, without the types of its parameters, and then the docstring."""
    signature = inspect.signature(function)
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    call = re.sub(r"<function (\w+) at \w+>", r"\1", f"{name}{inspect.Signature(bare)}")
    returned = f"\n    -> {signature.return_annotation}"
    if len(call + returned) <= WIDTH:
        returned = " " + returned.lstrip()
    yield f"```py\n{_wrapped(call, indent=4)}{returned}\n```"
    yield from _docstring(function.__doc__)


def _docstring(text: str | None, properties: dict[str, str] | None = None) -> Iterator[str]:
    """Yield a NumPy docstring as paragraphs, and a list for each of its sections."""
    parsed = numpydoc.parse(text or "")
    yield from filter(None, [parsed.short_description, parsed.long_description])
    items: dict[str, list[str]] = {title: [] for title in SECTIONS.values()}
    for item in parsed.meta:
        names = getattr(item, "arg_name", None) or getattr(item, "type_name", "")
        items[SECTIONS[item.args[0]]].append(_item(names, item.description or ""))
    items["Attributes"] += [_item(name, text) for name, text in (properties or {}).items()]
    for title, lines in items.items():
        if lines:
            yield f"**{title}**"
            yield "\n".join(lines)


def _item(names: str, description: str) -> str:
    head = ", ".join(f"``{name}``" for name in names.split(", "))
    return _wrapped(f"- {head}: {' '.join(description.split())}", indent=2)


def _with_links(text: str, names: set[str]) -> str:
    """Make a link of a public name in single backticks, and plain code of any other span."""

    def replace(span: re.Match[str]) -> str:
        if span[1] == "`" and span[2] in names:
            return f"[`{span[2]}`](#{span[2].lower()})"
        return f"`{span[2]}`"

    return re.sub(r"(?<!`)(``?)([^`]+)\1(?!`)", replace, text)


def _wrapped(text: str, indent: int = 0) -> str:
    return textwrap.fill(text, WIDTH, subsequent_indent=" " * indent, break_on_hyphens=False)


def _is_error(thing: Any) -> bool:
    return inspect.isclass(thing) and issubclass(thing, Exception)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
