"""Time the reading and presolve of a full C and L band on 100 nodes, for both controllers.

    python -m benchmarks.spectrum

Prints a table of CPU seconds, each the least of several runs, and writes it into docs/spectrum.md.
The peer is ``json.loads`` on the same files.
"""

from __future__ import annotations

import argparse
import base64
import json
import random
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import partial, reduce
from itertools import pairwise
from operator import and_, or_
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from mwm_ilp import read
from mwm_ilp.core.problem import Problem
from mwm_ilp.instance import Instance
from mwm_ilp.presolve import Reduction, presolve
from mwm_ilp.support.files import write_whole
from mwm_ilp.support.text import markdown

from .pages import ROOT, machine, rewrite
from .scaling import cpu_seconds, mesh

# Each band is 768 steps of 6.25 GHz; its start is counted in steps from 193.1 THz.
BANDS = {"lband": -1116, "cband": -284}
STEPS = 768
LOADS = {"empty": 0.0, "light": 0.2, "heavy": 0.6}
WIDTH = 50


class Signal(NamedTuple):
    """A route, and its label on the flexible grid."""

    route: list[int]
    n: int
    m: int


def load(graph: nx.Graph, share: float) -> list[Signal]:
    """Fill a share of all spectrum with signals of 37.5 to 100 GHz on shortest paths.

    Each takes a random free slot, which breaks the spectrum up more than first fit would.
    """
    rng = random.Random(0)
    routes = [p for _, paths in nx.all_pairs_shortest_path(graph) for p in paths.values() if p[1:]]
    taken = {frozenset(link): 0 for link in graph.edges}
    signals, wanted = [], share * len(taken) * len(BANDS) * STEPS
    while wanted > 0:
        route, m, start = rng.choice(routes), rng.randint(3, 8), rng.choice(list(BANDS.values()))
        links = [frozenset(link) for link in pairwise(route)]
        free = _bits(start + STEPS // 2, STEPS // 2) & ~reduce(or_, (taken[link] for link in links))
        fits = reduce(and_, (free >> i for i in range(2 * m)))
        if lowest := [bit.start() for bit in re.finditer("1", f"{fits:b}"[::-1])]:
            n = BANDS["lband"] + rng.choice(lowest) + m
            taken.update({link: taken[link] | _bits(n, m) for link in links})
            signals.append(Signal(route, n, m))
            wanted -= 2 * m * len(links)
    return signals


def _bits(n: int, m: int) -> int:
    return ((1 << 2 * m) - 1) << (n - m - BANDS["lband"])


def openroadm(graph: nx.Graph, signals: list[Signal]) -> dict[str, Any]:
    """Return the topology, with a map for each band at each degree."""
    taken = dict.fromkeys(graph.to_directed().edges, 0)
    for route, n, m in signals:
        for u, v in pairwise(route):
            taken[u, v] = taken[v, u] = taken[u, v] | _bits(n, m)
    nodes, links = [], []
    for (u, v), bits in taken.items():
        maps = []
        for name, start in BANDS.items():
            free = (~bits >> (start - BANDS["lband"])) & ((1 << STEPS) - 1)
            text = base64.b64encode(free.to_bytes(STEPS // 8, "little")).decode()
            maps.append({"map-name": name, "start-edge-freq": _terahertz(start), "freq-map": text})
        nodes.append({"node-id": f"N{u}-DEG{v}", "degree-attributes": {"avail-freq-maps": maps}})
        source, target = {"source-node": f"N{u}-DEG{v}"}, {"dest-node": f"N{v}-DEG{u}"}
        links.append({"source": source, "destination": target, "link-length": 80})
    return {"path": {"network-id": "openroadm-topology", "node": nodes, "link": links}}


def gnpy(graph: nx.Graph, signals: list[Signal]) -> dict[str, Any]:
    """Return the topology, its equipment and the responses, with a label after every hop."""
    elements: list[dict[str, Any]] = [{"uid": f"N{v}", "type": "Roadm"} for v in graph]
    connections = []
    amplifier = {"type": "Multiband_amplifier", "type_variety": "both"}
    for u, v in graph.to_directed().edges:
        line = _line(u, v)
        kinds = amplifier, {"type": "Fiber", "params": {"length": 80}}, amplifier
        elements += [{"uid": uid} | kind for uid, kind in zip(line[1:-1], kinds, strict=True)]
        connections += [{"from_node": a, "to_node": b} for a, b in pairwise(line)]
    # The outer edges leave room for the guard bands, so both formats hold the same spectrum.
    library: list[dict[str, Any]] = [
        {"type_variety": name, "f_min": 1e12 * _terahertz(low), "f_max": 1e12 * _terahertz(high)}
        for name, low, high in (
            ("L", BANDS["lband"] - 4, BANDS["lband"] + STEPS),
            ("C", BANDS["cband"], BANDS["cband"] + STEPS + 4),
        )
    ]
    library.append({"type_variety": "both", "type_def": "multi_band", "amplifiers": ["L", "C"]})
    responses = [
        {"response-id": str(i), "path-properties": {"path-route-objects": list(_hops(signal))}}
        for i, signal in enumerate(signals)
    ]
    return {
        "path": {"elements": elements, "connections": connections},
        "equipment": {"Edfa": library},
        "response": {"response": responses},
    }


def _line(u: int, v: int) -> list[str]:
    return [f"N{u}", f"booster {u}-{v}", f"fibre {u}-{v}", f"preamp {u}-{v}", f"N{v}"]


def _hops(signal: Signal) -> Iterator[dict[str, Any]]:
    uids = dict.fromkeys(uid for link in pairwise(signal.route) for uid in _line(*link))
    for i, uid in enumerate(uids):
        hop = {"num-unnum-hop": {"node-id": uid, "link-tp-id": uid}}
        label = {"label-hop": [{"N": signal.n, "M": signal.m}]}
        yield {"path-route-object": {"index": 2 * i} | hop}
        yield {"path-route-object": {"index": 2 * i + 1} | label}


def _terahertz(steps: int) -> float:
    return round(193.1 + steps * 0.00625, 5)


def _presolve(instance: Instance) -> Reduction:
    return presolve(Problem.from_instance(instance))


def measure(
    documents: dict[str, Any], terminals: list[str], folder: Path, runs: int
) -> tuple[Instance, list[str]]:
    """Save the files under the names of their options; return the network and its figures."""
    texts = {option: json.dumps(document, indent=2) for option, document in documents.items()}
    files: dict[str, Any] = {option: folder / f"{option}.json" for option in texts}
    for option, text in texts.items():
        files[option].write_text(text)
    reading = partial(read, terminals=terminals, width=WIDTH, **files)
    instance = reading()
    reduction = _presolve(instance)
    peer = cpu_seconds(lambda: [json.loads(text) for text in texts.values()], runs)
    seconds = cpu_seconds(reading, runs), cpu_seconds(partial(_presolve, instance), runs)
    return instance, [
        f"{sum(map(len, texts.values())) / 1e6:.1f}",
        f"{len(instance.wavelengths):,}",
        f"{len(reduction.fixed) + reduction.problem.num_wavelengths:,}",
        *(f"{s:.2f}" for s in seconds),
        f"{seconds[0] / peer:.0f}" if peer else "",
    ]


def main() -> None:
    """Measure, print the table and rewrite the page."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--nodes", type=int, default=100)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "spectrum.md")
    options = parser.parse_args()
    page = options.page.read_text("utf-8")
    rewrite(page, {"speed": ""})  # fail before the work
    graph = mesh(2 * options.nodes, 1, 1).to_graph()
    terminals = [f"N{v}" for v in random.Random(0).sample(list(graph), options.nodes // 4)]
    rows = []
    for title, share in LOADS.items():
        signals, spectra = load(graph, share), []
        for name, documents in (("OpenROADM", openroadm), ("GNPy", gnpy)):
            with tempfile.TemporaryDirectory() as folder:
                instance, figures = measure(
                    documents(graph, signals), terminals, Path(folder), options.runs
                )
            spectra.append({frozenset(link[:2]): link.wavelengths for link in instance.links})
            rows.append([name, f"{title}, {share:.0%}", f"{len(signals):,}", *figures])
        if spectra[0] != spectra[1]:
            sys.exit(f"the two formats were read differently at the load {title!r}")
    headings = "format|load|signals|MB|slots|after presolve|read, s|presolve, s|read / `json.loads`"
    text = (
        f"{markdown(headings.split('|'), rows, left=2)}\n\n{machine()}: {len(graph)} nodes, "
        f"{graph.number_of_edges()} links, {len(terminals)} terminals and `--width {WIDTH}`. "
        f"Each time is the least CPU time of {options.runs} runs."
    )
    print(text)
    write_whole(options.page, rewrite(page, {"speed": text}))


if __name__ == "__main__":
    main()
