"""Where the compiled kernels are kept, and whose turn it is to compile them."""

from __future__ import annotations

import atexit
import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_HERE = Path(__file__).parent
_POLL_SECONDS = 0.05
_LONGEST_WAIT = 300.0  # seconds; a lock's holder may be suspended, or be a machine that is gone


def folder() -> Path:
    """Return a folder that belongs to this version of the kernels."""
    return _lasting_folder() or _passing_folder()


def is_kept() -> bool:
    """Tell whether the folder outlives this process."""
    return _lasting_folder() is not None


def homes() -> list[Path]:
    """Return where the cache may be, best first.

    Windows allows a path 260 characters. So the user's cache comes before the package's folder,
    which can lie at any depth.
    """
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen).absolute()]
    import platformdirs

    user = platformdirs.user_cache_path("mwm-ilp", appauthor=False, opinion=False)
    return [user] * user.is_absolute() + [_HERE.parent / "__pycache__"]


def is_filled() -> bool:
    """Tell whether every kernel has been compiled."""
    return (folder() / "complete").exists()


def mark_filled() -> None:
    (folder() / "complete").touch()


@contextmanager
def turn_to_fill(
    on_wait: Callable[[], None], should_stop: Callable[[], bool] = lambda: False
) -> Iterator[bool]:
    """Wait while another process compiles; tell whether the block is to do it instead.

    The lock is the operating system's, so it falls free when its holder is killed.
    """
    import filelock

    lock = filelock.FileLock(folder() / "lock")

    def is_ours() -> bool:
        try:
            lock.acquire(timeout=0)
        except filelock.Timeout:
            return False
        except (OSError, NotImplementedError):
            pass  # this file system has no locks; compiling twice does no harm
        return True

    deadline = time.monotonic() + _LONGEST_WAIT
    if not is_ours():
        on_wait()
        while not (is_filled() or should_stop() or is_ours() or time.monotonic() > deadline):
            time.sleep(_POLL_SECONDS)
    try:
        yield not (is_filled() or should_stop())
    finally:
        if lock.is_locked:
            _drop_unfinished()
            lock.release()


def _drop_unfinished() -> None:
    """Remove what a compile was writing when its process was killed."""
    for draft in folder().glob(".mwm-*.tmp"):
        with suppress(OSError):
            draft.unlink()


@cache
def _lasting_folder() -> Path | None:
    """Return a folder that can be written to, and if possible one that is filled."""
    name = _name()
    folders = [home / name for home in homes()]
    for candidate in sorted(folders, key=lambda f: not os.path.exists(f / "complete")):
        with suppress(OSError):
            candidate.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=candidate).close()
            return candidate
    return None


@cache
def _passing_folder() -> Path:
    home = tempfile.mkdtemp(prefix="mwm-")
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    (private := Path(home, _name())).mkdir()
    return private


def _name() -> str:
    """Return a digest of all that the machine code depends on: the processor and the sources."""
    import llvmlite
    from llvmlite import binding

    processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    digest = hashlib.sha256(
        repr((llvmlite.__version__, binding.get_process_triple(), processor)).encode()
    )
    for pattern in "kernels/*.py", "native/*.py", "exercises.py":
        for source in sorted(_HERE.glob(pattern)):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:10]
