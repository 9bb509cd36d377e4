"""The nodes and wavelengths of one network as the cells of an answer, there and back."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable

from ..errors import InputError
from ..formats.cells import escape, exactly, parse_name, tidy
from ..formats.wavelength_lists import parse_list
from ..instance import Instance, Node, Wavelength
from ..support.names import Finder, printable


class CellNames:
    """Finds what a cell names, and writes cells that are found again.

    A name that the network lacks stays as it was typed, for the checker to report.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.nodes = Finder("node", instance.nodes, instance.names)
        self.wavelengths = Finder("wavelength", instance.wavelengths)
        self.offers = {frozenset(link[:2]): link.wavelengths for link in instance.links}

    def node(self, cell: str, id_cell: str = "") -> Node:
        """Return the node that is named. An id beside the name tells namesakes apart."""
        if id_cell:
            node = self.node(id_cell)
            label = self.label(node)
            if tidy(cell) in (tidy(label), tidy(escape(label))):
                return node
        if not cell:
            raise InputError("a link needs both of its ends")
        return find(self.nodes, parse_name(cell), cell)

    def wavelengths_in(self, cell: str) -> list[Wavelength]:
        """Return the one wavelength that the cell names, or else those that it lists."""
        for whole in parse_name(cell), cell.strip():
            if self.wavelengths.knows(whole):
                return [self.wavelengths.find(whole)]
        return [find(self.wavelengths, name) for name in parse_list(cell)]

    def label(self, node: Node) -> str:
        """Return what a person calls the node, in characters that any file can hold."""
        return printable(self._instance.label(node))

    def is_found_by_label(self, node: Node) -> bool:
        """Tell whether the node's label finds it, and no other."""
        return _finds(self.node, self.label(node), node)

    def node_cell(self, node: Node) -> str:
        """Return the node's label if that finds it, and else its id."""
        return self.label(node) if self.is_found_by_label(node) else self.id_cell(node)

    def id_cell(self, node: Node) -> str:
        """Return the node's id, in quotes where it could be taken for another."""
        return _plain_or_exact(self.node, node, node)

    def wavelength_cell(self, wavelength: Wavelength) -> str:
        """Return the wavelength, in quotes where it could be taken for another."""
        return _plain_or_exact(self.wavelengths_in, wavelength, [wavelength])


def find(finder: Finder, name: Hashable, *spellings: Hashable) -> Hashable:
    """Return the id that is meant, also by ``04`` for 4, or else the name as it stands."""
    if isinstance(name, str):
        spellings += (unicodedata.normalize("NFKC", name),)
    if isinstance(name, str) and re.fullmatch(r"\s*[0-9]{1,18}(\.[0-9]{1,18})?\s*", name):
        spellings += (float(name),)
    return next((finder.find(s) for s in (name, *spellings) if finder.knows(s)), name)


def _plain_or_exact(read: Callable[[str], object], name: Hashable, wanted: object) -> str:
    plain = printable(name)
    return plain if _finds(read, plain, wanted) else exactly(name)


def _finds(read: Callable[[str], object], cell: str, wanted: object) -> bool:
    """Try the cell as a workbook holds it, and as a CSV file does."""
    try:
        return bool(cell.strip()) and all(read(c.strip()) == wanted for c in {cell, escape(cell)})
    except InputError:
        return False
