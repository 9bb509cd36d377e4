"""Connecting to a Dask scheduler. Dask is optional, and is imported only to connect."""

from __future__ import annotations

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from ..errors import InputError

CONNECT_SECONDS = 15


def require_scheduler(scheduler: Any) -> None:
    """Refuse what is neither an address nor a connected client."""
    if not (sys.modules.get("distributed") or find_spec("distributed")):
        raise InputError(
            "a scheduler needs Dask: install mwm-ilp with its extra [dask], "
            "or run pip install 'dask[distributed]'"
        )
    if not _is_client(scheduler) and not (isinstance(scheduler, str) and ":" in scheduler):
        raise InputError(f"a scheduler's address looks like tcp://host:8786, not {scheduler!r}")


@contextmanager
def connection(scheduler: Any) -> Iterator[Any]:
    """Give a client. It is closed afterwards, unless it is the caller's own."""
    require_scheduler(scheduler)
    if _is_client(scheduler):
        yield scheduler
        return
    from distributed import Client

    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from error
    try:
        yield client
    finally:
        # A client that is closed while it looks for a lost scheduler logs a traceback.
        log = logging.getLogger("distributed.client")
        log.addFilter(drop := lambda record: False)
        try:
            client.close()
        finally:
            log.removeFilter(drop)


def _is_client(scheduler: Any) -> bool:
    distributed = sys.modules.get("distributed")
    return distributed is not None and isinstance(scheduler, distributed.Client)
