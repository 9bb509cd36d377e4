"""Results are judged by the question that they record, in every form, and tampering shows."""

import copy
import json
import random
from collections import Counter

import openpyxl
import pytest

import mwm_ilp
from mwm_ilp import InputError, Instance, Link, solve, verify
from mwm_ilp.reports.answer_files import read_solution
from tests.exact.planning.all_trees import OPTIONS, asked, tiny
from tests.helpers import seeds

# From s to t: one hop on the dear 9; two hops on 1 and 2; or three on 3 alone.
ROUTES = Instance.build(
    "stmxy",
    [
        Link("s", "t", (9,), 50),
        Link("s", "m", (1,), 5),
        Link("m", "t", (2,), 5),
        Link("s", "x", (3,), 1),
        Link("x", "y", (3,), 1),
        Link("y", "t", (3,), 1),
    ],
    "all",
).with_terminals(["s", "t"])
COSTS = {9: 7, 1: 0.1, 2: 0.2, 3: 1}
LONG_WAY = [["s", "x", 3], ["x", "y", 3], ["y", "t", 3]]


def kinds(answer, network=ROUTES, **options):
    return [fault.kind for fault in verify(network, answer, threads=1, **options).faults]


def test_every_result_is_accepted_in_every_form(tmp_path):
    statuses = Counter()
    for seed in seeds(45):
        instance, rng = tiny(seed), random.Random(seed)
        keywords = asked(instance, rng.sample(OPTIONS, rng.randint(1, 6)), seed)
        if "max_length" in keywords:  # a workbook holds 15 digits
            keywords["max_length"] = round(keywords["max_length"], 12)
        result = solve(instance, threads=1, **keywords)
        result.save(path := tmp_path / f"result.{('json', 'csv', 'xlsx')[seed % 3]}")
        stated = read_solution(path, instance)
        assert stated.question == (result.question or {}), (seed, keywords)
        assert stated.conversions == result.conversions
        assert (stated.then is None) == (result.then is None)
        verdict = verify(instance, path, threads=1)
        assert verdict.faults == [], (seed, keywords)
        assert (verdict.objective, verdict.optimum) == (result.objective, result.objective)
        assert verdict.infeasible == (result.status == "infeasible")
        assert not any("neither" in note for note in verdict.notes)
        statuses[result.status] += 1
    assert statuses["optimal"] and statuses["infeasible"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"objective": 0.2, "lower_bound": 0.2}, ["wrong-count"]),
        ({"objective": 2, "lower_bound": 0.3}, ["wrong-count", "false-optimality"]),
        ({"lower_bound": 0.4}, ["false-lower-bound"]),
        ({"conversions": 0}, ["wrong-conversions"]),
        ({"question": {"max_wavelengths": 1}}, ["too-many-wavelengths"]),
        ({"question": {"converters": []}}, ["no-converter"]),
        ({"question": {"avoid": ["m"]}}, ["avoided-node"]),
        ({"question": {"avoid_link": [["t", "m"]]}}, ["avoided-link"]),
        ({"question": {"source": "s", "max_hops": 1}}, ["too-many-hops"]),
        ({"question": {"source": "s", "max_length": 9.5}}, ["too-long"]),
        ({"question": {"source": "x"}}, ["missing-terminal"]),
        (
            {"question": {"costs": [[9, 0.25], [1, 0.1], [2, 0.2], [3, 1]]}},
            ["false-optimality", "false-lower-bound"],
        ),
        ({"question": {"costs": [[1, 0.1], [2, 0.2]]}}, ["bad-question"]),
        ({"question": {"avoid": ["nowhere"]}}, ["bad-question"]),
        ({"question": {"max_hops": 3}}, ["bad-question"]),
        ({"question": {"minimize": ["cost"]}}, ["bad-question"]),
        ({"then": {"measure": "beauty"}}, ["bad-question"]),
        ({"then": {"measure": "length", "value": 9, "proven": True}}, ["wrong-then"]),
        ({"status": "unknown"}, ["wrong-count"]),
    ],
)
def test_a_tampered_result_is_rejected(change, expected):
    document = solve(ROUTES, costs=COSTS, threads=1).to_dict()
    assert document["objective"] == 0.3
    change = change | {"question": document["question"] | change.get("question", {})}
    assert kinds(document | change) == expected


@pytest.mark.parametrize(
    "question",
    [
        "cost",
        {"time_limit": 0},
        {"remaining": "written.json"},
        {"costs": "costs.csv"},
        {"costs": [[1, -1]]},
        {"costs": [[{}, 1]]},
        {"max_hops": 1.5},
        {"max_length": 10**400},
        {"max_wavelengths": True},
        {"source": {}},
        {"avoid": "m"},
        {"avoid_link": ["s,m"]},
    ],
)
def test_a_malformed_question_is_an_error_and_touches_no_file(question, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "costs.csv").write_text("1,1\n2,1\n3,1\n9,1\n")
    with pytest.raises(InputError, match="'question'"):
        verify(ROUTES, {"tree": LONG_WAY, "question": question})
    assert [path.name for path in tmp_path.iterdir()] == ["costs.csv"]


def test_a_second_objective_is_a_claim():
    answer = {"status": "optimal", "tree": LONG_WAY}
    then = {"measure": "links", "value": 3}
    assert kinds(answer | {"then": then | {"proven": False}}) == []
    verdict = verify(ROUTES, answer | {"then": then | {"proven": True}})
    assert [f.kind for f in verdict.faults] == ["false-then"] and verdict.better.wavelengths == [9]
    assert kinds(answer | {"then": {"measure": "length", "value": 3, "proven": True}}) == []


def test_claims_without_a_tree():
    limits = {"source": "s", "max_hops": 2, "max_length": 9}
    verdict = verify(ROUTES, solve(ROUTES, **limits))
    assert verdict.valid and verdict.infeasible and "2 hops" in verdict.reason
    loose = {"question": limits | {"max_length": 10}}
    assert kinds({"status": "infeasible"} | loose) == ["false-infeasibility"]
    assert kinds({"status": "unknown", "lower_bound": 2} | loose) == []
    assert kinds({"status": "unknown", "lower_bound": 3} | loose) == ["false-lower-bound"]
    apart = {"status": "infeasible", "groups": [["s"], ["t"]], "question": limits}
    assert kinds(apart) == ["wrong-groups"]


def test_the_callers_conditions_replace_the_recorded_ones():
    result = solve(ROUTES, costs=COSTS)
    assert "judged by the answer's own costs" in verify(ROUTES, result).notes[0]
    assert kinds(result, source="s", max_hops=1) == ["too-many-hops"]
    assert kinds(result, forbid=[1]) == ["forbidden-wavelength"]
    verdict = verify(ROUTES, result, costs=COSTS | {3: 0.1})
    assert verdict.valid and verdict.gap == 0.2 and "another question" in verdict.notes[-1]
    assert "false-optimality" in kinds(result, costs=COSTS | {3: 0.1}, strict=True)
    assert kinds(result, costs=COSTS, strict=True) == []
    assert verify(ROUTES, LONG_WAY, costs=COSTS).gap == 0.7


def test_a_bare_set_is_judged_only_where_a_set_tells():
    assert verify(ROUTES, [1, 2, 3], costs=COSTS).objective == 1.3
    assert kinds([3], avoid=["x"]) == ["disconnected"]
    with pytest.raises(InputError, match="give the tree's links"):
        verify(ROUTES, [3], minimize="conversions")


def test_a_certificate_proves_nothing_of_another_question():
    proof = mwm_ilp.certify(ROUTES)
    assert verify(ROUTES, solve(ROUTES, source="s"), certificate=proof).certified
    for keywords in ({"costs": dict.fromkeys(COSTS, 1)}, {"avoid": ["m"]}, {"max_wavelengths": 1}):
        verdict = verify(ROUTES, solve(ROUTES, **keywords), certificate=proof)
        assert [f.kind for f in verdict.faults] == ["bad-certificate"] and not verdict.certified
    assert kinds(solve(ROUTES, source="m"), certificate=proof) == ["bad-certificate"]
    assert kinds(None, certificate=proof, minimize="conversions") == ["bad-certificate"]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_awkward_names_survive_a_table(tmp_path, ending):
    nodes = ["=1+1", "none", 'a, "b"', "-x", (0, 1)]
    ring = zip(nodes, nodes[1:] + nodes[:1], strict=True)
    instance = Instance.build(nodes, [Link(u, v, (-1, "a=b, c")) for u, v in ring], nodes[:2])
    for converters in ([], ["none"], nodes[2:]):
        keywords = {"converters": converters, "avoid": ["-x"], "avoid_link": [nodes[2:4]]}
        result = solve(instance, source="=1+1", costs={-1: 1e-7, "a=b, c": 2}, **keywords)
        result.save(path := tmp_path / f"tree.{ending}")
        assert read_solution(path, instance).question == result.question


@pytest.fixture(scope="module")
def traded():
    """Five links on 1 and 2 in turn, three on wavelengths of their own, and a poor way round."""
    routes = {"sabcdt": (1, 2, 1, 2, 1), "sxyt": (3, 4, 5), "spqrt": (6, 7, 8, 9)}
    links = [Link(*way[i : i + 2], (w,)) for way in routes for i, w in enumerate(routes[way])]
    network = Instance.build((), links, ["s", "t"])
    document = mwm_ilp.tradeoff(network, threads=1).to_dict()
    assert document["complete"] and len(document["points"]) == 2
    return network, document


def test_a_tradeoff_is_verified_point_by_point(traded, cli, tmp_path):
    network, document = traded
    mwm_ilp.write(network, file := tmp_path / "network.json")
    (path := tmp_path / "points.json").write_text(json.dumps(document))
    verdict = cli("verify", file, path, "--json").json
    assert verdict["valid"] and not any("neither" in note for note in verdict["notes"])
    found = [(p["num_wavelengths"], p["optimum"], p["gap"]) for p in verdict["points"]]
    assert found == [(p["num_wavelengths"], p["conversions"], 0) for p in document["points"]]
    assert cli("verify", file, path).stdout.startswith(f"valid: {len(found)} points")


@pytest.mark.parametrize("limits", [{}, {"max_wavelengths": 2}, {"lit": [3], "source": "x"}])
def test_a_workbook_is_judged_as_the_whole_tradeoff(traded, tmp_path, limits):
    front = mwm_ilp.tradeoff(traded[0], threads=1, **limits)
    front.save(path := tmp_path / "points.xlsx")
    verdict = verify(traded[0], path)
    assert verdict.valid and read_solution(path, traded[0]).complete
    assert [p.conversions for p in verdict.points] == [p.conversions for p in front.points]


@pytest.mark.parametrize(
    ("result", "complete", "claimed"),
    [
        ("reworded", "yes", True),
        ("complete: 2 undominated points", "no", False),
        ("complete: 2 undominated points", None, True),
        ("incomplete: 2 points so far, 2 proven", None, False),
    ],
)
def test_a_workbook_claims_to_be_complete_in_its_row_or_else_in_its_result(
    traded, tmp_path, result, complete, claimed
):
    mwm_ilp.tradeoff(traded[0], threads=1).save(path := tmp_path / "points.xlsx")
    book = openpyxl.load_workbook(path)
    sheet = book["summary"]
    assert [cell.value for cell in sheet[2]] == ["complete", "yes"]
    sheet["B1"], sheet["B2"] = result, complete
    if complete is None:
        sheet.delete_rows(2)
    book.save(path)
    assert read_solution(path, traded[0]).complete == claimed


def test_a_workbook_that_lacks_a_point_is_rejected(traded, tmp_path):
    mwm_ilp.tradeoff(traded[0], threads=1).save(path := tmp_path / "points.xlsx")
    book = openpyxl.load_workbook(path)
    book.remove(book.worksheets[-1])
    book.save(path)
    with pytest.raises(InputError, match="a sheet with a tree for each row"):
        verify(traded[0], path)
    book["tradeoff"].delete_rows(3)
    book.save(path)
    assert [fault.kind for fault in verify(traded[0], path).faults] == ["missing-point"]


@pytest.mark.parametrize("name", ["points.csv", "points.txt"])
def test_a_tradeoff_without_trees_names_the_files_that_have_them(traded, tmp_path, name):
    mwm_ilp.tradeoff(traded[0], threads=1).save(tmp_path / name)
    with pytest.raises(InputError, match=r"trade-off.*give its JSON or xlsx file"):
        verify(traded[0], tmp_path / name)


def test_a_tampered_tradeoff_is_rejected(traded):
    network, document = traded

    def after(change, **others):
        edited = copy.deepcopy(document) | others
        change(edited["points"])
        return set(kinds(edited, network))

    assert after(lambda points: points.pop()) == {"missing-point"}
    assert after(lambda points: points.pop(), complete=False) == set()
    assert after(lambda points: points.clear()) == {"false-infeasibility"}
    assert after(lambda points: points[0].update(conversions=0)) == {"wrong-conversions"}
    assert after(lambda points: points[0].update(num_wavelengths=1)) == {"wrong-count"}
    assert after(lambda points: points[0].update(lower_bound=99)) == {"false-lower-bound"}
    assert "missing-terminal" in after(lambda points: points[0].update(tree=[]))
    beaten = {"tree": [["s", "p", 6], ["p", "q", 7], ["q", "r", 8], ["r", "t", 9]], "proven": True}
    assert after(lambda points: points.append(beaten)) == {"false-optimality"}
