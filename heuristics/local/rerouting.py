"""Ruin and recreate, for few terminals far apart, where the cuts are too many to learn."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence

from .bit_graph import BitGraph, mask_of, members_of

MOST_REMOVED = 8
NEIGHBOURS = 4  # terminals to which shortest paths are followed
NOISE = 1.5  # in links of such a path
RETURN_PENALTY = 2  # for one of the removed wavelengths, so that the set does change


def reroute(graph: BitGraph, start: Sequence[int], rng: random.Random) -> Iterator[list[int]]:
    """Yield ever smaller connecting sets, until the budget runs out.

    Each round removes some wavelengths and reconnects the terminals with those that are
    commonest along shortest paths. An outcome of equal size is accepted, too.
    """
    chosen = list(start)
    while len(chosen) > 1:
        rng.shuffle(chosen)
        removed = rng.randint(1, min(MOST_REMOVED, len(chosen)))
        kept, added = chosen[removed:], list[int]()
        rest = graph.opened(mask_of(kept))
        while not rest.connected and len(added) <= removed:
            counts = _along_shortest_paths(rest, rng.choice(sorted(rest.terminals)))
            scores = {w: count + NOISE * rng.random() for w, count in counts.items()}
            if chosen[0] in scores:
                scores[chosen[0]] -= RETURN_PENALTY
            added.append(max(scores, key=scores.__getitem__))
            rest = rest.opened(1 << added[-1])
        if rest.connected:
            mask = mask_of(added + kept)
            lit = graph._replace(links=[link for link in graph.links if link[2] & mask])
            found = _minimal(lit, added + kept)
            if len(found) < len(chosen):
                yield list(found)
            if len(found) <= len(chosen):
                chosen = found


def _along_shortest_paths(graph: BitGraph, source: int) -> Counter[int]:
    """Count for each wavelength the hops it offers on shortest paths to the nearest terminals."""
    graph.budget.spend(len(graph.links))
    neighbours: dict[int, list[tuple[int, int]]] = {}
    for u, v, offered in graph.links:
        neighbours.setdefault(u, []).append((v, offered))
        neighbours.setdefault(v, []).append((u, offered))
    depth, queue, ends = {source: 0}, [source], list[int]()
    for u in queue:
        if u != source and u in graph.terminals:
            ends.append(u)
            if len(ends) == NEIGHBOURS:
                break
        for v, _ in neighbours[u]:
            if v not in depth:
                depth[v] = depth[u] + 1
                queue.append(v)
    counts: Counter[int] = Counter()
    seen: set[int] = set()
    for end in ends:
        layer = {end}
        while layer:
            hop, nearer = 0, set()
            for u in layer:
                for v, offered in neighbours[u]:
                    if depth.get(v) == depth[u] - 1:
                        hop |= offered
                        nearer.add(v)
            counts.update(members_of(hop))
            layer = nearer - seen
            seen |= nearer
    return counts


def _minimal(graph: BitGraph, wavelengths: list[int]) -> list[int]:
    """Return a minimal connecting subset; earlier ones are preferred."""
    if graph.connected:
        return []
    if len(wavelengths) == 1:
        return wavelengths
    early, late = wavelengths[: len(wavelengths) // 2], wavelengths[len(wavelengths) // 2 :]
    kept = _minimal(graph.opened(mask_of(early)), late)
    return _minimal(graph.opened(mask_of(kept)) if kept else graph, early) + kept
