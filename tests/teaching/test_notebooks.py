"""The notebooks run from top to bottom, and are stored with outputs that can be read as they are.

Their answers hold assertions of their own.
"""

import re

import nbformat
import pytest

from scripts.run_notebooks import NOTEBOOKS, executed

RENEW = "renew the outputs with: python scripts/run_notebooks.py"
MOST_BYTES = 300_000
KINDS = {"text/plain", "text/markdown", "image/png"}  # any viewer shows these; widgets are out

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def outputs_of(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def kinds_by_cell(notebook):
    """What each cell shows, without the content, which holds times and the choice among optima."""
    return [
        [(output.output_type, output.get("name"), sorted(output.get("data", ()))) for output in o]
        for o in (cell.get("outputs", ()) for cell in notebook.cells)
    ]


def model_sizes(notebook):
    """Variables, rows and nonzeros. Those of the cut model depend on the LP solver's choices."""
    text = "\n".join(o.get("data", {}).get("text/markdown", "") for o in outputs_of(notebook))
    return re.findall(r"^\| (?:flow|component-flow|tree) \|(?: [\d,]+ \|){3}", text, re.M)


def test_there_is_a_notebook_for_each_lesson():
    assert [path.name[0] for path in NOTEBOOKS] == ["1", "2", "3", "4", "5"]


@each_notebook
def test_notebook_is_stored_with_clean_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    headings = {line for cell in notebook.cells for line in cell.source.splitlines()}
    assert {"## Exercises", "## Answers"} <= headings

    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), RENEW
    outputs = outputs_of(notebook)
    assert [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"] == []
    assert {"image/png"} <= {kind for o in outputs for kind in o.get("data", ())} <= KINDS

    text = "\n".join(o.get("text") or o.data["text/plain"] for o in outputs)
    assert re.findall(r"(?<![\w)])/\w+/\S+|\b[A-Z]:\\\S+", text) == [], "an absolute path"
    assert path.stat().st_size < MOST_BYTES, RENEW


@each_notebook
def test_notebook_runs_and_shows_what_is_stored(path, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    stored = nbformat.read(path, as_version=4)
    fresh = executed(path)
    assert kinds_by_cell(fresh) == kinds_by_cell(stored), RENEW
    assert model_sizes(fresh) == model_sizes(stored), RENEW
    assert model_sizes(stored) or "lp-bound" not in path.name
