"""Keeping a proof in a file while it runs, and going on from there."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from ..core.cuts import smallest
from ..errors import InputError
from ..search.cases import LAYOUT
from ..support.names import jsonable
from ..support.text import counted
from .checkpoint_file import CheckpointFile, json_digest
from .question import Question
from .set_solve import SetSolve
from .settings import Settings

INTERVAL = 15.0  # seconds between two writes
CUT_ENTRIES = 100_000  # of the cuts that are kept for a MIP solver


def require_one_proof(option: str, question: Question, settings: Settings) -> None:
    """Refuse a question whose answer takes more than one proof about sets of wavelengths."""
    trees = question.trees
    uncovered = {
        "--then": question.then,
        "--alternatives": question.alternatives,
        "--minimize conversions": trees.objective == "conversions",
        "--converters": trees.converters is not None,
        "--max-wavelengths": trees.limits,
        "--max-hops together with --max-length": None not in (trees.max_hops, trees.max_length),
        "--formulation tree": settings.formulation == "tree",
        "--plain": settings.plain,
    }
    if other := next(filter(uncovered.get, uncovered), None):
        raise InputError(f"{option} does not cover a solve with {other}: leave one of them out")


class Keeper:
    """Carries the state of one solve from and to its checkpoint."""

    def __init__(self, file: CheckpointFile, solve: SetSolve) -> None:
        self._file, self._solve, self._bounds = file, solve, solve.bounds
        self._earlier = file.content or {"runs": 0, "seconds": 0.0}
        self._has_failed = False

    @contextmanager
    def keeping(self) -> Iterator[None]:
        """Go on from the file; write it at intervals, and at the end unless a solver has failed."""
        if self._file.content is not None:
            try:
                self._resume(self._file.content)
            except (KeyError, TypeError, ValueError):
                raise self._file.refusal("is damaged") from None
        self._bounds.is_kept = True
        done = threading.Event()

        def at_intervals() -> None:
            while not done.wait(INTERVAL):
                self._write()

        writer = threading.Thread(target=at_intervals, name="mwm-checkpoint")
        writer.start()
        try:
            yield
        finally:
            done.set()
            writer.join()
        self._write()

    def _resume(self, saved: dict[str, Any]) -> None:
        solve, bounds = self._solve, self._bounds
        names = map(json_digest, jsonable(solve.question.network.wavelengths))
        number = {name: w for w, name in enumerate(names)}
        best = [number[json_digest(w)] for w in saved["wavelengths"]]
        if not solve.problem.connects(best):
            raise ValueError("the set does not connect")
        if not 0 <= int(saved["lower_bound"]) <= solve.problem.cost(best):
            raise ValueError("the bound is above the set")
        solve.adopt(best, str(saved["found_by"]))
        bounds.cut_off(solve.problem.cost(best) - solve.offset)
        bounds.prove(int(saved["lower_bound"]) - solve.offset, str(saved["proved_by"]))
        amount, earlier = solve.question.amount, counted(saved["runs"], "earlier run")
        bounds.on_message(
            f"Going on from {self._file.path}, after {earlier} of {saved['seconds']:.0f} s in all: "
            f"best {amount(solve.problem.cost(best))}, lower bound {amount(saved['lower_bound'])}."
        )
        if self._fits(saved["state"]):
            bounds.resumed = saved["state"]["search"]
            bounds.cuts += map(frozenset, saved["state"]["cuts"])
        elif not bounds.should_stop():
            bounds.on_message(
                "The order of the network, presolve or the release has changed, so the level "
                "that was open starts afresh."
            )

    def _fits(self, state: dict[str, Any]) -> bool:
        return bool(state["layout"] == LAYOUT and state["problem"] == self._problem_digest)

    @cached_property
    def _problem_digest(self) -> str:
        problem = self._bounds.problem
        spans = problem.reach and problem.reach.spans
        return json_digest(
            [problem.num_nodes, problem.terminals, problem.edges, problem.costs, spans]
        )

    def _write(self) -> None:
        solve, bounds = self._solve, self._bounds
        state = {
            "layout": LAYOUT,
            "problem": self._problem_digest,
            "search": bounds.record(),
            "cuts": [sorted(cut) for cut in smallest(set(bounds.cuts.copy()), CUT_ENTRIES)],
        }
        if not (state["search"] or state["cuts"]):  # time may have ended within presolve
            state = self._earlier.get("state", state)
        best, found_by = solve.best()
        content = {
            "instance": solve.question.instance.name,
            "runs": self._earlier["runs"] + 1,
            "seconds": round(self._earlier["seconds"] + bounds.clock.elapsed(), 3),
            "wavelengths": solve.question.names(best),
            "found_by": found_by,
            "lower_bound": solve.lower_bound(),
            "proved_by": bounds.proved_by,
            "state": state,
        }
        try:
            self._file.write(content)
            self._has_failed = False
        except InputError as error:
            if not self._has_failed:
                bounds.on_message(f"The checkpoint is not up to date: {error}.")
            self._has_failed = True
