"""OpenROADM and GNPy, whose spectrum is read on the grid of 96 channels."""

import base64
import json

import pytest

from mwm_ilp import InputError, read

ALL = set(range(1, 97))


def degree(name, attributes, **more):
    return {"node-id": name, "node-type": "DEGREE", "degree-attributes": attributes, **more}


def slots(*free, start=191.325, step=6.25, count=768):
    bits = sum(1 << i for i in free).to_bytes(count // 8, "little")
    entry = {"map-name": "cband", "start-edge-freq": str(start), "freq-map-granularity": step}
    return {"avail-freq-maps": [entry | {"freq-map": base64.b64encode(bits).decode()}]}


def topology(nodes, *pairs):
    links = [
        {
            "link-type": "ROADM-TO-ROADM",
            "source": {"source-node": u},
            "destination": {"dest-node": v},
        }
        for pair in pairs
        for u, v in (pair, pair[::-1])
    ]
    return json.dumps(
        {"network": [{"network-id": "openroadm-topology", "node": nodes, "link": links}]}
    )


@pytest.mark.parametrize("name", ["openroadm.json", "openroadm.xml"])
def test_a_link_offers_what_both_degrees_have(samples, offers, name):
    assert offers(read(samples / name)) == {("A", "B"): {2, 96}}


@pytest.mark.parametrize(
    ("attributes", "state", "expected"),
    [
        (slots(*range(760, 768)), {}, {1}),
        (slots(*range(1, 16)), {}, {95}),  # one slot short of channel 96
        (slots(*range(4, 12), start=191.3), {}, {96}),  # the least significant bit comes first
        (slots(0, 95, step=50, count=96), {}, {96, 1}),
        (slots(*range(768)), {"operational-state": "outOfService"}, set()),
        ({}, {}, set()),
        ({"available-wavelengths": [{"index": 3}, {"index": 8, "frequency": "196.1"}]}, {}, {3, 1}),
    ],
)
def test_spectrum_of_a_degree(load, offers, attributes, state, expected):
    nodes = [degree("A-DEG1", attributes, **state), degree("B-DEG1", slots(*range(768)))]
    instance = load(topology(nodes, ("A-DEG1", "B-DEG1")))
    assert offers(instance) == {("A", "B"): expected}
    assert bool(instance.notes) == (not expected)


def test_parallel_fibre_pairs_are_united(load, offers):
    free = {"A-DEG1": (1, 2), "B-DEG1": (2, 3), "A-DEG2": (3, 4), "B-DEG2": (1, 4)}
    nodes = [degree(v, {"available-wavelengths": [{"index": k} for k in free[v]]}) for v in free]
    text = topology(nodes, ("A-DEG1", "B-DEG1"), ("A-DEG2", "B-DEG2"))
    assert offers(load(text)) == {("A", "B"): {2, 4}}


def test_gnpy_topology_alone_is_bare(samples):
    instance = read(samples / "gnpy.json", ["trx A"])
    assert (instance.bare, instance.terminals) == (True, ("A",))
    assert [link[:4] for link in instance.links] == [("A", "B", (), 42.5)]


def test_a_response_takes_every_channel_that_it_touches(samples, saved, offers):
    report = 'response-id,Pass?,path,"spectrum (N,M)"\n0,NO_PATH,,\n1,True,B | ba | A,"[-276], [4]"'
    for response in (samples / "gnpy-response.json", saved(report)):
        instance = read(samples / "gnpy.json", response=response)
        assert (offers(instance), instance.notes) == ({("A", "B"): ALL - {95, 96}}, ())


def test_a_response_needs_its_own_topology(samples, saved):
    with pytest.raises(InputError, match="--response"):
        read(samples / "gnpy-response.json")
    other = saved((samples / "gnpy-response.json").read_text().replace('"B"', '"C"'))
    with pytest.raises(InputError, match="another topology"):
        read(samples / "gnpy.json", response=other)
