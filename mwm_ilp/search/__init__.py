"""The compiled search. Its kernels are loaded only when it is about to run."""

from __future__ import annotations

from collections.abc import Callable

from ..core.bounds import Bounds
from . import cache
from .compiling import Compiler

ANNOUNCEMENT = (
    "Compiling the search, once; it takes under a minute. 'mwm compile' does it ahead of time."
)


def is_compiled() -> bool:
    """Tell whether `run` can start at once."""
    return cache.is_filled()


def why_not_kept() -> str | None:
    """Say why a compile would be lost when this process ends, if it would."""
    if cache.is_kept():
        return None
    places = " or ".join(map(str, cache.homes()))
    return (
        f"the compiled search cannot be kept, since nothing can be written to {places}; "
        "set NUMBA_CACHE_DIR to a folder that you can write to"
    )


def prepare(
    on_message: Callable[[str], None] = lambda message: None, announcement: str | None = None
) -> None:
    """Compile the kernels if need be, and load them, so that no later solve pays for it."""
    if not is_compiled():
        with Compiler(on_message, announcement or _announcement()) as compiling:
            compiling.wait(lambda: False)
    from .native.exercises import SHARES

    for exercise in SHARES:
        exercise()


def compiler(on_message: Callable[[str], None], delay: float = 0.0) -> Compiler:
    """Return a context in which the kernels compile, and the user is told so."""
    return Compiler(on_message, _announcement(), delay)


def _announcement() -> str:
    if obstacle := why_not_kept():
        return f"Compiling for this run alone, which takes under a minute: {obstacle}."
    return ANNOUNCEMENT


def run(bounds: Bounds, threads: int = 1, seed: int = 0) -> None:
    """Work until the bounds meet or their clock has expired, compiling if need be."""
    if not is_compiled():
        with compiler(bounds.on_message) as compiling:
            compiling.wait(bounds.should_stop)
    if not bounds.should_stop():
        from . import levels

        levels.run(bounds, threads, seed)
