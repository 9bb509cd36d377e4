"""A real Dask cluster on loopback: a scheduler in this process and two ``dask worker``."""

import subprocess
import sys

import psutil
import pytest

distributed = pytest.importorskip("distributed", reason="needs the extra [dask]")

LOOPBACK = "127.0.0.1"


@pytest.fixture
def cluster():
    """Every port is on loopback, and there is no dashboard."""
    import dask

    with (
        dask.config.set({"distributed.scheduler.http.routes": []}),
        distributed.LocalCluster(
            n_workers=0,
            host=LOOPBACK,
            protocol="tcp",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
        ) as cluster,
    ):
        yield cluster


@pytest.fixture
def workers(cluster, tmp_path):
    folder = tmp_path / "remote"
    folder.mkdir()
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    command += ["--host", LOOPBACK, "--dashboard-address", f"{LOOPBACK}:0", "--no-dashboard"]
    command += ["--no-nanny", "--nthreads", "1", "--local-directory", str(folder)]
    started = [subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) for _ in range(2)]
    try:
        with distributed.Client(cluster, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=180)
        yield [psutil.Process(process.pid) for process in started]
    finally:
        for process in started:
            process.kill()
            process.wait()
