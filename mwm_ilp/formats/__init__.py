"""Reading and writing networks."""

from __future__ import annotations

import gzip
import json
import os
from pathlib import Path

from ..instance import Instance, Link, Terminals


def read(
    path: str | os.PathLike[str],
    terminals: Terminals | None = None,
    *,
    index: int | None = None,
    format: str | None = None,
) -> Instance:
    """Read one network."""
    return read_all(path, format=format)[index or 0].with_terminals(terminals)


def read_all(path: str | os.PathLike[str], *, format: str | None = None) -> list[Instance]:
    """Read every network of a file."""
    data = Path(path).read_bytes()
    text = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode()
    if text.lstrip().startswith("{"):
        import networkx as nx

        return [Instance.from_graph(nx.node_link_graph(json.loads(text), edges="edges"))]
    n, labels, *cells = map(int, text.split())
    pairs = [(u, v) for u in range(n) for v in range(u + 1, n)]
    return [
        Instance.build(
            range(n),
            (Link(u, v, (w,)) for (u, v), w in zip(pairs, cells[i:], strict=False) if w < labels),
            "all",
        )
        for i in range(0, len(cells), len(pairs))
    ]
