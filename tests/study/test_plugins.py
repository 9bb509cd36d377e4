"""A plug-in that misbehaves on one instance marks that row, and no other."""

import os

import psutil
import pytest

import mwm_ilp
from mwm_ilp.instance import Instance, Link
from mwm_ilp.study import sandbox

# It is called heuristics.py, and imports our package of that name and two neighbours.
SOURCE = """\
import ctypes, dataclasses, os, random, resource, subprocess, sys
import heuristics
from answers import GOOD
from toolbox.sizes import size

@dataclasses.dataclass
class Needs:
    its: "int"

def naughty(graph, terminals):
    what = graph.name
    if what == "raises":
        return {}["key"]
    if what == "exits":
        sys.exit(3)
    if what == "vanishes":
        os._exit(0)
    if what == "crashes":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        ctypes.string_at(0)
    if what == "prints":
        os.write(1, b"\\xff" * 1_000_000 + b"\\n")
        print('{"outcome": "made up"}', end="")
    if what == "reads":
        input()
    if what == "mutates":
        graph["a"]["b"]["wavelengths"].clear()
        terminals.clear()
    if what == "cheats":
        graph.add_edge("a", "c", wavelengths=[1])
        return [("a", "c", 1)]
    if what == "declines":
        raise heuristics.AssumptionError("needs a ring")
    if what == "overshoots":
        return [1, 2]
    if what.startswith("random"):
        print(random.random())
    return GOOD[: size(graph)]

naughty.guarantee = 1.5

def hangs(graph):
    if graph.name == "hangs":
        command = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
        print(subprocess.Popen(command, start_new_session=True).pid)
        ctypes.PyDLL(None).sleep(600)
    return heuristics.greedy(graph)
"""
EXPECTED = {
    "raises": ("error", "KeyError at heuristics.py:13: 'key'"),
    "exits": ("error", "called exit(3)"),
    "vanishes": ("crashed", "exited with status 0"),
    "crashes": ("crashed", "signal 11"),
    "prints": ("ok", 'printed: {"outcome": "made up"}'),
    "reads": ("error", "EOFError"),
    "mutates": ("ok", "changed its copy of the graph"),
    "cheats": ("invalid", "no link a - c"),
    "declines": ("not-applicable", "needs a ring"),
    "overshoots": ("ok", "breaks its guarantee"),
}


def path_named(name):
    return Instance.build("abc", [Link("a", "b", (1, 2)), Link("b", "c", (2,))], "all", name=name)


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a folder, with: oddities")
    (folder / "heuristics.py").write_text(SOURCE)
    (folder / "answers.py").write_text("GOOD = [2]\n")
    (folder / "toolbox").mkdir()
    (folder / "toolbox" / "__init__.py").write_text("ONE = 1\n")
    (folder / "toolbox" / "sizes.py").write_text("from . import ONE\nsize = lambda graph: ONE\n")
    return folder / "heuristics.py"


@pytest.fixture(scope="module")
def rows(plugin):
    instances = [path_named(name) for name in (*EXPECTED, "behaves", "random 1", "random 2")]
    comparison = mwm_ilp.compare(instances, [f"{plugin}:naughty", "li"], solver="cbc")
    return {(row.instance, row.algorithm): row for row in comparison.rows}


@pytest.mark.parametrize("name", EXPECTED)
def test_misbehaviour_marks_the_row_and_spares_the_others(rows, name):
    row = rows[name, "heuristics.py:naughty"]
    status, cause = EXPECTED[name]
    assert row.status == status and cause in row.message
    assert (row.value is not None) == (status == "ok")
    for other in (rows[name, "exact"], rows[name, "li"]):
        assert (other.status, other.value, other.message) == ("ok", 1, "")


def test_it_runs_again_after_all_that(rows):
    row = rows["behaves", "heuristics.py:naughty"]
    assert (row.status, row.ratio, row.guarantee, row.message) == ("ok", 1.0, 1.5, "")


def test_global_random_numbers_do_not_depend_on_earlier_rows(rows):
    first, second = (rows[f"random {i}", "heuristics.py:naughty"].message for i in (1, 2))
    assert first == second and first.startswith("printed: 0.")


def test_a_hang_in_native_code_is_killed_with_what_it_started(plugin, alive, wait_until):
    instances = [path_named("hangs"), path_named("behaves")]
    rows = mwm_ilp.compare(instances, f"{plugin}:hangs", solver="cbc", timeout=4).rows
    assert [row.status for row in rows] == ["ok", "timeout", "ok", "ok"]
    pid = int(rows[1].message.removeprefix("no answer after 4 s; printed: "))
    wait_until(lambda: not alive(p for p in psutil.process_iter() if p.pid == pid))


def test_a_file_that_cannot_be_imported_marks_its_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "LOAD_SECONDS", 3)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fails.py").write_text("import not_installed\ndef f(graph): pass\n")
    (tmp_path / "stuck.py").write_text("import time\ntime.sleep(600)\ndef f(graph): pass\n")
    rows = mwm_ilp.compare("demo", ["fails.py:f", "stuck.py:f"], solver="cbc", timeout=1).rows
    assert rows[1].status == "error" and "not_installed" in rows[1].message
    assert (rows[2].status, rows[2].message) == ("timeout", "not imported after 3 s")
    assert sorted(os.listdir()) == ["fails.py", "stuck.py"]
