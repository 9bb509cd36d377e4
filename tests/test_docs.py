"""The manual's examples, run page by page in an empty folder.

A fence with ``title="name"`` is written as that file, a ``python`` block is run, and so is each
``$ mwm`` line of a ``console`` block. A command must succeed, unless it ends in ``# exit N`` or
the first line shown under it is a verdict, which must then be a line that it prints; ``...`` stands
for any text.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
import types
from pathlib import Path

import pytest

from tests.helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.M | re.S)
VERDICTS = {  # the first word of an answer, and the exit status that goes with it
    **dict.fromkeys(["optimal", "feasible", "valid"], 0),
    **dict.fromkeys(["invalid", "rejected"], 1),
    "error": 2,
    "infeasible": 3,
    "unknown": 5,
}


def run_python(code, module, page):
    if not code.startswith(">>>"):
        exec(compile(code, page.name, "exec"), vars(module))
        return
    test = doctest.DocTestParser().get_doctest(code, vars(module), page.name, page.name, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test, clear_globs=False).failed == 0
    vars(module).update(test.globs)


def run_command(line, shown, cli):
    if re.search(r"[|<>*]|&&", line):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        environment = os.environ | {"PATH": path}
        done = subprocess.run(line, shell=True, capture_output=True, text=True, env=environment)
    else:
        done = cli(*shlex.split(line, comments=True)[1:])
    verdict = shown.partition("\n")[0].strip()
    status = VERDICTS.get(verdict.partition(":")[0].lower())
    if status is not None:
        pattern = ".*".join(map(re.escape, re.split(r" ?(?:\.\.\.|…)", verdict)))
        assert re.search(f"^{pattern}$", done.stdout + done.stderr, re.M), line
    if marked := re.search(r"# exit (\d+)", line):
        status = int(marked[1])
    assert done.returncode == (status or 0), f"{line}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = types.ModuleType("__main__")
    for language, details, body in FENCE.findall(page.read_text(encoding="utf-8")):
        if title := re.search(r'title="([^"]+)"', details):
            Path(title[1]).write_text(body, encoding="utf-8")
        elif language == "python":
            run_python(body, module, page)
        elif language == "console":
            for entry in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.M)[1:]:
                line, _, shown = entry.partition("\n")
                if line.startswith("mwm "):
                    run_command(line, shown, cli)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("mwm verify ring 1-6", "valid: 6 wavelengths, optimal"),
        ("mwm verify ring 7", "valid: ..."),
        ("mwm solve demo", "optimal: 1"),
        ("mwm solve demo", "feasible: ..."),
        ("mwm solve demo --forbid 2", ""),
    ],
)
def test_a_wrong_example_is_noticed(line, shown, cli):
    with pytest.raises(AssertionError, match=line):
        run_command(line, shown, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
