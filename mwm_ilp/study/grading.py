"""From whatever an algorithm returned to a checked outcome."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx

from .. import check
from ..check import Fault
from ..instance import Instance
from .task import Outcome

_EXPECTED = "wavelengths, (node, node, wavelength) links or a networkx tree"


def unpack(answer: Any) -> Any:
    """Take the tree out of a result, and run a generator to its end."""
    answer = getattr(answer, "tree", answer)
    listed = isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping)
    return list(answer) if listed and not isinstance(answer, nx.Graph) else answer


def grade(instance: Instance, answer: Any) -> Outcome:
    """Check an unpacked answer against the original instance, and count its wavelengths."""
    if isinstance(answer, nx.Graph):
        return _grade_links(instance, list(answer.edges(data="wavelength")))
    if not isinstance(answer, list):
        return Outcome("invalid", message=f"returned {reprlib.repr(answer)}, not {_EXPECTED}")
    known = set(instance.wavelengths)
    if all(_is_name(item) and (item in known or not isinstance(item, tuple)) for item in answer):
        return _verdict(check.set_faults(instance, answer), answer)
    links = [_as_link(item) for item in answer]
    if None in links:
        odd = reprlib.repr(answer[links.index(None)])
        return Outcome("invalid", message=f"returned {odd} among what should be {_EXPECTED}")
    return _grade_links(instance, links)


def _grade_links(instance: Instance, links: list[Any]) -> Outcome:
    for u, v, w in links:
        if not _is_name(w):
            message = f"link {u!r} - {v!r} has {reprlib.repr(w)}, not one wavelength"
            return Outcome("invalid", message=message)
    return _verdict(check.faults(instance, links), [w for _, _, w in links])


def _verdict(faults: list[Fault], wavelengths: Iterable[Hashable]) -> Outcome:
    if not faults:
        return Outcome("ok", value=len(set(wavelengths)))
    more = f" (and {len(faults) - 3} more)" if len(faults) > 3 else ""
    return Outcome("invalid", message="; ".join(fault.message for fault in faults[:3]) + more)


def _as_link(item: Any) -> tuple[Any, Any, Any] | None:
    if not isinstance(item, tuple | list) or len(item) not in (2, 3):
        return None
    u, v, w = (*item, None)[:3]
    if isinstance(w, Mapping):  # as in graph.edges(data=True)
        w = w.get("wavelength")
    return (u, v, w) if _is_name(u) and _is_name(v) else None


def _is_name(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
