"""The size of a network or a tree, in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..support.text import counted, number

if TYPE_CHECKING:
    from ..instance import Instance
    from ..result import Result


def sizes(instance: Instance) -> str:
    """Say how large a network is."""
    parts = [counted(len(instance.nodes), "node"), counted(len(instance.links), "link")]
    if not instance.bare:
        parts.append(counted(len(instance.wavelengths), "wavelength"))
    if instance.terminals:
        parts.append(counted(len(instance.terminals), "terminal"))
    return ", ".join(parts)


def tree_size(result: Result) -> str:
    """Say how many links a result's tree has and, if that is known, how long it is."""
    length = "" if result.length is None else f", length {number(result.length)}"
    return counted(result.tree.number_of_edges(), "link") + length
