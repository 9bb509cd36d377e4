"""The compiled search. Its kernels are loaded only when it is about to run."""

from __future__ import annotations

from ..core.bounds import Bounds
from . import cache
from .compiling import compiler, prepare, why_not_kept

__all__ = ["compiler", "is_compiled", "prepare", "run", "why_not_kept"]


def is_compiled() -> bool:
    """Tell whether `run` can start at once."""
    return cache.is_filled()


def run(bounds: Bounds, threads: int = 1, seed: int = 0) -> None:
    """Work until the bounds meet or their clock has expired, compiling if need be."""
    if not is_compiled():
        with compiler(bounds.on_message) as compiling:
            compiling.wait(bounds.should_stop)
    if not bounds.should_stop():
        from . import levels

        levels.run(bounds, threads, seed)
