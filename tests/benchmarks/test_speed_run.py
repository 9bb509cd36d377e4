"""The speed benchmark's bookkeeping. No test here looks at a measured time."""

import json

import pytest

import mwm_ilp
from benchmarks import journal
from benchmarks.__main__ import run_batch
from benchmarks.journal import Run
from benchmarks.plan import Job
from benchmarks.report import Report


@pytest.fixture
def data(tmp_path):
    (tmp_path / "mlst").mkdir()
    mwm_ilp.write(mwm_ilp.read("nsfnet"), tmp_path / "net.json")
    (tmp_path / "optima.csv").write_text("file,lower,upper\nnet.json,4,4\n")
    (tmp_path / "mlst/optima.csv").write_text("file,index,lower,upper\nopen.gz,0,3,\n")
    (tmp_path / "mlst/optima_n200.csv").write_text("group,index,optimum\n")
    (tmp_path / "mlst/published.csv").write_text("group,best_mean\n")
    return tmp_path


def test_a_finished_job_survives_a_torn_line(data):
    job, path = Job("backbones", "cbc", "net.json", 0, 600), data / "journal"
    run_batch([job], data, path)
    whole = path.read_text()
    path.write_text(whole + json.dumps([*job, 4, 4])[:-3])
    assert [run[:3] for run in journal.load(path)] == [(job, 4, 4)]
    assert path.read_text() == whole


@pytest.mark.parametrize(("lower", "upper", "faults"), [(4, 4, 0), (2, 6, 0), (5, 5, 1), (3, 3, 1)])
def test_a_value_that_the_references_exclude_is_named(data, lower, upper, faults):
    run = Run(Job("wdm", "mwm", "net.json", 0, 60), lower, upper, 1.0, 1.0)
    assert len(journal.contradictions([run], data)) == faults


def test_the_ratio_counts_a_stopped_peer_at_its_limit_and_leaves_out_easy_instances(data):
    outcomes = {"a": (3, 70.0, 0.6), "b": (4, 4.0, 1.0), "c": (4, 1.9, 0.001)}
    runs = []
    for file, (lower, theirs, ours) in outcomes.items():
        runs.append(Run(Job("wdm", "scip", file, 0, 60), lower, 4, theirs, 1.0))
        runs += [Run(Job("wdm", name, file, 0, 60), 4, 4, ours, 1.0) for name in ("mwm", "mwm-1")]
    assert "needs over 2 s | 20 times, over 2 |" in Report(runs, data).summary()
