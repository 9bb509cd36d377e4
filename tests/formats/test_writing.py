"""A round trip changes nothing, and what is written is safe to open."""

import csv
import io
import json
import random
import re

import networkx as nx
import pytest

from mwm_ilp import InputError, Instance, read, write
from mwm_ilp.formats.cells import escape, unescape
from mwm_ilp.formats.writing import WRITERS, to_text
from mwm_ilp.instance import Link
from tests.helpers import seeds

TRICKY = [
    *(0, 4, -5, 193, 45299, 10**40, 193.1, 1e-07, (0, 1), ("a", (1, "]")), ()),
    *("4", "4.0", "007", "7", "1.10", "NA", "na", "n/a", "none", "all", "a", "A", "", " ", " a "),
    *(
        "=1+1",
        "'=1+1",
        "+1",
        "-",
        "-x",
        "@x",
        "\t=x",
        "'a'",
        '"',
        '"a"',
        "[0, 1]",
        "(a)",
        "{",
        "\\N",
    ),
    *("1-8", "ch1-ch3", "8-1", "1 2", "193,1", "a, b", "a;b", "a|b", "8-Jan", "193.1 THz", "#REF!"),
    *("source", "target", "wavelengths", "Total", "# x", "km", "<b>&amp;", "a\nb", "a\r\nb", "\0"),
    *("Köln", "Ko\u0308ln", "港", "１", "\x1b[0m", "\ufeffa", "a  b", "n0_", "Circle Line"),
]


def tricky_instance(seed):
    rng = random.Random(seed)
    nodes, labels = rng.sample(TRICKY, rng.randint(2, 8)), rng.sample(TRICKY, 5)
    bare = rng.random() < 0.1
    texts = [name for name in TRICKY if isinstance(name, str)]
    links = [
        Link(
            *rng.sample(nodes, 2),
            () if bare else tuple(rng.sample(labels, rng.randint(0, 3))),
            rng.choice([None, None, 0, 7, 1.234, 1e-05]),
        )
        for _ in range(rng.randint(1, 8))
    ]
    return Instance.build(
        nodes,
        links,
        rng.sample(nodes, rng.randint(0, 2)),
        name=rng.choice(texts) or "unnamed",
        names={v: rng.choice(texts) for v in rng.sample(nodes, rng.randint(0, 2))},
        positions={v: (rng.uniform(-9, 9), 1.234) for v in rng.sample(nodes, rng.randint(0, 1))},
        bare=bare,
    )


@pytest.mark.parametrize("format", WRITERS)
def test_round_trip(load, format):
    for seed in seeds(250):
        instance = tricky_instance(seed)
        assert vars(load(to_text(instance, format))) | {"notes": (), "roles": ()} == {
            key: value for key, value in vars(instance).items() if key != "wavelengths"
        }, seed


def test_no_cell_is_a_formula():
    for seed in seeds(100):
        for row in csv.reader(io.StringIO(to_text(tricky_instance(seed), "csv"))):
            for cell in row:
                assert not re.match(r"\s*[=+@-]", cell) or re.fullmatch(r"-[0-9.e-]*[0-9]", cell)


def test_escape_has_an_inverse():
    texts = [str(name) for name in TRICKY] + ["'-5", "''@"]
    assert [unescape(escape(text)) for text in texts] == texts
    assert (escape("=1+1"), escape("-5"), escape("it's")) == ("'=1+1", "-5", "it's")


@pytest.mark.parametrize("format", WRITERS)
def test_files_of_the_first_release_still_open(samples, format):
    links = [Link("a", 4, (1, "1-8"), 2.5), Link("a", 4, (193.1,), 7), Link(4, "4", ("NA",))]
    links += [Link("4", "007", ()), Link("4", "=1+1", ("@x", 1))]
    details = {"name": "stored", "names": {4: "Köln, Hbf"}, "positions": {"a": (-0.5, 51.0)}}
    nodes = ["a", 4, "4", "007", "=1+1", "alone"]
    assert read(samples / f"stored-1.{format}") == Instance.build(
        nodes, links, ["=1+1", "a"], **details
    )


def test_networkx_opens_what_we_write():
    for seed in seeds(20):
        instance = tricky_instance(seed)
        if ("a", (1, "]")) in instance.nodes:
            continue  # networkx cannot read a nested tuple, even from its own file
        for graph in (
            nx.parse_graphml(to_text(instance, "graphml")),
            nx.node_link_graph(json.loads(to_text(instance, "json")), edges="edges"),
        ):
            assert (len(graph), len(nx.Graph(graph).edges)) == (
                len(instance.nodes),
                len(instance.links),
            )


def test_the_ending_chooses_the_format(tmp_path):
    write(read("demo"), tmp_path / "demo.CSV.gz")
    assert read(tmp_path / "demo.CSV.gz", format="csv") == read("demo")
    with pytest.raises(InputError, match=r"\.json, \.csv, \.graphml"):
        write(read("demo"), tmp_path / "demo.xlsx")
