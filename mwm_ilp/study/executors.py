"""Where tasks run: on this machine, or on the workers of a Dask cluster.

Either way a thread hands the task to a sandbox, so a plug-in cannot bring down a worker.
"""

from __future__ import annotations

import pickle
import secrets
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import Any, Protocol

from .. import __version__
from ..errors import SolverError
from ..support.schedulers import connection
from .sandbox import Sandboxes
from .task import RunOutcome, Task

_IDLE_SECONDS = 60


class Executor(Protocol):
    """Runs tasks in the background."""

    def capacity(self) -> int:
        """Return how many tasks can run at once now."""

    def submit(self, task: Task) -> Any:
        """Start a task, and return a future that has ``add_done_callback``."""

    def outcome(self, future: Any) -> RunOutcome:
        """Return the outcome of a future that is done."""

    def close(self) -> None:
        """Cancel what is left, and end every process that was started."""


class Local:
    """Runs up to ``jobs`` tasks at a time on this machine."""

    def __init__(self, jobs: int, on_message: Callable[[str], None]) -> None:
        self._on_message = on_message
        self._noted: set[str] = set()
        self._jobs = jobs
        self._sandboxes = Sandboxes(self._note)
        self._threads = ThreadPoolExecutor(jobs)

    def capacity(self) -> int:
        return self._jobs

    def submit(self, task: Task) -> Any:
        return self._threads.submit(self._sandboxes.run, task)

    def outcome(self, future: Any) -> RunOutcome:
        return future.result()

    def close(self) -> None:
        self._sandboxes.close()
        self._threads.shutdown(cancel_futures=True)

    def _note(self, note: str) -> None:
        if note not in self._noted:
            self._noted.add(note)
            self._on_message(note)


class Cluster:
    """Runs tasks on Dask, given a scheduler's address or a connected client.

    A task carries its instance and its source, so workers need no shared disk, and the scheduler
    can give it to another worker when one is lost.
    """

    def __init__(self, scheduler: Any) -> None:
        self._connected = ExitStack()
        self._client = self._connected.enter_context(connection(scheduler))
        self._name = secrets.token_hex(8)
        self._futures: set[Any] = set()

    def capacity(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except Exception as error:
            raise _lost(error) from error

    def submit(self, task: Task) -> Any:
        try:
            with warnings.catch_warnings():
                # Scattering, which Dask advises, would lose the instance with its worker.
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(
                    _run_on_worker, self._name, __version__, pickle.dumps(task), pure=False
                )
        except Exception as error:
            raise _lost(error) from error
        self._futures.add(future)
        return future

    def outcome(self, future: Any) -> RunOutcome:
        from distributed import KilledWorker

        self._futures.discard(future)
        try:
            return future.result()
        except KilledWorker:
            return RunOutcome("crashed", message="every worker that took it was lost")
        except Exception as error:
            raise _lost(error) from error

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(Exception):  # the cluster may be gone, and its sandboxes with it
                self._client.cancel(list(self._futures))
                self._client.run(_close_on_worker, self._name, on_error="ignore")
        self._connected.close()


def _lost(error: Exception) -> SolverError:
    return SolverError(f"the Dask cluster failed: {type(error).__name__}: {error}")


class _Tenant:
    """What one comparison holds on a worker. Idle processes end in time, if the client died."""

    def __init__(self) -> None:
        self.sandboxes = Sandboxes()
        self._timer: threading.Timer | None = None

    def run(self, task: Task) -> RunOutcome:
        outcome = self.sandboxes.run(task)
        timer = threading.Timer(_IDLE_SECONDS, self.sandboxes.close_idle)
        timer.daemon = True
        timer.start()
        previous, self._timer = self._timer, timer
        if previous:
            previous.cancel()
        return outcome


_tenants: dict[str, _Tenant] = {}


def _run_on_worker(comparison: str, version: str, task: bytes) -> RunOutcome:
    if version != __version__:
        raise SolverError(f"a worker has mwm-ilp {__version__}, and the client has {version}")
    return _tenants.setdefault(comparison, _Tenant()).run(pickle.loads(task))


def _close_on_worker(comparison: str) -> None:
    _tenants.setdefault(comparison, _Tenant()).sandboxes.close()
