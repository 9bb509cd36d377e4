"""Measure the making and the replay of certificates, and rewrite docs/long-proofs.md."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

import mwm_ilp
from mwm_ilp import search
from mwm_ilp.support.text import markdown

from .pages import DATA, ROOT, machine, update
from .sets import cases

LIMIT = 60.0  # seconds for making one


def replay(network: str, file: Path) -> tuple[float, float]:
    """Return the seconds and the most megabytes that were seen of ``mwm verify``."""
    command = [sys.executable, "-m", "mwm_ilp", "verify", network, "--certificate", str(file)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as child:
        while child.poll() is None:
            peak = max(peak, child.memory_info().rss)
            time.sleep(0.02)
    if child.returncode:
        sys.exit(f"the certificate of {network} is rejected")
    return time.perf_counter() - start, peak / 1e6


def measure(path: str, file: Path) -> list[object]:
    """Solve an instance, and time the making and the replay of its certificate."""
    instance = mwm_ilp.read(path)
    result = mwm_ilp.solve(instance)
    start = time.perf_counter()
    proof = mwm_ilp.certify(instance, wavelengths=result.wavelengths, time_limit=LIMIT)
    proof.write(file)
    making, (replaying, megabytes) = time.perf_counter() - start, replay(path, file)
    steps = proof.document["steps"]
    return [
        f"`{instance.name}`",
        f"{proof.bound} of {result.objective}",
        "a count" if any("count" in step for step in steps) else len(steps),
        f"{file.stat().st_size / 1000:,.0f}",
        *(f"{seconds:.2f}" for seconds in (result.seconds, making)),
        f"{replaying:.1f}",
        f"{megabytes:.0f}",
    ]


def main() -> None:
    """Measure, print the table and rewrite the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="measure these instead, and write no page")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "long-proofs.md")
    options = parser.parse_args()
    search.prepare()
    paths = options.files or [case.source(DATA) for case in cases("wdm", DATA)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.json")
        measure("nsfnet", file)  # keeps imports out of the times
        lines = [measure(path, file) for path in paths]
    times = ["solve, s", "make, s", "replay, s", "replay, MB"]
    text = f"{markdown(['instance', 'bound', 'steps', 'kB', *times], lines)}\n\n{machine()}."
    print(text)
    if not options.files:
        update(options.page, {"certificates": text})


if __name__ == "__main__":
    main()
