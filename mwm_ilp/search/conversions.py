"""The search for a tree with few conversions and few wavelengths, as Python drives it."""

from __future__ import annotations

from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias

import numpy as np

from ..core.problem import Problem
from .kernels import stretch_search
from .kernels.jit import FOUND, FULL, Array
from .kernels.stretch_bound import UNIT
from .kernels.stretches import ARRIVE, BARRED, OPEN, PACE, PICKS, START, TAKEN, WORK, Slots

Links: TypeAlias = list[tuple[int, int, int]]  # each with its two nodes and its wavelength

SLICE = 20_000_000  # the work of a thread between two looks at the clock and at the others
# Beyond these, one visit to a case could take seconds, and nothing can stop it halfway.
MOST_NODES, MOST_ENTRIES = 1000, 10**8  # entries are rows times slots


def fits(network: Problem) -> bool:
    """Tell whether the network is small enough for this search."""
    slots = sum(len(hub) for hubs in network.components for hub in hubs)
    nodes = network.num_nodes
    return nodes <= MOST_NODES and slots * stretch_search.room_for_rows(nodes) <= MOST_ENTRIES


def slots_of(network: Problem, converters: Collection[int] | None) -> Slots:
    """The root is a terminal that may convert, if there is one."""
    n = network.num_nodes
    ends = [(w * n + u, w * n + v) for w, edges in enumerate(network.edges) for u, v in edges]
    keys, numbers = np.unique(np.array(ends, np.int64).ravel(), return_inverse=True)
    partners, node = numbers.reshape(-1, 2)[:, ::-1].ravel(), keys % n
    converts = np.array([converters is None or v in converters for v in range(n)], np.uint8)
    return Slots(
        node=node.astype(np.uint32),
        wavelength=(keys // n).astype(np.uint32),
        first=_firsts(numbers, len(keys)),
        other=partners[np.argsort(numbers, kind="stable")].astype(np.uint32),
        first_at=_firsts(node, n),
        at=np.argsort(node, kind="stable").astype(np.uint32),
        terminals=np.array(sorted(network.terminals, key=lambda t: not converts[t]), np.uint32),
        converts=converts,
    )


def _firsts(owners: Array, count: int) -> Array:
    return np.append(0, np.cumsum(np.bincount(owners, minlength=count))).astype(np.uint32)


class ConversionSearch:
    """Answers one question after another about a network with two terminals or more.

    The threads work in step, so the outcome does not depend on their speed.

    Attributes
    ----------
    work
        What all questions have taken so far, in one thread's time.
    is_stuck
        The search needs more levels than it has.
    """

    def __init__(self, network: Problem, converters: Collection[int] | None, threads: int) -> None:
        self._slots, self._threads = slots_of(network, converters), threads
        self._stacks = [_Stack(self._slots, network.num_wavelengths)]
        self.work, self.is_stuck, self._most = 0, False, 0

    def begin(
        self, taken: Collection[int], open_: Collection[int], picks: int, visits: int
    ) -> None:
        """Ask for trees on the taken wavelengths and so many open ones.

        The bound gets at least so many ``visits`` before the first division.
        """
        for stack in self._stacks:
            stack.state["depth"] = -1
        self._stacks[0].begin(taken, open_, picks, visits)
        self.is_stuck = False

    @property
    def is_exhausted(self) -> bool:
        """Whether no tree is within the conversions that were last asked for."""
        return not any(stack.is_busy for stack in self._stacks)

    @property
    def bound(self) -> int:
        """No tree has fewer conversions: neither in an open case, nor in one that is closed."""
        open_ = (int(stack.state["bound"]) - 1 for stack in self._stacks if stack.is_busy)
        return min([self._most + 1, *open_])

    def advance(self, most: int) -> list[Links]:
        """Work for a slice; return trees with ``most`` conversions or fewer. It may only fall."""
        self._most = most
        self._share_out()
        first, *others = busy = [stack for stack in self._stacks if stack.is_busy]
        with ThreadPoolExecutor(self._threads, "mwm-search") as pool:
            running = [pool.submit(stack.advance, most) for stack in others]
            outcomes = [first.advance(most), *(one.result() for one in running)]
        self.work += max(stack.last_work for stack in busy)
        self.is_stuck = FULL in outcomes
        return [stack.links() for stack, end in zip(busy, outcomes, strict=True) if end == FOUND]

    def _share_out(self) -> None:
        """Give each idle thread the lowest level of another, which is likely the largest case."""
        for i in range(self._threads):
            givers = [s for s in self._stacks if s.state["depth"] > s.state["floor"]]
            if givers and i == len(self._stacks):
                self._stacks.append(_Stack(self._slots, self._stacks[0].num_wavelengths))
            if givers and not self._stacks[i].is_busy:
                self._stacks[i].take_from(min(givers, key=lambda s: s.state["floor"]))


class _Stack:
    """The cases that one thread has to close."""

    def __init__(self, slots: Slots, num_wavelengths: int) -> None:
        self._slots, self.num_wavelengths = slots, num_wavelengths
        self._arrays = stretch_search.new_state(slots, num_wavelengths)
        self._advance = stretch_search.advance.bound(self._arrays)
        self.state, self.last_work = self._arrays.state[0], 0
        self.state["depth"] = -1

    @property
    def is_busy(self) -> bool:
        return bool(self.state["depth"] >= self.state["floor"])

    def begin(
        self, taken: Collection[int], open_: Collection[int], picks: int, visits: int
    ) -> None:
        """The rows of the last question stay, since they hold for any."""
        slots, cases, state = self._slots, self._arrays.stack, self.state
        elsewhere = ARRIVE | START * slots.converts[slots.node]
        cases.allowed[0] = np.where(slots.node == slots.terminals[0], START, elsewhere)
        cases.group[0], cases.status[0] = 0, BARRED
        cases.status[0, list(open_)] = OPEN
        cases.status[0, list(taken)] = TAKEN
        cases.tally[0, PICKS], cases.tally[0, PACE] = picks, UNIT
        state["floor"] = state["depth"] = state["bound"] = 0
        state["visits"] = visits

    def take_from(self, giver: _Stack) -> None:
        level = giver.state["floor"]
        for own, given in zip(self._arrays.stack, giver._arrays.stack, strict=True):
            own[level] = given[level]
        self.state["floor"] = self.state["depth"] = level
        self.state["bound"], self.state["visits"] = giver.state["bound"], 0
        giver.state["floor"] += 1

    def advance(self, most: int) -> int:
        tally = self._arrays.parts.tally
        self.state["most"], tally[WORK] = most + 1, 0
        outcome = self._advance(SLICE)
        self.last_work = int(tally[WORK])
        return outcome

    def links(self) -> Links:
        slots, routes = self._slots, self._arrays.routes
        used = np.flatnonzero(routes.is_used)
        heads = used[routes.before[used] != used]
        columns = slots.node[routes.before[heads]], slots.node[heads], slots.wavelength[heads]
        return list(zip(*(column.tolist() for column in columns), strict=True))
