"""``mwm convert``, the options of every command that reads, and bundled instances."""

import inspect
from dataclasses import fields

import pytest

from mwm_ilp import InputError, read
from mwm_ilp.cli.network import Reading
from mwm_ilp.formats.source import bundled_names

TABLE = 'source,target,channel\nKöln,"Terminals 1, 2",1\nKöln,007,2\n007,4,2\n'


def test_each_option_of_read_is_an_option_of_the_commands():
    assert {field.name for field in fields(Reading)} == {*inspect.signature(read).parameters} - {
        "path"
    }


def test_convert(cli, tmp_path):
    assert cli("convert", "demo", "-o", tmp_path / "a.graphml")[:2] == (0, "")
    assert cli("convert", tmp_path / "a.graphml", "--to", "csv").stdout.startswith("source,target,")
    shown = cli(
        "convert", tmp_path / "a.graphml", "--terminals", "b", "--json", "-o", tmp_path / "b.csv"
    )
    assert shown.json["graph"]["terminals"] == ["b"]
    assert read(tmp_path / "b.csv") == read("demo", ["b"])


def test_format_is_for_the_input(cli):
    assert "--to for the output" in cli("convert", "demo", "--format", "csv").stderr


def test_a_failed_conversion_spares_the_output(cli, saved):
    output = saved("precious", "out.json")
    assert cli("convert", saved("{"), "-o", output).returncode == 2
    assert output.read_text() == "precious"


def test_a_bare_topology_is_solved_once_its_table_is_filled_in(cli, samples, tmp_path):
    refused = cli("solve", samples / "network.gml", "--terminals", "all")
    assert refused.returncode == 2
    assert "no wavelengths" in refused.stderr
    table = tmp_path / "links.csv"
    cli("convert", samples / "network.gml", "-o", table)
    assert read(table).bare
    text = table.read_text("utf-8-sig").replace("\n0,1,", "\n0,1,5").replace("\n1,2,", "\n1,2,5-6")
    table.write_text(text, "utf-8")
    assert cli("solve", table, "--terminals", "Köln,2", "--json").json["wavelengths"] == [5]


def test_notes_go_to_standard_error(cli, samples):
    outcome = cli("convert", samples / "matrices.txt", "--sheet", "x")
    assert "--index" in outcome.stderr
    assert "--sheet has no effect" in outcome.stderr
    assert len(outcome.json["nodes"]) == 3


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ('007, "Terminals 1, 2",', ("007", "Terminals 1, 2")),
        ("köln,4.0,4", ("Köln", 4)),
        ("ALL", ("Köln", "Terminals 1, 2", "007", 4)),
    ],
)
def test_terminals_option(saved, option, expected):
    assert Reading(terminals=[option]).load(saved(TABLE)).terminals == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["Terminals 1, 2", '"Terminals 1, 2"'])
def test_terminals_file(saved, encoding, name):
    listing = saved(f"# ours\r\n Köln \r\n\r\n{name}\r\n007;4".encode(encoding), "terminals.txt")
    found = Reading(terminals=[f"@{listing}"]).load(saved(TABLE)).terminals
    assert found == ("Köln", "Terminals 1, 2", "007", 4)


def test_faults_in_the_terminals_option(saved):
    listing = saved("007\nKöl\n", "terminals.txt")
    for option, cause in [(f"@{listing}", "line 2.*nearest: 'Köln'"), (" ,", "names no node")]:
        with pytest.raises(InputError, match=cause):
            Reading(terminals=[option]).load(saved(TABLE))


@pytest.mark.parametrize(
    "text",
    [
        '{"graph": {"terminals": ["gone"]}, "nodes": [1], "edges": []}',
        '{"graph": {"terminals": 5}, "nodes": [1], "edges": []}',
        "SECTION Graph\nNodes 1\nEND\nSECTION Terminals\nTerminals 2\nT 1\nEND",
    ],
)
def test_given_terminals_override_faulty_ones(load, text):
    with pytest.raises(InputError, match=r"(?i)terminal"):
        load(text)
    assert load(text, [1]).terminals == (1,)


def test_bundled_instances_from_anywhere(tmp_path, monkeypatch, saved):
    monkeypatch.chdir(tmp_path)
    assert all(read(name).terminals for name in bundled_names())
    assert read("instances/demo.json") == read("demo")
    with pytest.raises(InputError, match="did you mean demo"):
        read("demmo")
    saved(TABLE, "demo")
    assert read("demo").nodes[0] == "Köln"
