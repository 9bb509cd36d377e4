"""Headers, directions, link ids, and the account of every column."""

import pytest

from mwm_ilp import InputError, read, write

BY_NUMBER = "source=1,target=2,wavelengths=3"


@pytest.mark.parametrize("columns", [None, BY_NUMBER])
@pytest.mark.parametrize(
    "header",
    [
        "Origem|Destino|Canais livres|Distância",
        "De|Para|Canais|Comprimento (km)",
        "Nodo origen|Nodo destino|Canales disponibles|Distancia",
        "Départ|Arrivée|Longueurs d'onde|Longueur",
        "Von|Nach|Freie Kanäle|Länge",
        "Da|A|Canali liberi|Lunghezza",
        "Van|Naar|Vrije kanalen|Afstand",
        "Откуда|Куда|Свободные каналы|Длина",
        "起点|终点|空闲波长|长度",
    ],
)
def test_headers_in_other_languages(table, header, columns):
    instance = table(header, "P|Q|1-2|7", columns=columns)
    assert ([link[:4] for link in instance.links], instance.notes) == ([("P", "Q", (1, 2), 7)], ())


@pytest.mark.parametrize("header", ["Belegte Kanäle", "Canais ocupados", "Channels (reserved)"])
def test_occupied_in_other_words(path, free, header):
    assert free(path(header, 1, channels=2)) == [{2}]


@pytest.mark.parametrize(
    ("rows", "links"),
    [
        (["Mistä|Mihin|Kanavat", "P|Q|1"], 1),
        (["Mistä|Mihin|Linja", "P|Q|red", "Q|R|blue"], 2),
        (["S|T|1", "P|Q|2", "Q|R|3"], 3),
        (["S|P|red", "P|Q|1", "Q|R|2"], 3),
        (["Canal|P|red", "Canal|Q|blue"], 2),
    ],
)
def test_first_row_is_judged_by_the_others(table, rows, links):
    instance = table(*rows, columns=BY_NUMBER)
    assert len(instance.links) == links
    assert "row 1 was read as a" in instance.notes[0]


def test_opposite_rows_are_united_with_a_note_or_intersected(table, free):
    rows = ("from|to|free channels", "a|b|1-2", "b|a|2-3")
    assert free(table(*rows)) == [{1, 2, 3}]
    assert "--directed" in table(*rows).notes[0]
    assert free(table(*rows, directed=True)) == [{2}]
    assert table("from|to|free channels", "a|b|1-2", "b|a|2, 1").notes == ()


@pytest.mark.parametrize(
    "rows",
    [
        ["direction", "a|b|1-2|A-Z", "a|b|2-3|Z-A"],
        ["direction", "a|b|1-2|east", "b|a|2-3|west"],
        ["direction", "a|b|1-2|forward", "b|a|2-3|forward"],
        ["Richtung", "a|b|1-2|→", "a|b|2-3|←"],
        ["dir", "p|q|1-2|p>q", "p|q|2-3|q>p"],
        ["direction", "a|b|1|tx", "a|b|2|tx", "a|b|2|rx"],
        ["bidirectional", "a|b|1-2|no", "b|a|2-3|no"],
    ],
)
def test_column_of_directions(table, free, rows):
    assert free(table(f"from|to|channels|{rows[0]}", *rows[1:])) == [{2}]


def test_unknown_direction_is_refused_where_it_tells_rows_apart(path, table):
    assert "'direction' was not understood" in path("channels|direction", "1|NE").notes[0]
    with pytest.raises(InputError, match="'sideways' is no known direction"):
        table("from|to|channels|direction", "a|b|1|sideways", "a|b|2|back")


def test_directions_are_paired_by_fibre(table, free):
    rows = ("a|b|1|F1", "b|a|2|F1", "a|b|2-3|F2", "b|a|1, 3|F2")
    assert free(table("from|to|channels|fibre", *rows, directed=True)) == [{3}]
    own_ids = table("from|to|channels|id", "a|b|1-2|7", "b|a|2-3|8", directed=True)
    assert (free(own_ids), own_ids.link_id("b", "a", 2)) == ([{2}], 7)


def test_occupied_channels_hold_both_ways(table, free):
    for directed in (False, True):
        instance = table("from|to|used", "a|b|1", "b|a|2", channels=3, directed=directed)
        assert (free(instance), instance.notes) == ([{3}], ())


@pytest.mark.parametrize("header", ["Link ID", "id", "link", "circuit", "Fibre", "span name"])
def test_link_ids_are_kept_and_written(table, tmp_path, header):
    instance = table(f"{header}|from|to|channels", "L1|a|b|1", "007|b|a|1-2", "=x|b|c|1", "|c|d|1")
    write(instance, tmp_path / "again.csv")
    again = read(tmp_path / "again.csv")
    assert again == instance
    for network in (instance, again):
        asked = (("a", "b", 1), ("a", "b", 2), ("b", "c", 1), ("c", "d", 1))
        assert [network.link_id(*link) for link in asked] == ["L1", "007", "=x", None]


def test_other_columns_do_not_take_a_role(path):
    """A source of the data is no end, and a year is no channel."""
    instance = path("channels|source|2023|2024", "1-2|NMS|1|0")
    assert instance.links[0][:3] == ("n0", "n1", (1, 2))


def test_type_of_fibre_is_no_id(path):
    instance = path("channels|fibre", "1|G.652")
    assert (instance.link_ids, instance.notes) == ((), ())


def test_descriptive_columns_are_quiet(path):
    header = "channels|Owner|Last updated|Comments|Fibre type|delay|A port|Loss (dB)|spare column"
    instance = path(header, "1-2|Acme|2024-05-01|spliced in May|SSMF|3|1/1|12.5|")
    assert instance.notes == ()
    roles = {role.name: role.role for role in instance.roles if role.kind == "column"}
    assert list(roles.values()) == ["source", "target", "wavelengths", *["irrelevant"] * 8]


def test_unknown_columns_are_reported_until_ignored(path):
    rows = ("channels|via|core", "1|Ulm|2")
    assert "columns 'via', 'core' were not understood" in path(*rows).notes[0]
    assert path(*rows, columns="ignore=via,ignore=core").notes == ()
    assert path(*rows, columns={"ignore": ["via", "core"]}).notes == ()


def test_second_list_must_not_contradict_the_first(path):
    assert path("free channels|used channels", "1-2|3-4").notes == ()
    with pytest.raises(InputError, match=r"row 2: the channel 2 counts as free.*'reserved'"):
        path("free channels|reserved", "1-4|2-3")
    assert "'channels'" in path("channels|used", "1-2|2", channels=4).notes[0]


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        (["Occupied channels, May", "from|to|channels", "a|b|1-2"], "despite the title"),
        (["from|to|channels (excluded)", "a|b|1-2"], "whatever 'excluded' says"),
        (["from|to|channels|comment", "a|b|1|out of service"], "remarks are not read"),
        (["from|to|channels|date", "a|b|1-2|May", "a|b|1|June"], "out of date"),
    ],
)
def test_hints_outside_the_channels_are_noted(table, rows, note):
    assert note in table(*rows).notes[0]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [("status:lit=maybe", "free or used"), ("id=1,id=2", "keep one"), ("colour=1", "the roles")],
)
def test_faults_in_columns(path, columns, cause):
    with pytest.raises(InputError, match=cause):
        path("channels", 1, columns=columns)
