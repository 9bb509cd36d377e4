"""An approximation step by step, and then beside the optimum."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..core.sizes import sizes
from ..result import Result
from ..support.text import counted
from .document import Block, Heading, Paragraph, Steps, abridged, left_out, listed, number
from .textbook_models import TextbookModels

if TYPE_CHECKING:
    from heuristics import Step

_STEPS, _NAMES, _LINKS = 40, 12, 6
_TAKING = ("compress", "construct", "steiner", "pick")


class TraceLesson:
    """The trace that an algorithm kept, with what it holds after each step."""

    def __init__(self, models: TextbookModels, answer: Result, full: bool) -> None:
        self._instance, self._answer, self._full = models.instance, answer, full
        self._algorithm = answer.solver.get("name", "the algorithm")
        self._best = models.optimum(1)

    def blocks(self) -> Iterator[Block]:
        """Yield the lesson."""
        instance = self._instance
        yield Heading(1, f"{self._algorithm} on {instance.name or 'the network'}, step by step")
        terminals = listed(map(instance.label, instance.terminals), self._most(_NAMES))
        yield Paragraph(f"The network has {sizes(instance)}. The terminals are {terminals}.")
        steps, more = abridged(self._steps(), self._most(_STEPS))
        yield Steps(steps)
        if more:
            yield Paragraph(f"{left_out(more)} steps.")
        yield Heading(2, "Against the optimum")
        yield Paragraph(self._gap())
        yield Paragraph(self._promise())

    def facts(self) -> dict[str, Any]:
        """Return the approximation's result file and the optimum's, for programs."""
        return {
            "instance": self._instance.name,
            "algorithm": self._algorithm,
            "approximation": self._answer.to_dict(),
            "exact": self._best.to_dict(),
        }

    def _steps(self) -> Iterator[list[str]]:
        held: dict[object, None] = {}
        for step in self._answer.trace:
            before = list(held)
            if step.action in _TAKING:
                held |= dict.fromkeys(step.wavelengths)
            elif step.action == "improve":
                held = dict.fromkeys(step.wavelengths)
            elif step.action in ("drop", "cleanup"):
                held = {w: None for w in held if w not in step.wavelengths}
            item = [step.text, *self._links(step)]
            if list(held) != before:
                item.append(f"Wavelengths so far: {listed(held, self._most(_NAMES))}.")
            yield item

    def _links(self, step: Step) -> Iterator[str]:
        label = self._instance.label
        if step.links:
            links = (f"{label(u)} – {label(v)} ({w})" for u, v, w in step.links)
            yield f"Links: {listed(links, self._most(_LINKS))}."

    def _gap(self) -> str:
        value, best = self._answer.objective or 0, self._best
        used = f"{self._algorithm} uses {counted(value, 'wavelength')}"
        if best.status != "optimal":
            upper = min(value, best.objective or 0)
            return (
                f"{used}. The exact solve was stopped with bounds {best.lower_bound} and {upper}."
            )
        if not best.objective or value == best.objective:
            return f"{used}, which is optimal."
        return (
            f"{used}, and the optimum is {best.objective}: a ratio of "
            f"{number(value / best.objective)}. One optimal set is "
            f"{listed(best.wavelengths, self._most(_NAMES))}."
        )

    def _promise(self) -> str:
        guarantee, best = self._answer.guarantee, self._best
        if guarantee is None:
            return "This run carries no guarantee."
        promise = f"Its guarantee is {guarantee.statement}."
        if best.status == "optimal":
            promise += f" Here that allows {int(guarantee.bound(best.objective) + 1e-9)}."
        return promise

    def _most(self, most: int) -> int | None:
        return None if self._full else most
