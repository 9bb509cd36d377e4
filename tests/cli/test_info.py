"""``info`` shows how a file was understood."""

import os
import subprocess
import sys

import pytest

from mwm_ilp.formats import reading
from mwm_ilp.instance import Instance, Link, Role


@pytest.fixture(autouse=True)
def _a_read_table(monkeypatch):
    first = Link("a", "b", (8, 1, 2, 3), 12.5)
    instance = Instance.build(
        [],
        [first, *(Link("b", n) for n in range(6))],
        notes=("the column 'Colour' was left out",),
        roles=(
            Role("format", "table", "read"),
            Role("column", "Von", "source"),
            *(Role("column", f"ch{k}", "a channel") for k in range(1, 9)),
        ),
        link_ids=((first, "F-7"),),
        frequencies=tuple((k, 193 + k / 10) for k in range(1, 9)),
    )
    monkeypatch.setattr(reading, "read", lambda *_, **__: instance)


def test_the_text_has_the_roles_and_the_first_links(cli):
    lines = [" ".join(line.split()) for line in cli("info", "net.csv").stdout.splitlines()]
    assert lines[lines.index("format table") :] == [
        "format table",
        "column Von -> source",
        "column ch1, ch2, ch3, ch4, ch5, ch6 and 2 more -> a channel",
        "",
        "from to link id length free wavelengths",
        "a b F-7 12.5 1-3 (193.1-193.3 THz), 8 (193.8 THz)",
        *(f"b {n} none" for n in range(4)),
        "and 2 more links",
    ]


def test_the_json_and_a_text_file_have_the_notes(cli, tmp_path):
    facts = cli("info", "net.csv", "--json").json
    assert (facts["format"], facts["notes"]) == ("table", ["the column 'Colour' was left out"])
    assert facts["roles"][0] == {"kind": "column", "name": "Von", "role": "source"}
    assert facts["first_links"][0]["wavelengths"] == [1, 2, 3, 8]
    cli("info", "net.csv", "-o", tmp_path / "info.txt")
    assert "'Colour' was left out" in (tmp_path / "info.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(("command", "letter"), [("info", "Δ"), ("explain", "Λ")])
def test_redirected_output_keeps_letters_that_the_code_page_lacks(command, letter):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    line = [sys.executable, "-m", "mwm_ilp", command, "demo"]
    text = subprocess.run(line, capture_output=True, env=environment, check=True).stdout.decode()
    assert letter in text and "\\u" not in text
