"""Writing a network so that it reads back the same."""

from __future__ import annotations

import gzip
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..instance import Instance
from ..support.files import AnyPath, require_writable, write_whole
from .graph import graphml, node_link
from .inputs import as_instance
from .table import writer

if TYPE_CHECKING:
    import networkx as nx

WRITERS: dict[str, Callable[[Instance], str]] = {
    "json": node_link.to_text,
    "csv": writer.to_text,
    "graphml": graphml.to_text,
}


def to_text(network: Instance | nx.Graph, format: str = "json") -> str:
    """Return a network as ``json``, ``csv`` or ``graphml`` that `read` turns back into the same."""
    if format.lower() not in WRITERS:
        raise InputError(f"cannot write the format {format!r}; choose from {', '.join(WRITERS)}")
    return WRITERS[format.lower()](as_instance(network))


def format_of(path: AnyPath) -> str:
    """Return the format to write that a file's ending asks for; JSON if it has none."""
    ending = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    if ending and ending[1:] not in WRITERS:
        endings = ", ".join(f".{name}" for name in WRITERS)
        raise InputError(f"cannot write {path}: end its name with one of {endings}")
    return ending[1:] or "json"


def require_network_file(path: AnyPath) -> None:
    """Fail as `write` would, before long work and without touching the file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {path!r}")
    format_of(path)
    require_writable(path)


def write(network: Instance | nx.Graph, path: AnyPath, format: str | None = None) -> None:
    """Write a network to a file, whole or not at all.

    Parameters
    ----------
    network
        An instance, or a networkx graph or DataFrame as ``solve`` takes it.
    path
        The file. A last ending ``.gz`` packs it.
    format
        ``json``, ``csv`` or ``graphml``. By default the file's ending decides.
    """
    format = (format or format_of(path)).lower()
    text = to_text(network, format)
    # Without a byte-order mark, Excel reads a CSV file in the local code page.
    encoding = "utf-8-sig" if format == "csv" and not text.isascii() else "utf-8"
    data = text.encode(encoding, errors="backslashreplace")
    write_whole(path, gzip.compress(data, mtime=0) if str(path).lower().endswith(".gz") else data)
