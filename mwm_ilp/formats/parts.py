"""The account that every reader keeps: each part of a file is used, irrelevant, or reported.

A part is whatever the format lets a file have more of than we know: a column, an attribute, a
section, a band. A reader lists all that the file has, and then claims those that it understands.
The rest become notes, so a part that a reader has never heard of cannot vanish in silence.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ..instance import LEFT_OUT, Role
from ..support.text import joined
from .documents import brief

IRRELEVANT = "irrelevant"

_MOST_NAMED = 6


class FileParts:
    """The parts of one file, by kind and name, each with what became of it."""

    def __init__(self) -> None:
        self._roles: dict[str, dict[str, str | None]] = {}
        self._hints: dict[str, str] = {}

    def found(self, kind: str, names: Iterable[str], hint: str = "") -> None:
        """List parts that the file has. ``hint`` tells the user how to have one of them used."""
        roles = self._roles.setdefault(kind, {})
        for name in names:
            roles.setdefault(name, None)
        if hint:
            self._hints[kind] = hint

    def use(self, kind: str, name: str, role: str) -> None:
        """Claim a part. ``role`` says in a few words what it was read as."""
        self._roles.setdefault(kind, {})[name] = role

    def use_found(self, kind: str, roles: Mapping[str, str]) -> None:
        """Claim those of the parts in ``roles`` that the file has and nothing has claimed."""
        for name in self.unclaimed(kind):
            if name in roles:
                self.use(kind, name, roles[name])

    def ignore(self, kind: str, names: Iterable[str]) -> None:
        """Claim those of the names that the file has, as parts that cannot change the answer."""
        roles = self._roles.get(kind, {})
        roles.update({name: IRRELEVANT for name in names if roles.get(name, "") is None})

    def role(self, kind: str, name: str) -> str | None:
        """Return what a part was claimed as, if it was."""
        return self._roles.get(kind, {}).get(name)

    def unclaimed(self, kind: str) -> list[str]:
        """Return the parts of a kind that are neither used nor known to be irrelevant."""
        return [name for name, role in self._roles.get(kind, {}).items() if role is None]

    def notes(self) -> Iterator[str]:
        """Yield a sentence for each kind that has unclaimed parts."""
        for kind in self._roles:
            if names := self.unclaimed(kind):
                listed = joined(map(brief, names), _MOST_NAMED)
                what = f"{kind} {listed} was" if len(names) == 1 else f"{kind}s {listed} were"
                hint = f"; {self._hints[kind]}" if kind in self._hints else ""
                yield f"the {what} not understood, and left out{hint}"

    def roles(self) -> tuple[Role, ...]:
        """Return what became of every part, for ``info``."""
        return tuple(
            Role(kind, name, role or LEFT_OUT)
            for kind, roles in self._roles.items()
            for name, role in roles.items()
        )
