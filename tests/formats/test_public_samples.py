"""Unchanged public files give the counts, facts and optima that their reference table lists."""

import csv

import networkx as nx
import pytest

from mwm_ilp import read, solve
from mwm_ilp.formats.reading import read_all
from mwm_ilp.formats.writing import WRITERS, to_text
from tests.helpers import DATA, needs_data, optimal_sets

pytestmark = needs_data

FOLDER = DATA / "formats"
ALL = set(range(1, 97))
ROWS = (
    list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))
    if DATA.is_dir()
    else []
)


def free(instance):
    return {"--".join(sorted(link[:2])): set(link.wavelengths) for link in instance.links}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_counts_and_round_trips(load, row):
    instance = read(FOLDER / row["file"])
    assert (len(instance.nodes), len(instance.links)) == (int(row["nodes"]), int(row["links"]))
    assert instance.bare != row["file"].startswith(("openroadm", "stp", "tube"))
    for format in WRITERS:
        assert load(to_text(instance, format)) == instance


@pytest.mark.parametrize("topology", ["expected", "auto_design_expected"])
@pytest.mark.parametrize("response", [".json", "_with_more_cases.json", "_expected.csv"])
def test_gnpy_responses(topology, response):
    stem = FOLDER / "gnpy-response" / "testTopology"
    instance = read(f"{stem}_{topology}.json", response=f"{stem}_response{response}")
    taken = {
        name.replace("roadm ", ""): ALL - ks for name, ks in free(instance).items() if ks != ALL
    }
    assert taken == {
        "Lorient_KMA--Vannes_KBE": {94, 95, 96},
        "Lannion_CAS--Lorient_KMA": {94, 95, 96},
        "Brest_KLA--Lannion_CAS": {95, 96},
        "Lannion_CAS--Rennes_STA": {95, 96},
        "Rennes_STA--Vannes_KBE": {94, 95},
    }
    assert sorted(map(len, nx.connected_components(instance.to_graph()))) == [5, 8]


def test_gnpy_without_roadms():
    instance = read(FOLDER / "gnpy-json/edfa_example_network.json")
    assert instance.nodes == ("Site_A", "Site_B")
    assert "one-way" in " ".join(instance.notes)


def test_openroadm_mesh():
    instance = read(FOLDER / "openroadm/NW-for-test-5-4.json", "all")
    assert instance.wavelengths == tuple(range(1, 15))
    assert free(instance)["OpenROADM-1-1--OpenROADM-1-2"] == set(range(1, 11))
    assert free(instance)["OpenROADM-2-3--OpenROADM-3-2"] == {5}
    best = optimal_sets(instance)
    assert (len(best), {5, 9} in best, solve(instance).objective) == (10, True, 2)


@pytest.mark.parametrize(
    ("name", "usual", "others", "warns"),
    [
        ("basePceTopology.json", {95, 96}, {}, True),
        ("honeynode-topo-3-RDM.json", ALL, {"ROADM-B1--ROADM-C1": ALL - {1}}, False),
        ("openroadm-topology.xml", None, {"ROADM-A1--ROADM-C1": ALL}, False),
        ("or-base-topology.json", {92, 93, 94, 95}, {}, True),
    ],
)
def test_openroadm_spectrum(name, usual, others, warns):
    instance = read(FOLDER / "openroadm" / name, "all")
    assert free(instance) == dict.fromkeys(free(instance), usual) | others
    assert ("effective-bits" in " ".join(instance.notes)) == warns
    assert solve(instance).objective == 1


def test_london_underground():
    path = FOLDER / "tube/london.connections.csv"
    whole = solve(read(path, "all"))
    unused = set(read(path).wavelengths) - set(whole.wavelengths)
    assert (whole.status, whole.objective) == ("optimal", 11)
    assert unused == {"Circle Line", "Waterloo & City Line"}
    stations = ["Heathrow Terminal 4", "Wimbledon", "Canary Wharf", "Wembley Park", "Brixton"]
    lines = {f"{name} Line" for name in ("District", "Jubilee", "Piccadilly", "Victoria")}
    assert set(solve(read(path, stations)).wavelengths) == lines


def test_steiner_terminals():
    paths = sorted((FOLDER / "stp").glob("*.gr"))
    assert [len(read(path).terminals) for path in paths] == [13, 8, 50]


def test_topology_zoo_traps():
    aconet = read(FOLDER / "zoo-gml/Aconet.gml")
    assert (list(aconet.names.values()).count("None"), len(aconet.positions)) == (1, 17)
    for name in ("zoo-gml/Arpanet19719.gml", "zoo-graphml/Arpanet19719.graphml"):
        assert list(read(FOLDER / name).names.values()).count("BBN") == 2
    bandcon = read(FOLDER / "zoo-gml/Bandcon.gml")
    assert [bandcon.label(v) for v in nx.isolates(bandcon.to_graph())] == ["New Jersey"]


def test_spanning_tree_benchmark():
    instances = read_all(DATA / "mlst/group1/LDGraph20_20.txt.gz")
    assert [(len(i.terminals), len(i.links)) for i in instances] == [(20, 38)] * 10
