"""What an installation on another machine depends on."""

from pathlib import Path

import mwm_ilp
from mwm_ilp import search
from mwm_ilp.search import cache


def test_no_compiled_file_lies_deep_below_site_packages(monkeypatch):
    """Windows allows a path 260 characters, and site-packages alone can take 150 of them."""
    search.prepare()
    names = [file.relative_to(cache.folder().parent) for file in cache.folder().glob("*.o")]
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    beside_the_package = cache.homes()[-1].relative_to(Path(mwm_ilp.__file__).parents[1])
    assert names and max(len(str(beside_the_package / name)) for name in names) < 80
