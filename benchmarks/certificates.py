"""Size and CPU time of certificates: ``python -m benchmarks.certificates FILE...``."""

import sys
import tempfile
import time
from pathlib import Path

import mwm_ilp
from mwm_ilp.support.text import markdown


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


def main(paths: list[str]) -> None:
    """Print a Markdown table."""
    mwm_ilp.certify(mwm_ilp.read("ring"))  # keeps imports out of the times
    headings = ["instance", "optimum", "cuts", "steps", "kB", "make, s", "replay, s"]
    with tempfile.TemporaryDirectory() as folder:
        print(markdown(headings, (measure(path, Path(folder)) for path in paths)))


if __name__ == "__main__":
    main(sys.argv[1:])
