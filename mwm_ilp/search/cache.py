"""Where the compiled kernels are kept."""

from __future__ import annotations

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

_HERE = Path(__file__).parent


@cache
def folder() -> Path:
    """Return a folder that belongs to this version of the kernels.

    Numba notices a change only in the file of the function that it caches, not in what that
    function calls, so the folder's name is a digest of all the sources.
    """
    name = f"mwm-kernels-{_digest()}"
    homes = [_HERE / "__pycache__", _user_cache()]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        homes = [Path(chosen)]
    for home in homes:
        try:
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
        except OSError:
            continue
        return home / name
    private = tempfile.mkdtemp(prefix="mwm-")
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    (Path(private) / name).mkdir()
    return Path(private) / name


def is_filled() -> bool:
    """Tell whether every kernel has been compiled."""
    return (folder() / "complete").exists()


def mark_filled() -> None:
    (folder() / "complete").touch()


def drop_unfinished() -> None:
    """Remove what Numba was writing when its process was killed."""
    if not is_filled():
        for draft in folder().glob("*/*.tmp.*"):
            draft.unlink(missing_ok=True)


def _user_cache() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or os.path.expanduser("~/.cache")) / "mwm-ilp"


def _digest() -> str:
    """Cover everything that makes Numba compile afresh."""
    import numba
    from llvmlite import binding

    machine = (binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten())
    digest = hashlib.sha256(repr((sys.version, numba.__version__, machine, _HERE)).encode())
    for source in sorted((_HERE / "kernels").glob("*.py")):
        digest.update(source.read_bytes() + repr(source.stat().st_mtime).encode())
    return digest.hexdigest()[:16]
