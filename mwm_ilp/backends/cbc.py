"""CBC, the program that PuLP ships, launched and watched by us.

PuLP's own launcher cannot be stopped, shows no bounds on the way, breaks on a temporary path
with a space, and says "Optimal" after a time limit.
"""

from __future__ import annotations

import math
import os
import re
import time
from collections.abc import Iterator
from pathlib import Path

import pulp

from ..errors import SolverError
from ..support.children import POSIX, Child
from .job import POLL_SECONDS, Job, Outcome

GRACE_SECONDS = 0.4
"""How long CBC gets to write down its best solution after we ask it to stop."""

# Our rows and our start leave nothing for CBC's cuts and heuristics to do, and nodes are so cheap
# that strong branching costs more than it saves.
_TUNING = ["-heuristics", "off", "-cuts", "off", "-strong", "0", "-trust", "0", "-dualSimplex"]

_OTHERS = "--solver cpsat and --solver search do without it"
_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
_RELAXATION = re.compile(rf"Continuous objective value is {_NUMBER}")
_PROGRESS = re.compile(
    rf"Cbc0010I After (\d+) nodes.* {_NUMBER} best solution, best possible {_NUMBER}"
)


def solve(job: Job) -> Outcome:
    """Run CBC. It tells its bounds as it goes, but its solution only at the end."""
    try:
        with Child() as cbc:
            _write(cbc.folder / "model.mps", _mps(job))
            if job.start is not None:
                _write(cbc.folder / "start.txt", _start(job))
            _launch(cbc, job)
            return _watch(cbc, job)
    except OSError as error:
        raise SolverError(
            f"CBC cannot use the temporary folder: {error.strerror or error}. Free some space "
            f"or set TMPDIR; {_OTHERS}"
        ) from error


def executable() -> str:
    return os.path.abspath(pulp.PULP_CBC_CMD.pulp_cbc_path)


def _launch(cbc: Child, job: Job) -> None:
    arguments = [executable(), "model.mps", *_options(job), "-solve", "-solution", "solution.txt"]
    try:
        cbc.start([*arguments, "-saveSolution", "solution.bin"])
    except OSError as error:
        raise SolverError(
            f"CBC cannot start here ({arguments[0]}: {error.strerror}); {_OTHERS}"
        ) from error


def _options(job: Job) -> list[str]:
    # To CBC the seed 0 means the time of day.
    seed = str(job.seed % (2**31 - 2) + 1)
    options = ["-randomSeed", seed, "-randomCbcSeed", seed]
    if not POSIX and math.isfinite(job.clock.remaining()):
        # Elsewhere we interrupt it, since its own limit comes late or early.
        options += ["-timeMode", "elapsed", "-seconds", f"{job.clock.remaining():.3f}"]
    if job.threads > 1:
        options += ["-threads", str(min(job.threads, 99))]  # the hundreds select other modes
    if job.start is not None:
        options += ["-mipStart", "start.txt"]
    if job.ceiling < math.inf:
        options += ["-cutoff", f"{job.ceiling - job.objective.constant:.17g}"]
    if job.start is not None or job.ceiling < math.inf:
        options += ["-preprocess", "off"]  # it can lose the start
    if job.first_improvement:
        options += ["-maxSolutions", "1" if job.start is None else "2"]
    if job.tuned:
        options += _TUNING
    return options


def _watch(cbc: Child, job: Job) -> Outcome:
    """Follow the log until CBC ends, or until it has overstayed a request to stop."""
    bound, deadline = -math.inf, math.inf
    last = "no output"
    for line in cbc.lines(POLL_SECONDS):
        if line:
            last = line
            if job.on_log:
                job.on_log(line)
            found = bound_in(line, job.threads) + job.objective.constant
            if deadline == math.inf and found > bound:
                bound = found
                job.on_bound(bound)
        if deadline == math.inf and job.should_stop():
            cbc.interrupt()
            deadline = time.monotonic() + (0 if job.cancelled() else GRACE_SECONDS)
        if time.monotonic() >= deadline:
            return Outcome("stopped", bound=bound)
    status = cbc.wait()
    cut_short = deadline < math.inf or job.clock.expired()
    if status != 0 and cut_short:
        return Outcome("stopped", bound=bound)
    if status < 0:
        raise SolverError(f"CBC was killed by signal {-status}; {_OTHERS}")
    if status > 0:
        raise SolverError(f"CBC failed with status {status} ({last}); {_OTHERS}")
    return _outcome(cbc.folder, job, bound, cut_short)


def bound_in(line: str, threads: int = 1) -> float:
    """Return the lower bound that a line of the log shows, or −∞.

    CBC prints as few as six digits, so we give away the last. A bound that is not below CBC's
    incumbent is no proof unless the search finishes, so we discard it. So too with one from
    beyond the root while other threads hold open nodes.
    """
    if match := _RELAXATION.match(line):
        bound = float(match[1])
    elif match := _PROGRESS.match(line):
        nodes, incumbent, bound = map(float, match.groups())
        if bound >= incumbent or (nodes and threads > 1):
            return -math.inf
    else:
        return -math.inf
    return bound - 1e-5 * max(1.0, abs(bound))


def _outcome(folder: Path, job: Job, bound: float, cut_short: bool) -> Outcome:
    """Read CBC's verdict. One reached as time ran out may only mean that an LP was cut short."""
    verdict, numbers = _read_solution(folder, job)
    if "infeasible" in verdict.lower() and not cut_short:
        return Outcome("infeasible", bound=math.inf)
    if not cut_short and not verdict.startswith(("Optimal", "Stopped")):
        raise SolverError(f"CBC gave up: {verdict}; {_OTHERS}")
    values = job.named(numbers)
    if not _satisfies(job, numbers):
        if verdict.startswith("Optimal") and not cut_short:
            raise SolverError(f"CBC's optimal solution breaks a constraint; {_OTHERS}")
        return Outcome("stopped", bound=bound)
    job.on_solution(values)
    objective = job.cost(values)
    if verdict.startswith("Optimal") and not cut_short:
        return Outcome("optimal", values, objective, objective)
    return Outcome("stopped", values, objective, bound)


def _read_solution(folder: Path, job: Job) -> tuple[str, list[float]]:
    """Return the verdict, and the values from the binary file, whose size shows it complete."""
    try:
        verdict = (folder / "solution.txt").read_text().partition("\n")[0]
        data = (folder / "solution.bin").read_bytes()
    except FileNotFoundError:
        verdict, data = "", b""
    rows, columns = job.lp.numConstraints(), len(job.variables)
    # Two counts and the objective; values and duals of the rows; the same of the columns.
    if not verdict or len(data) != 16 * (1 + rows + columns):
        raise SolverError(f"CBC wrote no complete solution: is the temporary disk full? {_OTHERS}")
    return verdict, list(memoryview(data).cast("d")[2 + 2 * rows :][:columns])


def _satisfies(job: Job, values: list[float], tolerance: float = 1e-4) -> bool:
    """After a limit, CBC may hand over a fractional or unfinished point as its solution."""
    for variable, value in zip(job.variables, values, strict=True):
        variable.varValue = value
    return bool(job.lp.valid(tolerance))


def _write(path: Path, lines: Iterator[str]) -> None:
    with path.open("w", encoding="ascii") as file:
        file.writelines(lines)


def _mps(job: Job) -> Iterator[str]:
    """Yield the model in free MPS, with numbers for names. Unlike PuLP's writer, it can stop."""
    entries = [[f" x{j} cost {cost:.17g}\n"] for j, cost in enumerate(job.costs)]
    sides = []
    yield "NAME model FREE\nROWS\n N cost\n"
    for i, row in enumerate(job.rows()):
        sense = "E" if row.lower == row.upper else "G" if row.upper == math.inf else "L"
        yield f" {sense} r{i}\n"
        sides.append(f" rhs r{i} {row.upper if sense == 'L' else row.lower:.17g}\n")
        for j, coefficient in zip(row.columns, row.coefficients, strict=True):
            entries[j].append(f" x{j} r{i} {coefficient:.17g}\n")
    yield "COLUMNS\n"
    for variable, column in job.until_stopped(zip(job.variables, entries, strict=True)):
        if variable.cat == pulp.LpInteger:
            column = [" m 'MARKER' 'INTORG'\n", *column, " m 'MARKER' 'INTEND'\n"]
        yield from column
    yield "RHS\n"
    yield from sides
    yield "BOUNDS\n"
    for j, variable in job.until_stopped(enumerate(job.variables)):
        lower, upper = variable.lowBound, variable.upBound
        yield f" MI b x{j}\n" if lower is None else f" LO b x{j} {lower:.17g}\n"
        yield f" PL b x{j}\n" if upper is None else f" UP b x{j} {upper:.17g}\n"
    yield "ENDATA\n"


def _start(job: Job) -> Iterator[str]:
    assert job.start is not None
    for j, variable in job.until_stopped(enumerate(job.variables)):
        yield f"{j} x{j} {job.start[variable.name]:.17g}\n"
