"""A model's variables and rows in the user's own names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..formulations import Family, Key, Model
from ..instance import Instance
from ..support.text import and_more
from .document import Math, abridged, number
from .latex import escaped

if TYPE_CHECKING:
    import pulp

_SENSES = {-1: Math("≤", r"\le"), 0: Math("=", "="), 1: Math("≥", r"\ge")}
_PREFIXES = {"node": "v", "wavelength": "w"}
_LONGEST_NAME, _LONGEST_MEAN, _LONGEST_ID = 16, 10, 5


class Vocabulary:
    """The words for the numbers in a model's keys; no two things of a kind share a word.

    With ``short``, names that would make a formula hard to read give way to ids; see `legend`.

    Attributes
    ----------
    words
        For each kind of index, its words by number. Hub ``w/j`` is component j of wavelength w.
    members
        The family and key of each variable, by its name in PuLP.
    """

    def __init__(self, instance: Instance, model: Model, short: bool = False) -> None:
        nodes = _told_apart([instance.label(v) for v in instance.nodes], instance.nodes)
        wavelengths = _told_apart([str(w) for w in instance.wavelengths], instance.wavelengths)
        self._names = {"node": nodes, "wavelength": wavelengths}
        self._hubs, self._spoken = model.hubs, set[tuple[str, int]]()
        if short:
            nodes = _shortened(nodes, instance.nodes, "node")
            wavelengths = _shortened(wavelengths, instance.wavelengths, "wavelength")
        seen: Counter[int] = Counter()
        hubs = []
        for hub in model.hubs:
            seen[hub.wavelength] += 1
            hubs.append(f"{wavelengths[hub.wavelength]}/{seen[hub.wavelength]}")
        cuts = [f"S{i + 1}" for i in range(len(model.cuts))]
        self.words = {"node": nodes, "wavelength": wavelengths, "hub": hubs, "cut": cuts}
        self.members = {
            variable.name: (family, key)
            for family, members in model.variables.items()
            for key, variable in members.items()
        }

    def word(self, kind: str, number: int) -> str:
        """Return the word for one thing, and remember it for the legend."""
        self._spoken.add(
            ("wavelength", self._hubs[number].wavelength) if kind == "hub" else (kind, number)
        )
        return self.words[kind][number]

    def listed(self, kind: str, numbers: Sequence[int], most: int | None) -> str:
        """Return the words for several things, as a list in a sentence."""
        shown, more = abridged(numbers, most)
        return ", ".join(self.word(kind, number) for number in shown) + and_more(more)

    def legend(self, kind: str, most: int | None) -> list[tuple[str, str]]:
        """Pair ids with names: all of them, or if they are over ``most``, those used so far."""
        words, names = self.words[kind], self._names[kind]
        every = most is None or len(words) <= most
        shown = (i for i in range(len(words)) if every or (kind, i) in self._spoken)
        return [] if words == names else [(words[i], names[i]) for i in shown]

    def spelled(self, family: Family, key: Key) -> list[str]:
        """Return the words for a member's key."""
        return [self.word(kind, i) for kind, i in zip(family.indices, key, strict=True)]

    def index(self, family: Family, key: Key) -> str:
        """Return a key as it stands between brackets; a word that would confuse is quoted."""
        words = self.spelled(family, key)
        return ",".join(repr(w) if re.search(r"[,\[\]']|^$", w) else w for w in words)

    def name(self, family: Family, key: Key) -> str:
        """Return the name of a variable or row, such as ``f[Berlin,Bonn]``."""
        return f"{family.name}[{self.index(family, key)}]" if key else family.name

    def variable(self, name: str) -> Math:
        """Return the variable that PuLP knows by this name, with its indices as in its family."""
        family, key = self.members[name]
        words = [rf"\text{{{escaped(word)}}}" for word in self.spelled(family, key)]
        above = f"^{{{words.pop(0)}}}" if f"{family.name}^" in family.latex else ""
        below = r",\,".join(words)
        return Math(self.name(family, key), f"{family.name}{above}_{{{below}}}")

    def row(self, row: pulp.LpConstraint, most: int | None) -> Math:
        """Return a row as one would write it: an inequality with 0 has no negative term."""
        terms = [(variable.name, c) for variable, c in row.items() if c]
        moved = [(name, -c) for name, c in terms if c < 0] if row.sense and not row.constant else []
        left = self.sum([(name, c) for name, c in terms if c > 0 or not moved], most)
        constant = number(-row.constant)
        right = self.sum(moved, most) if moved else Math(constant.replace("-", "−"), constant)
        return _joined([left, _SENSES[row.sense], right])

    def objective(self, model: Model, most: int | None) -> Math:
        """Return the model's objective, with its constant."""
        expression = model.lp.objective
        total = self.sum(((variable.name, c) for variable, c in expression.items()), most)
        if not expression.constant:
            return total
        sign = Math("−", "-") if expression.constant < 0 else Math("+", "+")
        size = number(abs(expression.constant))
        return _joined([total, sign, Math(size, size)])

    def sum(self, terms: Iterable[tuple[str, float]], most: int | None) -> Math:
        """Return a sum of multiples of variables, with the middle left out if it is long."""
        terms = list(terms)
        shown, more = abridged(terms, most)
        parts = [self._term(*term, first=not i) for i, term in enumerate(shown)]
        if more:
            gap = f"({more - 1} more terms)"
            parts += [Math(f"… {gap} …", rf"\cdots \text{{{gap}}} \cdots"), self._term(*terms[-1])]
        return _joined(parts) if parts else Math("0", "0")

    def _term(self, name: str, coefficient: float, first: bool = False) -> Math:
        sign = "-" if coefficient < 0 else "" if first else "+"
        factor = "" if abs(coefficient) == 1 else number(abs(coefficient))
        prefix = "".join(f"{part} " for part in (sign, factor) if part)
        text, latex = self.variable(name)
        return Math(prefix.replace("-", "−") + text, prefix + latex)


def _joined(parts: Sequence[Math]) -> Math:
    return Math(" ".join(part.text for part in parts), " ".join(part.latex for part in parts))


def _shortened(names: list[str], ids: Sequence[object], kind: str) -> list[str]:
    """Return the names if they suit an index, or else the user's short ids, or else new ones."""
    lengths = list(map(len, names))
    brief = max(lengths, default=0) <= _LONGEST_NAME and sum(lengths) <= _LONGEST_MEAN * len(names)
    if brief and not any("," in name for name in names):
        return names
    own = [f"{_PREFIXES[kind]}{key}" if str(key).isdigit() else str(key) for key in ids]
    if len(set(own)) == len(own) and all(w.isalnum() and len(w) <= _LONGEST_ID for w in own):
        return own
    return [f"{_PREFIXES[kind]}{i + 1}" for i in range(len(names))]


def _told_apart(words: list[str], ids: Sequence[object]) -> list[str]:
    """Add the id to words that several things share, and a running number if that is not enough."""
    for endings in ([f" (id {key!r})" for key in ids], [f" #{i + 1}" for i in range(len(ids))]):
        uses = Counter(words)
        words = [w + ending if uses[w] > 1 else w for w, ending in zip(words, endings, strict=True)]
    return words
