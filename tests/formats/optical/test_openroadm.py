"""OpenROADM topologies: what a degree has free, what closes a link, and how long it is."""

import pytest

from mwm_ilp import InputError, read, solve
from tests.formats.optical.documents import (
    ALL,
    degree,
    frequency_map,
    noted,
    openroadm,
    terahertz,
)

EMPTY = frequency_map(range(768))
EMPTY_L = frequency_map(range(768), "lband", 186.125)
AB = ("A-DEG1", "B-DEG1")


def one_link(*maps, node=None, **link):
    """A's degree has the maps, and B's has all of both bands free."""
    nodes = [degree("A-DEG1", *maps, **node or {}), degree("B-DEG1", EMPTY, EMPTY_L)]
    return openroadm(nodes, AB, **link)


def listing(*entries):
    return one_link(node={"degree-attributes": {"available-wavelengths": list(entries)}})


def span(*metres, **more):
    return {"span": {"link-concatenation": [{"SRLG-length": m} for m in metres]} | more}


def amplified(*sections):
    listed = [{"section-element": section} for section in sections]
    return {"OMS-attributes": {"amplified-link": {"amplified-link": listed}}}


def port(**more):
    return {"termination-point": [{"tp-id": "TTP"} | more]}


@pytest.mark.parametrize("name", ["openroadm.json", "openroadm.xml"])
def test_a_link_offers_what_both_degrees_have(samples, offers, name):
    instance = read(samples / name)
    assert (offers(instance), instance.notes) == ({("A", "B"): {2, 96}}, ())


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (frequency_map(range(760, 768)), {1}),
        (frequency_map(range(1, 16)), {95}),  # one step short of channel 96
        (frequency_map(range(4, 12), start=191.3), {96}),  # the least significant bit comes first
        (frequency_map([0, 95], step=50, count=96), {96, 1}),
        (frequency_map(range(16), count=16, **{"effective-bits": 12}), {96}),  # then padding
        (frequency_map(range(8), "C-Band"), {96}),
    ],
)
def test_channels_of_a_map(load, offers, entry, expected):
    instance = load(one_link(entry))
    assert (offers(instance), instance.notes) == ({("A", "B"): expected}, ())


def test_links_keep_their_ids_and_channels_their_frequencies(load):
    instance = load(one_link(EMPTY))
    assert instance.link_id("B", "A", 7) == "A-DEG1 to B-DEG1"
    assert [dict(instance.frequencies)[k] for k in (1, 61, 96)] == [196.1, 193.1, 191.35]


def test_parallel_fibre_pairs_are_united(load, offers):
    free = {"A-DEG1": (0, 1), "B-DEG1": (1, 2), "A-DEG2": (2, 3), "B-DEG2": (0, 3)}
    nodes = [degree(v, frequency_map(free[v], step=50, count=96)) for v in free]
    assert offers(load(openroadm(nodes, AB, ("A-DEG2", "B-DEG2")))) == {("A", "B"): {95, 93}}


def test_a_second_band_is_noted_or_used(load):
    channel = {"A-DEG1": 0, "B-DEG1": 0, "B-DEG2": 8, "C-DEG1": 8}
    nodes = [degree(v, frequency_map(range(i, i + 8)), EMPTY_L) for v, i in channel.items()]
    network = openroadm(nodes, AB, ("B-DEG2", "C-DEG1"))
    numbered, flexible = (load(network, terminals="all", width=w) for w in (None, 50))
    assert (solve(numbered).objective, solve(flexible).objective) == (2, 1)
    assert noted(numbered, "186.125 to 190.925 THz") and noted(flexible)


@pytest.mark.parametrize(("steps", "width"), [(8, 50), (14, 87.5), (6, 37.5)])
def test_a_hole_off_the_grid_is_noted_or_used(load, steps, width):
    network = one_link(frequency_map(range(1, 1 + steps)))
    assert load(network).wavelengths == () and noted(load(network), "--width")
    assert set(load(network, width=width).wavelengths) == terahertz(-283 + steps // 2)


def test_a_slot_may_span_two_maps_that_touch(load):
    below = frequency_map(range(4, 8), "lower", 191.275, count=8)
    nodes = [degree(v, frequency_map(range(4)), below) for v in AB]
    assert load(openroadm(nodes, AB), width=50).wavelengths == (191.325,)


@pytest.mark.parametrize(
    ("other", "note"),
    [
        (frequency_map(range(768), "planned"), "overlap and disagree"),
        ({"map-name": "lband", "freq-map": "////"}, "no start-edge-freq"),
    ],
)
def test_a_doubtful_map_frees_nothing(load, other, note):
    instance = load(one_link(other, frequency_map(range(8))), width=50)
    assert instance.wavelengths == (191.35,) and noted(instance, note)


@pytest.mark.parametrize(
    ("entries", "expected", "notes"),
    [
        ([{"index": 8}], {195.75}, ["read as the channel number"]),
        ([{"index": 8}, {"index": -16}], {193.15, 193.0}, ["read as 193.1 THz + index"]),
        ([{"index": 8}, {"index": 80, "frequency": 193.6}], {193.15, 193.6}, ["as 193.1 THz"]),
        ([{"index": 8}, {"index": 1, "frequency": "196.1"}], {195.75, 196.1}, ["channel number"]),
        ([{"index": 8, "frequency": "193.15", "width": 40}], {193.15}, []),
        ([{"frequency": 193.125, "width": 37.5}], set(), []),
    ],
)
def test_a_list_says_how_its_index_was_read(load, entries, expected, notes):
    instance = load(listing(*entries), width=50)
    assert set(instance.wavelengths) == expected and noted(instance, *notes)


@pytest.mark.parametrize(
    ("network", "note"),
    [
        (one_link(), "lack of a frequency map"),
        (one_link(EMPTY, node={"operational-state": "degraded"}), "degraded"),
        (one_link(EMPTY, node={"lifecycle-state": "planned"}), "planned"),
        (one_link(EMPTY, node=port(**{"operational-state": "outOfService"})), "outOfService"),
        (one_link(EMPTY, **{"administrative-state": "maintenance"}), "maintenance"),
        (one_link(EMPTY, **{"x:lifecycle-state": "undeployed"}), "undeployed"),
        (one_link(EMPTY, **amplified({"ila": {"administrative-state": "outOfService"}})), "outOf"),
    ],
)
def test_what_closes_a_link_is_noted(load, offers, network, note):
    instance = load(network)
    assert offers(instance) == {("A", "B"): set()} and noted(instance, note)


@pytest.mark.parametrize(
    "own",
    [{"avail-freq-maps": [frequency_map(range(8, 768))]}, {"used-wavelengths": [{"index": 3}]}],
)
def test_a_line_port_that_contradicts_its_degree_is_noted(load, own):
    instance = load(one_link(EMPTY, node=port(**{"tx-ttp-attributes": own})))
    assert set(instance.wavelengths) == ALL and noted(instance, "line port")


@pytest.mark.parametrize(
    ("link", "km", "notes"),
    [
        ({"x:link-length": "80.00"}, 80, []),
        ({"OMS-attributes": span(30000, "12500")}, 42.5, []),
        (span(7000)["span"], 7, []),
        (amplified(span(80000), {"ila": {"node-id": "hut"}}, span(70000)), 150, []),
        (amplified(span(80000), span()), None, ["unknown"]),
        ({"link-length": 80, "OMS-attributes": span(80)}, 80, ["link-length was believed"]),
        ({"OMS-attributes": span(80)}, 0.08, ["as metres"]),
    ],
)
def test_length_of_a_link(load, link, km, notes):
    instance = load(one_link(EMPTY, **link))
    assert instance.links[0].length == km and noted(instance, *notes)


def test_unknown_parts_are_reported_and_known_ones_are_not(load):
    network = one_link(EMPTY, node={"vendor:blocked": [3]}, clfi="7", reserved=True)
    layer = network["network"][0]
    layer["node"] += [{"node-id": "X", "node-type": "TPDR"}, {"node-id": "Y", "node-type": "OXC"}]
    layer["link"] += [{"link-type": "ADD-LINK"}, {"link-type": "ALIEN"}]
    network["network"] += [{"network-id": "clli-network"}, {"network-id": "south"}]
    instance = load(network)
    assert noted(instance, "'blocked'", "'reserved'", "'OXC'", "'ALIEN'", "'south'")
    assert ("link type", "ADD-LINK", "irrelevant") in instance.roles


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (one_link(frequency_map([1], start=191325)), "map 'cband'.*check the order and the units"),
        (one_link(frequency_map([1], step=0)), "freq-map-granularity must be"),
        (listing({"index": 0}, {"index": 1}), "index 0 has no frequency"),
        (openroadm([degree("A-DEG1", EMPTY), degree("A-DEG1")]), "stands twice"),
        ({"network": one_link()["network"] + one_link(EMPTY)["network"]}, "keep one"),
    ],
)
def test_faults_are_named(load, network, message):
    with pytest.raises(InputError, match=message):
        load(network)
