"""Replay a certificate. This file is all that a sceptic has to trust.

It uses integers and the standard library alone, and also runs by itself on a plain node-link file,
such as ``mwm convert`` writes: ``python checker.py network.json certificate.json``.

A certificate denies that ``bound`` − 1 wavelengths, beyond the lit ones, connect the terminals.

A *cut* is a list of d disjoint node sets. With the other nodes they make d + 1 parts, and each
part must hold a terminal. Connecting the parts takes d joins, the cut's *demand*. A wavelength's
*supply* is the number of joins that its links make alone; in company it makes no more. So the
supplies of any solution add up to the demand. For d = 1: some wavelength must leave the set.

A *case* has wavelengths that are ``taken``, ones that are still ``free``, and ``room`` for so many
more. The steps walk through all cases, depth first, and show that none holds a solution.
"""

import gzip
import hashlib
import json
import sys
import zlib
from collections.abc import Collection, Hashable, Iterable
from typing import Any

FORMAT = 1
KEYS = "format fingerprint bound nodes wavelengths terminals forbid lit cuts steps"
Link = tuple[Hashable, Hashable, Iterable[Hashable]]  # two nodes, and the wavelengths on offer
Edges = list[list[tuple[int, int]]]  # for each wavelength, the pairs of nodes that it joins
Cut = tuple[int, dict[int, int]]  # the demand, and each wavelength's supply


class Rejected(Exception):
    """The certificate proves nothing about this network."""


class OtherNetwork(Rejected):
    """It may be sound, but its links are not these."""


def replay(
    certificate: Any,
    links: Iterable[Link],
    terminals: Collection[Hashable],
    forbid: Collection[Hashable] = (),
    lit: Collection[Hashable] = (),
) -> int | None:
    """Return the proven lower bound, or None if it is proven that there is no tree."""
    need(isinstance(certificate, dict), "it is not a JSON object")
    for key in KEYS.split():
        need(key in certificate, f"it has no {key!r}")
    need(
        certificate["format"] == FORMAT, f"its format is not {FORMAT}; a later release may read it"
    )
    nodes, wavelengths = numbering(certificate, "nodes"), numbering(certificate, "wavelengths")
    edges = numbered_edges(links, nodes, wavelengths)
    need_same_network(certificate["fingerprint"] == fingerprint(edges))
    for key, asked in ("terminals", terminals), ("forbid", forbid), ("lit", lit):
        need(
            set(numbering(certificate, key)) == set(asked), f"it was made for another {key!r} list"
        )
    need_same_network(all(t in nodes for t in terminals))

    ends = {nodes[t] for t in terminals}
    cuts = [
        read_cut(sets, len(nodes), ends, edges, f"cut {i}")
        for i, sets in enumerate(listed(certificate["cuts"], "'cuts'"))
    ]
    taken = {i for w, i in wavelengths.items() if w in lit}
    free = {i for w, i in wavelengths.items() if w not in lit and w not in forbid}
    bound = certificate["bound"]
    need(bound is None or (type(bound) is int and bound >= 0), "'bound' is not a whole number")
    walk(certificate["steps"], cuts, taken, free, len(free) if bound is None else bound - 1)
    return bound


def walk(steps: Any, cuts: list[Cut], taken: set[int], free: set[int], room: int) -> None:
    """Check that the steps close every case."""
    cases = [(taken, free, room)]
    for i, step in enumerate(listed(steps, "'steps'")):
        at = f"step {i}"
        need(bool(cases), f"{at}: every case is closed already")
        taken, free, room = cases.pop()
        kind = set(step) if isinstance(step, dict) else None
        if kind == {"split"}:  # a solution takes the wavelength, or it does not
            w = member(step["split"], free, f"{at}: the wavelength is not free")
            cases += [(taken, free - {w}, room), (taken | {w}, free - {w}, room - 1)]
        elif kind == {"leaf"}:  # even the best wavelengths that there is room for fall short
            demand, supply = weigh(step["leaf"], cuts, taken, free, at)
            need(room < 0 or most(supply, room) < demand, f"{at}: the leaf's reason does not hold")
        elif kind == {"exclude", "reason"}:  # with one of these, even the best others fall short
            demand, supply = weigh(step["reason"], cuts, taken, free, at)
            others = most(supply, room - 1)
            for w in listed(step["exclude"], f"{at}: 'exclude'"):
                member(w, free, f"{at}: an excluded wavelength is not free")
                need(supply[w] + others < demand, f"{at}: the reason to exclude {w} does not hold")
            cases.append((taken, free - set(step["exclude"]), room))
        else:
            raise Rejected(f"{at} is not a split, a leaf or an exclusion")
    need(not cases, f"a branch is missing: the steps leave {len(cases)} of the cases open")


def weigh(
    reason: Any, cuts: list[Cut], taken: set[int], free: set[int], at: str
) -> tuple[int, dict[int, int]]:
    """Add up weighted cuts: the demand that is still unmet, and what each free wavelength meets."""
    total, load = 0, dict.fromkeys(free, 0)
    for pair in listed(reason, f"{at}: the reason"):
        need(isinstance(pair, list) and len(pair) == 2, f"{at}: expected pairs [cut, weight]")
        demand, supply = cuts[member(pair[0], range(len(cuts)), f"{at}: no such cut")]
        weight = member(pair[1], range(2**63), f"{at}: a weight is not a whole number")
        unmet = max(0, demand - sum(supply.get(w, 0) for w in taken))
        total += weight * unmet
        for w in free & supply.keys():
            load[w] += weight * min(supply[w], unmet)
    return total, load


def most(supply: dict[int, int], count: int) -> int:
    """Return the most that ``count`` wavelengths supply together."""
    return sum(sorted(supply.values(), reverse=True)[: max(0, count)])


def read_cut(sets: Any, num_nodes: int, terminals: set[int], edges: Edges, at: str) -> Cut:
    """Check a cut, and work out its demand and supplies from the network."""
    part = [0] * num_nodes
    for number, nodes in enumerate(listed(sets, at), start=1):
        for node in listed(nodes, f"{at}: a node set"):
            member(node, range(num_nodes), f"{at}: no such node")
            need(part[node] == 0, f"{at}: node {node} is listed twice")
            part[node] = number
    need(
        len({part[t] for t in terminals}) == len(sets) + 1, f"{at} is false: a part has no terminal"
    )
    return len(sets), {w: count for w, pairs in enumerate(edges) if (count := joins(pairs, part))}


def joins(pairs: list[tuple[int, int]], part: list[int]) -> int:
    """Count the links of a spanning forest on the parts."""
    parent: dict[int, int] = {}
    for u, v in pairs:
        a, b = part[u], part[v]
        while a in parent:
            a = parent[a]
        while b in parent:
            b = parent[b]
        if a != b:
            parent[a] = b
    return len(parent)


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


def load(path: str) -> Any:
    """Read a JSON file, which may be packed with gzip."""

    def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        need(len(dict(pairs)) == len(pairs), "a key stands twice in one object")
        return dict(pairs)

    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        sys.exit(f"cannot read {path}: {error.strerror}")
    try:
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
        return json.loads(data, object_pairs_hook=unambiguous)
    except (ValueError, OSError, EOFError, zlib.error):
        raise Rejected("it is not JSON") from None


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
        question = {key: list(numbering(certificate, key)) for key in asked}
        bound = replay(certificate, links, **question)
    except OtherNetwork as error:
        sys.exit(f"rejected: {error}. If a status or an option closes wavelengths, {advice}")
    except (Rejected, RecursionError) as error:
        sys.exit(f"rejected: {error}")
    print("no tree exists" if bound is None else f"lower bound {bound}", "for", ascii(question))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: python checker.py network.json certificate.json")
    main(*sys.argv[1:])
