"""The program that runs inside a sandbox."""

from __future__ import annotations

import faulthandler
import json
import os
import pickle
import queue
import shutil
import sys
import threading
from contextlib import suppress
from dataclasses import asdict, replace
from typing import BinaryIO, NoReturn

from ..support.user_code import describe_failure
from .sandbox import kill_offspring
from .task import Outcome, Run, Task

_LONGEST_MESSAGE = 300  # escaped, a reply still fits one atomic write to a pipe
_YEAR = 365 * 86400.0


class _Child:
    def __init__(self, marker: str) -> None:
        self._marker = marker
        self._channel = os.dup(1)
        self._loaded: dict[str, Run] = {}

    def serve(self, task: Task) -> None:
        try:
            outcome = self._attempt(task)
        except BaseException as error:  # a plug-in may raise anything, SystemExit included
            outcome = Outcome("error", message=describe_failure(error))
        faulthandler.cancel_dump_traceback_later()
        self._reply(outcome=asdict(replace(outcome, message=_shorten(outcome.message))))

    def _attempt(self, task: Task) -> Outcome:
        key = task.algorithm.fingerprint
        if key not in self._loaded:
            self._reply(stage="loading")
            self._loaded[key] = task.algorithm.load()
        instance = pickle.loads(task.instance)
        self._reply(stage="running")
        # If the parent is killed while native code holds the interpreter, only this can end us.
        faulthandler.dump_traceback_later(
            min(task.timeout + 10, _YEAR), exit=True, file=self._channel
        )
        return self._loaded[key](instance)

    def _reply(self, **content: object) -> None:
        os.write(self._channel, f"\n{self._marker}{json.dumps(content)}\n".encode())


def main() -> None:
    """Serve tasks until the parent closes our standard input or dies."""
    marker, scratch = sys.argv[1:3]
    del sys.argv[1:]
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(requests, tasks, scratch), daemon=True).start()
    child = _Child(marker)
    with suppress(BrokenPipeError):
        while True:
            child.serve(pickle.loads(tasks.get()))
    _end(scratch)


def _receive(requests: BinaryIO, tasks: queue.SimpleQueue[bytes], scratch: str) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(requests))
    _end(scratch)


def _end(scratch: str) -> NoReturn:
    shutil.rmtree(scratch, ignore_errors=True)
    kill_offspring(os.getpid())
    os._exit(1)


def _shorten(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_MESSAGE else text[: _LONGEST_MESSAGE - 1] + "…"
