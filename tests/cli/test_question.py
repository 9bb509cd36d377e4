"""A planner's options on the command line."""

import json

import pytest

from mwm_ilp.study.cases import Cases

LINKS = "from,to,channels,km\ns,t,9,50\ns,m,1,5\nm,t,2,5\ns,x,3,1\nx,y,3,1\ny,t,3,1\n"


@pytest.fixture
def solve(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "links.csv").write_text(LINKS)
    (tmp_path / "costs.csv").write_text("1,0.1\n2,0.2\n3,1\n9,7\n")
    (tmp_path / "down.txt").write_text("m\nx\n")
    return lambda options: cli("solve", "links.csv", "-t", "s,t", *options.split())


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            "",
            ["optimal: cost 0.3", "wavelengths 1 (cost 0.1), 2 (cost 0.2)", "conversions 1, at m"],
        ),
        ("--converters none", ["optimal: cost 1", "converters none", "conversions 0"]),
        ("--max-wavelengths 1 --avoid-link y,x", ["optimal: cost 7", "avoided links y - x"]),
        ("--avoid-link m-s --avoid-link t-y", ["optimal: cost 7"]),
        ("--avoid m --avoid y", ["optimal: cost 7", "avoided nodes m, y"]),
        ("--avoid @down.txt", ["optimal: cost 7"]),
        ("--source s --max-hops 1", ["optimal: cost 7", "at most 1 hop from the source"]),
        ("--source s --max-length 9", ["optimal: cost 1", "source s"]),
        ("--formulation tree --lit 9", ["optimal: cost 0"]),
        ("--minimize conversions --then length", ["optimal: 0 conversions", "wavelengths 3"]),
        ("--then wavelengths", ["then 2 wavelengths (proven fewest of all optimal trees)"]),
    ],
)
def test_the_summary_speaks_of_the_question(solve, options, expected):
    done = solve(f"--costs costs.csv {options}")
    assert done.returncode == 0 and set(expected) <= set(lines(done.stdout))
    assert ("costs are left out" in done.stderr) == ("--minimize" in options)


def test_a_link_is_avoided_by_its_id(cli, tmp_path):
    path = tmp_path / "ids.csv"
    path.write_text("link id,from,to,channels\nL1,a,b,1\nL2,b,c,1\nL3,b,c,2\nL4,a,c,3\n")
    document = cli("solve", path, "-t", "all", "--avoid-link", "L1", "--json").json
    assert (document["objective"], document["question"]) == (2, {"avoid_link": [["a", "b"]]})
    assert "L2 is parallel to L3" in cli("solve", path, "-t", "all", "--avoid-link", "L2").stderr


def test_a_text_file_has_the_whole_question(solve, cli, tmp_path):
    solve("--costs costs.csv --lit 9 --source s --max-hops 2 -o tree.txt")
    expected = {"terminals s, t", "lit 9", "costs 1=0.1, 2=0.2, 3=1", "source s"}
    assert expected <= set(lines((tmp_path / "tree.txt").read_text()))
    assert "as text" in cli("verify", "links.csv", "tree.txt").stderr


def test_impossible_limits(solve, cli, tmp_path):
    done = solve("--source s --max-length 2 -o none.csv --remaining left.json")
    assert done.returncode == 3 and "least length limit is 3" in done.stdout
    assert not (tmp_path / "left.json").exists() and "is not written" in done.stderr
    assert cli("verify", "links.csv", "none.csv").stdout.startswith("valid: the limits cannot")


@pytest.mark.parametrize("name", ["late.json", "late.xlsx"])
def test_no_tree_in_time(solve, cli, name):
    done = solve(f"--source s --max-hops 2 --max-length 9 --time-limit 0 -o {name}")
    assert done.returncode == 5 and done.stdout.startswith("unknown: ")
    assert cli("verify", "links.csv", name).returncode == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--max-hops 2", "give --source"),
        ("--avoid ,", "--avoid is empty"),
        ("--avoid t", "is a terminal"),
        ("--minimize cost", "has no costs"),
        ("--source s --max-length inf", "must be a number"),
        ("--costs costs.csv -o costs.csv", "it is the input file"),
        ("--costs costs.csv --remaining costs.csv", "it is the input file"),
        ("--minimize conversions --certificate proof.json", "does not cover --minimize"),
        ("--avoid m --certificate proof.json", "does not cover --avoid"),
        ("--remaining links.csv", "it is the input file"),
        ("--remaining left.xlsx", "end its name with"),
        ("--remaining a.json -o a.json", "cannot both go"),
    ],
)
def test_a_refusal_comes_before_the_solve(solve, tmp_path, options, cause):
    done = solve(options)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr
    assert (tmp_path / "links.csv").read_text() == LINKS and len(list(tmp_path.iterdir())) == 3


def test_a_certificate_covers_costs(solve, cli):
    done = solve("--costs costs.csv --certificate proof.json -o tree.json")
    assert "proves that every tree costs at least 0.3" in done.stderr
    verdict = cli("verify", "links.csv", "tree.json", "--certificate", "proof.json", "--json").json
    assert (verdict["certified"], verdict["optimum"]) == (True, 0.3)
    alone = cli("verify", "links.csv", "--certificate", "proof.json").stdout
    assert alone.startswith("valid: every tree costs at least 0.3")


def test_a_certificate_covers_a_source(solve, cli):
    assert solve("--source m --certificate proof.json -o tree.json").returncode == 0
    assert cli("verify", "links.csv", "tree.json", "--certificate", "proof.json", "--json").json[
        "certified"
    ]


@pytest.mark.parametrize("name", ["left.json", "left.csv", "left.graphml", "left.json.gz"])
def test_our_own_file_is_replaced_in_place(solve, cli, name):
    solve(f"--remaining {name}")
    again = [cli("solve", name, "-t", "t,s", "--remaining", name) for _ in range(3)]
    assert [done.returncode for done in again] == [0, 0, 3]
    assert "taken out" in again[0].stderr and "left as it was" in again[2].stderr


def test_verify_takes_conditions(solve, cli):
    solve("--costs costs.csv -o tree.json")
    assert cli("verify", "links.csv", "tree.json").stdout.startswith("valid: cost 0.3, optimal")
    done = cli("verify", "links.csv", "tree.json", "--converters", "none")
    assert done.returncode == 1 and "meet at m" in done.stdout


def test_approximations_say_what_they_leave_out(cli, tmp_path):
    edges = [{"source": 1, "target": 2, "wavelengths": [7]}]
    document = {"graph": {"terminals": [1, 2], "costs": [[7, 3]]}, "edges": edges}
    (path := tmp_path / "priced.json").write_text(json.dumps(document))
    assert "costs are left out" in cli("approx", path).stderr
    (case,) = Cases([path], {})
    assert "costs are left out" in case.notes[0]
    assert "costs 3 for 7" in lines(cli("info", path).stdout)
    for command in ("approx", "compare"):
        done = cli(command, path, "--max-hops=3")
        assert done.returncode == 2 and f"{command} does not cover --max-hops" in done.stderr
