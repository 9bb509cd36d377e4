"""Run by itself, the checker reads the lists of a file, or says how to get one that it reads."""

import json
import random
import subprocess
import sys
from collections import Counter

import pytest

import mwm_ilp
from mwm_ilp.certificate import checker
from tests.helpers import ROOT, seeds
from tests.teaching.awkward import awkward_instance

ARCS = [("a", "b", [1, 2]), ("b", "a", [1]), ("b", "c", [2]), ("c", "b", [2, 3]), ("c", "d", [1])]


def document(arcs=ARCS, **more):
    edges = [{"source": u, "target": v, "wavelengths": list(ws)} for u, v, ws in arcs]
    return {"nodes": [{"id": v} for v in "abcd"], "edges": edges, **more}


def saved(path, content):
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return str(path)


def offers(links):
    return {(frozenset((u, v)), w) for u, v, offered, *_ in links for w in offered if u != v}


def test_a_directed_file_has_what_is_free_both_ways(tmp_path, capsys):
    network = saved(tmp_path / "arcs.json", document(directed=True))
    mwm_ilp.certify(mwm_ilp.read(network), "all", wavelengths=[1, 2]).write(tmp_path / "proof.gz")
    checker.main(network, str(tmp_path / "proof.gz"))
    assert capsys.readouterr().out.startswith("lower bound 2 for")
    with pytest.raises(SystemExit, match="another network"):
        checker.main(saved(tmp_path / "links.json", document()), str(tmp_path / "proof.gz"))


def varied(rng):
    """A small network, with some of what people put in such files."""
    names = rng.choice(
        [[0, 1], [1, 2, 3], [1, "1", 2.0], ["free", "used", "full"], ["0110", [1, 2]]]
    )
    arcs = [(*rng.choices("abcd", k=2), rng.sample(names, rng.randint(0, 2))) for _ in range(4)]
    arcs += [(v, u, rng.sample(names, 2)) for u, v, _ in arcs if rng.random() < 0.4]
    content = document(arcs, directed=rng.random() < 0.5, graph={})
    link, node = rng.choice(content["edges"]), rng.choice(content["nodes"])
    masks = [[0, 1, 1], [True, False], "0110", {"1": True, "2": False}, [1.0, 1, 0]]
    changes = [
        *[lambda: None] * 4,
        lambda: [e.update(wavelengths=m) for m in [rng.choice(masks)] for e in content["edges"]],
        lambda: [e.update(key=rng.randint(0, 1), weight=0) for e in content["edges"]],
        lambda: [e.update(id=i, name="down") for i, e in enumerate(content["edges"])],
        lambda: link.update(
            rng.choice([{"status": "down"}, {"occupied": [1]}, {"directed": True}])
        ),
        lambda: link.update(source=link["source"].upper()),
        lambda: node.update(rng.choice([{"status": "down"}, {"name": "b"}, {"label": "x"}])),
        lambda: content.update(directed=rng.choice(["true", 1, "false"])),
        lambda: content["graph"].update(Directed=content.pop("directed", True)),
        lambda: content.update(format=1),
    ]
    for change in rng.sample(changes, 2):
        change()
    return content


def test_it_reads_at_least_what_we_read(tmp_path):
    """With more on offer no tree gets dearer, so a bound that it accepts holds for us too."""
    outcomes = Counter()
    for seed in seeds(400):
        path = saved(tmp_path / "varied.json", varied(random.Random(seed)))
        try:
            links = checker.read_links(checker.load(path))
        except checker.Rejected:
            outcomes["refused"] += 1
        else:
            ours = offers(mwm_ilp.read(path).links)
            outcomes["the same" if offers(links) == ours else "more"] += 1
            assert offers(links) >= ours, seed
    assert outcomes["the same"] > outcomes["refused"] > outcomes["more"] / 2 > 0


def test_an_attribute_matters_only_if_it_closes_something(tmp_path, capsys):
    content = document(graph={"survey": 2024}, format="node-link", nodes=list("abcd"))
    proof = str(tmp_path / "proof.json")

    def check(**attributes):
        content["edges"][0].update(attributes)
        network = saved(tmp_path / "network.json", content)
        mwm_ilp.certify(mwm_ilp.read(network), "all", wavelengths=[1, 2]).write(proof)
        checker.main(network, proof)

    check(duct="north", status="up", loss=0.2)
    assert capsys.readouterr().out.startswith("lower bound 2 for")
    with pytest.raises(SystemExit, match=r"another network.*mwm convert"):
        check(status="down")


def test_it_reads_all_that_we_write_and_bundle(tmp_path):
    arcs = document([*ARCS, ("a", "b", [4, 4])], directed=True)
    for i, edge in enumerate(arcs["edges"]):
        edge.update(id=f"fibre {i}", length=i, owner="us")
    made = [awkward_instance(), mwm_ilp.read(saved(tmp_path / "arcs.json", arcs))]
    for i, instance in enumerate([*made, mwm_ilp.generate("wdm", "Geant2012")]):
        mwm_ilp.write(instance, tmp_path / f"plain-{i}.json")
    for path in [*tmp_path.glob("plain-*"), *(ROOT / "instances").glob("*.json")]:
        assert offers(checker.read_links(checker.load(path))) == offers(mwm_ilp.read(path).links)


UNREADABLE = [
    b"PK\x03\x04\xff\xfe a workbook",
    b"source,target,wavelengths\na,b,1\n",
    b"",
    b"\x1f\x8b cut short",
    b"[" * 100_000,
    b'{"edges": [], "edges": []}',
    [document()],
    {"elements": [], "connections": []},
    {"edges": [["a", "b"]]},
    {"edges": [{"source": "a", "target": "b"}]},
]


@pytest.mark.parametrize("content", UNREADABLE, ids=range(len(UNREADABLE)))
def test_a_file_that_it_does_not_read_gets_a_message(tmp_path, content):
    bad, good = saved(tmp_path / "bad", content), saved(tmp_path / "good", document())
    with pytest.raises(SystemExit, match=r"cannot read .*mwm convert"):
        checker.main(bad, good)
    with pytest.raises(SystemExit, match=r"^rejected: "):
        checker.main(good, bad)


@pytest.mark.parametrize(
    ("files", "message"), [([], "usage"), (["gone", "too"], "cannot read gone")]
)
def test_a_wrong_call_gets_a_message(files, message):
    command = [sys.executable, "-I", "-S", checker.__file__, *files]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1 and done.stderr.startswith(message)
