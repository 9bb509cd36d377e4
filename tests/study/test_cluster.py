"""A comparison on a real Dask cluster."""

# ruff: noqa: F811

import shutil
import socket
import sys

import psutil
import pytest

import mwm_ilp
from mwm_ilp.support import schedulers
from tests.clusters import LOOPBACK, cluster, workers  # noqa: F401
from tests.helpers import optimum, random_instance

# The first run on the third instance leaves its process id, and waits to be killed.
PLUGIN = """\
import os, time
from neighbour import everything
def mine(graph):
    if graph.name == "random-2" and not os.path.exists("victim"):
        with open("pid", "w") as file:
            print(os.getpid(), file=file)
        os.rename("pid", "victim")
        time.sleep(600)
    if graph.name == "random-4":
        os._exit(9)
    return everything(graph)
"""
NEIGHBOUR = """\
def everything(graph):
    return {w for _, _, offered in graph.edges(data="wavelengths") for w in offered}
"""


def test_a_killed_worker_costs_no_row(cluster, workers, tmp_path, alive, wait_until):
    instances = [random_instance(seed) for seed in range(6)]
    local, victim = tmp_path / "local", tmp_path / "remote" / "victim"
    local.mkdir()
    (local / "mine.py").write_text(PLUGIN)
    (local / "neighbour.py").write_text(NEIGHBOUR)
    orphans = []

    def on_progress(progress):
        shutil.rmtree(local, ignore_errors=True)  # before the first task: no disk is shared
        if victim.exists() and not orphans:
            worker = psutil.Process(int(victim.read_text())).parent()
            assert worker in workers
            orphans.extend(worker.children(recursive=True))
            worker.kill()

    comparison = mwm_ilp.compare(
        instances,
        [f"{local}/mine.py:mine", "li"],
        solver="cbc",
        time_limit=300,
        scheduler=cluster.scheduler_address,
        journal=tmp_path / "journal",
        on_progress=on_progress,
    )

    assert [(row.instance, row.algorithm, row.value) for row in comparison.rows] == [
        (instance.name, name, value)
        for instance in instances
        for name, value in (
            ("exact", optimum(instance)),
            ("mine.py:mine", None if instance.name == "random-4" else len(instance.wavelengths)),
            ("li", mwm_ilp.approximate(instance, "li").objective),
        )
    ]
    assert [row.status for row in comparison.rows if row.status != "ok"] == ["crashed"]
    assert len((tmp_path / "journal").read_text().splitlines()) == 1 + len(comparison.rows)
    (survivor,) = alive(workers)
    assert alive(survivor.children()) == []
    assert orphans and wait_until(lambda: not alive(orphans))


def test_no_workers_is_said_and_a_lost_scheduler_is_an_error(cluster):
    messages = []

    def on_message(message):
        messages.append(message)
        cluster.close()

    with pytest.raises(mwm_ilp.SolverError, match="Dask cluster failed"):
        mwm_ilp.compare("demo", "li", scheduler=cluster.scheduler_address, on_message=on_message)
    assert messages == ["the cluster has no workers; waiting for one"]


def test_a_port_with_no_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr(schedulers, "CONNECT_SECONDS", 0.5)
    with socket.socket() as ours, pytest.raises(mwm_ilp.InputError, match="cannot reach"):
        ours.bind((LOOPBACK, 0))
        mwm_ilp.compare("demo", "li", scheduler=f"tcp://{LOOPBACK}:{ours.getsockname()[1]}")


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(mwm_ilp.InputError, match=r"\[dask\]"):
        mwm_ilp.compare("demo", "li", scheduler="unused")
