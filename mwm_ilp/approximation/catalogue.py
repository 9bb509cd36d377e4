"""The algorithms of ours that a user can name. `plugins.find` finds a user's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from ..errors import InputError
from ..support.shadowing import our_heuristics

if TYPE_CHECKING:
    from heuristics import Answer


def built_ins() -> Mapping[str, Callable[..., Answer]]:
    """Return ``heuristics.ALGORITHMS``."""
    return our_heuristics().ALGORITHMS


def unknown_algorithm(name: object) -> InputError:
    """Return the error for a name that is neither ours nor a plug-in's."""
    return InputError(
        f"unknown algorithm {name!r}; choose from {', '.join(built_ins())}, "
        "or name your own as file.py:function or module:function"
    )
