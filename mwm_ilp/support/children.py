"""The one way to run a child process: it can be killed at any moment, and never outlives us.

A process that is killed runs no clean-up, and a library may not install signal handlers. So each
child hangs on a pipe from us, which closes however we end. A Python child watches its pipe itself.
For any other program, a shell does.
"""

from __future__ import annotations

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import IO, Any, NoReturn, Self, cast

POSIX = os.name == "posix"

_GUARD = 'read pid && { read _; kill -9 "$pid"; }; rm -rf -- "$1"'
_BOOT = f"import sys; sys.path[:] = sys.argv[4:]; from {__name__} import _serve; _serve()"
_LONGEST_LINE = 1 << 16  # a longer one arrives in pieces


class Child:
    """One process and its temporary folder. Closing, as ``with`` does, ends both.

    Parameters
    ----------
    on_line
        Called, from another thread, with each line of the output, in place of `lines`.
    """

    def __init__(self, on_line: Callable[[str], None] | None = None) -> None:
        self._cleanup = ExitStack()
        self._closing = threading.Lock()
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._on_line = on_line or self._lines.put
        self._guard: IO[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Kill the process, hear its last output and delete the folder. Safe from any thread."""
        with self._closing:
            self._cleanup.close()

    @cached_property
    def folder(self) -> Path:
        """The temporary folder, which is made when it is first asked for."""
        folder = tempfile.mkdtemp(prefix="mwm-")
        self._cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
        if POSIX:
            guard = ["/bin/sh", "-c", _GUARD, "mwm-guard", folder]
            self._guard = self._launch(guard, subprocess.DEVNULL, bufsize=0).stdin
        return Path(folder)

    def start(self, arguments: Sequence[str]) -> None:
        """Run a program in `folder`. On POSIX it writes to a terminal, so it flushes every line."""
        folder = self.folder
        try:
            ends = os.openpty()
        except (AttributeError, OSError):
            ends = os.pipe()
        self._run(arguments, *ends, stdin=subprocess.DEVNULL, cwd=folder)
        if self._guard:
            self._guard.write(b"%d\n" % self._process.pid)

    def start_python(
        self,
        function: Callable[[Iterator[Any]], None],
        *,
        scratch: bool = False,
        **environment: str,
    ) -> None:
        """Call a module's function in a new interpreter, with an iterator of what we `send`.

        Whatever it starts ends with it. With ``scratch``, its temporary files go into `folder`.
        If the function raises, the last line of the output says what, and the status is 1.
        """
        folder = str(self.folder) if scratch else ""
        environment |= {"PYTHONIOENCODING": "utf-8"} | ({"TMPDIR": folder} if scratch else {})
        call = [function.__module__, function.__name__, folder, *_search_path()]
        self._run(
            [sys.executable, "-u", "-c", _BOOT, *call], *os.pipe(), env=os.environ | environment
        )
        self._cleanup.callback(_kill_offspring, self._process.pid)

    def send(self, message: object) -> None:
        """Hand a value to a Python child. If that is gone, `status` tells."""
        requests = cast(IO[bytes], self._process.stdin)
        with suppress(OSError, ValueError):
            pickle.dump(pickle.dumps(message), requests)
            requests.flush()

    def lines(self, patience: float) -> Iterator[str]:
        """Yield the output until it ends, and "" after each silence of that length."""
        while True:
            try:
                line = self._lines.get(timeout=patience)
            except queue.Empty:
                line = ""
            if line is None:
                return
            yield line

    def interrupt(self) -> None:
        """Ask the process to stop, as Ctrl-C would."""
        if POSIX:
            self._process.send_signal(signal.SIGINT)

    @property
    def status(self) -> int | None:
        """The exit status, or None while it runs; −n stands for signal n."""
        return self._process.poll()

    def wait(self) -> int:
        """Return `status` once the process has ended."""
        return self._process.wait()

    def cause_of_death(self) -> str:
        """Say how the process ended."""
        if (status := self.wait()) < 0:
            return f"its process died: {signal.strsignal(-status)} (signal {-status})"
        return f"its process exited with status {status}"

    def _run(self, arguments: Sequence[str], ours: int, theirs: int, **options: Any) -> None:
        reader = threading.Thread(target=self._read, args=(ours,), daemon=True)
        reader.start()
        self._cleanup.callback(reader.join, 1)
        try:
            self._process = self._launch(arguments, theirs, **options)
        finally:
            os.close(theirs)

    def _launch(self, arguments: Sequence[str], output: int, **options: Any) -> subprocess.Popen:
        # In a session of its own, a process does not get the Ctrl-C that is meant for us.
        options = {"stdin": subprocess.PIPE, "start_new_session": POSIX} | options
        process = subprocess.Popen(arguments, stdout=output, stderr=output, **options)
        self._cleanup.callback(_reap, process)
        return process

    def _read(self, descriptor: int) -> None:
        # A terminal reports its end as an error.
        with suppress(OSError), open(descriptor, encoding="utf-8", errors="replace") as output:
            while line := output.readline(_LONGEST_LINE):
                self._on_line(line.rstrip())
        self._lines.put(None)


def _reap(process: subprocess.Popen) -> None:
    process.kill()
    process.wait()
    if process.stdin:
        with suppress(OSError):
            process.stdin.close()


def _kill_offspring(leader: int) -> None:
    """Kill a process's descendants, and then its process group, orphans and itself included."""
    import psutil

    with suppress(psutil.Error):
        for process in psutil.Process(leader).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def _search_path() -> list[str]:
    """Return our module path, with folders last in which a file would shadow ``heuristics``."""
    folders = [os.path.abspath(folder) for folder in sys.path]
    if (home := str(Path(__file__).parents[2])) not in folders:
        folders.insert(0, home)
    return sorted(folders, key=lambda folder: os.path.isfile(os.path.join(folder, "heuristics.py")))


def _serve() -> NoReturn:
    """Be a Python child."""
    # On Windows, NumPy's libraries hang as they load while a thread waits on standard input
    # (numpy#24290). So it is loaded first, and for other libraries the pipe is moved aside.
    import_module("numpy")
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    module, function, scratch = sys.argv[1:4]
    del sys.argv[1:]
    messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    listener = threading.Thread(target=_receive, args=(requests, messages, scratch), daemon=True)
    listener.start()
    try:
        getattr(import_module(module), function)(map(pickle.loads, iter(messages.get, None)))
    except BrokenPipeError:  # the parent is gone
        listener.join()
    except Exception as error:
        print(f"{type(error).__name__}: {error}".splitlines()[0][:300])
        os._exit(1)
    os._exit(0)


def _receive(requests: IO[bytes], messages: queue.SimpleQueue[bytes], scratch: str) -> NoReturn:
    try:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                messages.put(pickle.load(requests))
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
        _kill_offspring(os.getpid())
    finally:
        os._exit(1)
