"""The exact solve, from the user's options to a checked result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from ..core.bounds import ContradictionError
from ..errors import InputError, SolverError
from ..formats.inputs import as_solvable
from ..instance import Instance, Node, Terminals, Wavelength
from ..result import Result
from ..support.arguments import checked_seed, checked_threads, event_or_none, seconds_or_none
from ..support.clock import Clock
from ..support.interrupts import interruptible
from ..support.shadowing import shadowing_error
from .given_start import WarmStart
from .obstacles import plainly_infeasible
from .question import Question
from .set_solve import SetSolve
from .settings import Settings

if TYPE_CHECKING:
    from threading import Event

    import networkx as nx

    from ..support.files import AnyPath
    from .planning.tree_solve import TreeSolve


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
    minimize: str | None = None,
    costs: Mapping[Wavelength, float] | Iterable[Any] | AnyPath | None = None,
    max_wavelengths: int | None = None,
    source: Node | None = None,
    max_hops: int | None = None,
    max_length: float | None = None,
    converters: Iterable[Node] | str | None = None,
    avoid: Iterable[Node] | str = (),
    avoid_link: Iterable[Iterable[Node] | str] = (),
    remaining: AnyPath | None = None,
    checkpoint: AnyPath | None = None,
    scheduler: Any = None,
    on_bounds: Callable[[Any, Any], None] | None = None,
    on_message: Callable[[str], None] | None = None,
    cancel: Event | None = None,
    raise_on_interrupt: bool = False,
) -> Result:
    """Connect the terminals with the fewest wavelengths, and prove that no fewer will do.

    Parameters
    ----------
    network
        An `Instance`, a networkx graph with the edge attribute ``wavelengths``, or a DataFrame.
    terminals
        Node ids or names, or ``"all"``. By default the network's own.
    solver
        ``"auto"``, ``"search"``, ``"cbc"`` or ``"cpsat"``.
    formulation
        ``"flow"``, ``"component-flow"``, ``"cut"`` or ``"tree"``, for CBC or CP-SAT. By default
        it is chosen.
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
        ``"links"``, ``"length"``, ``"conversions"`` or ``"wavelengths"``: of all optimal trees,
        the one that is least by this.
    alternatives
        How many other optimal sets to list, at most.
    minimize
        ``"wavelengths"``, ``"cost"`` or ``"conversions"``. By default the first, unless ``costs``
        are given.
    costs
        What each wavelength costs if it is used, 0 or more: a mapping, pairs, or a table's file.
        By default the network's own.
    max_wavelengths
        The most different wavelengths that the tree may use, lit ones included.
    source, max_hops, max_length
        The sender, which is a terminal, and how far each terminal may be from it along the tree.
    converters
        The only nodes, besides the source, at which different wavelengths may meet, or ``"none"``.
    avoid, avoid_link
        Nodes, and pairs of nodes, that the tree must do without.
    remaining
        A file for the network less the tree's channels, as `write` makes it of
        `Result.remaining`. Without a tree, nothing is written.
    checkpoint
        A file in which the proof is kept as it goes. The same call goes on from there.
    scheduler
        A Dask scheduler's address, or a connected client, whose workers share the proof.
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
        Checked against the network. If no tree is possible, its status is ``infeasible``.

    Raises
    ------
    InputError
        If the network or an option cannot be used.
    SolverError
        If a solver fails. Its ``result`` holds the best tree found until then.
    """
    instance = as_solvable(network, terminals)
    if remaining is not None:
        from ..formats.remaining import slot_centres
        from ..formats.writing import require_network_file

        require_network_file(remaining)
        slot_centres(instance)
    clock = Clock(seconds_or_none(time_limit), event_or_none(cancel))
    with interruptible(clock, raising=raise_on_interrupt):
        question = Question.checked(
            instance,
            forbid,
            lit,
            then,
            alternatives,
            minimize=minimize,
            costs=costs,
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
            formulation=formulation,
            threads=checked_threads(threads),
            seed=checked_seed(seed),
            presolve=bool(presolve and not plain),
            plain=bool(plain),
            on_bounds=on_bounds or ignore,
            on_message=on_message or ignore,
        )
        result = plainly_infeasible(question, settings, clock) or _answer(
            question, settings, clock, _checked_start(warm_start, settings), checkpoint, scheduler
        )
    if remaining is not None and result.objective is not None:
        from ..formats.writing import write

        write(result.remaining(), remaining)
    return result


def _checked_start(start: WarmStart, settings: Settings) -> WarmStart:
    word = start if isinstance(start, str) else None
    if start is None or word == "none" or (word == "auto" and settings.plain):
        return None
    if settings.plain:
        raise InputError("the plain model takes no warm start")
    return start


def _answer(
    question: Question,
    settings: Settings,
    clock: Clock,
    start: WarmStart,
    checkpoint: AnyPath | None,
    scheduler: Any,
) -> Result:
    """Solve and follow up. Whatever ends that early, the best tree so far is kept."""
    work: SetSolve | TreeSolve
    keeping: AbstractContextManager[None] = nullcontext()
    if checkpoint is not None or scheduler is not None:
        work, keeping = _long_solve(question, settings, clock, checkpoint, scheduler)
    elif question.trees.is_about_sets and settings.formulation != "tree":
        work = SetSolve(question, question.problem(), settings, clock)
    else:
        from .planning.tree_solve import TreeSolve

        work = TreeSolve(question, settings, clock)
    try:
        with keeping:
            work.run(start)
        result = work.result()
        if result.objective is not None and (question.then or question.alternatives):
            from .planning.follow_up import follow_up

            return follow_up(result, question, settings, clock)
        return result
    except KeyboardInterrupt:
        clock.interrupted = True
        return work.result()
    except InputError:
        raise
    except Exception as error:
        failure = as_failure(error)
        best = work.result(trusted=not isinstance(error, ContradictionError))
        failure.result = None if best.objective is None else best
        if failure is error:
            raise
        raise failure from error


def _long_solve(
    question: Question, settings: Settings, clock: Clock, checkpoint: AnyPath | None, scheduler: Any
) -> tuple[SetSolve, AbstractContextManager[None]]:
    """Return a solve that may use a cluster, and a context that may keep it in a checkpoint."""
    from ..support.schedulers import require_scheduler
    from .checkpoint_file import CheckpointFile
    from .checkpoints import Keeper, require_one_proof

    require_one_proof("--scheduler" if checkpoint is None else "--checkpoint", question, settings)
    if scheduler is not None:
        require_scheduler(scheduler)
    file = None if checkpoint is None else CheckpointFile(checkpoint, question)
    work = SetSolve(question, question.problem(), settings, clock)
    work.bounds.scheduler = scheduler
    return work, nullcontext() if file is None else Keeper(file, work).keeping()


def as_failure(error: Exception) -> SolverError | InputError:
    """Return the error that a user should see for one that ended a solve."""
    if isinstance(error, SolverError):
        return error
    if isinstance(error, MemoryError):
        return SolverError("the solver ran out of memory")
    if isinstance(error, OSError):
        return SolverError(f"the solver failed: {error}")
    return shadowing_error() or SolverError(f"internal error: {type(error).__name__}: {error}")


def ignore(*_: object) -> None:
    """Listen to nothing."""
