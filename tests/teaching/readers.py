"""The optimum of a model file, or None if it has no solution, by solvers with their own parsers."""

import json
import subprocess
import sys

import pulp
from ortools.linear_solver.python import model_builder

HIGHS = """
import json, sys, highspy
found = []
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    found.append(highs.getObjectiveValue() if is_solved else None)
print(json.dumps(found))
"""


def by_cbc(path):
    """CBC warns with ### about names that it dislikes."""
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, path.name, "solve", "solution", "out.txt"]
    log = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, check=True)
    assert "###" not in log.stdout
    verdict = (path.parent / "out.txt").read_text().splitlines()[0]
    assert verdict.startswith(("Optimal", "Infeasible", "Integer infeasible"))
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None


def by_scip(path):
    model, solver = model_builder.Model(), model_builder.Solver("scip")
    assert model.import_from_mps_string(path.read_text())
    is_solved = solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    return solver.objective_value if is_solved else None


def by_highs(paths):
    """In a process of its own, since highspy clashes with OR-Tools."""
    return json.loads(subprocess.check_output([sys.executable, "-c", HIGHS, *paths]))
