"""A stand-in for the compile, which lasts for as long as a test wants.

It notes its pid in the file "compilers" of the cache's home, and waits until "gate" is gone.
"""

import os
import time
from pathlib import Path

from mwm_ilp.search import cache, compiling


def compile_share(messages):
    if next(messages):
        return
    home = Path(os.environ["NUMBA_CACHE_DIR"])
    (draft := cache.folder() / f".mwm-{os.getpid()}.tmp").touch()
    with open(home / "compilers", "a") as log:
        print(os.getpid(), file=log)
    while (home / "gate").exists():
        time.sleep(0.02)
    draft.unlink()


def fail(_):
    raise MemoryError("no room\nfor LLVM")


def first_solve():
    """Get the kernels as a solve does, printing its messages."""
    compiling._compile_share = compile_share
    with compiling.Compiler(lambda text: print(text, flush=True), "compiling") as compiler:
        compiler.wait(lambda: False)
