"""What the benchmarks share: where things are, and how figures get into a page of the docs."""

from __future__ import annotations

import os
import platform
import re
import sys
from pathlib import Path

import mwm_ilp
from mwm_ilp.support.files import write_whole

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("MWM_DATA", ROOT.parent / "shared" / "data")).resolve()


def machine() -> str:
    """Say what the figures were measured with."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    return (
        f"Measured with mwm-ilp {mwm_ilp.__version__} and Python {platform.python_version()} on "
        f"{os.cpu_count()} cores of {processor}"
    )


def rewrite(page: str, sections: dict[str, str]) -> str:
    """Put each section between its ``<!-- begin NAME -->`` and ``<!-- end NAME -->``."""
    for name, text in sections.items():
        before, begin, rest = page.partition(f"<!-- begin {name} -->\n")
        _, end, after = rest.partition(f"<!-- end {name} -->")
        if not end:
            sys.exit(f"the page has no markers for {name}")
        page = f"{before}{begin}{text}\n{end}{after}"
    return page


def update(page: Path, sections: dict[str, str]) -> None:
    """Rewrite the marked sections of a file."""
    write_whole(page, rewrite(page.read_text("utf-8"), sections))
