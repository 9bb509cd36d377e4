"""The manual's examples, run page by page in an empty folder.

A fence with ``title="name"`` is written as that file, a ``python`` block is run, and so is each
``$ mwm`` line of a ``console`` block. A command must succeed, unless it ends in ``# exit N`` or
the first line shown under it is a verdict with another exit status. It must print the lines shown
under it, in their order; ``...`` stands for any text, and times and spacing may differ.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
import types
from itertools import chain
from pathlib import Path

import pytest
import typer

from mwm_ilp.cli import build_app
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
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


def plain_lines(text):
    text = re.sub(r"\b\d+\.\d+ s\b", "TIME", text)
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def run_command(line, shown, cli):
    if re.search(r"[|<>*]|&&", line):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        environment = os.environ | {"PATH": path}
        done = subprocess.run(line, shell=True, capture_output=True, text=True, env=environment)
    else:
        done = cli(*shlex.split(line, comments=True)[1:])
    printed, told = iter(plain_lines(done.stdout)), plain_lines(done.stderr)
    for wanted in plain_lines(shown):
        pattern = ".*".join(map(re.escape, re.split(r" ?(?:\.\.\.|…)", wanted)))
        if pattern != ".*":  # a match uses up the lines of standard output before it
            found = any(re.fullmatch(pattern, got) for got in chain(told, printed))
            assert found, f"{line}\nlacks {wanted!r}:\n{done.stdout}{done.stderr}"
    status = VERDICTS.get(shown.partition(":")[0].lower())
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
        ("mwm solve demo", "optimal: 1 wavelength\n  tree  3 links"),
        ("mwm solve demo", "  tree  2 links\noptimal: 1 wavelength"),
    ],
)
def test_a_wrong_example_is_noticed(line, shown, cli):
    with pytest.raises(AssertionError, match=line):
        run_command(line, shown, cli)


def prose_of(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def links_of(page):
    """The file and the anchor of each link that stays in the repository."""
    prose = re.sub(r"`[^`\n]*`", "", prose_of(page))
    targets = re.findall(r'(?:\]\(|<img src=")(?!\w+:)([^)"#\s]*)#?([^)"\s]*)', prose)
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors_of(page):
    """The anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = [
        f"{path.name}#{anchor}"
        for path, anchor in links_of(page)
        if not path.exists() or (anchor and anchor not in anchors_of(path))
    ]
    assert broken == []


def test_the_readme_links_every_page():
    readme, *others = PAGES
    assert set(others) - {path for path, _ in links_of(readme)} == set()


def test_every_option_is_on_the_command_lines_page_or_on_its_commands_own():
    overview = ROOT / "docs" / "cli.md"
    missing = []
    for name, command in typer.main.get_command(build_app()).commands.items():
        row = re.search(rf"^\| .*`{name}\b.*", prose_of(overview), re.M)[0]
        pages = [overview, *(overview.parent / p for p in re.findall(r"\((\w+\.md)", row))]
        named = set(re.findall(r"--[\w-]+", "".join(map(prose_of, pages))))
        options = [o for p in command.params for o in (*p.opts, *p.secondary_opts) if "--" in o]
        missing += [f"{name} {option}" for option in options if option not in named]
    assert missing == []
