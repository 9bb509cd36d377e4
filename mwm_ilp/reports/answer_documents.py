"""Answers as JSON holds them: a result, a trade-off, or a list of links or of wavelengths."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from typing import Any

from ..core.stated_answer import Solution, links_or_set
from ..core.tree_check import TreeLink
from ..errors import InputError
from ..formats.cells import as_name, parse_count
from ..formats.documents import as_list, brief
from ..formats.draft import at
from ..formats.table.link_columns import find_ends
from ..formats.table.rows import header_key
from ..result import FORMAT, STATUSES
from ..support.names import Finder, jsonable
from .cell_names import CellNames, find
from .stated_question import stated_amount, stated_flag, stated_question, stated_then
from .tree_table import wavelength_column


class DocumentReader:
    """Turns parsed JSON into a `Solution`, in the names of one instance."""

    def __init__(self, names: CellNames) -> None:
        self.names = names
        self._nodes, self._wavelengths = names.nodes, names.wavelengths

    def as_document(self, given: Any) -> Any:
        """Wrap a graph, links or wavelengths as a result would hold them."""
        bare = links_or_set(given, self._is_wavelength)
        return {"tree": bare.links, "wavelengths": bare.wavelengths} if bare else given

    def document(self, document: Any) -> Solution:
        """Read parsed JSON: a result, or a plain list of links or of wavelengths."""
        document = self.as_document(document)
        if not isinstance(document, dict):
            raise InputError(f"{brief(document)} is not a result, a tree or a list of wavelengths")
        given = {key.strip().lower(): value for key, value in document.items() if value is not None}
        if "steps" in given:
            raise InputError("this is a certificate, not a solution: give it with --certificate")
        if _count(given, "format") not in (None, FORMAT):
            raise InputError(
                f"result format {given['format']} is unknown; this release reads {FORMAT}"
            )
        status = str(given["status"]).strip().lower() if "status" in given else None
        if status not in (None, *STATUSES):
            raise InputError(
                f"'status' must be {', '.join(STATUSES)}, not {brief(given['status'])}"
            )
        points = [self._point(n, point) for n, point in enumerate(_items(given, "points"), 1)]
        complete = stated_flag(given, "complete")
        if "points" in given and not points:
            status = "infeasible" if complete or status == "infeasible" else "unknown"
        has_answer = points or {"tree", "wavelengths"} & given.keys()
        if not has_answer and status not in ("infeasible", "unknown"):
            hint = "; it looks like a network, which comes first" if "nodes" in given else ""
            raise InputError(f"a solution needs a 'tree' or 'wavelengths'{hint}")
        links = [self._link(i, link) for i, link in enumerate(_items(given, "tree"), start=1)]
        groups = [
            self._names(self._nodes, {"groups": g}, "groups") for g in _items(given, "groups")
        ]
        return Solution(
            links=links if "tree" in given else None,
            wavelengths=self._names(self._wavelengths, given, "wavelengths"),
            status=status,
            objective=_amount(given, "objective"),
            lower_bound=_amount(given, "lower_bound"),
            conversions=_count(given, "conversions"),
            terminals=self._names(self._nodes, given, "terminals"),
            groups=[group or [] for group in groups] or None,
            forbid=self._names(self._wavelengths, given, "forbid") or [],
            lit=self._names(self._wavelengths, given, "lit") or [],
            alternatives=list(map(self.document, _items(given, "alternatives"))),
            question=stated_question(given.get("question", {}), self.names),
            then=stated_then(given["then"]) if "then" in given else None,
            points=points or None,
            num_wavelengths=_count(given, "num_wavelengths"),
            complete=complete,
        )

    def _point(self, number: int, point: Any) -> Solution:
        """Read a point of a trade-off. One that is proven counts as called optimal."""
        with at(f"point {number}"):
            if not isinstance(point, dict) or "tree" not in point:
                raise InputError(f"it needs a 'tree': {brief(point)}")
            status = "optimal" if stated_flag(point, "proven") else "feasible"
            return self.document(point | {"status": status})

    def _is_wavelength(self, item: Any) -> bool:
        with suppress(InputError):
            return self._wavelengths.knows(as_name(jsonable(item)))
        return False

    def _link(self, number: int, link: Any) -> TreeLink:
        if isinstance(link, dict):
            keys, values = list(map(header_key, link)), list(link.values())
            column = wavelength_column(keys)
            if ends := find_ends(keys):
                link = [
                    values[ends[0]],
                    values[ends[1]],
                    None if column is None else values[column],
                ]
        if not isinstance(link, list | tuple) or len(link) != 3:
            raise InputError(
                f"link {number} of the tree needs a source, target and wavelength: {brief(link)}"
            )
        with at(f"link {number} of the tree"):
            u, v = (find(self._nodes, as_name(end)) for end in link[:2])
            return u, v, None if link[2] is None else find(self._wavelengths, as_name(link[2]))

    @staticmethod
    def _names(finder: Finder, document: dict[str, Any], key: str) -> list[Hashable] | None:
        items = _items(document, key)
        with at(repr(key)):
            return [find(finder, as_name(item)) for item in items] if key in document else None


def _items(document: dict[str, Any], key: str) -> list[Any]:
    return as_list(document.get(key, []), key)


def _amount(document: dict[str, Any], key: str) -> float | None:
    return stated_amount(document[key], repr(key)) if key in document else None


def _count(document: dict[str, Any], key: str) -> int | None:
    return parse_count(str(document[key]).strip(), repr(key)) if key in document else None
