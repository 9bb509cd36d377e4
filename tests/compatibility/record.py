"""Record what a release offers, and the files that it stores, for the tests beside this file.

Run it with that release installed, and never again for the same folder:

    python tests/compatibility/record.py tests/compatibility/8f729b3
"""

import json
import os
import pickle
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import surface

import heuristics
import mwm_ilp

COMPARE = "compare network.json ring -a mwm-general,li:ties=worst --journal compare.journal"
COMMANDS = [
    "--version",
    "solve ring --json",
    "solve nsfnet --json --solver cbc --formulation flow --plain --threads 1 --time-limit 60",
    "solve network.json --json --forbid 5 --lit 3 --then length --alternatives 2",
    "solve ring --json --solver cpsat --no-presolve --warm-start li --seed 3",
    "solve tatanld --json --time-limit 0",
    "solve demo --json --forbid 2",
    "solve missing.json",
    "solve demo --no-such-flag",
    "solve demo -o missing/result.json",
    "info network.json --json --names",
    "info bare.json --json",
    "approx two-assumptions --algorithm mwm-ab --steiner exact --json",
    "approx ring --algorithm mwm-general --k 1 --trace --json",
    "approx ring --algorithm li --ties worst --json",
    "approx network.json --algorithm greedy --terminals a,alone --json",
    "approx demo --algorithm mwm-ab",
    "verify ring 1-6 --json",
    "verify ring 1,2 --json",
    "verify ring missing.json",
    "verify network.json optimal.result.json --certificate optimal.proof.json --json",
    "verify network.json infeasible.result.json --json",
    "verify network.json planned.result.json --strict",
    "verify ring --certificate optimal.proof.json",
    f"{COMPARE} --json",
    f"{COMPARE} --csv",
    "compare network.json --terminals a,alone",
    "compare bare.json",
    "generate ring --nodes 6",
    "generate random --nodes 8 --seed 1",
    "generate wdm bare.json --channels 4 --free 0.5 --num-terminals 2",
    "convert network.csv --to json",
    "convert network.json -o converted.graphml",
    "draw demo -o picture.svg",
    "draw network.json --terminals a,alone -o picture.svg",
    "explain weak-bound --json",
    "explain weak-bound --formulation all --json",
    "explain ring --algorithm li --json",
    "explain network.json --terminals a,alone",
    "export weak-bound --formulation cut -o model.lp --json",
    "export demo --as mps",
]


def store_files():
    network = surface.network()
    for ending in ("json", "json.gz", "csv", "graphml"):
        mwm_ilp.write(network, f"network.{ending}")
        mwm_ilp.write(mwm_ilp.Instance.from_graph(nx.cycle_graph(4)), f"bare.{ending}")
    planned, cut_off = {"forbid": [5], "lit": [3]}, {"forbid": [1, "red"]}
    results = {
        "optimal": mwm_ilp.solve(network, solver="cbc"),
        "planned": mwm_ilp.solve(network, solver="cbc", then="length", alternatives=2, **planned),
        "infeasible": mwm_ilp.solve(network, solver="cbc", **cut_off),
        "approximate": mwm_ilp.approximate(network, "mwm-general"),
    }
    for name, result in results.items():
        Path(f"{name}.result.json").write_text(json.dumps(result.to_dict()) + "\n")
    mwm_ilp.certify(network).write("optimal.proof.json")
    mwm_ilp.certify(network, **planned).write("planned.proof.json.gz")
    mwm_ilp.certify(network, **cut_off).write("infeasible.proof.json")
    objects = {
        "instance": replace(network, notes=("a note",)),
        "answer": heuristics.mwm_general(network.to_graph(), network.terminals),
    }
    Path("objects.pickle").write_bytes(pickle.dumps(objects | results))
    Path("verdict.pickle").write_bytes(pickle.dumps(mwm_ilp.verify(network, [1])))
    surface.outcome(COMPARE)


def store_surface():
    kept, things = set(Path().iterdir()), surface.offered()
    journal = Path("compare.journal").read_bytes()
    sections = {
        "names": {name: surface.contents(thing) for name, thing in things.items()},
        "signatures": surface.signatures(things),
        "flags": surface.flags(),
        "commands": {line: surface.outcome(line) for line in COMMANDS},
    }
    for written in set(Path().iterdir()) - kept:
        written.unlink()
    Path("compare.journal").write_bytes(journal)
    for name, section in sections.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in section.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    os.mkdir(sys.argv[1])
    os.chdir(sys.argv[1])
    store_files()
    store_surface()
