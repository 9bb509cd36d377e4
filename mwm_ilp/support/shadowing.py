"""Noticing a user's own ``heuristics.py`` that hides our package of that name."""

from __future__ import annotations

import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from ..errors import InputError


def our_heuristics() -> ModuleType:
    """Import ``heuristics``, or say what hides it."""
    if error := shadowing_error():
        raise error
    return import_module("heuristics")


def shadowing_error() -> InputError | None:
    """Return the error to raise if ``import heuristics`` finds something that is not ours."""
    if "heuristics" in sys.modules:
        origin = getattr(sys.modules["heuristics"], "__file__", None)
    else:
        origin = getattr(find_spec("heuristics"), "origin", None)
    if origin is None or _is_ours(origin):
        return None
    return InputError(
        f"{origin} shadows the package 'heuristics' of mwm-ilp: rename it, "
        "or run from another folder"
    )


@cache
def _is_ours(origin: str) -> bool:
    return Path(origin).resolve().parent == Path(__file__).resolve().parents[2] / "heuristics"
