"""Run the notebooks and store their outputs: python scripts/run_notebooks.py [NOTEBOOK ...]"""

from __future__ import annotations

import base64
import io
import os
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "examples").glob("*.ipynb"))
COLOURS = 128  # a palette of this size keeps a drawing's look in a fraction of the bytes


def executed(path: Path) -> nbformat.NotebookNode:
    """Run a notebook on this Python in an empty folder, and return it with fresh outputs."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        manager = KernelManager(kernel_name="python3", ip="127.0.0.1")
        manager.kernel_spec.argv[0] = sys.executable
        if os.name == "posix":  # a socket in our own folder opens no port
            manager.transport, manager.ip = "ipc", os.path.join(folder, "kernel")
        client = NotebookClient(notebook, km=manager, timeout=600, startup_timeout=300)
        client.record_timing, client.coalesce_streams = False, True
        client.execute(cwd=folder, cleanup_kc=True)
    return notebook


def renew(path: Path) -> None:
    """Store a notebook's outputs, with small pictures and nothing about this computer."""
    notebook = executed(path)
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output.data["image/png"] = _with_palette(output.data["image/png"])
    nbformat.write(notebook, path)


def _with_palette(encoded: str) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    packed = io.BytesIO()
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(packed, "png", optimize=True)
    return base64.b64encode(packed.getvalue()).decode()


if __name__ == "__main__":
    for chosen in map(Path, sys.argv[1:] or NOTEBOOKS):
        renew(chosen)
        print(f"renewed {chosen.name}")
