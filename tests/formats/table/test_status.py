"""The status of a channel, and the state of a link."""

import json

import pytest

from mwm_ilp import InputError


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("channel|status", ["5|Allocated", "5|ASSIGNED"], [set(), set()]),
        ("channel|status", ["5|Active", "6|Available", "7|faulty"], [set(), {6}, set()]),
        ("channel|state", ["5|IN_SERVICE", "6|spare"], [set(), {6}]),
        ("channel|channel status", ["5|Active"], [set()]),
        ("Kanal|Zustand", ["5|belegt", "6|frei"], [set(), {6}]),
        ("channel|free|reserved", ["5|yes|x", "6|yes|", "7|no|"], [set(), {6}, set()]),
        ("channel|status|link state", ["5|free|down", "6|free|up"], [set(), {6}]),
        ("channel|status", ["5|up", "6|down"], [{5}, set()]),
        ("channel|is_used", ["5|1", "6|0"], [set(), {6}]),
        ("channel|availability", ["5|used", "6|free"], [set(), {6}]),
        ("channel|free", ["5|active", "6|free"], [set(), {6}]),
        ("channel|usage", ["5|in use", "6|idle"], [set(), {6}]),
        ("free channels|status", ["1-2|up", "1-2|Down"], [{1, 2}, set()]),
        ("free channels|status", ["1|active", "2|available", "3|reserved"], [{1}, {2}, set()]),
        ("wavelengths|oper-state", ["1-2|inService", "3|outOfService"], [{1, 2}, set()]),
        ("wavelengths|status", ["1-2|up", "3|blocked"], [{1, 2}, set()]),
        ("wavelengths|admin state|oper state", ["1|up|down", "2|down|up"], [set(), set()]),
        ("wavelengths|enabled", ["1|TRUE", "2|FALSE"], [{1}, set()]),
        ("wavelengths|maintenance", ["1|", "2|x"], [{1}, set()]),
        ("free channels|available", ["1-2|yes", "3|no"], [{1, 2}, set()]),
        ("line|status", ["Red|active", "Blue|open", "Grey|closed"], [{"Red"}, {"Blue"}, set()]),
        ("ch1|ch2|status", ["1|0|up", "1|1|down"], [{"ch1"}, set()]),
        ("ch1|ch2", ["allocated|spare", "active|free"], [{"ch2"}, {"ch2"}]),
        ("mask|status", ["011|up", "011|cut"], [{2, 3}, set()]),
    ],
)
def test_only_what_is_free_on_a_working_link_counts(path, free, header, cells, expected):
    assert free(path(header, *cells)) == expected


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("occupied|status", ["1|in service", "1|down"]),
        ("used channels|status", ["1|in use", "1|failed"]),
        ("free channels|status", ["2-3|available", "all|down"]),
        ("channel|status|link status", ["1|used|up", "1|used|down"]),
    ],
)
def test_channels_never_open_a_link_that_is_down(path, free, header, cells):
    assert free(path(header, *cells, channels=3)) == [{2, 3}, set()]


@pytest.mark.parametrize("header", ["channel|status", "used channel|status"])
def test_fault_among_taken_channels_must_be_placed(path, free, header):
    rows = (header, "1|used", "1|failed")
    with pytest.raises(InputError, match="the channel or its link"):
        path(*rows, channels=2)
    assert free(path(*rows, channels=2, columns="status:failed=used")) == [{2}, {2}]
    assert free(path(*rows, channels=2, columns="status:failed=down")) == [{2}, set()]


def test_unknown_word_is_refused_with_all_words_and_the_way_out(path, free):
    rows = ("channel|status", "1|free", "2|Planned", "3|Held")
    with pytest.raises(InputError, match=r"row 3.*'free', 'Planned', 'Held'.*status:Planned=used"):
        path(*rows)
    assert free(path(*rows, columns="status:planned=free,status:Held=used")) == [{1}, {2}, set()]
    assert free(path(*rows, columns={"status:*": "used"})) == [{1}, set(), set()]
    assert free(path(*rows, columns="ignore=status")) == [{1}, {2}, {3}]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("channel|status", "Active"), ("channel|active", "yes"), ("free channels|status", "in use")],
)
def test_word_that_may_describe_link_or_channel_must_be_declared(path, free, header, cell):
    with pytest.raises(InputError, match="link works, or that the channels are taken"):
        path(header, f"1|{cell}")
    assert free(path(header, f"1|{cell}", columns=f"status:{cell}=up")) == [{1}]
    assert free(path(header, f"1|{cell}", columns=f"status:{cell}=used")) == [set()]


def test_table_of_taken_channels_points_to_channels(path, free):
    assert "--channels N" in path("channel|status", "2|Allocated").notes[0]
    assert free(path("channel|status", "2|Allocated", channels=3)) == [{1, 3}]


def test_status_under_an_unknown_header_is_not_passed_by(path, free):
    rows = ("wavelengths|health", "1|fine", "2|down")
    with pytest.raises(InputError, match="'status=health'"):
        path(*rows)
    assert free(path(*rows, columns="status=health,status:fine=up")) == [{1}, set()]


def test_customers_beside_channels_are_not_passed_by(path, free):
    rows = ("channel|customer", "1|Acme", "2|")
    way_out = "status=customer,status:*=used,status:blank=free"
    with pytest.raises(InputError) as error:
        path(*rows)
    assert way_out in str(error.value)
    assert free(path(*rows, columns=way_out)) == [set(), {2}]
    assert free(path("ch1|ch2", "Acme|", columns="status:*=used")) == [{"ch2"}]


def test_circuit_is_a_service_unless_each_link_has_one(table):
    header = "from|to|channel|circuit"
    assert table(header, "a|b|1|K1", "a|b|2|K1").link_id("a", "b", 2) == "K1"
    with pytest.raises(InputError, match="'circuit' suggests that channels are in use"):
        table(header, "a|b|1|K1", "a|b|2|K2")


def test_state_may_be_a_province(path, free):
    assert free(path("wavelengths|state", "1|TX", "2|OK")) == [{1}, {2}]


def test_bare_topology_loses_a_link_that_is_down(path):
    instance = path("status", "up", "down")
    assert (len(instance.nodes), len(instance.links), instance.bare) == (3, 1, True)
    assert "n1 - n2" in instance.notes[0]


@pytest.mark.parametrize(
    ("rows", "kept"),
    [
        (["a|b|up|", "b|a|down|"], False),
        (["a|b|down|east", "b|a|up|west"], False),
        (["a|b|down|"], False),
        (["a|b|up|L1", "b|a|down|L1", "a|b|down|L2", "b|a|up|L2"], False),
        (["a|b|up|L1", "b|a|down|L1", "a|b|up|L2", "b|a|up|L2"], True),
        (["a|b|up|", "a|b|down|", "b|a|up|"], True),
    ],
)
def test_bare_link_is_kept_if_it_would_be_open(table, rows, kept):
    """A table with channels, a bare one and a bare graph agree on what is down."""
    header = "from|to|link state|link id"
    listed = table(f"{header}|channels", *(f"{row}|4-5" for row in rows), directed=True)
    assert bool(listed.wavelengths) == kept
    keys = ("source", "target", "status", "id")
    links = [dict(zip(keys, row.split("|"), strict=True)) for row in rows]
    graph = json.dumps({"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "links": links})
    for bare in table(header, *rows, directed=True), table(graph):
        assert (bare.bare, bare.nodes, len(bare.links)) == (True, ("a", "b"), kept)
        assert [note[:22] for note in bare.notes] == ["down, and so left out:"]


def test_bare_link_that_is_down_one_way_by_a_column_or_by_no_word(table):
    assert not table("from|to|direction|status", "a|b|forward|up", "a|b|reverse|down").links
    links = [{"source": u, "target": v, "status": s} for u, v, s in ((0, 1, "up"), (1, 0, "down"))]
    graph = json.dumps({"nodes": [{"id": 0}, {"id": 1}], "links": links})
    for united in table("from|to|status", "a|b|up", "b|a|down"), table(graph):
        assert len(united.links) == 1 and "--directed" in " ".join(united.notes)


def test_blank_and_contradicting_statuses_are_noted(path, table):
    assert "empty in 1 row" in path("wavelengths|status", "1|up", "2|").notes[0]
    both = table("from|to|channel|status", "a|b|1|free", "a|b|1|used")
    assert "taken in another row" in both.notes[0]


@pytest.mark.parametrize(
    ("marks", "is_open", "noted"),
    [
        (["x", ""], [True, False], False),
        (["no", ""], [False, True], False),
        (["yes", "no", ""], [True, False, True], True),
    ],
)
def test_a_blank_means_no_only_among_ticks(path, free, marks, is_open, noted):
    instance = path("free channels|active", *(f"1-4|{mark}" for mark in marks))
    assert (list(map(bool, free(instance))), bool(instance.notes)) == (is_open, noted)


def test_zero_beside_a_list_of_free_channels_is_no_count(path, free):
    assert free(path("free channels|available", "1-4|0", "1-2|1")) == [set(), {1, 2}]
    assert free(path("free channels|available", "none|0", "7|1")) == [set(), {7}]


@pytest.mark.parametrize(
    ("header", "rows", "noted"),
    [
        ("free channels|comment", ["1-4|Fibre cut since Monday", "1-4|"], True),
        ("channel|comment", ["21|taken by ACME", "21|"], True),
        ("channel|description", ["21|100G ACME", "21|spare"], True),
        ("slot|num slots", ["1|8", "4|12"], True),
        ("free channels|comment", ["1-4|repaired after a cut", "1-4|leased"], False),
        ("channel|comment", ["21|spare", "22|spare"], False),
        ("slot|num slots", ["1|320", "4|320"], False),
    ],
)
def test_a_column_that_is_usually_irrelevant_is_noted_where_it_says_more(path, header, rows, noted):
    assert bool(path(header, *rows).notes) == noted
