"""Plug-ins in ``approximate`` and as warm starts: their answers are checked like any other."""

import pytest

import mwm_ilp
from mwm_ilp import InputError

RING = mwm_ilp.read("ring")  # a to b the long way on 1 to 6, or over o on 8 and 7
SOURCE = """
def pick(graph, terminals, last=6):
    print("thinking")
    return range(1, last + 1)
"""


@pytest.fixture
def plugin(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    return f"{tmp_path / 'mine.py'}:pick"


def test_approx_runs_a_file_and_keeps_its_prints_out_of_the_json(cli, plugin):
    done = cli("approx", "ring", "--algorithm", plugin, "--json")
    assert (done.json["status"], done.json["objective"]) == ("feasible", 6)
    assert (done.json["solver"]["name"], done.stderr) == ("mine.py:pick", "thinking\n")


def test_a_warm_start_gets_its_options(cli, plugin):
    result = cli("solve", "ring", "--warm-start", f"{plugin}:last=7", "--json").json
    assert (result["warm_starts"], result["objective"]) == ({"mine.py:pick:last=7": 7}, 2)


@pytest.mark.parametrize("option", [["approx", "--algorithm"], ["solve", "--warm-start"]])
def test_an_answer_that_connects_nothing_is_refused(cli, plugin, option):
    done = cli(*option, f"{plugin}:last=5", "ring")
    assert (done.returncode, done.stdout) == (2, "") and "gave no solution" in done.stderr


def test_a_callable_is_a_warm_start_also_where_it_uses_a_forbidden_wavelength():
    def short(graph, terminals):
        return [7, 8]

    assert mwm_ilp.solve(RING, warm_start=short).warm_starts == {"short": 2}
    assert mwm_ilp.solve(RING, warm_start=short, forbid=[7]).objective == 6


def test_a_tree_loses_its_dead_ends_and_the_result_says_so():
    links = [("a", "o", 8), ("o", "b", 7), ("a", "c1", 1), ("c1", "c2", 2)]
    result = mwm_ilp.approximate(RING, lambda graph: links)
    assert (set(result.tree), result.solver["returned"]) == ({"a", "o", "b"}, 4)
    assert "whose 4 wavelengths are more than this tree needs" in str(result)


def test_a_plug_ins_promise_proves_nothing():
    def boastful(graph):
        return range(1, 7)

    boastful.guarantee = 1
    result = mwm_ilp.approximate(RING, boastful)
    assert (result.status, result.lower_bound, result.guarantee) == ("feasible", 2, None)


def test_cleanup_drops_a_plug_ins_redundant_wavelengths():
    graph = RING.to_graph()
    graph["a"]["o"]["wavelengths"] = [7, 8]
    links = [("a", "o", 8), ("o", "b", 7)]
    assert mwm_ilp.approximate(graph, lambda graph: links).objective == 2
    assert mwm_ilp.approximate(graph, lambda graph: links, cleanup=True).wavelengths == [7]


def test_a_plug_in_is_not_called_where_no_tree_exists():
    graph = RING.to_graph()
    graph.add_node("island")
    assert mwm_ilp.approximate(graph, lambda graph: 1 / 0, ["a", "island"]).status == "infeasible"


def test_an_option_of_our_algorithms_is_not_dropped():
    with pytest.raises(InputError, match="'k' is an option of mwm-general"):
        mwm_ilp.approximate(RING, lambda graph: [7, 8], k=2)
