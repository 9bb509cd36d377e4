"""The size of a network, in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..support.text import counted

if TYPE_CHECKING:
    from ..instance import Instance


def sizes(instance: Instance) -> str:
    """Say how large a network is."""
    parts = [counted(len(instance.nodes), "node"), counted(len(instance.links), "link")]
    if not instance.bare:
        parts.append(counted(len(instance.wavelengths), "wavelength"))
    if instance.terminals:
        parts.append(counted(len(instance.terminals), "terminal"))
    return ", ".join(parts)
