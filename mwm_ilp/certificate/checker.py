"""Replay a certificate. This file is all that a sceptic has to trust.

It uses integers and the standard library alone, and also runs by itself on a plain node-link file,
such as ``mwm convert`` writes: ``python checker.py network.json certificate.json``.

A certificate denies that wavelengths which cost ``bound`` − 1 or less connect the terminals. Lit
ones cost nothing, and the others 1 unless there are ``costs``.

A *cut* is a list of d disjoint node sets. With the other nodes they make d + 1 parts, and each
part must hold a terminal. Connecting the parts takes d joins, the cut's *demand*. A wavelength's
*supply* is the number of joins that its links make alone; in company it makes no more. So the
supplies of any solution add up to the demand. For d = 1: some wavelength must leave the set.

A *case* has wavelengths that are ``taken``, ones that are still ``free``, and ``room`` to spend on
those. The steps walk through all cases, depth first, and show that none holds a solution.
"""

import gzip
import hashlib
import json
import struct
import sys
import zlib
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

FORMAT = 2  # which adds costs, rates and three kinds of step to format 1
KEYS = "format fingerprint bound nodes wavelengths terminals forbid lit cuts steps"
LONGEST_LINE, MOST_COUNTED = 2**27, 64
Link = tuple[Hashable, Hashable, Iterable[Hashable]]  # two nodes, and the wavelengths on offer
Edges = list[list[tuple[int, int]]]  # for each wavelength, the pairs of nodes that it joins
Cut = tuple[int, dict[int, int]]  # the demand, and each wavelength's supply


class Numbered(NamedTuple):
    """The question, in the certificate's numbering."""

    edges: Edges
    around: list[dict[int, set[int]]]  # each node's neighbours, with the wavelengths to each
    terminals: set[int]
    cost: list[int]


class Rejected(Exception):
    """The certificate proves nothing about this network."""


class OtherNetwork(Rejected):
    """It may be sound, but its links are not these."""


class Unreadable(Rejected):
    """A file is not whole JSON."""


def replay(
    certificate: Any,
    links: Iterable[Link],
    terminals: Collection[Hashable],
    forbid: Collection[Hashable] = (),
    lit: Collection[Hashable] = (),
    costs: Mapping[Hashable, int] | None = None,
) -> int | None:
    """Return the proven lower bound, or None if it is proven that there is no tree."""
    need(isinstance(certificate, dict), "it is not a JSON object")
    for key in KEYS.split():
        need(key in certificate, f"it has no {key!r}")
    need(certificate["format"] in (1, 2), "its format is not 1 or 2; a later release may read it")
    nodes, wavelengths = numbering(certificate, "nodes"), numbering(certificate, "wavelengths")
    edges = numbered_edges(links, nodes, wavelengths)
    need_same_network(certificate["fingerprint"] == fingerprint(edges))
    for key, asked in ("terminals", terminals), ("forbid", forbid), ("lit", lit):
        need(
            set(numbering(certificate, key)) == set(asked), f"it was made for another {key!r} list"
        )
    need_same_network(all(t in nodes for t in terminals))
    need(stated_costs(certificate) == costs, "it was made for other costs")

    cost = [0 if w in lit else 1 if costs is None else costs[w] for w in wavelengths]
    network = Numbered(edges, [{} for _ in nodes], {nodes[t] for t in terminals}, cost)
    for w, pairs in enumerate(edges):
        for u, v in pairs:
            network.around[v][u] = network.around[u].setdefault(v, set())
            network.around[v][u].add(w)
    cuts = [
        read_cut(sets, network, f"cut {i}")
        for i, sets in enumerate(listed(certificate["cuts"], "'cuts'"))
    ]
    allowed = {i for w, i in wavelengths.items() if w not in forbid}
    taken = {w for w in allowed if cost[w] == 0}  # so each free one costs 1 or more
    bound = certificate["bound"]
    need(bound is None or (type(bound) is int and bound >= 0), "'bound' is not a whole number")
    room = sum(cost[w] for w in allowed) if bound is None else bound - 1
    walk(certificate["steps"], network, cuts, (taken, allowed - taken, room))
    return bound


def walk(
    steps: Any, network: Numbered, cuts: list[Cut], whole: tuple[set[int], set[int], int]
) -> None:
    """Check that the steps close every case."""
    need(isinstance(steps, Iterable), "'steps' is not a list")
    cases, cost = [whole], network.cost
    for i, step in enumerate(steps):
        at = f"step {i}"
        need(bool(cases), f"{at}: every case is closed already")
        taken, free, room = cases.pop()
        kind = set(step) - {"rate"} if isinstance(step, dict) else None
        if kind == {"split"}:  # a solution takes the wavelength, or it does not
            w = member(step["split"], free, f"{at}: the wavelength is not free")
            cases += [(taken, free - {w}, room), (taken | {w}, free - {w}, room - cost[w])]
        elif kind == {"leaf"}:  # even the best wavelengths that there is room for fall short
            demand, load = weigh(step["leaf"], cuts, taken, free, at)
            most, _ = most_load(step, load, cost, room, at)
            need(room < 0 or most < demand, f"{at}: the leaf's reason does not hold")
        elif kind == {"exclude", "reason"}:  # with one of these, even the best others fall short
            demand, load = weigh(step["reason"], cuts, taken, free, at)
            most, loss = most_load(step, load, cost, room, at)
            for w in listed(step["exclude"], f"{at}: 'exclude'"):
                member(w, free, f"{at}: an excluded wavelength is not free")
                holds = cost[w] > room or most - loss[w] < demand
                need(holds, f"{at}: the reason to exclude {w} does not hold")
            cases.append((taken, free - set(step["exclude"]), room))
        elif kind == {"drop", "for"}:  # another wavelength does all that these do, for no more
            w = member(step["for"], free, f"{at}: the wavelength is not free")
            others, free = listed(step["drop"], f"{at}: 'drop'"), free - {w}
            for other in others:
                member(other, free, f"{at}: a dropped wavelength is not free")
                need(cost[other] >= cost[w], f"{at}: {other} is the cheaper one")
            pairs = [pair for own in (w, *taken) for pair in network.edges[own]]
            more = [pair for other in others for pair in network.edges[other]]
            need(joins(pairs + more) == joins(pairs), f"{at}: a dropped wavelength joins more")
            cases.append((taken, free.difference(others) | {w}, room))
        elif kind == {"replace", "cut"}:  # a cut takes the number of one that has served its turn
            number = member(step["replace"], range(len(cuts)), f"{at}: no such cut")
            cuts[number] = read_cut(step["cut"], network, f"{at}: the cut")
            cases.append((taken, free, room))
        elif kind == {"count"}:  # there is no room for a wavelength from each unmet cut
            cited = listed(step["count"], f"{at}: 'count'")
            cited = [cuts[member(c, range(len(cuts)), f"{at}: no such cut")] for c in cited]
            sets = [free & cut[1].keys() for cut in cited if unmet(cut, taken) > 0]
            need(room <= MOST_COUNTED, f"{at}: there is too much room to count")
            need(room < 0 or not can_hit(sets, len(cost), room), f"{at}: the count does not hold")
        else:
            raise Rejected(f"{at} is of no known kind")
    need(not cases, f"a branch is missing: the steps leave {len(cases)} of the cases open")


def unmet(cut: Cut, taken: set[int]) -> int:
    demand, supply = cut
    return demand - sum(map(supply.__getitem__, filter(supply.__contains__, taken)))


def weigh(
    reason: Any, cuts: list[Cut], taken: set[int], free: set[int], at: str
) -> tuple[int, dict[int, int]]:
    """Add up weighted cuts: the demand that is still unmet, and what each free wavelength meets."""
    total, load = 0, dict.fromkeys(free, 0)
    shape, no_cut = f"{at}: expected pairs [cut, weight]", f"{at}: no such cut"
    numbers, weights, no_weight = (
        range(len(cuts)),
        range(2**63),
        f"{at}: a weight is not a whole number",
    )
    for pair in listed(reason, f"{at}: the reason"):
        need(isinstance(pair, list) and len(pair) == 2, shape)
        cut, weight = cuts[member(pair[0], numbers, no_cut)], member(pair[1], weights, no_weight)
        if (left := unmet(cut, taken)) > 0:
            total += weight * left
            for w, supply in cut[1].items():
                if w in load:
                    load[w] += weight * (supply if supply < left else left)
    return total, load


def most_load(
    step: dict[str, Any], load: dict[int, int], cost: list[int], room: int, at: str
) -> tuple[int, dict[int, int]]:
    """Bound the load that fits in the room, and say how much less it is with each wavelength.

    For any rate, a wavelength's load is the rate times its cost, plus a gain or less a loss.
    """
    if "rate" in step:
        rate = member(step["rate"], range(2**63), f"{at}: the rate is not a whole number")
    else:  # the best one where each costs 1
        rate = sorted(load.values())[-max(room, 1)] if max(room, 1) <= len(load) else 0
    gain = {w: amount - rate * cost[w] for w, amount in load.items()}
    most = rate * room + sum(g for g in gain.values() if g > 0)
    return most, {w: max(0, -g) for w, g in gain.items()}


def can_hit(sets: list[set[int]], width: int, room: int) -> bool:
    """Tell whether ``room`` wavelengths can hold one of each set, by trying all that could.

    A set is a mask with a bit for each wavelength. Its ``lanes`` have 32 bits for each, so that one
    sum gives all loads.
    """
    lanes = {sum(1 << w for w in s): sum(1 << 32 * w for w in s) for s in sorted(sets, key=len)}
    unpack = struct.Struct(f"<{width}I").unpack

    def search(masks: list[int], order: list[int], free: int, room: int) -> bool:
        if not masks or room == 0:
            return not masks
        if room == 2:
            return two_can_hit(masks, free)
        some = masks[:48]  # any will do, with any weights; short ones do best
        weights = [1 + 2**24 // ((mask & free).bit_count() + 1) ** 3 for mask in some]
        packed = sum([lanes[mask] * weight for mask, weight in zip(some, weights, strict=True)])
        load, total = unpack(packed.to_bytes(4 * width, "little")), sum(weights)
        order = sorted(order, key=load.__getitem__, reverse=True)
        while sum([load[w] for w in order[:room]]) >= total:  # else this is a leaf
            others = sum([load[w] for w in order[: room - 1]])
            while load[order[-1]] + others < total:  # an exclusion
                free ^= 1 << order.pop()
            if not (shortest := min([mask & free for mask in some], key=int.bit_count)):
                return False
            few_heavy = load[order[shortest.bit_count() - 1]] * room < total
            order.remove(w := next(w for w in order if few_heavy or shortest >> w & 1))
            free ^= (bit := 1 << w)  # a split: first with it, then without
            if search([mask for mask in masks if not mask & bit], order, free, room - 1):
                return True
        return False

    return search(list(lanes), list(range(width)), 2**width - 1, room)


def two_can_hit(masks: list[int], free: int) -> bool:
    """One of the two is in the shortest set, and the other in all that the first one misses."""
    firsts = min([mask & free for mask in masks[:8]], key=int.bit_count)
    while first := firsts & -firsts:
        seconds = free
        for mask in masks:
            if not mask & first and not (seconds := seconds & mask):
                break
        else:
            return True
        firsts, free = firsts ^ first, free ^ first
    return False


def read_cut(sets: Any, network: Numbered, at: str) -> Cut:
    """Check a cut, and work out its demand and supplies from the network."""
    part, size = [0] * len(network.around), len(network.around)
    for number, nodes in enumerate(listed(sets, at), start=1):
        for node in listed(nodes, f"{at}: a node set"):
            if type(node) is not int or not 0 <= node < size:
                raise Rejected(f"{at}: no such node")
            if part[node]:
                raise Rejected(f"{at}: node {node} is listed twice")
            part[node] = number
    held = {part[t] for t in network.terminals}
    need(len(held) == len(sets) + 1, f"{at} is false: a part has no terminal")
    between: dict[tuple[int, int], set[int]] = defaultdict(set)
    for number, nodes in enumerate(sets, start=1):
        for node in nodes:
            for other, offered in network.around[node].items():
                if part[other] < number:
                    between[number, part[other]] |= offered
    pairs: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for ends, offered in between.items():
        for w in offered:
            pairs[w].append(ends)
    return len(sets), {w: joins(own) for w, own in pairs.items()}


def joins(pairs: list[tuple[int, int]]) -> int:
    """Count the links of a spanning forest."""
    parent: dict[int, int] = {}
    for a, b in pairs:
        while a in parent:
            a = parent[a]
        while b in parent:
            b = parent[b]
        if a != b:
            parent[a] = b
    return len(parent)


def stated_costs(certificate: dict[str, Any]) -> dict[Hashable, int] | None:
    """Read the costs, which are whole multiples of the certificate's ``unit``, if it has any."""
    if "costs" not in certificate:
        return None
    names, costs = numbering(certificate, "wavelengths"), listed(certificate["costs"], "'costs'")
    need(len(costs) == len(names), "'costs' does not have one number for each wavelength")
    return {
        w: member(costs[i], range(2**63), "a cost is not a whole number") for w, i in names.items()
    }


def numbered_edges(
    links: Iterable[Link], nodes: dict[Hashable, int], wavelengths: dict[Hashable, int]
) -> Edges:
    """Put the network's links into the certificate's numbering."""
    edges: Edges = [[] for _ in wavelengths]
    for u, v, offered in links:
        for w in offered if u != v else ():
            need_same_network(u in nodes and v in nodes and w in wavelengths)
            edges[wavelengths[w]].append((nodes[u], nodes[v]))
    return edges


def fingerprint(edges: Edges) -> str:
    """Return a digest of the links. It explains a mix-up; the proof does not rest on it."""
    ordered = [sorted({(min(pair), max(pair)) for pair in pairs}) for pairs in edges]
    return hashlib.sha256(json.dumps(ordered).encode()).hexdigest()


def numbering(certificate: dict[str, Any], key: str) -> dict[Hashable, int]:
    """Number one of the certificate's lists of names."""
    numbers = {name(item): i for i, item in enumerate(listed(certificate.get(key), repr(key)))}
    need(len(numbers) == len(certificate[key]), f"{key!r} repeats a name")
    return numbers


def name(value: Any) -> Hashable:
    """Read a name from JSON, where a tuple is a list."""
    need(not isinstance(value, dict), "an object cannot be a name")
    return tuple(map(name, value)) if isinstance(value, list) else value


def listed(value: Any, what: str) -> list[Any]:
    need(isinstance(value, list), f"{what} is not a list")
    return value


def member(value: Any, allowed: Collection[int], message: str) -> int:
    need(type(value) is int and value in allowed, message)
    return value


def need(condition: bool, message: str) -> None:
    if not condition:
        raise Rejected(message)


def need_same_network(condition: bool) -> None:
    if not condition:
        raise OtherNetwork("it was made for another network")


def read_links(network: Any) -> list[Link]:
    """Read the wavelengths that the links of a node-link document list.

    Other attributes, such as a status, can only take wavelengths away. A bound then still holds.
    """
    edges = record(network, "the file").get("edges", network.get("links"))
    need(not ("edges" in network and network.get("links")), "it has both 'edges' and 'links'")
    need(type(network.get("format")) is not int or network["format"] == 1, "its format is not 1")
    declared = enumerate(listed(network.get("nodes", []), "'nodes'"))
    nodes = {plain_name(v.get("id", i) if isinstance(v, dict) else v) for i, v in declared}
    paired = network.get("directed") is True
    arcs: dict[tuple[Hashable, Hashable], set[Hashable]] = {}
    for link in listed(edges, "'edges'"):
        u, v = (plain_name(record(link, "a link").get(end)) for end in ("source", "target"))
        at = f"link {u!r} - {v!r}"
        need(not nodes or {u, v} <= nodes, f"{at} has an end that is no node's id")
        offered = [plain_name(w) for w in listed(link.get("wavelengths"), f"{at}: 'wavelengths'")]
        flags = set(offered) <= {0, 1} or all(isinstance(w, str) for w in offered)
        need(len(set(offered)) == len(offered) or not flags, f"{at} repeats a name, as a mask does")
        # Parallel fibres, and links with a direction of their own, are left unpaired.
        paired &= (u, v) not in arcs and "directed" not in (key.strip().lower() for key in link)
        arcs.setdefault((u, v), set()).update(offered)
    if paired:  # what is free both ways; a direction that is not listed sets no limit
        return [(u, v, offered & arcs.get((v, u), offered)) for (u, v), offered in arcs.items()]
    return [(u, v, offered) for (u, v), offered in arcs.items()]


def plain_name(value: Any) -> Hashable:
    """Read a name from a network file, where true or false is a flag of a mask."""
    need(type(value) in (int, float, str, list), f"{json.dumps(value):.40} stands for a name")
    return tuple(map(plain_name, value)) if isinstance(value, list) else value


def record(value: Any, what: str) -> dict[str, Any]:
    need(isinstance(value, dict), f"{what} is not a JSON object")
    return value


def parse(data: bytes, what: str) -> Any:
    def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        need(len(dict(pairs)) == len(pairs), "a key stands twice in one object")
        return dict(pairs)

    try:
        return json.loads(data, object_pairs_hook=unambiguous)
    except (ValueError, RecursionError):
        raise Unreadable(f"{what} is not JSON") from None


def lines_of(path: str) -> Iterator[bytes]:
    """Read a file, which may be packed with gzip."""
    try:
        with open(path, "rb") as file:
            text = gzip.GzipFile(fileobj=file) if file.peek().startswith(b"\x1f\x8b") else file
            yield from iter(lambda: text.readline(LONGEST_LINE), b"")
    except (OSError, EOFError, zlib.error) as error:
        raise Unreadable(getattr(error, "strerror", None) or "its packing is damaged") from None


def streamed(first: bytes, rest: Iterator[bytes]) -> dict[str, Any] | None:
    """Read a certificate that has a step on each line, as they are needed; None for other files."""

    def steps() -> Iterator[Any]:
        for number, line in enumerate(rest, start=2):
            if line.strip() == b"]}" and not any(map(bytes.strip, rest)):
                return
            if line.strip():
                yield parse(line.strip().removesuffix(b","), f"line {number}")
        raise Unreadable("it is cut short")

    if first.startswith(b'{"format":2,') and first.rstrip().endswith(b',"steps":['):
        return {**parse(first + b"]}", "line 1"), "steps": steps()}
    return None


def load(path: str) -> Any:
    first = next(rest := lines_of(path), b"")
    return streamed(first, rest) or parse(first + b"".join(rest), "it")


def main(network_path: str, certificate_path: str) -> None:
    """Replay a certificate for the terminals and conditions that it states, and print them."""
    advice = (
        f"run 'mwm convert {network_path} -o plain.json' with any reading options of the solve, "
        "and check against plain.json"
    )
    try:
        links = read_links(load(network_path))
    except (Rejected, RecursionError) as error:
        sys.exit(f"cannot read {network_path}: {error}; {advice}")
    try:
        certificate = load(certificate_path)
        need(isinstance(certificate, dict), "it is not a JSON object")
        asked = ("terminals", "forbid", "lit")
        question: dict[str, Any] = {key: list(numbering(certificate, key)) for key in asked}
        if (costs := stated_costs(certificate)) is not None:
            question["costs"] = costs
        bound = replay(certificate, links, **question)
        if costs is not None:
            question["unit of cost"] = certificate.get("unit")
    except OtherNetwork as error:
        sys.exit(f"rejected: {error}. If a status or an option closes wavelengths, {advice}")
    except (Rejected, RecursionError) as error:
        sys.exit(f"rejected: {error}")
    print("no tree exists" if bound is None else f"lower bound {bound}", "for", ascii(question))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: python checker.py network.json certificate.json")
    main(*sys.argv[1:])
