"""A stand-in for the compile, which lasts for as long as a test wants.

It notes its pid in the file "compilers" of the cache's home, and waits until "gate" is gone.
"""

import os
import time
from pathlib import Path

from mwm_ilp.search import cache, compiling


def compile_here(_):
    home = Path(os.environ["NUMBA_CACHE_DIR"])
    (cache.folder() / "kernels").mkdir(exist_ok=True)
    (draft := cache.folder() / "kernels" / f"advance.nbc.tmp.{os.getpid()}").touch()
    with open(home / "compilers", "a") as log:
        print(os.getpid(), file=log)
    while (home / "gate").exists():
        time.sleep(0.02)
    draft.unlink()
    cache.mark_filled()


def fail(_):
    raise MemoryError("no room\nfor LLVM")


def first_solve():
    """Get the kernels as a solve does, printing its messages."""
    compiling._compile_here = compile_here
    with compiling.Compiler(lambda text: print(text, flush=True), "compiling") as compiler:
        compiler.wait(lambda: False)
