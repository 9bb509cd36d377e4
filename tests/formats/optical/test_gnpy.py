"""GNPy topologies and responses: which fibres a lightpath takes, and what is left."""

import json

import pytest

from mwm_ilp import InputError, read, solve
from tests.formats.optical.documents import ALL, fibre, gnpy, noted, served, terahertz

AB = gnpy({"AB": [fibre()]})
ABC = gnpy({"AB": [fibre()], "BC": [fibre()]})
REPORT = 'response-id,Pass?,path,"spectrum (N,M)"\n0,NO_PATH,,\n1,True,{},"{}"'


def test_a_topology_alone_is_bare(samples):
    instance = read(samples / "gnpy.json", ["trx A"], width=50)
    assert (instance.bare, instance.terminals) == (True, ("A",))
    assert [link[:4] for link in instance.links] == [("A", "B", (), 42.5)]


def test_a_response_takes_every_channel_that_it_touches(samples, saved, offers):
    report = saved(REPORT.format("B\xa0| ba |  A", "[-276], [4]"))
    for response in (samples / "gnpy-response.json", report):
        instance = read(samples / "gnpy.json", response=response)
        assert (offers(instance), instance.notes) == ({("A", "B"): ALL - {95, 96}}, ())
        assert (instance.link_id("A", "B", 1), dict(instance.frequencies)[94]) == ("ab1", 191.45)


def test_a_response_needs_its_own_topology(samples, saved):
    with pytest.raises(InputError, match="--response"):
        read(samples / "gnpy-response.json")
    other = saved((samples / "gnpy-response.json").read_text().replace('"B"', '"C"'))
    with pytest.raises(InputError, match="another topology"):
        read(samples / "gnpy.json", response=other)


def test_one_slot_off_the_grid_serves_where_two_channels_are_needed(load):
    """First fit starts at 191.3 THz, half a channel off the numbered grid."""
    taken = served("A AB.0 B", (-288, 32)), served("B BC.0 C", (40, 480))
    numbered, flexible = (load(ABC, *taken, terminals="all", width=w) for w in (None, 50))
    assert solve(numbered).objective == 2 and noted(numbered, "off the grid")
    assert list(solve(flexible).wavelengths) == [193.325] and noted(flexible)


def test_the_two_directions_leave_one_hole(load):
    taken = served("A AB.0 B", (-288, 32)), served("B BA.0 A", (40, 480))
    assert load(AB, *taken, width=50).wavelengths == (193.325,)
    assert load(AB, *taken).wavelengths == () and noted(load(AB, *taken), "off the grid")


def test_channel_1_reaches_into_the_guard_band(load):
    taken = served("A AB.0 B", (-288, 472))
    assert load(AB, taken).wavelengths == (1,) and noted(load(AB, taken), "refuses channel 1")
    assert load(AB, taken, width=50).wavelengths == (196.075,)


def test_a_full_or_empty_link_is_quiet(load):
    full = load(AB, served("A AB.0 B", (-288, 480)))
    assert (full.wavelengths, full.notes, load(AB).notes) == ((), (), ())


@pytest.mark.parametrize(
    "route",
    ["A AB.0 B", "B BA.0 A", "A Edfa_booster_A_to_AB.0_(1/2) AB.0_(1/2) AB.0_(2/2) B"],
)
@pytest.mark.parametrize("listed_crosswise", [False, True])
def test_only_the_fibre_pair_of_a_route_is_charged(load, route, listed_crosswise):
    network = gnpy({"AB": [fibre(200)], "AB2": [fibre(240)]})
    if listed_crosswise:
        network["connections"] += [network["connections"].pop(2)]
    instance = load(network, served(route, (-4, 4)))
    assert (instance.link_id("A", "B", 61), instance.link_id("A", "B", 60)) == ("AB2.0", "AB.0")
    assert noted(instance)


@pytest.mark.parametrize(("route", "second"), [("A B", True), ("A AX X XB B", False)])
def test_a_route_that_names_no_known_fibre_is_charged_to_all(load, route, second):
    network = gnpy({"AB": [fibre()]} | ({"AB2": [fibre()]} if second else {}))
    instance = load(network, served(route, (-4, 4)))
    assert set(instance.wavelengths) == ALL - {61} and noted(instance, "names none of the fibres")


@pytest.mark.parametrize("spectrum", ["[0, 16], [4, 4]", "[0], [4] | [16], [4]", None])
def test_every_label_of_a_request_is_taken(load, saved, spectrum):
    if spectrum:
        instance = load(AB, response=saved(REPORT.format("A | AB.0 | B", spectrum), "report"))
    else:
        instance = load(AB, served("A AB.0 B", (-4, 4), (12, 20)))
    assert set(instance.wavelengths) == ALL - {61, 59}


def test_a_label_that_changes_on_the_way_is_taken_where_it_stands(load, offers):
    response, rest = served("A AB.0", (-4, 4)), served("B BC.0 C", (4, 12))
    response["path-properties"]["path-route-objects"] += rest["path-properties"].popitem()[1]
    assert offers(load(ABC, response)) == {("A", "B"): ALL - {61}, ("B", "C"): ALL - {60}}


def test_a_list_of_response_files_counts_whole(load, saved):
    runs = [{"response": [served("A AB.0 B", steps)]} for steps in ((-288, 0), (8, 480))]
    instance = load(AB, response=saved(json.dumps(runs), "runs"), width=50)
    assert set(instance.wavelengths) == terahertz(4)


def test_a_shared_transceiver_is_no_link(load, offers):
    network = gnpy({"AB": [fibre()], "CD": [fibre()]})
    network["elements"].append({"uid": "T", "type": "Transceiver"})
    pairs = ("BT", "TB", "CT", "TC")
    network["connections"] += [{"from_node": u, "to_node": v} for u, v in pairs]
    instance = load(network, served("T B BA.0 A", (-4, 4)))
    assert offers(instance) == {("A", "B"): ALL - {61}, ("C", "D"): ALL}
    assert noted(instance, "share a transceiver")


def test_unknown_parts_are_reported(load):
    network = gnpy({"AB": [fibre() | {"status": "cut"}, {"type": "Filter"}]}) | {"services": []}
    network["elements"].append({"uid": "spare"} | fibre())
    instance = load(network, served("A AB.0 B", (-4, 4)) | {"released": True})
    assert noted(instance, "'status'", "'Filter'", "'services'", "first spare", "'released'")


@pytest.mark.parametrize("spectrum", ["[0.5], [4]", "[0], [0]", "[193100], [4]", "[3]", ""])
def test_a_faulty_label_is_refused(load, saved, spectrum):
    with pytest.raises(InputError, match="report: response '1'"):
        load(AB, response=saved(REPORT.format("A | AB.0 | B", spectrum), "report"))
