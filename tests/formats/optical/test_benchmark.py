"""The benchmark of the flexible grid runs, on a tiny network."""

import sys

from benchmarks import spectrum


def test_it_reads_both_formats_alike_and_writes_its_table(tmp_path, monkeypatch):
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- begin speed -->\n<!-- end speed -->\n")
    monkeypatch.setattr(spectrum, "LOADS", {"heavy": 0.5})
    monkeypatch.setattr(sys, "argv", ["spectrum", "--nodes=8", "--runs=1", f"--page={page}"])
    spectrum.main()
    rows = [line.split(" | ") for line in page.read_text().splitlines() if "heavy" in line]
    assert [row[0] for row in rows] == ["| OpenROADM", "| GNPy"]
    assert rows[0][4:6] == rows[1][4:6]
