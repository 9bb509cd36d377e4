"""The exact solve: presolve, warm start, prove, build the tree, check."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ..core.bounds import Bounds, ContradictionError
from ..core.checked_results import checked_result, infeasible_result
from ..core.problem import Problem
from ..errors import InputError, SolverError
from ..formats.inputs import as_solvable
from ..instance import Instance, Terminals, Wavelength
from ..presolve import Reduction, Simplified, simplify
from ..result import Result
from ..support.arguments import checked_seed, checked_threads, event_or_none, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from ..support.shadowing import shadowing_error
from .given_start import WarmStart, given_start
from .question import Question
from .settings import Settings
from .warm_start import remarks_on, start_cheaply

if TYPE_CHECKING:
    from threading import Event

    import networkx as nx


def solve(
    network: Instance | nx.Graph,
    terminals: Terminals | None = None,
    *,
    solver: str = "auto",
    formulation: str | None = None,
    warm_start: WarmStart = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    presolve: bool = True,
    plain: bool = False,
    forbid: Iterable[Wavelength] = (),
    lit: Iterable[Wavelength] = (),
    then: str | None = None,
    alternatives: int = 0,
    on_bounds: Callable[[int, int], None] | None = None,
    on_message: Callable[[str], None] | None = None,
    cancel: Event | None = None,
    raise_on_interrupt: bool = False,
) -> Result:
    """Connect the terminals with the fewest wavelengths, and prove that no fewer will do.

    Parameters
    ----------
    network
        An `Instance`, or an undirected networkx graph with the edge attribute ``wavelengths``.
    terminals
        Node ids or names, or ``"all"``. By default the network's own.
    solver
        ``"auto"``, ``"search"``, ``"cbc"`` or ``"cpsat"``.
    formulation
        ``"flow"``, ``"component-flow"`` or ``"cut"``, for CBC or CP-SAT. By default it is chosen.
    warm_start
        ``"auto"`` for the best of the cheap algorithms, ``"none"`` or None, an algorithm's name,
        a plug-in as in `approximate`, a result file, a `Result`, or wavelengths that connect the
        terminals.
    time_limit
        Wall seconds. At the limit, and on Ctrl-C, the best tree and a true bound are returned.
    threads
        By default 2, or 1 on a single core.
    seed
        With one thread and no limit, the same seed gives the same tree.
    presolve, plain
        ``plain`` solves the textbook model: no presolve, no added cuts and no warm start.
    forbid, lit
        Wavelengths that may not be used, and ones that are already paid for. An item may also be
        a frequency, or text such as ``"1-4,9"`` or ``"193.1-193.2"``.
    then
        ``"links"`` or ``"length"``: the shortest tree among all that use the fewest wavelengths.
    alternatives
        How many other optimal sets to list, at most.
    on_bounds, on_message
        Called, from any thread, with the lower and upper bound whenever one moves, and with a
        sentence for the user.
    cancel
        A ``threading.Event``. Once any thread sets it, the solve ends as on Ctrl-C.
    raise_on_interrupt
        Let Ctrl-C raise ``KeyboardInterrupt`` once the solvers have stopped.

    Returns
    -------
    Result
        Checked against the network. Terminals that cannot be connected give ``infeasible``.

    Raises
    ------
    InputError
        If the network or an option cannot be used.
    SolverError
        If a solver fails. Its ``result`` holds the best tree found until then.
    """
    instance = as_solvable(network, terminals)
    clock = Clock(seconds_or_none(time_limit), event_or_none(cancel))
    with interruptible(clock, raising=raise_on_interrupt):
        question = Question.checked(instance, forbid, lit, then, alternatives)
        settings = Settings(
            solver=solver,
            formulation=formulation,
            threads=checked_threads(threads),
            seed=checked_seed(seed),
            presolve=bool(presolve and not plain),
            plain=bool(plain),
            on_bounds=on_bounds or _ignore,
            on_message=on_message or _ignore,
        )
        problem = question.problem()
        if not problem.connects(range(problem.num_wavelengths)):
            record = settings.record(None, "connectivity")
            return infeasible_result(instance, clock, forbid=question.forbid, solver=record)
        return _Solve(question, problem, settings, clock).run(warm_start)


class _Solve:
    """One solve of a feasible problem, which has a checked answer to give at any moment."""

    def __init__(
        self, question: Question, problem: Problem, settings: Settings, clock: Clock
    ) -> None:
        self.question, self.problem, self.settings, self.clock = question, problem, settings, clock
        if settings.presolve:
            self.reduction = simplify(problem, clock.expired)
        else:
            self.reduction = Simplified([Reduction.identity(problem)])
        self.offset = self.reduction.offset
        self.starts: dict[str, int] = {}
        self.remarks: dict[str, str] = {}
        self.given: list[int] | None = None  # presolve may turn it into a larger set
        self.bounds = bounds = Bounds(self.reduction.problem, clock)
        if not settings.presolve:
            bounds.found_by = bounds.proved_by = "inspection"
        bounds.on_message = settings.on_message
        bounds.on_change = self._show_bounds

    def run(self, warm_start: WarmStart) -> Result:
        try:
            self._show_bounds()
            self._start_from(warm_start)
            self.settings.run(self.bounds)
            result = self._result()
            if self.question.then or self.question.alternatives:
                from .planning.follow_up import follow_up

                return follow_up(result, self.question, self.problem, self.settings, self.clock)
            return result
        except KeyboardInterrupt:
            self.clock.interrupted = True
            return self._result()
        except InputError:
            raise
        except Exception as error:
            failure = _as_failure(error)
            failure.result = self._result(trusted=not isinstance(error, ContradictionError))
            if failure is error:
                raise
            raise failure from error

    def _start_from(self, start: WarmStart) -> None:
        word = start if isinstance(start, str) else None
        if start is None or word == "none" or (word == "auto" and self.settings.plain):
            return
        if self.settings.plain:
            raise InputError("the plain model takes no warm start")
        if word == "auto":
            values = start_cheaply(self.bounds, self.settings.presolve and self.settings.may_search)
            self.starts = {name: value + self.offset for name, value in values.items()}
            self.remarks = remarks_on(values, self.bounds.problem, self.settings.presolve)
            return
        name, wavelengths = given_start(
            start, self.question.instance, self.clock, self.settings.seed
        )
        chosen = [w for w in self.question.numbers(wavelengths) if self.problem.edges[w]]
        if not self.problem.connects(chosen):  # it leans on a forbidden wavelength
            chosen = self.problem.without_redundant([*chosen, *range(self.problem.num_wavelengths)])
        self.starts[name], self.given = len(chosen), chosen
        self.bounds.offer(self.reduction.project(chosen), name)

    def _show_bounds(self) -> None:
        self.settings.on_bounds(self.bounds.lower + self.offset, self.bounds.upper + self.offset)

    def _result(self, trusted: bool = True) -> Result:
        bounds, question = self.bounds, self.question
        record = self.settings.record(
            bounds.found_by, bounds.proved_by if trusted else None, bounds.solvers
        )
        best = self.reduction.lift(bounds.best)
        if self.given is not None and len(self.given) < len(best):
            best, record["found_by"] = self.given, next(iter(self.starts))
        return checked_result(
            question.instance,
            question.names(best),
            self.clock,
            lower_bound=bounds.lower + self.offset if trusted else 0,
            lit=question.lit,
            forbid=question.forbid,
            solver=record | ({"warm_start_remarks": self.remarks} if self.remarks else {}),
            warm_starts=self.starts,
        )


def _as_failure(error: Exception) -> SolverError | InputError:
    if isinstance(error, SolverError):
        return error
    if isinstance(error, MemoryError):
        return SolverError("the solver ran out of memory")
    if isinstance(error, OSError):
        return SolverError(f"the solver failed: {error}")
    return shadowing_error() or SolverError(f"internal error: {type(error).__name__}: {error}")


def _ignore(*_: object) -> None:
    """Listen to nothing."""
