"""Writing a file whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError

AnyPath = str | os.PathLike[str]


def write_whole(path: AnyPath, content: str | bytes | Iterable[bytes]) -> None:
    """Write through a temporary neighbour, so that a failure spares an existing file.

    A link is followed, and a file keeps its permissions. A pipe or a device is written directly.
    """
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    chunks = [data] if isinstance(data, bytes) else data
    with _explained(path):
        if _is_stream(path):
            with open(path, "ab") as stream:
                stream.writelines(chunks)
            return
        with _draft(path) as (draft, target):
            with open(draft, "wb") as stream:
                stream.writelines(chunks)
                stream.flush()
                os.fsync(stream.fileno())  # some file systems report a full disk only now
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)


def require_writable(path: AnyPath) -> None:
    """Fail as `write_whole` would, before long work and without touching the file."""
    with _explained(path):
        if not _is_stream(path):
            with _draft(path) as (draft, _):
                draft.touch()


def _is_stream(path: AnyPath) -> bool:
    if os.path.abspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


@contextmanager
def _draft(path: AnyPath) -> Iterator[tuple[Path, Path]]:
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, f"there is no folder {Path(path).parent}")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "the file is read-only")
    draft = target.with_name(f".mwm-{os.urandom(6).hex()}.tmp")
    try:
        yield draft, target
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
