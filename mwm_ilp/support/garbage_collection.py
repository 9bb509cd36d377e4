"""Holding Python's cycle collector back while many small lists and tuples are built."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the collector, and leave it as it was found. Also works as a decorator.

    Those containers form no cycles, yet making them sets off passes over every object in the
    process, each of which takes longer than a typical proof.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
