"""Measure the size and CPU time of certificates, and rewrite the table in docs/certificates.md."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import mwm_ilp
from mwm_ilp.support.text import markdown

from .pages import DATA, ROOT, machine, update
from .sets import cases


def measure(path: str, folder: Path) -> list[object]:
    """Solve an instance, and time the making and the replay of its certificate."""
    instance = mwm_ilp.read(path)
    result = mwm_ilp.solve(instance)
    start = time.process_time()
    proof = mwm_ilp.certify(instance, wavelengths=result.wavelengths)
    proof.write(file := folder / "proof.json")
    written = time.process_time()
    if mwm_ilp.check_certificate(instance, file) != result.objective:
        sys.exit(f"{path}: the optimum is {result.objective}, but {proof.summary()}")
    seconds = written - start, time.process_time() - written
    sizes = len(proof.document["cuts"]), len(proof.document["steps"])
    kilobytes = f"{file.stat().st_size / 1000:.1f}"
    return [f"`{instance.name}`", proof.bound, *sizes, kilobytes, *(f"{s:.2f}" for s in seconds)]


def main() -> None:
    """Measure, print the table and rewrite the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="measure these instead, and write no page")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "certificates.md")
    options = parser.parse_args()
    backbones = [case.source(DATA) for case in cases("wdm", DATA) if case.is_backbone]
    with tempfile.TemporaryDirectory() as folder:
        measure("nsfnet", Path(folder))  # keeps imports out of the times
        lines = [measure(path, Path(folder)) for path in options.files or backbones]
    headings = ["instance", "optimum", "cuts", "steps", "kB", "make, s", "replay, s"]
    text = f"{markdown(headings, lines)}\n\n{machine()}."
    print(text)
    if not options.files:
        update(options.page, {"certificates": text})


if __name__ == "__main__":
    main()
