"""Show how the CPU time of reading and of presolve grows with the number of links.

    python -m benchmarks.scaling               # reading; rewrites its table in docs/benchmarks.md
    python -m benchmarks.scaling --presolve    # ``python -m benchmarks`` also measures this

A ratio of 10 is linear, and one of 100 is quadratic.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import openpyxl

from mwm_ilp import read, write
from mwm_ilp.core.problem import Problem
from mwm_ilp.instance import Instance, Link
from mwm_ilp.presolve import simplify
from mwm_ilp.support.text import markdown

from .pages import ROOT, machine, update

Job = Callable[[], object]

SIZES = (5_000, 50_000)
WARM_UP_LINKS = 50  # read first, so that no timed reading pays for an import
# Few wavelengths and many, with few terminals and with all.
SHAPES: dict[str, Callable[[int], Instance]] = {
    "8 of 96 channels a link, 30 terminals": lambda links: mesh(links, 96, 8, 30),
    "8 of 96 channels a link, all nodes": lambda links: mesh(links, 96, 8),
    "one wavelength a link, 30 terminals": lambda links: mesh(links, links // 5, 1, 30),
    "one wavelength a link, all nodes": lambda links: mesh(links, links // 5, 1),
}


def mesh(links: int, wavelengths: int, per_link: int, terminals: int | None = None) -> Instance:
    """A connected network of mean degree 4, in which links join nodes with near numbers."""
    rng = random.Random(0)
    nodes = range(1, links // 2 + 1)
    pairs = {(rng.randint(max(1, v - 30), v - 1), v) for v in nodes[1:]}
    while len(pairs) < links:
        v = rng.choice(nodes[1:])
        pairs.add((rng.randint(max(1, v - 30), v - 1), v))
    labels = range(1, wavelengths + 1)
    offers = (Link(u, v, tuple(rng.sample(labels, per_link)), 80) for u, v in sorted(pairs))
    return Instance.build(nodes, offers, rng.sample(nodes, terminals) if terminals else "all")


def reading_jobs(links: int, folder: Path) -> Iterator[tuple[str, Job]]:
    """Save one network in each format, with 8 of 96 channels free where the format can say so."""
    network = replace(mesh(links, 96, 8), terminals=())
    for title, ending in (("JSON", "json"), ("CSV", "csv"), ("GraphML", "graphml")):
        write(network, folder / f"network.{ending}")
        yield title, partial(read, folder / f"network.{ending}")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["source", "target", "wavelengths"])
    for link in network.links:
        sheet.append([link.source, link.target, ", ".join(map(str, link.wavelengths))])
    book.save(folder / "network.xlsx")
    yield "xlsx", partial(read, folder / "network.xlsx")
    for title, text in _texts(network):
        (folder / "network.txt").write_text(text)
        yield title, partial(read, folder / "network.txt")


def _texts(network: Instance) -> Iterator[tuple[str, str]]:
    n, pairs = len(network.nodes), [link[:2] for link in network.links]
    yield "GML", "\n".join(nx.generate_gml(nx.Graph(pairs)))
    nodes = "".join(f"N{v} ( 0 0 )\n" for v in network.nodes)
    links = "".join(f"L{u}_{v} ( N{u} N{v} )\n" for u, v in pairs)
    yield "SNDlib", f"?SNDlib\nNODES (\n{nodes})\nLINKS (\n{links})\n"
    yield "edge list", f"{n}\n{len(pairs)}\n" + "".join(f"{u} {v} 80\n" for u, v in pairs)
    edges = "".join(f"E {u} {v} 1\n" for u, v in pairs)
    yield "Steiner", f"SECTION Graph\nNodes {n}\n{edges}END\n"
    side = math.isqrt(2 * len(pairs)) + 1
    values = " ".join(str(i % 97 % 96) for i in range(side * (side - 1) // 2))
    yield "label matrix", f"{side} 96\n{values}\n"
    arcs = [*pairs, *((v, u) for u, v in pairs)]
    elements = [{"uid": f"N{v}", "type": "Roadm"} for v in network.nodes]
    elements += [{"uid": f"F{u}_{v}", "type": "Fiber"} for u, v in arcs]
    hops = (hop for u, v in arcs for hop in ((f"N{u}", f"F{u}_{v}"), (f"F{u}_{v}", f"N{v}")))
    connections = [{"from_node": a, "to_node": b} for a, b in hops]
    yield "GNPy", json.dumps({"elements": elements, "connections": connections})
    spectrum = {"avail-freq-maps": [{"map-name": "cband", "freq-map": "/" * 8 + "A" * 120}]}
    degrees = [{"node-id": f"N{u}-DEG{v}", "degree-attributes": spectrum} for u, v in arcs]
    fibres = [
        {"source": {"source-node": f"N{u}-DEG{v}"}, "destination": {"dest-node": f"N{v}-DEG{u}"}}
        for u, v in arcs
    ]
    topology = {"network-id": "openroadm-topology", "node": degrees, "link": fibres}
    yield "OpenROADM", json.dumps(topology)


def presolve_seconds(shape: str, links: int, runs: int = 2) -> float:
    """Return the CPU time of all that a solve does to simplify such a network."""
    network = SHAPES[shape](links)
    return cpu_seconds(lambda: simplify(Problem.from_instance(network)), runs)


def cpu_seconds(job: Job, runs: int) -> float:
    """Return the least CPU time of several runs."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def table(heading: str, seconds: Mapping[str, Sequence[float]], sizes: Sequence[int]) -> str:
    """Return a line for each pair of times, with their ratio."""
    lines = ([title, f"{a:.3f}", f"{b:.2f}", f"{b / a:.1f}"] for title, (a, b) in seconds.items())
    return markdown([heading, *(f"{links:,} links" for links in sizes), "ratio"], lines)


def main() -> None:
    """Measure both sizes, and print the table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--presolve", action="store_true", help="time presolve, and write no page")
    parser.add_argument("--links", type=int, default=SIZES[0], help="the smaller size")
    parser.add_argument("--runs", type=int, default=1, help="of which the fastest counts")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md")
    options = parser.parse_args()
    sizes = (options.links, 10 * options.links)
    if options.presolve:
        times = {s: [presolve_seconds(s, links, options.runs) for links in sizes] for s in SHAPES}
        print(table("network", times, sizes))
        return
    seconds: dict[str, list[float]] = {}
    for links in (WARM_UP_LINKS, *sizes):
        with tempfile.TemporaryDirectory() as folder:
            for title, job in reading_jobs(links, Path(folder)):
                seconds.setdefault(title, []).append(cpu_seconds(job, options.runs))
    text = table("format", {title: times[1:] for title, times in seconds.items()}, sizes)
    print(text)
    update(options.page, {"scaling": f"{text}\n\n{machine()}."})


if __name__ == "__main__":
    main()
