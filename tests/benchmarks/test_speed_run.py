"""The speed benchmark's bookkeeping. No test here looks at a measured time."""

import shutil
from itertools import groupby

import pytest

import mwm_ilp
from benchmarks import journal, running, tables, worker
from benchmarks.__main__ import main
from benchmarks.journal import Run
from benchmarks.plan import COLUMNS, Job
from benchmarks.results import Results, in_turns, ratios
from benchmarks.sets import OWN_SETS, Case, cases, known_bounds
from benchmarks.targets import targets
from tests.helpers import ROOT, optimum, random_instance, seeds

NOBEL = Case("wdm/nobel-eu-traffic-w40-f10-t10.json.gz")  # its optimum is 5


def invented(data, seconds, suites=("wdm",)):
    """Runs for whole columns; ``seconds`` gives each job's time, or None to leave it out."""
    done = {}
    for suite in suites:
        for job in in_turns(COLUMNS, suite, data, done):
            if time := seconds(job):
                done[job] = Run(job, time, time < job.limit, 1, 99, 50)
    return list(done.values())


def carry_out(jobs, data, checkout):
    with running.Runner(data) as runner:
        return [runner.run(job, checkout) for job in jobs]


def row(runs, data, words):
    return next(line for line in targets(Results(runs, data)).splitlines() if words in line)


@pytest.fixture
def command(tmp_path):
    """Run the command with a journal and pages of its own, and no outside data."""
    (tmp_path / "images").mkdir()
    page, readme = (shutil.copy(ROOT / p, tmp_path) for p in ("docs/benchmarks.md", "README.md"))
    places = ["--journal", tmp_path / "journal", "--page", page, "--readme", readme]
    return lambda *arguments: main([*map(str, [tmp_path, *places, *arguments])])


def test_every_committed_instance_has_known_bounds(tmp_path):
    names = [case.name for name in OWN_SETS for case in cases(name, tmp_path)]
    assert len(names) == 31
    assert sorted(names) == sorted(known.name for known in known_bounds(tmp_path))


def test_every_method_meets_an_instance_before_the_next_one_starts(tmp_path):
    jobs = [run.job for run in invented(tmp_path, lambda job: 0.25 if job.case == NOBEL else 9)]
    assert [case for case, _ in groupby(job.case for job in jobs)] == cases("wdm", tmp_path)
    assert [job.method for job in jobs if job.case == NOBEL][:3] == ["mwm", "earlier", "cold"]
    assert {job.case for job in jobs if job.method == "cold"} == {NOBEL}


def test_a_failure_costs_only_its_column(tmp_path, command, monkeypatch):
    def run(_, job, checkout):
        if job.method == "cold":
            raise running.JobError("out of order")
        return Run(job, 0.25, True, 1, 99)

    monkeypatch.setattr(running.Runner, "run", run)
    monkeypatch.setattr("benchmarks.__main__.python", lambda *_: None)
    with pytest.raises(SystemExit, match=r"left out:\ncold on sparse, \S+: out of order$"):
        command("--suites", "sparse", "--methods", "mwm", "cold")
    assert [run.job.method for run in journal.load(tmp_path / "journal")] == ["mwm"] * 7


def test_a_finished_job_survives_a_torn_line(tmp_path):
    job, path = Job("wdm", "cbc", NOBEL, 600), tmp_path / "journal"
    (run,) = carry_out([job], tmp_path, ROOT)
    assert (run.job, run.finished, run.lower, run.upper) == (job, True, 5, 5)
    journal.append(path, run)
    whole = path.read_text()
    path.write_text(whole + whole[:-9])
    assert journal.load(path) == [run]
    assert path.read_text() == whole


def fake_release(folder, body):
    (folder / "mwm_ilp.py").write_text(
        "import dataclasses, time, types\n"
        "Instance = dataclasses.make_dataclass('Instance', ['name'])\n"
        "def read(source, index): return Instance(source)\n"
        f"def solve(instance, **options):\n    {body}\n"
        "    return types.SimpleNamespace(status='optimal', lower_bound=7, objective=7)\n"
    )
    return folder


def test_a_solve_that_overruns_is_killed_and_the_next_one_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "GRACE", 0)
    checkout = fake_release(tmp_path, "time.sleep(600 * (instance.name == 'endless'))")
    jobs = [Job("wdm", "cbc", Case("endless"), 0.1), Job("wdm", "cbc", Case("quick"), 600)]
    killed, after = carry_out(jobs, tmp_path, checkout)
    assert (killed.job, killed.finished, killed.lower) == (jobs[0], False, 0)
    assert (after.job, after.finished, after.upper) == (jobs[1], True, 7)


def test_a_worker_that_fails_says_why(tmp_path):
    checkout = fake_release(tmp_path, "raise ValueError('out of order')")
    with pytest.raises(running.JobError, match="ValueError: out of order"):
        carry_out([Job("wdm", "cbc", NOBEL, 1)], tmp_path, checkout)


def test_the_compile_is_timed_with_an_empty_cache(tmp_path):
    (tmp_path / "mwm_ilp.py").write_text(
        "import os, sys\n"
        "open('seen', 'w').write(f\"{sys.argv[1:]} {os.listdir(os.environ['NUMBA_CACHE_DIR'])}\")\n"
    )
    (run,) = carry_out([Job("compile", "mwm", Case(""), 600)], tmp_path, tmp_path)
    assert run.finished
    assert (tmp_path / "seen").read_text() == "['compile'] []"


def test_a_shuffle_is_another_listing_of_the_same_problem():
    for seed in seeds(20):
        instance = random_instance(seed)
        assert optimum(worker.shuffled(instance, seed)) == optimum(instance)
    nsfnet = mwm_ilp.read("nsfnet")
    first, again, second = (worker.shuffled(nsfnet, seed).links for seed in (1, 1, 2))
    assert first == again != second


def test_the_hop_limit_is_the_least_over_open_links_plus_two():
    links = [("a", "b", (1,)), ("b", "c", (1,)), ("a", "c", ())]
    instance = mwm_ilp.Instance.build("abc", (mwm_ilp.Link(*link) for link in links), ["a", "c"])
    assert worker.question("reach", instance) == {"source": "a", "max_hops": 4}


@pytest.mark.parametrize(("lower", "upper", "faults"), [(5, 5, 0), (2, 6, 0), (6, 6, 1), (4, 4, 1)])
def test_a_value_that_the_known_optima_exclude_is_named(tmp_path, lower, upper, faults):
    run = Run(Job("wdm", "mwm", NOBEL, 60), 1.0, lower == upper, lower, upper)
    assert len(journal.contradictions([run], tmp_path)) == faults


def test_methods_are_checked_against_each_other_within_one_question(tmp_path):
    def faults(suite, *outcomes):
        runs = [Run(Job(suite, "mwm", NOBEL, 60), 1.0, True, v, v, 0, d) for v, d in outcomes]
        return len(journal.contradictions(runs, tmp_path))

    assert faults("conversions", (9, None), (9, None)) == faults("then", (5, 8), (5, 8)) == 0
    assert faults("conversions", (9, None), (8, None)) == faults("then", (5, 8), (5, 9)) == 1


def test_a_ratio_cuts_both_times_off_at_the_shorter_limit():
    def pair(theirs, ours):
        limited = ((theirs, 5), (ours, 60))
        return [Run(Job("wdm", "", NOBEL, limit), s, s < limit) for s, limit in limited]

    assert ratios([pair(4, 2), pair(7, 1), pair(1, 30), pair(7, 30)]) == [2, 5, 0.2]


@pytest.mark.parametrize(("earlier", "verdict"), [(2.0, "| met |"), (1.9, "missed")])
def test_the_ratio_on_wdm_leaves_out_short_proofs(tmp_path, earlier, verdict):
    def seconds(job):
        return 0.1 if job.case.is_backbone else {"mwm": 1.0, "earlier": earlier}.get(job.method)

    line = row(invented(tmp_path, seconds), tmp_path, "2 times as fast")
    assert f"{earlier:.2f} times as fast, on 12 instances" in line
    assert verdict in line


@pytest.mark.parametrize(("slowest", "verdict"), [(4, "met where run"), (6, "missed")])
def test_one_slow_shuffle_misses_the_target(tmp_path, slowest, verdict):
    runs = invented(tmp_path, lambda job: slowest if (job.case, job.turn) == (NOBEL, 3) else 1)
    assert verdict in row(runs, tmp_path, "shuffles")


def test_an_unfinished_column_gives_no_figure(tmp_path):
    runs = invented(tmp_path, lambda job: 1 if job.method == "mwm" else None)
    assert "24 of 24" in row(runs, tmp_path, "all proven in 5 s")
    assert "not run" in row(runs[:-1], tmp_path, "all proven in 5 s")


def test_the_questions_are_left_out_until_they_are_run(tmp_path):
    assert not tables.questions(Results(invented(tmp_path, lambda job: 1), tmp_path))
    runs = invented(tmp_path, lambda job: 1, ["reach"])
    assert "| `reach` | 11 proven in 10 s each | 12 of 12" in tables.questions(
        Results(runs, tmp_path)
    )


def test_redo_forgets_only_our_columns_of_that_suite(tmp_path, command, monkeypatch):
    monkeypatch.setattr("benchmarks.__main__.measure", lambda *_: [])
    for run in invented(tmp_path, lambda job: 0.25, OWN_SETS):
        journal.append(tmp_path / "journal", run)
    command("--redo", "--suites", "sparse")
    left = {run.job[:2] for run in journal.load(tmp_path / "journal")}
    assert {method for suite, method in left if suite == "sparse"} == {"earlier", "clingo"}
    assert ("wdm", "shuffled") in left
    assert "the median solve takes 0.25 s" in (tmp_path / "README.md").read_text("utf-8")


def test_a_contradiction_leaves_the_pages_alone(tmp_path, command):
    journal.append(tmp_path / "journal", Run(Job("wdm", "clingo", NOBEL, 5), 1.0, True, 4, 4))
    with pytest.raises(SystemExit, match="at least 5 by the known optima, yet at most 4 by clingo"):
        command("--suites")
    assert (tmp_path / "README.md").read_bytes() == (ROOT / "README.md").read_bytes()
