"""Costs in price lists and in networks' own files."""

import json
import re
from dataclasses import replace

import networkx as nx
import pytest

from mwm_ilp import InputError, Instance, Link, describe, generate, read, solve, write
from mwm_ilp.formats.costs import read_costs

NETWORK = Instance.build("ab", [Link("a", "b", (1, 2, 3))], "all")
GRID = replace(NETWORK, frequencies=((1, 193.2), (2, 193.15), (3, 193.1)))
COSTS = {1: 1200, 2: 1.5, 3: 1.5}


@pytest.mark.parametrize(
    "text",
    [
        "wavelength,cost\n1,1200\n2,1.5\n3,1.5\n",
        "1,1200\n2,1.5\n3,1.50\n3,1.5\n",
        "1 1200\n2-96 1.5\n",
        "Price list\n\nPrice (€)\tNote\tChannel\n1200\tdear\t1\n1.5\t\t2, 3, 9\n1203\t\tTotal\n",
        "Kanal;Preis\n1;1.200 €\n2-3;1,50 €\nStand: Mai 2025;\n",
        'channel,cost_usd\n1,"$1,200"\n2,USD 1.5\n3,1.5\n',
        "Aallonpituus;Hinta\n1.0;1 200\nothers;1,5\n",
        "frequency (THz);cost\n193,2;1200\n193,1-193,15;1,5\n195-196 THz;7\n",
        "band,channels,monthly cost\nred,193200 GHz,1200\nblue,193.0-193.17,1.5\n",
        "rate,channel\n1200,1\n1.5,2-3\n",
        "from (THz),to (THz),price 2026\n191,193.15,1.5\n193.2,196,1200\n",
        '{"1": 1200, "2": 1.5, "3": 1.5}',
        '{"costs": [[1, 1200], [2, 1.5], {"wavelength": 3, "cost": "1.5"}]}',
    ],
)
def test_a_price_list_as_people_save_it(saved, text):
    result = solve(GRID, costs=saved(text))
    assert (dict(result.question["costs"]), result.objective, result.notes) == (COSTS, 1.5, [])


@pytest.mark.parametrize("header", [[], [["Prices"], [], [None, "channel", "cost"]]])
def test_a_workbook(workbook, header):
    path = workbook(prices=[*header, [None, 1, 1200], [None, "2-3", 1.125]])
    assert read_costs(path, NETWORK) == [(1, 1200), (2, 1.125), (3, 1.125)]


def test_a_doubtful_mark_gets_a_note(saved):
    result = solve(NETWORK, costs=saved("1;1,200\n2-3;2\n"))
    assert result.objective == 1.2 and "row 1: 1,200 was read as 1.2" in result.notes[0]


@pytest.mark.parametrize("header", ["", "wavelength,cost\n"])
@pytest.mark.parametrize(
    ("rows", "row", "cause"),
    [
        ("1,3\n2,-1\n3,1", 2, "cannot be negative"),
        ("1,-€3\n2-3,1", 1, "cannot be negative"),
        ("1,\n2-3,1", 1, "missing"),
        ("1,3\n2\n3,1", 2, "missing"),
        ("1,3\n2-3,n/a", 2, "missing"),
        ("1,cheap\n2-3,1", 1, "must be a number"),
        ("1,3\n2-3,nan", 2, "must be a number"),
        ("1,3\n2-3,1e999", 2, "must be a number"),
        ("1,3k\n2-3,1", 1, "must be a number"),
        ("1,3\n2-3,#REF!", 2, "must be a number"),
        ("1-2,3\n2-3,4", 2, "wavelength 2 costs 4 here, and 3 in row"),
        ("1,3 EUR\n2-3,$4", 2, "one currency"),
        ("1,3\n2-3,1,5", 2, "quotes"),
        ("1,3\n193.1 THz,1", 2, "does not tell the frequencies"),
    ],
)
def test_a_bad_cost_names_its_row(saved, header, rows, row, cause):
    path = saved(f"{header}{rows}\n")
    with pytest.raises(
        InputError, match=rf"{re.escape(str(path))}: row {row + bool(header)}\b.*{cause}"
    ):
        solve(NETWORK, costs=path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("3\n4\n", "two columns"),
        ("wavelength,cost\n1,3\n", "no cost is given for wavelength 2, 3"),
        ("wavelength,cost\nred,3\n", "no row names a wavelength"),
        ("wavelength,cost,price\n1-3,3,4\n", "both 'cost' and 'price'"),
    ],
)
def test_a_list_that_cannot_be_used(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        solve(NETWORK, costs=saved(text))


def with_costs(costs):
    edges = [{"source": "a", "target": "b", "wavelengths": [1, 2, 3]}]
    return json.dumps({"graph": {"terminals": ["a", "b"], "costs": costs}, "edges": edges})


def test_a_networks_costs_count_only_when_asked(load):
    instance = load(with_costs(COSTS))
    assert dict(instance.costs) == dict(describe(instance)["costs"]) == COSTS
    assert solve(instance, minimize="cost").objective == 1.5
    plain = solve(instance)
    assert plain.objective == 1 and "only with --minimize cost" in plain.notes[0]
    assert Instance.from_graph(instance.to_graph()).with_terminals("all").costs == instance.costs
    graph = nx.Graph([("a", "b", {"wavelengths": [1, 2, 3]})], costs=COSTS)
    assert solve(graph, "all", minimize="cost").objective == 1.5


@pytest.mark.parametrize("entry", [[2, -1], [2, None], [2, "dear"], [2, True], [2], 2, [1, 4]])
def test_a_networks_bad_cost_stops_only_a_solve_for_cost(load, entry):
    instance = load(with_costs([[1, 3], entry, [3, 1]]))
    assert solve(instance).objective == 1 and "entry 2" in instance.notes[0]
    with pytest.raises(InputError, match="entry 2"):
        solve(instance, minimize="cost")


def test_a_steiner_files_weights(load):
    def steiner(*links):
        lines = [
            "SECTION Graph",
            "Nodes 3",
            *links,
            "END",
            "SECTION Terminals",
            "T 1",
            "T 3",
            "END",
        ]
        return load("\n".join(lines))

    instance = steiner("E 1 2 2", "E 2 3 9", "E 3 2 0.5", "E 1 3 3")
    assert solve(instance, minimize="cost").objective == 2.5
    assert solve(instance).objective == 1 and {link.length for link in instance.links} == {None}
    assert generate("wdm", topology=instance).costs == ()
    assert solve(steiner("E 1 2 1", "E 2 3 1")).notes == []
    for second in ("E 2 3 -1", "E 2 3", "A 2 1 3"):
        with pytest.raises(InputError, match="line 4"):
            solve(steiner("E 1 2 2", second), minimize="cost")


@pytest.mark.parametrize("ending", ["json", "csv", "graphml"])
def test_details_of_wavelengths_survive_writing(tmp_path, ending):
    names = (7, 193.0, "7a", "=x", (1, 2))
    instance = Instance.build(
        "ab",
        [Link("a", "b", names)],
        costs=dict(zip(names, (0, 1.125, 1200, 1e-7, 3), strict=True)),
        frequencies=((7, 193.125),),
        slot_width=37.5,
    )
    write(instance, path := tmp_path / f"network.{ending}")
    back = read(path)
    assert (back.costs, back.frequencies) == (instance.costs, instance.frequencies)
    assert (back.slot_width, back.notes) == (37.5, ())


def test_a_link_tables_column_of_costs(load, saved):
    priced = load("from,to,channel,cost\na,b,1,3\na,b,2,5\nb,c,2,5\n", "all")
    assert priced.costs == ((1, 3), (2, 5))
    for text in ("channels,cost\na,b,1-2,3\n", "channel,cost\na,b,1,3\nb,c,1,4\n"):
        instance = load("from,to," + text, "all")
        assert (instance.costs, solve(instance).notes) == ((), [])
        with pytest.raises(InputError, match=r"column 'cost': row \d"):
            solve(instance, minimize="cost")
        assert "column 'cost'" in solve(instance, costs={1: 1, 2: 1}).notes[0]


def test_convert_says_that_the_costs_of_links_are_lost(cli, saved):
    done = cli("convert", saved("from,to,channels,cost\na,b,1-2,3\n"))
    assert done.returncode == 0 and "no costs are written: the column 'cost'" in done.stderr


def test_costs_follow_renamed_wavelengths(load, saved):
    names = saved("id,name\n1,red\n2,green\n3,blue\n", "names.csv")
    assert dict(load(with_costs(COSTS), wavelength_table=names).costs)["red"] == 1200
