"""`export`: a model as an LP or MPS file for any other solver."""

from __future__ import annotations

import os
import tempfile
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pulp

from .. import __version__
from ..core.bounds import Bounds
from ..errors import InputError
from ..formats.inputs import as_solvable
from ..formulations import FORMULATIONS, Family, Key, Model
from ..instance import Instance, Terminals
from ..support.arguments import one_of
from ..support.files import require_writable, write_whole
from .identifiers import legal_words, unique
from .textbook_models import TIME_LIMIT, textbook_models
from .vocabulary import Vocabulary

if TYPE_CHECKING:
    import networkx as nx

_COMMENT_MARKS = {"lp": "\\", "mps": "*"}


@dataclass(frozen=True)
class ModelFile:
    """What `export` returns.

    Attributes
    ----------
    text, kind
        The file's content, and ``lp`` or ``mps``.
    size
        The numbers of ``variables``, ``rows`` and ``nonzeros``.
    wavelengths
        For the name of each variable y in the file, the wavelength that it stands for.
    same_optimum
        False only for a ``cut`` model that was stopped: its optimum is then a lower bound.
    note
        For a ``cut`` model, what its rows are good for.
    """

    text: str = field(repr=False)
    kind: str
    formulation: str
    size: dict[str, int]
    wavelengths: dict[str, Any] = field(repr=False)
    same_optimum: bool
    note: str
    interrupted: bool


def export(
    network: Instance | nx.Graph,
    path: str | os.PathLike[str] | None = None,
    terminals: Terminals | None = None,
    *,
    formulation: str = "flow",
    kind: str | None = None,
    time_limit: float | None = TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
) -> ModelFile:
    """Write the textbook model of a network, with names made from the network's own.

    Parameters
    ----------
    path
        The file to write, whole or not at all.
    formulation
        ``flow``, ``component-flow`` or ``cut``. As ``cut`` has exponentially many rows, it is
        solved first, and the file gets the rows that this generated.
    kind
        ``lp`` (CPLEX LP) or ``mps`` (free MPS). By default the ending of ``path``, or ``lp``.
    time_limit, threads, seed
        For generating the rows of ``cut``.

    Raises
    ------
    InputError
        If the terminals cannot be connected, or the model would be too large.
    """
    kind = kind_of(path, kind)
    if path is not None:
        require_writable(path)
    instance = as_solvable(network, terminals)
    with textbook_models(instance, time_limit, threads, seed) as models:
        models.require_fit(formulation)
        lazy = FORMULATIONS[formulation].lazy
        bounds = models.run(formulation, 1, models.optimum(1 / 4)) if lazy else None
    model = models.model(formulation, bounds)
    names = _Names(Vocabulary(instance, model), model)
    note = "" if bounds is None else _note(bounds)
    comments = _comments(instance, model, names, note)
    text = "".join(f"{_COMMENT_MARKS[kind]} {line}".rstrip() + "\n" for line in comments)
    text += _written(_renamed(model, names), kind)
    if path is not None:
        write_whole(path, text)
    used = {names.variables[y.name]: w for y, w in zip(model.y, instance.wavelengths, strict=True)}
    exact, size = bounds is None or bounds.closed, model.size._asdict()
    return ModelFile(text, kind, formulation, size, used, exact, note, models.clock.interrupted)


def kind_of(path: str | os.PathLike[str] | None, kind: str | None) -> str:
    """Return the kind of file that is asked for."""
    if kind is None:
        kind = "lp" if path is None else Path(path).suffix.lstrip(".")
        if kind.lower() not in _COMMENT_MARKS:
            raise InputError(f"cannot tell what to write to {path}: end it with .lp or .mps")
    one_of("kind of model file", kind.lower(), _COMMENT_MARKS)
    return kind.lower()


class _Names:
    """The file's name for each variable and each row, by its name in PuLP."""

    def __init__(self, vocabulary: Vocabulary, model: Model) -> None:
        self.words = vocabulary.words
        self.legal = {kind: legal_words(words, kind) for kind, words in self.words.items()}
        self.variables = self._of(model.variables)
        self.rows = self._of(model.constraints)

    def _of(self, families: Mapping[Family, Mapping[Key, Any]]) -> dict[str, str]:
        names = {
            member.name: "_".join([family.name, *map(self._word, family.indices, key)])
            for family, members in families.items()
            for key, member in members.items()
        }
        return dict(zip(names, unique(names.values()), strict=True))

    def _word(self, kind: str, number: int) -> str:
        return self.legal[kind][number]


def _renamed(model: Model, names: _Names) -> pulp.LpProblem:
    """Copy the model's own objects, changing nothing but their names."""
    lp = pulp.LpProblem(model.lp.name, pulp.LpMinimize)
    copies = {
        v.name: lp.add_variable(names.variables[v.name], v.lowBound, v.upBound, v.cat)
        for members in model.variables.values()
        for v in members.values()
    }

    def copied(terms: Any) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression([(copies[v.name], c) for v, c in terms.items()])

    lp += copied(model.lp.objective), model.OBJECTIVE.name
    for row in model.lp.constraints():
        lp += pulp.LpConstraint(copied(row), row.sense, names.rows[row.name], -row.constant)
    return lp


def _written(lp: pulp.LpProblem, kind: str) -> str:
    """PuLP writes only to files."""
    with tempfile.TemporaryDirectory(prefix="mwm-") as folder:
        draft = Path(folder, "model")
        (lp.writeLP if kind == "lp" else lp.writeMPS)(str(draft))
        return draft.read_text()


def _note(bounds: Bounds) -> str:
    start = "The rows are those generated so far, out of exponentially many."
    if bounds.closed:
        return (
            f"{start} They give the true optimum, {bounds.upper}, but a solution of this file may "
            "break a row that is missing: check it with mwm verify."
        )
    return (
        f"{start} Their generation was stopped early, so this file's optimum is only a lower "
        f"bound; the true one lies between {bounds.lower} and {bounds.upper}."
    )


def _comments(instance: Instance, model: Model, names: _Names, note: str) -> Iterator[str]:
    """Yield short lines of ASCII: readers differ in what else they take, even in a comment."""
    title = f"The {model.name} model of {instance.name!a}, from mwm-ilp {__version__}."
    paragraphs = [title, note, "A name is its family and then its indices:"]
    for family in (*model.variables, *model.constraints):
        paragraphs.append(
            f"{'_'.join([family.name, *map(str.upper, family.indices)])}: {family.reason}"
        )
    if model.hubs:
        paragraphs.append("A HUB is a wavelength and the number of one of its components.")
    for kind in ("node", "wavelength"):
        changed = zip(names.words[kind], names.legal[kind], strict=True)
        paragraphs += [f"{new} is the {kind} {old!a}" for old, new in changed if old != new]
    for paragraph in paragraphs:
        plain = paragraph.replace("δ", "delta").encode("ascii", "backslashreplace").decode()
        yield from textwrap.wrap(plain, 76, subsequent_indent="  ")
