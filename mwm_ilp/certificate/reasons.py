"""From what the search leaves behind to the cuts and steps of a certificate."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

import numpy as np

from ..core.problem import Problem
from ..core.restricting import restricted
from ..presolve.dominance import dominated_wavelengths
from ..search.kernels import journal
from ..search.kernels.jit import Array
from ..support.clock import Clock
from .drafts import ProofDraft, cut_key
from .replaying import compact

# Weights are rounded to so many parts of 1. With costs, that is as fine as the search's levels.
SCALE, SCALE_WITH_COSTS = 2**9, 2**21
LEAST_ROOM, MOST_ROOM, ROWS_AT_ONCE = 2**23, 2**26, 4000  # of the journal, in words


class Translator:
    """``problem`` is what the search gets: the taken wavelengths contracted, and those free ones
    whose work no other does."""

    def __init__(
        self, whole: Problem, taken: Sequence[int], free: Sequence[int], clock: Clock
    ) -> None:
        rest = restricted(whole, taken, set(range(whole.num_wavelengths)).difference(free, taken))
        self._dropped_for = dominated_wavelengths(rest, clock.expired, rest.components)
        free, groups = [w for w in free if w not in self._dropped_for], whole.partition(taken)
        costs = whole.costs and [whole.costs[w] for w in free]
        self.problem = Problem(rest.num_nodes, rest.terminals, [rest.edges[w] for w in free], costs)
        self._node = np.array([groups.find(v) for v in range(whole.num_nodes)])
        self._wavelength = np.array(free, np.int64)
        room = LEAST_ROOM + whole.num_nodes * (len(whole.terminals) + ROWS_AT_ONCE)
        scale = SCALE_WITH_COSTS if costs else SCALE
        self.journal = journal.new_journal(scale, min(MOST_ROOM, room))
        self._parts: dict[int, Array] = {}  # of the rows, by their numbers
        self._keys: dict[int, bytes] = {}  # of those that have been cited
        self._lasting: set[int] = set()

    def project(self, wavelengths: Iterable[int]) -> list[int]:
        """Turn a solution into one of ``problem``."""
        kept = [self._dropped_for.get(w, w) for w in wavelengths]
        return np.flatnonzero(np.isin(self._wavelength, kept)).tolist()

    def new_draft(self) -> ProofDraft:
        """Return a proof that has come as far as ``problem``."""
        draft, dropped = ProofDraft(), defaultdict(list)
        for other, w in self._dropped_for.items():
            dropped[w].append(other)
        for w, others in dropped.items():
            draft.steps.append(compact({"drop": sorted(others), "for": w}))
        return draft

    def first_reason(self) -> ProofDraft:
        """Show that some wavelength is needed or, if the free ones do not connect, that none do."""
        problem, draft = self.problem, self.new_draft()
        everything = range(problem.num_wavelengths)
        groups = problem.partition(() if problem.connects(everything) else everything)
        roots = np.array([groups.find(v) for v in range(problem.num_nodes)])
        sides = [] if groups.connected else [roots == roots[problem.terminals[0]]]
        draft.steps.append(compact({"leaf": [[draft.list_cut(self._key(s)), 1] for s in sides]}))
        return draft

    def counted(self, cuts: Array, work: int) -> ProofDraft:
        """Return the proof by counting, given all the cuts that it used, as bitsets."""
        draft = self.new_draft()
        keys = dict.fromkeys(map(self._key, _sides(self.problem, cuts)))
        draft.steps.append(compact({"count": list(map(draft.list_cut, keys))}))
        draft.counting_work = work
        return draft

    def drain(self, draft: ProofDraft, in_use: Iterable[int] | None) -> None:
        """Move the journal's steps to the draft, and forget the rows that are not ``in_use``.

        With None, the rows are a root's, and stay for good.
        """
        state, words = self.journal.state[0], self.journal.words
        if state["lost"]:
            raise OverflowError("one node has more rows than the journal holds")
        at, end, state["length"] = 0, int(state["length"]), 0
        while at < end:
            kind, length = words[at : at + 2].tolist()
            content, at = words[at + 2 : at + 2 + length], at + 2 + length
            if kind == journal.ROW:
                self._parts[int(content[0])] = content[1:]
            elif kind == journal.SPLIT:
                draft.steps.append(f'{{"split":{self._wavelength[content[0]]}}}')
            elif at < end and words[at] == journal.EXCLUSION:
                excluded = self._wavelength[words[at + 2 : at + 2 + words[at + 1]]].tolist()
                reason = self._reason(draft, content)
                draft.steps.append(f'{{"exclude":{compact(excluded)},"reason":{reason}}}')
            elif kind == journal.LEAF:
                draft.steps.append(f'{{"leaf":{self._reason(draft, content)}}}')
        if in_use is None:
            self._lasting.update(self._parts)
        kept = self._lasting.union(in_use or ())
        self._keys = {row: self._keys[row] for row in kept & self._keys.keys()}
        self._parts = {
            row: self._parts[row].astype(np.int32, copy=False) for row in kept - self._keys.keys()
        }

    def _reason(self, draft: ProofDraft, content: Array) -> str:
        rate, *pairs = content.tolist()
        keys = self._keys
        for row in pairs[::2]:
            if row not in keys:
                parts = self._parts[row]  # a node that has none may go with any terminal
                spare = parts[self.problem.terminals[0]]
                keys[row] = self._key(np.where(parts == journal.NO_PART, spare, parts))
        pairs[::2] = draft.cite([keys[row] for row in pairs[::2]])
        reason = "[" + ",".join(["[%d,%d]"] * (len(pairs) // 2)) % tuple(pairs) + "]"
        return reason if self.problem.costs is None else f'{reason},"rate":{rate}'

    def _key(self, parts: Array) -> bytes:
        return cut_key(parts[self._node].astype(np.int32, copy=False))


def _sides(problem: Problem, cuts: Array) -> Array:
    """For each cut, flag the nodes that the first terminal reaches without its wavelengths.

    All cuts are searched at once: each has one bit in the numbers ``opens`` and ``reached``.
    """
    members = np.unpackbits(cuts.view(np.uint8), axis=1, bitorder="little")
    columns = np.packbits(members.T == 0, axis=1, bitorder="little")
    opens = [int.from_bytes(column.tobytes(), "little") for column in columns]
    around: list[list[tuple[int, int]]] = [[] for _ in range(problem.num_nodes)]
    for (u, v), offered in problem.links.items():
        is_open = 0
        for w in offered:
            is_open |= opens[w]
        around[u].append((v, is_open))
        around[v].append((u, is_open))
    reached, root = [0] * problem.num_nodes, problem.terminals[0]
    reached[root] = 2 ** len(cuts) - 1
    queue, waiting = deque([root]), {root}
    while queue:
        waiting.remove(u := queue.popleft())
        for v, is_open in around[u]:
            if news := reached[u] & is_open & ~reached[v]:
                reached[v] |= news
                if v not in waiting:
                    waiting.add(v)
                    queue.append(v)
    data = b"".join(bits.to_bytes(columns.shape[1], "little") for bits in reached)
    table = np.frombuffer(data, np.uint8).reshape(problem.num_nodes, -1)
    return np.unpackbits(table, axis=1, count=len(cuts), bitorder="little").T
