"""The trade-off between wavelengths and conversions, from the user's options to checked points."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..core.tradeoff import Tradeoff, TradeoffPoint
from ..errors import InputError
from ..formats.inputs import as_solvable
from ..instance import Instance, Node, Terminals, Wavelength
from ..result import Result
from ..support.arguments import checked_seed, checked_threads, event_or_none, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from .obstacles import plainly_infeasible
from .planning.frontier import Frontier
from .planning.tree_solve import why_impossible
from .planning.whole_frontier import settle
from .question import Question
from .settings import Settings
from .solving import as_failure, ignore

if TYPE_CHECKING:
    import networkx as nx


def tradeoff(
    network: Instance | nx.Graph,
    terminals: Terminals | None = None,
    *,
    solver: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    max_wavelengths: int | None = None,
    source: Node | None = None,
    max_hops: int | None = None,
    max_length: float | None = None,
    converters: Iterable[Node] | str | None = None,
    avoid: Iterable[Node] | str = (),
    avoid_link: Iterable[Iterable[Node] | str] = (),
    on_progress: Callable[[Tradeoff], None] | None = None,
    on_message: Callable[[str], None] | None = None,
    cancel: threading.Event | None = None,
    raise_on_interrupt: bool = False,
) -> Tradeoff:
    """Find every undominated pair of wavelengths and conversions, each with a tree.

    A pair is undominated if no tree has fewer of one and no more of the other.

    Parameters
    ----------
    time_limit
        Wall seconds. At the limit, and on Ctrl-C, the points so far are returned with true bounds.
    forbid, lit, max_wavelengths, source, max_hops, max_length, converters, avoid, avoid_link
        The conditions on every tree, as in `solve`. Lit wavelengths are not counted in a point.
    solver, on_message, cancel, raise_on_interrupt
        As in `solve`.
    on_progress
        Called, from any thread, with the `Tradeoff` so far whenever a point or a bound moves.

    Returns
    -------
    Tradeoff
        Each tree is checked against the network. If none is possible, there are no points.

    Raises
    ------
    InputError
        If the network or an option cannot be used.
    SolverError
        If a solver fails.
    """
    instance = as_solvable(network, terminals)
    clock = Clock(seconds_or_none(time_limit), event_or_none(cancel))
    with interruptible(clock, raising=raise_on_interrupt):
        question = Question.checked(
            instance,
            forbid,
            lit,
            max_wavelengths=max_wavelengths,
            source=source,
            max_hops=max_hops,
            max_length=max_length,
            converters=converters,
            avoid=avoid,
            avoid_link=avoid_link,
        )
        settings = Settings(
            solver=solver,
            formulation=None,
            threads=checked_threads(threads),
            seed=checked_seed(seed),
            presolve=True,
            plain=False,
            on_bounds=ignore,
            on_message=on_message or ignore,
        )
        return _Trading(question, settings, clock).run(on_progress)


class _Trading:
    """One run, which can say at any moment what it has found and proven."""

    def __init__(self, question: Question, settings: Settings, clock: Clock) -> None:
        self.question, self.settings, self.clock = question, settings, clock
        self.frontier = Frontier(question.trees, clock)
        self._checked: dict[tuple[int, int, int], Result] = {}

    def run(self, on_progress: Callable[[Tradeoff], None] | None) -> Tradeoff:
        if refusal := plainly_infeasible(self.question, self.settings, self.clock):
            return self._answer([], refusal)
        if on_progress is not None:
            self.frontier.on_change = lambda: self._report(on_progress)
        try:
            settle(self.frontier, self.settings)
        except KeyboardInterrupt:
            self.clock.interrupted = True
        except InputError:
            raise
        except Exception as error:
            if (failure := as_failure(error)) is error:
                raise
            raise failure from error
        self._checked.clear()  # so that each result has the final time
        return self._answer(self._points(), None if self.frontier.trees else self._refusal())

    def _report(self, on_progress: Callable[[Tradeoff], None]) -> None:
        if self.frontier.trees:
            on_progress(self._answer(self._points(), None))

    def _points(self) -> list[TradeoffPoint]:
        lower = self.frontier.lower
        return [
            TradeoffPoint(
                num_wavelengths=k,
                conversions=c,
                lower_bound=int(lower(k)),
                proven=lower(k) == c < lower(k - 1),
                result=self._result(k, c),
            )
            for k, c in self.frontier.trees
        ]

    def _result(self, k: int, c: int) -> Result:
        """``max_wavelengths`` counts lit ones too, so no tree within it has more that are paid."""
        question, tree = self.question, self.frontier.trees[k, c]
        different = len({w for _, w in tree.values()})
        bound = int(self.frontier.lower(different))
        if (k, c, bound) not in self._checked:
            own = {**question.conditions, "minimize": "conversions", "max_wavelengths": different}
            self._checked[k, c, bound] = replace(question, conditions=own).result(
                question.graph_of(tree), self.clock, bound, solver=self._record()
            )
        return self._checked[k, c, bound]

    def _refusal(self) -> Result:
        question, frontier, record = self.question, self.frontier, self._record()
        if frontier.gaps():
            return question.result(None, self.clock, 0, solver=record)
        least = frontier.least.get("different", 0)
        reason = why_impossible(question, least, self.settings.seed, self.clock)
        return question.result(None, self.clock, None, reason=reason, solver=record)

    def _record(self) -> dict[str, object]:
        return self.settings.record(None, None, self.frontier.solvers)

    def _answer(self, points: list[TradeoffPoint], refusal: Result | None) -> Tradeoff:
        question = self.question
        complete = not self.frontier.gaps() if refusal is None else refusal.status == "infeasible"
        return Tradeoff(
            points=points,
            complete=complete,
            refusal=refusal,
            seconds=self.clock.elapsed(),
            interrupted=self.clock.interrupted,
            instance=question.instance,
            solver=self._record(),
            forbid=list(question.forbid),
            lit=list(question.lit),
            question=question.conditions or None,
            notes=[*question.instance.notes, *question.remarks],
        )
