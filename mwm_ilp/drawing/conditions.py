"""The conditions under which a network is drawn, and how a picture states them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..instance import Instance, Link, Node, Wavelength
from ..support.text import counted, listed, number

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
        return "; ".join(self._phrases(instance))

    def _phrases(self, instance: Instance) -> Iterator[str]:
        given, label = self.question, instance.label
        if "max_wavelengths" in given:
            yield f"at most {counted(given['max_wavelengths'], 'wavelength')}"
        if "source" in given:
            reach = [counted(given["max_hops"], "hop")] if "max_hops" in given else []
            reach += [f"length {number(given['max_length'])}"] if "max_length" in given else []
            within = f" within {' and '.join(reach)}" if reach else ""
            yield f"from {label(given['source'])}{within}"
        if "converters" in given:
            yield f"converters: {listed(map(label, given['converters']), _MOST_LISTED) or 'none'}"
        avoided = [label(node) for node in given.get("avoid", ())]
        avoided += [f"{label(u)} – {label(v)}" for u, v in given.get("avoid_link", ())]
        for word, names in ("avoided", avoided), ("forbidden", self.forbid), ("lit", self.lit):
            if names:
                yield f"{word}: {listed(names, _MOST_LISTED)}"
