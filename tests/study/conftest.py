"""Files and process checks for the tests of compare."""

import json
import time

import networkx as nx
import psutil
import pytest


@pytest.fixture(scope="session")
def save():
    def save(path, instance):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(nx.node_link_data(instance.to_graph(), edges="edges")))
        return path

    return save


@pytest.fixture(scope="session")
def wait_until():
    def wait_until(condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.05)
        return value

    return wait_until


@pytest.fixture(scope="session")
def alive():
    def alive(processes):
        found = []
        for process in processes:
            try:
                if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                    found.append(process)
            except psutil.NoSuchProcess:
                continue
        return found

    return alive
