"""A solver, a formulation and a file format are each added by one module and one registration.

The modules are in ``tests/toys/``. Each test also shows that the toy is the one that does the work.
"""

import pytest

import mwm_ilp
from mwm_ilp import InputError, Link
from mwm_ilp.core.solvers import SOLVERS, Solver
from mwm_ilp.formats import reading
from mwm_ilp.formulations import FORMULATIONS
from tests.helpers import optimum, random_instance, seeds
from tests.toys import tilde_format
from tests.toys.paths_model import PathsModel

TOY_SOLVERS = {
    "subsets": Solver("tests.toys.subset_solver", "pytest", is_mip=False),
    "grid": Solver("tests.toys.grid_solver", "pytest"),
}


@pytest.fixture
def toy_solvers(monkeypatch):
    """Register the toys, and leave the real solvers unable to stand in for them."""
    for name, solver in SOLVERS.items():
        monkeypatch.setitem(SOLVERS, name, solver._replace(module="not_installed"))
    for name, solver in TOY_SOLVERS.items():
        monkeypatch.setitem(SOLVERS, name, solver)


@pytest.fixture
def toy_formulation(monkeypatch):
    """Register the toy, and leave the real formulations unable to stand in for it."""
    for name in ("flow", "component-flow"):
        monkeypatch.delattr(FORMULATIONS[name], "formulate")
    monkeypatch.setitem(FORMULATIONS, PathsModel.name, PathsModel)


@pytest.fixture
def tilde_file(monkeypatch, tmp_path):
    """Register the toy. It comes first, since formats are tried in order."""
    monkeypatch.setattr(reading, "FORMATS", {"tilde": tilde_format, **reading.FORMATS})
    (path := tmp_path / "network.txt").write_text("%tilde\na~b~1~2\nb~c~2\n%band C\na~c~3\n")
    return path


@pytest.mark.parametrize(
    ("solver", "formulation", "prover"),
    [("subsets", None, "subsets"), ("grid", "cut", "grid (cut)")],
)
def test_a_new_solver_proves_the_optimum(toy_solvers, solver, formulation, prover):
    provers = set()
    for instance in (random_instance(seed, 10, 7) for seed in seeds(15)):
        result = mwm_ilp.solve(
            instance, solver=solver, formulation=formulation, presolve=False, warm_start=None
        )
        assert (result.status, result.objective) == ("optimal", optimum(instance))
        provers.add(result.solver["proved_by"])
    assert provers - {"inspection"} == {prover}


@pytest.mark.parametrize(
    ("options", "prover"),
    [(["--solver=subsets"], "subsets"), (["--solver=grid", "--formulation=cut"], "grid (cut)")],
)
def test_a_new_solver_is_on_the_command_line(toy_solvers, cli, options, prover):
    result = cli("solve", "weak-bound", "--no-presolve", "--json", *options).json
    assert (result["status"], result["objective"]) == ("optimal", 3)
    assert result["solver"]["proved_by"] == prover
    assert result["solver"]["versions"]["pytest"] == pytest.__version__
    assert "subsets, grid" in cli("solve", "demo", "--solver=unknown").stderr


def test_only_a_new_mip_solver_is_given_a_model(toy_solvers, cli):
    textbook = ["solve", "weak-bound", "--plain", "--formulation=cut", "--json"]
    assert cli(*textbook, "--solver=grid").json["solver"]["proved_by"] == "grid (cut)"
    refused = cli(*textbook, "--solver=subsets")
    assert refused.returncode == 2 and "grid" in refused.stderr


def test_a_new_mip_solver_compares_the_formulations(toy_solvers, cli):
    done = cli("explain", "weak-bound", "--formulation=all", "--solver=grid", "--time-limit=0")
    assert done.returncode == 0 and "component-flow" in done.stdout, done.stderr


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
@pytest.mark.parametrize("plain", [False, True])
def test_a_new_formulation_runs_on_each_mip_solver(toy_formulation, solver, plain):
    provers = set()
    for instance in (random_instance(seed, 10, 7) for seed in seeds(5)):
        result = mwm_ilp.solve(
            instance, solver=solver, formulation="paths", presolve=False, plain=plain, threads=1
        )
        assert (result.status, result.objective) == ("optimal", optimum(instance))
        provers.add(result.solver["proved_by"])
    assert provers - {"inspection"} == {f"{solver} (paths)"}


def test_a_new_formulation_is_solved_explained_and_exported(toy_formulation, cli):
    options = ["weak-bound", "--formulation=paths"]
    result = cli("solve", *options, "--solver=cbc", "--plain", "--json").json
    assert (result["objective"], result["solver"]["proved_by"]) == (3, "cbc (paths)")
    assert "A path ends only at its terminal." in cli("explain", *options).stdout
    # Each of the four nodes needs a whole unit of y on its links, and a link serves two nodes.
    assert cli("explain", *options, "--json").json["lp_bound"] == pytest.approx(2)
    assert "unbroken_" in cli("export", *options, "--as=lp").stdout


def test_a_new_format_is_recognised_and_gets_the_shared_steps(tilde_file):
    instance = mwm_ilp.read(tilde_file)
    assert instance.links == (Link("a", "b", (1, 2)), Link("b", "c", (2,)), Link("a", "c", (3,)))
    assert instance.notes == ("the directive '%band C' was not understood, and left out",)
    assert mwm_ilp.read(tilde_file, ["a", "c"], format="tilde").terminals == ("a", "c")
    tilde_file.write_text("%tilde\na~b~1\nc\n")
    with pytest.raises(InputError, match=r"network\.txt.*line 3: a link needs two nodes"):
        mwm_ilp.read(tilde_file)


def test_a_new_format_is_on_the_command_line(tilde_file, cli):
    done = cli("solve", tilde_file, "--json")
    assert done.json["wavelengths"] == [2] and "'%band C'" in done.stderr
    assert cli("info", tilde_file, "--format=tilde", "--json").json["links"] == 3
    assert "tilde" in cli("info", tilde_file, "--format=unknown").stderr
