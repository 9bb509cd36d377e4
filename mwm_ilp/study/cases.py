"""From files, folders and graphs to instances, read one at a time."""

from __future__ import annotations

import os
import pickle
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import cloudpickle
import networkx as nx

from ..core import tree_check
from ..core.question_text import COSTS_LEFT_OUT, has_costs
from ..errors import InputError
from ..formats.inputs import as_solvable
from ..formats.reading import SUFFIXES, is_network, read, read_all
from ..formats.source import locate
from ..instance import Instance
from ..support.digests import digest
from ..support.names import natural_key
from .lineup import unused
from .task import RunOutcome

Network: TypeAlias = "str | os.PathLike[str] | Instance | nx.Graph"
Networks: TypeAlias = "Network | Iterable[Network] | Mapping[str, Network]"


@dataclass(frozen=True)
class StudyCase:
    """A pickled instance under the name of its rows, or the ``fault`` that makes it unusable."""

    name: str
    data: bytes = field(default=b"", repr=False)
    fingerprint: str = ""
    fault: RunOutcome | None = None
    notes: tuple[str, ...] = ()


class Cases:
    """The instances of a comparison. ``expected`` grows as files turn out to hold several."""

    def __init__(
        self, networks: Networks, reading: Mapping[str, Any], skip: Iterable[Path] = ()
    ) -> None:
        self._reading = dict(reading)
        if isinstance(self._reading.get("terminals"), Iterator):
            self._reading["terminals"] = list(self._reading["terminals"])
        self._index = self._reading.pop("index", None)
        self._seen = {path.resolve() for path in skip}
        self._sources: dict[str, Any] = {}
        if isinstance(networks, str | os.PathLike | Instance) or is_network(networks):
            networks = [networks]
        if isinstance(networks, Mapping):
            for name, network in networks.items():
                self._add(network, str(name))
        elif isinstance(networks, Iterable):
            for network in networks:
                self._add(network)
        if not self._sources:
            raise InputError("there is nothing to compare: give files, folders or graphs")
        self.expected = len(self._sources)

    def __iter__(self) -> Iterator[StudyCase]:
        for name, source in self._sources.items():
            if isinstance(source, str):
                yield from self._read(name, source)
            elif isinstance(source, Instance):
                yield _case(name, [source], 0, self._reading.get("terminals"))
            else:
                yield self._convert(name, source)

    def _add(self, network: Network, name: str | None = None) -> None:
        if isinstance(network, Instance) or is_network(network):
            own = str(network.name) if isinstance(network, Instance | nx.Graph) else ""
            name = name or own or f"network {len(self._sources)}"
            self._sources[unused(name, self._sources)] = network
            return
        if not isinstance(network, str | os.PathLike):
            raise InputError(f"expected a file, a folder or a graph, not {type(network).__name__}")
        path = os.fspath(network)
        if os.path.isdir(path):
            self._add_folder(path, name or path)
            return
        locate(path)  # a name that leads nowhere is a slip in the call, and not a finding
        if name or self._is_new(Path(path)):
            self._sources[unused(name or path, self._sources)] = path

    def _add_folder(self, folder: str, name: str) -> None:
        files = list(_network_files(Path(folder)))
        if not files:
            raise InputError(f"the folder {folder} holds no network files")
        for file in filter(self._is_new, files):
            label = str(name / file.relative_to(folder))
            self._sources[unused(label, self._sources)] = str(file)

    def _is_new(self, file: Path) -> bool:
        known = file.resolve() in self._seen
        self._seen.add(file.resolve())
        return not known

    def _convert(self, name: str, network: Any) -> StudyCase:
        """Read a graph or a DataFrame. A format is meant for the files beside it."""
        reading: dict[str, Any] = {**self._reading, "format": None}
        try:
            return _case(name, [read(network, **reading)], 0)
        except InputError as error:
            return _unreadable(name, error)

    def _read(self, name: str, path: str) -> Iterator[StudyCase]:
        try:
            if self._index is None:
                instances = read_all(path, **self._reading)
            else:
                instances = [read(path, index=self._index, **self._reading)]
        except InputError as error:
            yield _unreadable(name, error)
            return
        self.expected += len(instances) - 1
        for i in range(len(instances)):
            numbered = len(instances) > 1 or self._index
            yield _case(f"{name}#{self._index or i}" if numbered else name, instances, i)


def _case(name: str, networks: Any, index: int, terminals: Any = None) -> StudyCase:
    try:
        instance = as_solvable(networks[index], terminals)
        data = _pickled(instance)
    except InputError as error:
        return _unreadable(name, error)
    if apart := tree_check.set_faults(instance, instance.wavelengths):
        return StudyCase(name, fault=RunOutcome("infeasible", message=apart[0].message))
    content = (instance.nodes, instance.links, instance.terminals)
    fingerprint = digest(content, instance.name, instance.names, instance.positions)
    notes = (*instance.notes, COSTS_LEFT_OUT) if has_costs(instance) else instance.notes
    return StudyCase(name, data, fingerprint, notes=notes)


def _unreadable(name: str, error: InputError) -> StudyCase:
    return StudyCase(name, fault=RunOutcome("unreadable", message=str(error)))


def _pickled(instance: Instance) -> bytes:
    try:
        return cloudpickle.dumps(instance)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"its names cannot be sent to another process: {error}") from error


def _network_files(folder: Path) -> Iterator[Path]:
    """List the files below a folder that have a network's ending, hidden ones aside."""
    for file in sorted(folder.rglob("*"), key=natural_key):
        hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
        named = file.suffix.lower() in SUFFIXES
        if named and not hidden and file.is_file():
            yield file
