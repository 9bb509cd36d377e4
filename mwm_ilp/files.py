"""Writing a file whole or not at all."""

from __future__ import annotations

import os
import secrets
from pathlib import Path

from .errors import InputError


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write through a temporary neighbour, so that a failure spares an existing file."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".mwm-{secrets.token_hex(6)}.tmp")
    try:
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
