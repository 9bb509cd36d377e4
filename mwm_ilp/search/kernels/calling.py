"""Calling a kernel's machine code, with no need for Numba.

To import Numba and have it load its own cache takes about a second. Kernels allocate nothing and
call no library, so their object code stands alone: LLVM links it in a few milliseconds, and ctypes
calls it. The arguments go over as one list of words, with an array as its address and its shape.
"""

from __future__ import annotations

import ctypes
import hashlib
import struct
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from ...errors import SolverError
from .. import cache as storage

# Numba's own convention: the result, a place for an exception, our words; 0 means success.
_PROTOTYPE = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_void_p), ctypes.c_char_p
)
_loading = threading.Lock()


class Entry:
    """A kernel that Python calls, with integers, arrays and named tuples of those.

    Attributes
    ----------
    python
        The function itself, which is some hundred times slower. It runs until the kernels are
        compiled, but only the hub graph's kernels and branch-and-cut are written for that.
    build
        In the process that compiles: what makes the object file that a first call lacks.
    """

    build: ClassVar[Callable[[Entry, tuple[Any, ...], str], None] | None] = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self.python = function
        self.name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self._returns = float if function.__annotations__["return"] == "float" else int
        self._loaded: dict[str, Any] = {}

    @property
    def file(self) -> Path:
        return storage.folder() / f"{self.name}.o"

    def __call__(self, *arguments: Any) -> Any:
        return self.bound()(*arguments)

    def bound(self, *first: Any) -> Callable[..., Any]:
        """Return the kernel with its first arguments fixed, which saves listing them each time."""
        first_words: list[int] = []
        first_layout = _flatten(first, first_words)

        def call(*rest: Any) -> Any:
            words = first_words.copy()
            layout = first_layout + _flatten(rest, words)
            if not (self._loaded or Entry.build or storage.is_filled()):
                with np.errstate(over="ignore"):  # the random numbers wrap around
                    return self._returns(self.python(*first, *rest))
            code = self._loaded.get(layout) or self._load(layout, first + rest)
            result = ctypes.c_double()
            if code(result, ctypes.c_void_p(), struct.pack(f"{len(words)}q", *words)):
                raise SolverError(f"internal error: the kernel {self.name} failed")
            return self._returns(result.value)

        return call

    def _load(self, layout: str, arguments: tuple[Any, ...]) -> Any:
        # The layout is part of the symbol, so arguments of other types can never reach the code.
        symbol = "mwm_" + hashlib.sha256(f"{self.name} {layout}".encode()).hexdigest()[:16]
        with _loading:
            if layout not in self._loaded:
                if Entry.build is not None and not self.file.exists():
                    Entry.build(self, arguments, symbol)
                self._loaded[layout] = _PROTOTYPE(_link(self.file, symbol))
        return self._loaded[layout]


def _flatten(values: tuple[Any, ...], words: list[int]) -> str:
    """Append the values' words, and return a text that tells their types."""
    layout = []
    for value in values:
        if isinstance(value, np.ndarray):
            if not value.flags.c_contiguous:
                raise SolverError("internal error: a kernel's array must be contiguous")
            words += (value.ctypes.data, *value.shape)
            layout.append(f"{value.dtype.str}*{value.ndim},")
        elif isinstance(value, tuple):
            layout.append(f"({_flatten(value, words)})")
        else:
            words.append(int(value))
            layout.append("int,")
    return "".join(layout)


def _link(file: Path, symbol: str) -> int:
    from llvmlite import binding

    engine = _engine()
    engine.add_object_file(binding.ObjectFileRef.from_data(file.read_bytes()))
    engine.finalize_object()
    if not (address := engine.get_function_address(symbol)):
        raise SolverError(f"internal error: {file} was compiled for other arguments")
    return int(address)


def target_machine() -> Any:
    """Describe this processor to LLVM, as Numba does."""
    from llvmlite import binding

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(
        cpu=binding.get_host_cpu_name(),
        features=binding.get_host_cpu_features().flatten(),
        opt=3,
        reloc=relocation,
        codemodel="jitdefault",
        jit=True,
    )


@cache
def _engine() -> Any:
    from llvmlite import binding

    machine = target_machine()
    return binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
