"""Tables of sites, a workbook's other sheets, and GNPy's workbook."""

import networkx as nx
import pytest
from openpyxl.styles import Font

from mwm_ilp import InputError, read
from mwm_ilp.formats.selection import select

LINKS = [["Site A", "Site Z", "Free channels"], ["Ulm", "Köln", "1-2"], ["Köln", "Kiel", "2-3"]]
SITES = [
    ["name", "lon", "lat", "terminal"],
    ["Ulm", 1, 2, "x"],
    ["KÖLN", 3, 4],
    ["Kiel", 5, 6, "yes"],
]


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def test_sites_are_matched_by_name_in_a_file_or_a_sheet(workbook, saved):
    named = read(workbook(Links=LINKS), node_table=saved(as_csv(SITES), "places.csv"))
    found = read(workbook(Places=SITES, Links=LINKS))
    assert found == named
    assert (found.terminals, found.positions["Köln"]) == (("Ulm", "Kiel"), (3, 4))
    assert found.notes == named.notes == ()


def test_links_may_use_the_names_of_numbered_sites(workbook):
    sites = [["id", "name", "terminal"], [1, "Ulm", 2], [2, "Köln", 1], [3, "Kiel"]]
    assert read(workbook(Links=LINKS, Sites=sites)).terminals == ("Köln", "Ulm")


@pytest.mark.parametrize(
    ("row", "cause"),
    [(["Jena", 0, 0, "x"], "no such node"), (["Jena", 0, 0, "T2"], "does not say")],
)
def test_faulty_terminal_matters_only_if_none_are_given(workbook, row, cause):
    book = workbook(Links=LINKS, Sites=[*SITES, row])
    with pytest.raises(InputError, match=cause):
        read(book)
    assert read(book, ["Ulm", "Köln"]).terminals == ("Ulm", "Köln")


def marked_nodes(mark):
    return f"from,to,channels,node,terminal\na,b,1,,\n,,,a,1\n,,,b,{mark}\n"


@pytest.mark.parametrize(
    ("mark", "terminals"),
    [
        *((mark, "a") for mark in ("no", "none", "n/a", "00", "Transit", "non-terminal")),
        *((mark, "ab") for mark in ("2", "2.0")),
        *((mark, "ba") for mark in ("x", "Terminal", "receiver")),
    ],
)
def test_node_rows_and_sites_agree_on_a_terminal(load, saved, mark, terminals):
    sites = saved(f"id,terminal\na,1\nb,{mark}\n", "sites.csv")
    for instance in load(marked_nodes(mark)), load("from,to,channels\na,b,1\n", node_table=sites):
        assert (instance.terminals, instance.notes) == (tuple(terminals), ())


@pytest.mark.parametrize(("mark", "terminals"), [("maybe", "ba"), ("2nd", "ab")])
def test_unclear_mark_in_a_node_row_is_noted(load, mark, terminals):
    instance = load(marked_nodes(mark))
    assert instance.terminals == tuple(terminals)
    assert f"row 4: {mark!r} does not say whether 'b' is a terminal" in instance.notes[0]


def test_unclear_mark_beside_a_graph_is_refused_in_plain_words(saved):
    with pytest.raises(InputError, match=r"^sites.csv: 'T2' does not say"):
        read(nx.path_graph(2), node_table=saved("id,terminal\n0,x\n1,T2\n", "sites.csv"))


def test_site_that_is_down_is_reported(workbook):
    sites = [["site", "x", "y", "status"], *([v, 0, 0, "down"] for v in ("Ulm", "Köln", "Kiel"))]
    assert "site column 'status'" in read(workbook(Links=LINKS, Sites=sites)).notes[0]


def test_every_sheet_is_accounted_for(workbook):
    outages = [["link", "until"], ["L1", "May"]]
    book = workbook(Links=LINKS, Readme=outages, Sheet2=[], Outages=outages)
    assert [note[:38] for note in read(book).notes] == ["the sheet 'Outages' was not understood"]
    assert read(book, sheet="Links").notes == ()


def test_hidden_and_struck_out_rows_are_noted(workbook):
    def edit(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["C3"].font = Font(strike=True)

    hidden, struck = read(workbook(edit, Links=LINKS)).notes
    assert hidden.startswith("hidden cells") and "row 2" in hidden
    assert struck.startswith("struck-out cells") and "row 3" in struck


NODES = [["City", "Type"], ["P", "ROADM"], ["hut", "ILA"], ["splice", "FUSED"], ["Q", "ROADM"]]
SPANS = [["hut", "splice", 10.1], ["P", "hut", 70.2], ["Q", "splice", 5]]


@pytest.mark.parametrize(
    "header",
    [
        [["Node A", "Node Z", "Distance (km)"]],
        [[None, None, "east"], ["Node A", "Node Z", "Distance (km)", "Fiber type", "Con_in"]],
        [["Node A", "Node Z", "east", None, "west"], [None, None, "Distance (km)", "PMD"]],
    ],
)
def test_amplifier_sites_are_no_nodes(workbook, header):
    instance = read(workbook(Nodes=NODES, Links=header + SPANS, Eqpt=[["Node A", "Node Z"]]))
    assert [link[:4] for link in instance.links] == [("P", "Q", (), 85.3)]
    assert (instance.nodes, instance.bare, instance.notes) == (("P", "Q"), True, ())


def test_a_row_of_totals_is_no_site(workbook):
    nodes = [["City", "Type"], ["P", "ROADM"], ["Q", "ROADM"], ["Total"]]
    assert read(workbook(Nodes=nodes, Links=[["Node A", "Node Z"], ["P", "Q"]])).nodes == ("P", "Q")


def test_gnpy_defaults_are_followed_and_noted(workbook):
    nodes = [["City", "Type"], ["P", "ROADM"], ["hut"], ["Q", "ILA"]]
    instance = read(workbook(Nodes=nodes, Links=[["Node A", "Node Z"], ["P", "hut"], ["hut", "Q"]]))
    assert [link[:4] for link in instance.links] == [("P", "Q", (), 160)]
    assert len(instance.notes) == 3


def test_channel_must_be_free_on_every_span(workbook, offers):
    spans = [[*span[:2], free] for span, free in zip(SPANS, ("1-3", "2-4", "3-5"), strict=True)]
    book = workbook(Nodes=NODES, Links=[["Node A", "Node Z", "channels"], *spans])
    assert offers(read(book)) == {("P", "Q"): {3}}


def test_like_headers_alone_do_not_make_a_workbook_gnpys(workbook):
    nodes = [["City", "Latitude", "Longitude"], *([row[0], 0, 0] for row in NODES[1:])]
    assert len(read(workbook(Nodes=nodes, Links=[["Node A", "Node Z", "km"], *SPANS])).nodes) == 4


def test_spans_that_are_directions_are_joined_once(workbook, offers):
    spans = [[*ends, "1-2"] for u, v, _ in SPANS for ends in ((u, v), (v, u))]
    book = workbook(Nodes=NODES, Links=[["Node A", "Node Z", "channels"], *spans])
    instance = read(book, directed=True)
    assert (instance.nodes, offers(instance)) == (("P", "Q"), {("P", "Q"): {1, 2}})


def test_sites_are_found_for_rows_that_are_directions(workbook):
    back = [[v, u, free] for u, v, free in LINKS[1:]]
    directed = read(workbook(Places=SITES, Links=LINKS + back), directed=True)
    assert directed == read(workbook(Places=SITES, Links=LINKS))
    assert directed.notes == ()


def test_a_neighbouring_table_names_the_wavelengths_of_every_row(saved):
    saved("id,name\n1,red\n", "channels.csv")
    rows = "from,to,channel,direction\np,q,1,both\nq,r,1,forward\nq,r,1,reverse\n"
    assert read(saved(rows, "links.csv")).wavelengths == ("red",)


def test_a_renamed_wavelength_keeps_its_frequency(saved):
    rows = "source,target,wavelengths,about_wavelength,its_centre_thz\np,q,1-2,,\n"
    links = saved(rows + ",,,1,193.1\n,,,2,193.2\n")
    instance = read(links, wavelength_table=saved("id,name\n1,red\n", "names.csv"))
    assert set(select("--forbid", "193.0-193.3", instance)) == {"red", 2}
