"""Proofs of a lower bound that can be replayed without trusting any solver.

`checker` replays them, and `prover` makes them. Only `certify` loads the prover.
"""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..core.question_text import at_least
from ..errors import InputError
from ..formats.inputs import as_solvable
from ..instance import Instance, Terminals, Wavelength
from ..support.amounts import plain
from ..support.arguments import seconds_or_none
from ..support.clock import Clock
from ..support.files import AnyPath, write_whole
from ..support.text import counted
from . import checker, replaying

if TYPE_CHECKING:
    import networkx as nx

    from ..exact.question import Question

_GZIP, _QUICK = 31, 3  # zlib's format, and its level of packing


@dataclass(frozen=True)
class Certificate:
    """A proof of a lower bound.

    Attributes
    ----------
    document
        The content of a certificate file. The steps of a long proof wait in a temporary file; they
        can be counted and gone through, but are not a list.
    stopped
        ``"time limit"``, ``"size limit"`` or ``"interrupt"`` if the proof ended early, so that
        its bound may be below the optimum; else None.
    replayed
        Whether the checker has seen it. A long proof is left to `check_certificate`.
    """

    document: dict[str, Any] = field(repr=False)
    stopped: str | None = None
    replayed: bool = True

    @property
    def bound(self) -> float | None:
        """No fewer wavelengths or lower cost will do, lit ones aside. None: no tree exists."""
        bound = self.document["bound"]
        return None if bound is None else plain(bound * Fraction(self.document.get("unit", 1)))

    def summary(self) -> str:
        """Say what is proven, and why no more."""
        question = {"minimize": "cost"} if "costs" in self.document else None
        apart = "the terminals cannot be connected"
        claim = apart if self.bound is None else at_least(self.bound, question)
        cuts, steps = len(self.document["cuts"]), len(self.document["steps"])
        claim += f" ({counted(cuts, 'cut')}, {counted(steps, 'step')})"
        if not self.replayed:
            claim += "; it is long, so it has not been replayed yet: mwm verify does that"
        if self.stopped is None:
            return f"the certificate {'proves' if self.replayed else 'states'} that {claim}"
        why = "was interrupted" if self.stopped == "interrupt" else f"reached the {self.stopped}"
        return f"the proof {why}, so the certificate shows only that {claim}"

    def write(self, path: AnyPath) -> None:
        """Write the file, whole or not at all. The ending ``.gz`` packs it."""
        is_packed = os.fspath(path).lower().endswith(".gz")
        write_whole(path, _packed(self._chunks()) if is_packed else self._chunks())

    def _chunks(self) -> Iterator[bytes]:
        """The first line has all but the steps, which follow with a line each."""
        head, steps = self.document.copy(), self.document["steps"]
        del head["steps"]
        yield replaying.compact(head | {"steps": []}).removesuffix("]}").encode() + b"\n"
        if isinstance(steps, list):
            yield ",\n".join(map(replaying.compact, steps)).encode()
        else:
            yield from steps.chunks()
        yield b"\n]}\n"


def certify(
    network: Instance | nx.Graph,
    terminals: Terminals | None = None,
    *,
    wavelengths: Iterable[Wavelength] | None = None,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    time_limit: float | None = None,
    minimize: str | None = None,
    costs: Mapping[Wavelength, float] | Iterable[Any] | AnyPath | None = None,
    on_message: Callable[[str], None] | None = None,
) -> Certificate:
    """Prove the optimum's lower bound on the original network, in steps that anyone can replay.

    Parameters
    ----------
    network, terminals, forbid, lit, minimize, costs, on_message
        As for ``solve``. Conversions are not covered.
    wavelengths
        The best known solution. By default ``solve`` finds one first.
    time_limit
        Wall seconds. At the limit, at the size limit and on Ctrl-C, the certificate is still
        valid, for the best bound that was completed; see `Certificate.stopped`.
    """
    from .making import make

    clock = Clock(seconds_or_none(time_limit))
    question = _question(as_solvable(network, terminals), forbid, lit, minimize, costs)
    return Certificate(*make(question, wavelengths, clock, on_message or (lambda message: None)))


def check_certificate(
    network: Instance | nx.Graph,
    certificate: Certificate | Mapping[str, Any] | AnyPath,
    terminals: Terminals | None = None,
    *,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    minimize: str | None = None,
    costs: Mapping[Wavelength, float] | Iterable[Any] | AnyPath | None = None,
) -> float | None:
    """Replay a certificate, or its file, against a network. No solver is loaded.

    Parameters
    ----------
    certificate
        A `Certificate`, the path of its file, or that file's content as a dict.
    forbid, lit, minimize, costs
        As for `solve`. The certificate must have been made for the same question.

    Returns
    -------
    number or None
        The proven lower bound, or None if it is proven that no tree exists.

    Raises
    ------
    InputError
        If the certificate is rejected. The message names the cut or step at fault.
    """
    question = _question(as_solvable(network, terminals), forbid, lit, minimize, costs)
    try:
        return replaying.replay(document_of(certificate), question)
    except checker.Rejected as error:
        raise InputError(f"the certificate is rejected: {error}") from None


def document_of(certificate: Certificate | Mapping[str, Any] | AnyPath) -> Any:
    """Return the content of a certificate, however it is given."""
    if isinstance(certificate, Certificate):
        return certificate.document
    if isinstance(certificate, str | os.PathLike):
        return replaying.read(certificate)
    return dict(certificate) if isinstance(certificate, Mapping) else certificate


def _question(
    instance: Instance, forbid: Any, lit: Any, minimize: str | None, costs: Any
) -> Question:
    from ..exact.question import Question

    question = Question.checked(instance, forbid, lit, minimize=minimize, costs=costs)
    if question.minimize == "conversions":
        raise InputError(
            "a certificate proves the fewest wavelengths or the least cost, not conversions"
        )
    return question


def _packed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(_QUICK, wbits=_GZIP)
    yield from map(packer.compress, chunks)
    yield packer.flush()
