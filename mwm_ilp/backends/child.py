"""A child process and its temporary folder, neither of which outlives us."""

from __future__ import annotations

import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

POSIX = os.name == "posix"

# A process that is killed runs no clean-up, and a library may not install signal handlers. So a
# shell waits on a pipe from us, learns the child's pid from it, and tidies up when it closes.
_GUARD = 'read pid && { read _; kill -9 "$pid"; }; rm -rf -- "$1"'


class Child:
    """A program to be run once in ``folder``. Get one from `child`."""

    def __init__(self, cleanup: ExitStack) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="mwm-"))
        cleanup.callback(shutil.rmtree, self.folder, ignore_errors=True)
        self._cleanup = cleanup
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._guard = None
        if POSIX:
            guard = ["/bin/sh", "-c", _GUARD, "mwm-guard", str(self.folder)]
            self._guard = self._launch(guard, subprocess.PIPE, subprocess.DEVNULL)

    def start(self, arguments: Sequence[str]) -> None:
        """Launch the program. On POSIX it writes to a terminal, and so flushes every line."""
        try:
            ours, theirs = os.openpty()
        except (AttributeError, OSError):
            ours, theirs = os.pipe()
        reader = threading.Thread(target=self._read, args=(ours,), daemon=True)
        reader.start()
        self._cleanup.callback(reader.join, 1)
        try:
            self._process = self._launch(arguments, subprocess.DEVNULL, theirs)
        finally:
            os.close(theirs)
        if self._guard and self._guard.stdin:
            self._guard.stdin.write(b"%d\n" % self._process.pid)

    def lines(self, patience: float) -> Iterator[str]:
        """Yield the program's output until it ends, and "" after each silence of that length."""
        while True:
            try:
                line = self._lines.get(timeout=patience)
            except queue.Empty:
                line = ""
            if line is None:
                return
            yield line

    def interrupt(self) -> None:
        """Ask the program to stop, as Ctrl-C would."""
        if POSIX:
            self._process.send_signal(signal.SIGINT)

    def wait(self) -> int:
        """Return the exit status once the output has ended; −n stands for signal n."""
        return self._process.wait()

    def _launch(self, arguments: Sequence[str], stdin: int, output: int) -> subprocess.Popen[bytes]:
        # In a session of its own, a process does not get the Ctrl-C that is meant for us.
        process = subprocess.Popen(
            arguments,
            bufsize=0,
            cwd=self.folder,
            stdin=stdin,
            stdout=output,
            stderr=output,
            start_new_session=POSIX,
        )
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        return process

    def _read(self, descriptor: int) -> None:
        # A terminal reports its end as an error.
        with suppress(OSError), open(descriptor, encoding="ascii", errors="replace") as output:
            for line in output:
                self._lines.put(line.rstrip())
        self._lines.put(None)


@contextmanager
def child() -> Iterator[Child]:
    """Give a `Child`; at the end of the block, kill its program and delete its folder."""
    with ExitStack() as cleanup:
        yield Child(cleanup)
