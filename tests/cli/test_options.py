"""Options that are given twice, and times with units."""

import pytest

from mwm_ilp.exact import solving


@pytest.fixture
def path(tmp_path):
    """A path a - b - c - d under headers that need --columns, with a wavelength for each link."""
    (file := tmp_path / "path.csv").write_text("p,q,r\na,b,1\nb,c,2\nc,d,3\n")
    return [file, "--columns", "source=p", "--columns", "target=q,wavelengths=r"]


def test_repeated_terminals_unite_and_repeated_columns_merge(cli, path, tmp_path):
    (listed := tmp_path / "more.txt").write_text("c\n")
    result = cli("solve", *path, "-t", "a", "--terminals", f"@{listed}", "-t", "b,a", "--json").json
    assert (result["terminals"], result["objective"]) == (["a", "c", "b"], 2)
    assert cli("info", *path, "-t", "all", "-t", "a", "--json").json["terminals"] == 4


def test_a_role_cannot_go_to_two_columns(cli, path):
    done = cli("info", *path, "--columns", "source=r")
    assert done.returncode == 2 and "source as 'p' and as 'r'" in done.stderr
    assert cli("info", *path, "--columns", "source=p").returncode == 0


@pytest.mark.parametrize(
    "line",
    [
        "solve demo --then links --then=length",
        "solve demo --index 0 --index 1 --index 0",
        "info demo --response monday.json --response tuesday.json",
        "approx demo --algorithm li --algorithm greedy",
        "verify demo --certificate a.json --certificate b.json",
        "compare demo --sheet east --sheet west",
        "generate random --seed 1 --seed 2",
        "convert demo --channels 40 --channels 80",
        "draw demo -o a.svg --result li --result greedy",
        "explain demo --formulation flow --formulation cut",
        "export demo --width 50 --width 75",
    ],
)
def test_two_values_for_a_part_of_the_question_are_refused(cli, line):
    done = cli(*line.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert "is given as" in done.stderr and "it takes one value" in done.stderr


def test_the_same_value_twice_is_quiet(cli):
    done = cli("solve", "demo", "--then", "links", "--then", "links", "--json", "--json")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_script_may_override_how_the_work_is_done(cli):
    done = cli("solve", "demo", "--seed", 1, "--seed", 2, "--json")
    assert done.json["solver"]["seed"] == 2 and "the last counts" in done.stderr


@pytest.mark.parametrize("option", ["--output", "--certificate", "--remaining", "--checkpoint"])
def test_a_script_may_override_where_to_write(cli, tmp_path, option):
    done = cli("solve", "demo", option, tmp_path / "first.json", option, tmp_path / "last.json")
    assert done.returncode == 0 and [path.name for path in tmp_path.iterdir()] == ["last.json"]


def test_a_time_limit_with_units_reaches_the_solve(cli, monkeypatch):
    limits, clock = [], solving.Clock
    monkeypatch.setattr(solving, "Clock", lambda *given: limits.append(given[0]) or clock(*given))
    assert cli("solve", "demo", "--time-limit", "1h30m").returncode == 0
    assert limits == [5400]


@pytest.mark.parametrize("command", ["solve", "approx", "verify", "draw", "explain"])
def test_a_bad_time_limit_gets_our_own_message(cli, command):
    done = cli(command, "demo", "--time-limit", "soon")
    assert done.returncode == 2 and "such as 90s, 5m or 1h30m, not 'soon'" in done.stderr


@pytest.mark.parametrize("command", ["solve", "approx", "convert"])
def test_a_file_that_is_read_beside_the_network_is_never_overwritten(cli, tmp_path, command):
    (sites := tmp_path / "sites.csv").write_text("id,name\na,Aachen\n")
    done = cli(command, "demo", "--node-table", sites, "-o", sites)
    assert done.returncode == 2 and sites.read_text() == "id,name\na,Aachen\n"
