"""Random connected networks, with the paper's assumptions on request.

Assumption A: the links of each wavelength are connected. Assumption B: no wavelength covers two
terminals.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

from ..core.problem import Edge
from ..errors import InputError
from ..instance import Instance, Link
from ..support.arguments import whole_number
from .limits import MAX_LINKS, MAX_NODES, require_size


def build(
    *,
    nodes: int = 20,
    links: int | None = None,
    channels: int = 12,
    per_link: int = 1,
    num_terminals: int | None = None,
    assume_a: bool = False,
    assume_b: bool = False,
    seed: int = 0,
) -> Instance:
    """Return a random tree with extra links, each offering about ``per_link`` wavelengths.

    The defaults are 1.5 links a node and a quarter of the nodes as terminals. Every link is open
    and every one of the ``channels`` wavelengths occurs.
    """
    n = whole_number("nodes", nodes, 2, MAX_NODES)
    t = whole_number(
        "num_terminals", max(2, n // 4) if num_terminals is None else num_terminals, 1, n
    )
    channels = whole_number("channels", channels, 1, MAX_LINKS)
    per_link = whole_number("per_link", per_link, 1, channels)
    if assume_b and (t == n or channels < t):
        raise InputError(
            f"assumption B with {t} terminals needs at least {t} channels and {t + 1} nodes: "
            "each terminal has wavelengths of its own, and no link joins two terminals"
        )
    apart = t if assume_b else 0
    most = n * (n - 1) // 2 - apart * (apart - 1) // 2
    m = whole_number("links", min(3 * n // 2, most) if links is None else links, n - 1, most)
    require_size(m, m * per_link + channels)

    rng = random.Random(seed)
    order = rng.sample(range(n), n)  # the terminals come last
    edges = _connected_edges(n, m, n - apart, rng)
    painter = _Painter(edges, channels, range(n - apart, n), assume_a, rng)
    painter.place_each_wavelength()
    for count in range(1, per_link + 1):
        painter.fill_to(count)
    made = [
        Link(order[u], order[v], tuple(sorted(w + 1 for w in offered)))
        for (u, v), offered in painter.offers.items()
    ]
    tag = "-" * (assume_a or assume_b) + "A" * assume_a + "B" * assume_b
    name = f"random-n{n}-m{m}-w{channels}-t{t}{tag}-s{seed}"
    return Instance.build(range(n), made, sorted(order[n - t :]), name=name)


def _connected_edges(n: int, m: int, core: int, rng: random.Random) -> list[Edge]:
    """Draw m edges (u, v), u < v, with u < core; the nodes below ``core`` are connected alone."""
    edges = dict.fromkeys((rng.randrange(min(v, core)), v) for v in range(1, n))
    if 4 * m > core * n:  # dense, so blind draws would mostly repeat
        spare = [(u, v) for u in range(core) for v in range(u + 1, n) if (u, v) not in edges]
        return [*edges, *rng.sample(spare, m - len(edges))]
    while len(edges) < m:
        u, v = rng.randrange(core), rng.randrange(n)
        if u != v:
            edges[min(u, v), max(u, v)] = None
    return list(edges)


class _Painter:
    """Puts wavelengths on edges without breaking the assumptions.

    For A, a wavelength spreads only from nodes that it covers already. For B, the wavelengths are
    dealt out to the ``guarded`` terminals, and touch no terminal but their own.
    """

    def __init__(
        self, edges: list[Edge], channels: int, guarded: range, connected: bool, rng: random.Random
    ) -> None:
        self.offers: dict[Edge, set[int]] = {edge: set() for edge in edges}
        self._channels, self._guarded = range(channels), guarded
        self._connected, self._rng = connected, rng
        self._covering: dict[int, dict[int, None]] = {v: {} for edge in edges for v in edge}

    def place_each_wavelength(self) -> None:
        """Put each wavelength on one edge; every guarded terminal gets one of its own."""
        at: dict[int | None, list[Edge]] = {}
        for u, v in self._rng.sample(list(self.offers), len(self.offers)):
            at.setdefault(v if v in self._guarded else None, []).append((u, v))
        for w in self._channels:
            owner = self._guarded[w % len(self._guarded)] if self._guarded else None
            places = at[owner if w < len(self._guarded) or None not in at else None]
            self._paint(places[w % len(places)], w)

    def fill_to(self, count: int) -> None:
        """Add a wavelength to each edge with fewer than ``count``, wherever one is allowed."""
        pending = [edge for edge, offered in self.offers.items() if len(offered) < count]
        self._rng.shuffle(pending)
        while pending:
            stuck = [edge for edge in pending if not self._extend(edge)]
            if len(stuck) == len(pending):
                return
            pending = stuck

    def _extend(self, edge: Edge) -> bool:
        u, v = edge
        allowed: Sequence[int] = self._channels
        if v in self._guarded:
            allowed = allowed[self._guarded.index(v) :: len(self._guarded)]
        if self._connected:
            allowed = [w for w in self._covering[u] | self._covering[v] if w in allowed]
        offered = self.offers[edge]
        for w in self._rng.sample(allowed, min(len(allowed), len(offered) + 1)):
            if w not in offered:
                self._paint(edge, w)
                return True
        return False

    def _paint(self, edge: Edge, w: int) -> None:
        self.offers[edge].add(w)
        for node in edge:
            self._covering[node][w] = None
