"""The program that runs inside a sandbox."""

from __future__ import annotations

import faulthandler
import json
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

from ..support.user_code import describe_failure
from .task import Run, RunOutcome, Task

_LONGEST_MESSAGE = 300  # escaped, a reply still fits one atomic write to a pipe
_YEAR = 365 * 86400.0


def serve(messages: Iterator[Any]) -> None:
    """Run the tasks that the parent sends, after the marker that is to precede each reply."""
    server = _Server(next(messages))
    for task in messages:
        server.serve(task)


class _Server:
    def __init__(self, marker: str) -> None:
        self._marker = marker
        self._channel = os.dup(1)
        self._loaded: dict[str, Run] = {}
        self._timeout = 0.0

    def serve(self, task: Task) -> None:
        try:
            outcome = self._attempt(task)
        except BaseException as error:  # a plug-in may raise anything, SystemExit included
            outcome = RunOutcome("error", message=describe_failure(error))
        faulthandler.cancel_dump_traceback_later()
        self._reply(outcome=asdict(replace(outcome, message=_shorten(outcome.message))))

    def _attempt(self, task: Task) -> RunOutcome:
        key, self._timeout = task.algorithm.fingerprint, task.timeout
        with self._untimed():
            if key not in self._loaded:
                self._loaded[key] = task.algorithm.load(self._untimed)
            instance = pickle.loads(task.instance)
        return self._loaded[key](instance)

    @contextmanager
    def _untimed(self) -> Iterator[Callable[[str], None]]:
        faulthandler.cancel_dump_traceback_later()
        self._reply(stage="loading")
        yield lambda note: self._reply(note=note)
        self._reply(stage="running")
        # If the parent is killed while native code holds the interpreter, only this can end us.
        faulthandler.dump_traceback_later(
            min(self._timeout + 10, _YEAR), exit=True, file=self._channel
        )

    def _reply(self, **content: object) -> None:
        os.write(self._channel, f"\n{self._marker}{json.dumps(content)}\n".encode())


def _shorten(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_MESSAGE else text[: _LONGEST_MESSAGE - 1] + "…"
