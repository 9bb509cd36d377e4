import shutil
from pathlib import Path

import pytest


@pytest.fixture
def released(tmp_path, monkeypatch):
    """Work in a copy of the files that the release 8f729b3 stored."""
    shutil.copytree(Path(__file__).with_name("8f729b3"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
