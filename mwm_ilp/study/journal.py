"""The record of finished runs, from which a comparison resumes.

It is a file of JSON lines: a header, then one line a run, synced to the disk as the run ends.
A line's key is a digest of the instance, the algorithm's source and the options, so a line is
reused only for the same work.
"""

from __future__ import annotations

import json
import os
from dataclasses import asdict
from pathlib import Path

from ..errors import InputError
from .task import Entrant, RunOutcome

_HEADER = b'{"mwm-compare-journal": 1}\n'


class Journal:
    """Outcomes by key. With no path it keeps nothing; with ``fresh`` it drops what it had."""

    def __init__(self, path: str | os.PathLike[str] | None, *, fresh: bool = False) -> None:
        self._path = None if path is None else Path(path)
        self._outcomes: dict[str, RunOutcome] = {}
        self._rows: set[tuple[str, Entrant]] = set()
        if self._path is None:
            return
        content = self._read(self._path)
        if fresh or not content.startswith(_HEADER):
            self._write(_HEADER, "wb")
            return
        for line in content.splitlines()[1:]:
            self._recall(line)
        self._write(b"" if content.endswith(b"\n") else b"\n")

    def find(self, key: str) -> RunOutcome | None:
        """Return the outcome that an earlier comparison recorded for the same work."""
        return self._outcomes.get(key)

    def has_row(self, instance: str, entrant: Entrant) -> bool:
        """Tell whether an earlier comparison had a row of this name, under whatever key."""
        return (instance, entrant) in self._rows

    def add(self, key: str, instance: str, entrant: Entrant, outcome: RunOutcome) -> None:
        """Record a run; it is on the disk when this returns."""
        seed = {} if entrant.seed is None else {"seed": entrant.seed}
        row = {"instance": instance, "algorithm": entrant.name, **seed}
        entry = {**row, **asdict(outcome), "key": key}
        self._write(json.dumps(entry).encode() + b"\n")

    @staticmethod
    def _read(path: Path) -> bytes:
        try:
            with path.open("rb") as file:
                start = file.read(len(_HEADER))
                if not _HEADER.startswith(start):
                    raise InputError(
                        f"{path} is not a journal of this version of compare; "
                        "it is left as it is, so choose another name"
                    )
                return start + file.read()
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error

    def _recall(self, line: bytes) -> None:
        try:
            entry = json.loads(line)
            entrant = Entrant(entry.pop("algorithm"), entry.pop("seed", None))
            key, row = entry.pop("key"), (entry.pop("instance"), entrant)
            self._outcomes[key] = RunOutcome(**entry)
            self._rows.add(row)
        except (ValueError, KeyError, TypeError, AttributeError):
            return  # a kill tore this line, so its run is made again

    def _write(self, content: bytes, mode: str = "ab") -> None:
        if self._path is None:
            return
        try:
            with self._path.open(mode) as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from error
