"""Proofs of a lower bound that can be replayed without trusting any solver.

`checker` replays them, and `prover` makes them. Only `certify` loads the prover.
"""

from __future__ import annotations

import gzip
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..formats.inputs import as_solvable
from ..instance import Instance, Terminals, Wavelength
from ..support.files import AnyPath, write_whole
from ..support.names import Finder, jsonable
from ..support.text import counted
from . import checker

if TYPE_CHECKING:
    import networkx as nx

MAX_NUMBERS = 2_000_000  # keeps a certificate within what the JSON reader takes
_COVERED = ("forbid", "lit", "source")  # a source without limits is just one more terminal


@dataclass(frozen=True)
class Certificate:
    """A proof that has passed the checker.

    Attributes
    ----------
    document
        The content of a certificate file.
    stopped
        ``"time limit"``, ``"size limit"`` or ``"interrupt"`` if the proof ended early, so that
        its bound may be below the optimum; else None.
    """

    document: dict[str, Any] = field(repr=False)
    stopped: str | None = None

    @property
    def bound(self) -> int | None:
        """No fewer wavelengths will do, not counting lit ones. None: no tree exists."""
        return self.document["bound"]

    def summary(self) -> str:
        """Say what is proven, and why no more."""
        cuts, steps = len(self.document["cuts"]), len(self.document["steps"])
        proves = f"{claim(self.bound)} ({counted(cuts, 'cut')}, {counted(steps, 'step')})"
        if self.stopped is None:
            return f"the certificate proves that {proves}"
        why = {
            "interrupt": "was interrupted",
            "size limit": f"passed the size limit of {MAX_NUMBERS:,} numbers",
        }.get(self.stopped, "reached the time limit")
        return f"the proof {why}, so the certificate shows only that {proves}"

    def write(self, path: AnyPath) -> None:
        """Write the file, whole or not at all. The ending ``.gz`` packs it."""
        members = []
        for key, value in self.document.items():
            if key in ("cuts", "steps") and value:
                members.append(f'"{key}":[\n' + ",\n".join(map(_compact, value)) + "\n]")
            else:
                members.append(f'"{key}":{_compact(value)}')
        data = ("{\n" + ",\n".join(members) + "\n}\n").encode()
        packed = os.fspath(path).lower().endswith(".gz")
        write_whole(path, gzip.compress(data, mtime=0) if packed else data)


def certify(
    network: Instance | nx.Graph,
    terminals: Terminals | None = None,
    *,
    wavelengths: Iterable[Wavelength] | None = None,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    time_limit: float | None = None,
) -> Certificate:
    """Prove the optimum's lower bound on the original network, in steps that anyone can replay.

    Parameters
    ----------
    network, terminals, forbid, lit
        As for ``solve``.
    wavelengths
        The best known solution. By default ``solve`` finds one first.
    time_limit
        Wall seconds. At the limit, at the size limit and on Ctrl-C, the certificate is still
        valid, but for a weaker bound; see `Certificate.stopped`.
    """
    from .making import make

    instance = as_solvable(network, terminals)
    return Certificate(*make(instance, wavelengths, forbid, lit, time_limit, MAX_NUMBERS))


def check_certificate(
    network: Instance | nx.Graph,
    certificate: Certificate | Mapping[str, Any] | AnyPath,
    terminals: Terminals | None = None,
    *,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
) -> int | None:
    """Replay a certificate, or its file, against a network. No solver is loaded.

    Parameters
    ----------
    certificate
        A `Certificate`, the path of its file, or that file's content as a dict.
    forbid, lit
        As for `solve`. The certificate must have been made for the same question.

    Returns
    -------
    int or None
        The proven lower bound, or None if it is proven that no tree exists.

    Raises
    ------
    InputError
        If the certificate is rejected. The message names the cut or step at fault.
    """
    instance = as_solvable(network, terminals)
    finder = Finder("wavelength", instance.wavelengths)
    document = document_of(certificate)
    try:
        return replay(document, instance, map(finder.find, forbid), map(finder.find, lit))
    except checker.Rejected as error:
        raise InputError(f"the certificate is rejected: {error}") from None


def document_of(certificate: Certificate | Mapping[str, Any] | AnyPath) -> Any:
    """Return the content of a certificate, however it is given."""
    if isinstance(certificate, Certificate):
        return certificate.document
    if isinstance(certificate, str | os.PathLike):
        from ..formats.source import Source

        return Source.open(certificate).json
    return dict(certificate) if isinstance(certificate, Mapping) else certificate


def replay(
    document: Any, instance: Instance, forbid: Iterable[Wavelength], lit: Iterable[Wavelength]
) -> int | None:
    """Hand the instance to the checker, under the names that it has in JSON."""
    name = {key: checker.name(jsonable(key)) for key in (*instance.nodes, *instance.wavelengths)}
    links = (
        (name[link.source], name[link.target], map(name.__getitem__, link.wavelengths))
        for link in instance.links
    )
    question = ({name[key] for key in keys} for keys in (instance.terminals, forbid, lit))
    return checker.replay(document, links, *question)


def uncovered(question: Mapping[str, Any]) -> list[str]:
    """Name those keywords of ``solve`` that a certificate does not cover, as options."""
    minimize = question.get("minimize", "cost" if "costs" in question else "wavelengths")
    limits = [key for key in question if key not in (*_COVERED, "minimize", "costs")]
    objective = [] if minimize == "wavelengths" else [f"--minimize {minimize}"]
    return objective + ["--" + key.replace("_", "-") for key in limits]


def require_covered(question: Mapping[str, Any]) -> None:
    """Refuse a question for which no certificate can be made."""
    if options := uncovered(question):
        raise InputError(
            "a certificate proves the fewest wavelengths, and does not cover "
            f"{', '.join(options)}: leave out --certificate. mwm verify can still check the result"
        )


def claim(bound: int | None) -> str:
    """Put a bound into words."""
    if bound is None:
        return "the terminals cannot be connected"
    return f"every tree needs at least {counted(bound, 'wavelength')}"


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))
