"""A result is saved as its file's ending says, and its tables are read back by ``verify``."""

import csv
import json
import random
from dataclasses import replace

import openpyxl
import pytest

import mwm_ilp
from mwm_ilp import InputError
from mwm_ilp.instance import Instance, Link
from mwm_ilp.reports.answer_files import read_solution
from tests.helpers import random_instance, seeds

TABLES = ["tree.csv", "tree.xlsx"]
AWKWARD = [
    *("007", "7", "1-8", "1e5", "4.0", "=1+1", "'=1+1", "@x", "-", "+49", "#N/A", "#REF!", "# x"),
    *("total", "source", "all", "none", "a,b", "a;b", "a | b", 'say "hi"', '"7"', "[0, 1]", ""),
    *(" ", " x", "x", "X", "two  spaces", "line\nbreak", "\x1b[2J", "\uffff", "Łódź", "e\u0301"),
    *(7, -3, 193.1, 0.1 + 0.2, 10**17 + 1, (0, 1)),
]


@pytest.fixture
def network():
    """007 - 1-8 - =SUM(A1) on channel 2; of two parallel fibres, only the longer has it free."""
    short, long = Link("007", "1-8", (1,), 10), Link("1-8", "007", (2,), 80.5)
    last = Link("1-8", "=SUM(A1)", (2, 3), 20)
    return Instance.build(
        [],
        [short, long, last],
        ["007", "=SUM(A1)"],
        link_ids=((short, "F1"), (long, "0042"), (last, "=F3")),
        frequencies=((1, 196.1), (2, 196.05), (3, 196.0)),
        notes=("a band was left out",),
    )


def rows_of(path):
    if path.suffix == ".xlsx":
        header, *rows = openpyxl.load_workbook(path).worksheets[0].values
    else:
        header, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_csv_file_has_a_row_for_each_link_and_no_formula(network, tmp_path):
    mwm_ilp.solve(network).save(path := tmp_path / "tree.csv")
    assert path.read_text().splitlines() == [
        "source,target,wavelength,frequency (THz),length,link id,"
        "result,lower bound,conversions,terminals,notes",
        '007,1-8,2,196.05,80.5,0042,optimal,1,0,"007, =SUM(A1)",a band was left out',
        "1-8,'=SUM(A1),2,196.05,20,'=F3,optimal,1,,,",
    ]


def test_a_workbook_keeps_names_as_text_and_measures_as_numbers(network, tmp_path):
    mwm_ilp.solve(network).save(path := tmp_path / "TREE.XLSX")
    book = openpyxl.load_workbook(path)
    assert [row[:6] for row in book["tree"].values][1:] == [
        ("007", "1-8", 2, 196.05, 80.5, "0042"),
        ("1-8", "=SUM(A1)", 2, 196.05, 20, "=F3"),
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    summary = dict(book["summary"].values)
    assert (summary["result"], summary["note"]) == ("optimal: 1 wavelength", "a band was left out")


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("seed", seeds(25))
def test_any_names_are_read_back_as_the_same_tree_and_question(tmp_path, name, seed):
    rng, plain = random.Random(seed), random_instance(seed)
    node = dict(zip(plain.nodes, rng.sample(AWKWARD, len(plain.nodes)), strict=True))
    colour = dict(zip(plain.wavelengths, rng.sample(AWKWARD, 10), strict=False))
    links = [Link(node[u], node[v], tuple(map(colour.get, ws))) for u, v, ws, *_ in plain.links]
    labels = {v: str(rng.choice(AWKWARD[:8])) for v in node.values() if seed % 2}
    instance = Instance.build([], links, [node[t] for t in plain.terminals], names=labels)
    forbid, lit = instance.wavelengths[:1], instance.wavelengths[1:3]
    result = replace(mwm_ilp.approximate(instance, "greedy"), forbid=forbid, lit=lit)
    result.save(tmp_path / name)
    back = read_solution(tmp_path / name, instance)
    assert back.links == list(result.tree.edges(data="wavelength"))
    assert set(back.terminals) == set(instance.terminals)
    assert (back.forbid, back.lit, back.status) == ([*forbid], [*lit], result.status)


@pytest.mark.parametrize("name", TABLES)
def test_namesakes_keep_their_names_and_gain_ids(tmp_path, name):
    links = [Link(1, 2, (5,)), Link(2, 3, (5,))]
    instance = Instance.build([], links, [1, 3], names={1: "Halle", 2: "Halle", 3: "Jena"})
    mwm_ilp.solve(instance).save(tmp_path / name)
    first = rows_of(tmp_path / name)[0]
    assert [first[key] for key in ("source", "target", "target id")] == ["Halle", "Halle", "2"]
    assert mwm_ilp.verify(instance, tmp_path / name).gap == 0


def test_an_edited_name_counts_and_not_the_id_beside_it(tmp_path):
    links = [Link(1, 2, (5,)), Link(2, 3, (5,))]
    instance = Instance.build([], links, [1, 3], names={1: "Halle", 2: "Halle", 3: "Jena"})
    mwm_ilp.solve(instance).save(path := tmp_path / "tree.csv")
    path.write_text(path.read_text().replace("Halle,Jena", "Halle,Gera"))
    assert "unknown-node" in [fault.kind for fault in mwm_ilp.verify(instance, path).faults]


@pytest.mark.parametrize("name", TABLES)
def test_a_long_list_of_terminals_fits_the_cells(tmp_path, name):
    sites = [f"a site with a rather long name, number {i}" for i in range(1000)]
    instance = Instance.build([], [Link("hub", site, (1,)) for site in sites], sites)
    mwm_ilp.solve(instance).save(tmp_path / name)
    assert len(rows_of(tmp_path / name)) == 1000
    assert read_solution(tmp_path / name, instance).terminals == sites


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize(
    ("options", "status", "verdict"),
    [
        (["--forbid", "7"], "optimal", "valid: 6 wavelengths, optimal"),
        (["--lit", "7"], "optimal", "valid: 1 wavelength, optimal"),
        (["-t", "a"], "optimal", "valid: 0 wavelengths, optimal"),
        (["--forbid", "1,7"], "infeasible", "valid: the terminals cannot be connected"),
    ],
)
def test_a_table_is_judged_for_its_own_question(cli, tmp_path, name, options, status, verdict):
    cli("solve", "ring", *options, "-o", tmp_path / name)
    assert {row["result"] for row in rows_of(tmp_path / name)} == {status}
    done = cli("verify", "ring", tmp_path / name)
    assert done.returncode == 0 and done.stdout.startswith(verdict)


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_a_warm_start_unless_it_holds_no_tree(cli, tmp_path, name):
    cli("approx", "ring", "--algorithm", "greedy", "-o", path := tmp_path / name)
    assert cli("solve", "ring", "--warm-start", path, "--json").json["warm_starts"] == {name: 2}
    cli("solve", "ring", "--forbid", "1,7", "-o", path)
    assert "holds no tree" in cli("solve", "ring", "--warm-start", path).stderr


def test_an_unproven_tree_says_so_and_cannot_be_relabelled(cli, tmp_path):
    cli("approx", "ring", "--algorithm", "li", "--ties", "worst", "-o", path := tmp_path / "t.csv")
    assert {row["result"] for row in rows_of(path)} == {"feasible"}
    assert cli("verify", "ring", path).stdout.startswith("valid: 6 wavelengths, not optimal")
    path.write_text(path.read_text().replace("feasible", "optimal"))
    assert "false-optimality" in cli("verify", "ring", path).stdout


def test_columns_of_anyone_elses_table_claim_nothing(tmp_path):
    (path := tmp_path / "t.csv").write_text("from,to,channel,result,lit\na,o,8,ok,8\no,b,7,ok,7\n")
    assert mwm_ilp.verify(mwm_ilp.read("ring"), path).objective == 2


@pytest.mark.parametrize("command", ["solve", "approx"])
@pytest.mark.parametrize(
    ("ending", "start"),
    [
        (".png", b"\x89PNG"),
        (".svg", b"<?xml"),
        (".pdf", b"%PDF"),
        (".xlsx", b"PK"),
        (".csv", b"source,"),
        (".txt", b"optimal: 1 wavelength"),
        (".result", b'{\n  "format": 1'),
    ],
)
def test_o_writes_what_the_ending_says(cli, tmp_path, command, ending, start):
    done = cli(command, "demo", "-o", path := tmp_path / f"tree{ending}")
    assert (done.returncode, done.stderr) == (0, "") and done.stdout.startswith("optimal")
    assert path.read_bytes().startswith(start)


def test_json_is_written_under_any_name_if_it_is_asked_for(cli, tmp_path):
    for command in ("solve", "info"):
        done = cli(command, "demo", "--json", "-o", path := tmp_path / "out.xlsx")
        assert json.loads(path.read_text()) == done.json


def test_an_ending_that_we_cannot_write_gets_json_and_a_note(cli, tmp_path):
    done = cli("solve", "demo", "-o", path := tmp_path / "tree.xls")
    assert "gets JSON" in done.stderr and json.loads(path.read_text())["objective"] == 1


@pytest.mark.parametrize(
    ("line", "form", "start"),
    [
        ("info demo -o a.xlsx", "JSON", "{"),
        ("verify demo 2 -o a.csv", "JSON", "{"),
        ("solve demo --certificate a.pdf", "JSON", "{"),
        ("compare demo -a greedy -o a.svg", "JSON", "{"),
        ("explain demo -o a.html", "plain text", "The flow model"),
    ],
)
def test_other_commands_take_such_a_name_and_say_what_it_gets(
    cli, tmp_path, monkeypatch, line, form, start
):
    monkeypatch.chdir(tmp_path)
    done, name = cli(*line.split()), line.split()[-1]
    assert (done.returncode, f"{name} gets {form}" in done.stderr) == (0, True)
    assert (tmp_path / name).read_text("utf-8").startswith(start)


def test_print_shows_the_tree_and_repr_stays_short(network, tmp_path):
    result = mwm_ilp.solve(network)
    lines = [" ".join(line.split()) for line in str(result).splitlines()]
    assert {"wavelengths 2 (196.05 THz)", "note a band was left out"} <= set(lines)
    assert lines[-3:-1] == [
        "from to wavelength frequency (THz) length link id",
        "007 1-8 2 196.05 80.5 0042",
    ]
    assert repr(result) == "<Result optimal: objective 1, lower bound 1, wavelengths [2]>"
    result.save(tmp_path / "tree.txt")
    assert (tmp_path / "tree.txt").read_text() == f"{result}\n"


def test_every_result_carries_the_readers_notes(network):
    results = [
        mwm_ilp.solve(network, then="length"),
        mwm_ilp.solve(network, forbid=[2, 3]),
        mwm_ilp.approximate(network, "li"),
    ]
    for result in results:
        assert result.notes == result.to_dict()["notes"] == ["a band was left out"]
    assert mwm_ilp.solve(mwm_ilp.read("demo")).to_dict()["notes"] == []


@pytest.mark.parametrize("name", [*TABLES, "tree.png", "tree.json"])
def test_saving_to_no_folder_is_an_input_error(network, tmp_path, name):
    with pytest.raises(InputError, match="there is no folder"):
        mwm_ilp.solve(network).save(tmp_path / "absent" / name)
