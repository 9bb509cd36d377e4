"""Building and solving the textbook models of an instance, all under one clock."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pulp

from .. import backends, formulations
from ..approximation.running import approximate
from ..core.bounds import Bounds
from ..core.tree import build_tree
from ..errors import InputError
from ..exact.question import Question
from ..exact.solving import solve
from ..formulations import FORMULATIONS, FlowModel, Model, TreeModel
from ..formulations.tree.measures import objective_of
from ..instance import Instance
from ..result import Result
from ..support.arguments import checked_seed, checked_threads, one_of, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from .stage import QuestionStage, keywords_of, options_about_the_tree

TIME_LIMIT = 60.0


class InfeasibleError(InputError):
    """There is no tree, or none was found in time; ``answer`` is the result that says so."""

    def __init__(self, result: Result) -> None:
        if result.groups:
            super().__init__(
                f"the terminals fall into {len(result.groups)} groups that cannot be connected, "
                "so no model has a solution; solve lists the groups"
            )
        else:
            super().__init__(result.reason or "time ended before the first objective had a tree")
        self.answer = result


class Share(Clock):
    """A share of the time that another clock has left. It ends at the other's Ctrl-C too."""

    def __init__(self, whole: Clock, share: float) -> None:
        super().__init__(whole.remaining() * share)
        self._whole = whole

    def remaining(self) -> float:
        self.interrupted |= self._whole.interrupted
        return super().remaining()


@dataclass(frozen=True)
class TextbookModels:
    """A question without presolve, so that every model speaks of all of the network."""

    question: Question
    clock: Clock
    solver: str
    threads: int
    seed: int

    @property
    def instance(self) -> Instance:
        return self.question.instance

    def formulation(self, name: str | None) -> str:
        """Return the formulation, or the simplest that states the question. Refuse an unfit one."""
        network, flags = self.question.trees.network, options_about_the_tree(self.question)
        name = name or (TreeModel.name if flags else FlowModel.name)
        one_of("formulation", name, FORMULATIONS)
        if name != TreeModel.name:
            self.require_sets(f"the {name} model cannot")
        elif flags and (size := TreeModel.estimate(network).nonzeros) > formulations.MAX_NONZEROS:
            raise InputError(
                f"the tree model of this network would have {size:,} nonzeros, and the limit is "
                f"{formulations.MAX_NONZEROS:,}. No other model states {flags[0]}, but solve can "
                "often do without one"
            )
        formulations.require_fit(name, network, or_search=False)
        return name

    def require_sets(self, otherwise: str) -> None:
        """Refuse a question that is about more than a set of wavelengths."""
        if flags := options_about_the_tree(self.question):
            raise InputError(
                f"only the tree model can state {' and '.join(flags)}, and {otherwise}: "
                "leave out --formulation"
            )

    def optimum(self, share: float, **changes: Any) -> Result:
        """Solve by the fastest means, in a share of the time left. ``changes`` are keywords."""
        asked, limit = keywords_of(self.question) | changes, self._limit(share)
        result = solve(
            self.instance, time_limit=limit, threads=self.threads, seed=self.seed, **asked
        )
        self.clock.interrupted |= result.interrupted
        return result

    def approximation(self, algorithm: str, share: float, **options: Any) -> Result:
        """Run an approximation, in a share of the time left."""
        limit = self._limit(share)
        result = approximate(self.instance, algorithm, time_limit=limit, seed=self.seed, **options)
        self.clock.interrupted |= result.interrupted
        return result

    def run(self, formulation: str, share: float, start: Result | None = None) -> Bounds:
        """Solve the textbook model, so that its own rows make the whole proof.

        The question must be about sets. What is free is open already, as in a plain solve.
        """
        bounds = Bounds(self.question.problem(), Share(self.clock, share))
        if start is not None:
            bounds.offer(self.question.numbers(start.wavelengths), "start")
        if not bounds.should_stop():
            backends.run(
                bounds,
                self.solver,
                formulation=formulation,
                threads=self.threads,
                seed=self.seed,
                plain=True,
            )
        return bounds

    def result_of(self, bounds: Bounds) -> Result:
        """Return what a run has found and proven."""
        question, trees = self.question, self.question.trees
        free = (w for w, price in enumerate(trees.prices[trees.objective]) if price == 0)
        opened = question.names(w for w in {*free, *bounds.best} if trees.network.edges[w])
        tree = build_tree(question.network, opened)
        return question.result(tree, bounds.clock, question.amount(bounds.lower))

    def model(self, formulation: str, stage: QuestionStage, bounds: Bounds | None = None) -> Model:
        """Build the textbook model; a lazy one gets the rows that a run has worked with."""
        problem, model = stage.problem, FORMULATIONS[formulation]
        built: Model
        if model is TreeModel:
            built = TreeModel(problem.network, question=problem)
        else:
            built = model(problem.network)
            if model.lazy and bounds is not None:
                built.add_cuts([*model(bounds.problem).cuts, *bounds.cuts])
            # A `Problem` has no free wavelength, but a lesson shows its coefficient of 0.
            prices = zip(built.y, problem.prices[problem.objective], strict=True)
            built.lp.setObjective(pulp.LpAffineExpression(prices))
            built.objective = objective_of(problem)
        return built

    def relax(self, model: Model, share: float) -> backends.Outcome | None:
        """Solve the LP relaxation, or return None if time runs out. A lazy model gains rows."""
        outcome = backends.lp_bound(model, Share(self.clock, share))
        return None if outcome.status == "stopped" else outcome

    def _limit(self, share: float) -> float | None:
        seconds = self.clock.remaining() * share
        return seconds if math.isfinite(seconds) else None


@contextmanager
def textbook_models(
    question: Question,
    time_limit: float | None,
    threads: int | None,
    seed: int,
    solver: str = "cbc",
) -> Iterator[TextbookModels]:
    """Check the options and the network. Within the block, Ctrl-C ends the solving early."""
    backends.require_solver(solver)
    threads, seed = checked_threads(threads), checked_seed(seed)
    clock = Clock(seconds_or_none(time_limit))
    problem = question.trees.network
    if not problem.connects(range(problem.num_wavelengths)):
        raise InfeasibleError(question.disconnected(clock))
    with interruptible(clock):
        yield TextbookModels(question, clock, solver, threads, seed)
