"""A proof while it is being written: cuts in memory, and steps as lines in a temporary file."""

from __future__ import annotations

import json
import tempfile
import weakref
from collections import OrderedDict
from collections.abc import Iterator
from typing import Any

import numpy as np

from .replaying import compact

IN_MEMORY = 4_000_000  # bytes of steps
LISTED_CUTS = 4096  # beyond so many, a new cut takes the number of the one longest unused
LISTED_NODES = 20_000_000  # and fewer are listed where they might hold more nodes than this
_CHUNK = 2**20


class StoredSteps:
    """Steps that can be counted and gone through as a list can, but may wait on the disk."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        self._count = self.size = 0
        weakref.finalize(self, self._file.close)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[dict[str, Any]]:
        begun = b""
        for chunk in self.chunks():
            *lines, begun = (begun + chunk).split(b",\n")
            yield from map(json.loads, lines)
        if begun:
            yield json.loads(begun)

    def append(self, step: str) -> None:
        self.size += self._file.write(f",\n{step}".encode() if self._count else step.encode())
        self._count += 1

    def chunks(self) -> Iterator[bytes]:
        """Yield the steps as they stand in a file. None may be appended afterwards."""
        for start in range(0, self.size, _CHUNK):
            self._file.seek(start)
            yield self._file.read(_CHUNK)


class ProofDraft:
    """A cut is given as the part of each node, which may be any number."""

    def __init__(self) -> None:
        self.cuts: list[list[list[int]]] = []
        self.steps = StoredSteps()
        self.counting_work = 0  # what a replay has to repeat
        self._numbers: OrderedDict[bytes, int] = OrderedDict()

    def list_cut(self, key: bytes) -> int:
        """Add a cut for good, and return its number."""
        self.cuts.append(_node_sets(key))
        return len(self.cuts) - 1

    def cite(self, keys: list[bytes]) -> list[int]:
        """Return the numbers that these cuts have in the next step."""
        numbers = self._numbers
        for key in keys:
            if key in numbers:
                numbers.move_to_end(key)
        for key in keys:
            if key in numbers:
                continue
            room = min(LISTED_CUTS, LISTED_NODES // len(np.frombuffer(key, np.int32)))
            if len(numbers) < max(room, len(keys)):
                numbers[key] = self.list_cut(key)
            else:
                _, numbers[key] = numbers.popitem(last=False)
                self.steps.append(compact({"replace": numbers[key], "cut": _node_sets(key)}))
        return [numbers[key] for key in keys]


def cut_key(parts: np.ndarray[Any, Any]) -> bytes:
    """Name a cut by the first node of each node's part, so that equal cuts have equal keys."""
    nodes = np.arange(len(parts), dtype=np.int32)
    first = np.full(len(parts) + 1, len(parts), np.int32)
    np.minimum.at(first, parts, nodes)
    return first[parts].tobytes()


def _node_sets(key: bytes) -> list[list[int]]:
    """Return all parts but the largest."""
    parts = np.frombuffer(key, np.int32)
    sizes = np.bincount(parts)
    nodes, ends = np.argsort(parts, kind="stable").tolist(), np.cumsum(sizes[sizes > 0]).tolist()
    sets = [nodes[start:end] for start, end in zip([0, *ends], ends, strict=False)]
    sets.remove(max(reversed(sets), key=len))
    return sets
