"""The conditions under which a network is drawn, and how a picture states them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..core.question_text import conditions
from ..instance import Instance, Link, Node, Wavelength
from ..support.text import listed

if TYPE_CHECKING:
    from ..core.tradeoff import Tradeoff
    from ..result import Result

_MOST_LISTED = 4


@dataclass(frozen=True)
class Conditions:
    """``question`` holds the other keywords of ``solve``, as a result records them."""

    forbid: Sequence[Wavelength] = ()
    lit: Sequence[Wavelength] = ()
    question: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, answer: Result | Tradeoff) -> Conditions:
        return cls(tuple(answer.forbid), tuple(answer.lit), answer.question or {})

    @property
    def measure(self) -> str:
        """What is minimised."""
        return str(self.question.get("minimize", "wavelengths"))

    def terminals(self, instance: Instance) -> list[Node]:
        """Return the terminals, of which a source is one."""
        source = [self.question["source"]] if "source" in self.question else []
        return list(dict.fromkeys([*source, *instance.terminals]))

    def avoids(self, link: Link) -> bool:
        """Tell whether the link itself is to be avoided."""
        return any(set(ends) == set(link[:2]) for ends in self.question.get("avoid_link", ()))

    def bars(self, link: Link) -> bool:
        """Tell whether the link, or one of its ends, is to be avoided."""
        return self.avoids(link) or any(v in link[:2] for v in self.question.get("avoid", ()))

    def text(self, instance: Instance) -> str:
        """State them in one line, which is empty if there are none."""
        facts = list(conditions(self.question, instance, _MOST_LISTED))
        facts += [("forbidden", listed(self.forbid, _MOST_LISTED))]
        facts += [("lit", listed(self.lit, _MOST_LISTED))]
        return "; ".join(f"{heading}: {text}" for heading, text in facts if text)
