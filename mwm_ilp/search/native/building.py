"""Numba turns an entry, with the kernels that it calls, into one object file.

Only the process that compiles imports this module: `build` replaces the kernels in their modules.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cache
from itertools import count
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.core import codegen
from numba.extending import intrinsic

from ...support.files import write_whole
from ..kernels import jit
from ..kernels.calling import Entry, target_machine
from . import vectors

# Kernels allocate nothing, so reference counting (_nrt) is switched off: it would cost more
# than the small functions themselves. In return a kernel cannot return a slice. Sums may be
# reordered, which lets them use SIMD.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "nsz", "contract"},
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
}

# Numba would optimise each kernel, and make machine code for it, again within every caller above
# it. None of that code is ever run: `build` does both once, for the whole entry.
numba.config.OPT = type(numba.config.OPT)(0)  # type: ignore[attr-defined]
codegen.JITCodeLibrary._finalize_specific = lambda *_: None  # type: ignore[method-assign]
codegen.JITCPUCodegen.set_env = lambda *_: None  # type: ignore[method-assign]


def build(entry: Entry, arguments: tuple[Any, ...], symbol: str) -> None:
    """Write the entry's object file, for arguments of these types."""
    _put_numba_in_place()
    function, unpacked = _compiled(entry.python), _unpacker(numba.typeof(arguments))
    words = numba.types.CPointer(numba.int64)
    call: Any = numba.njit(numba.float64(words), **_OPTIONS)(
        lambda given: function(*unpacked(given))
    )
    module = binding.parse_assembly(call.inspect_llvm((words,)))
    outer = module.get_function(call.overloads[words,].fndesc.mangled_name)
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration:
            value.linkage = "internal"
    outer.name, outer.linkage = symbol, "external"
    machine = target_machine()
    tuning = binding.PipelineTuningOptions(speed_level=3)
    tuning.loop_vectorization, tuning.slp_vectorization = True, False
    builder = binding.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    write_whole(entry.file, machine.emit_object(module))


@cache
def _compiled(function: Any) -> Any:
    return numba.njit(**_OPTIONS, forceinline=jit.KERNELS[function])(function)


def _put_numba_in_place() -> None:
    """In every module of kernels, let the name of a kernel stand for its compiled form."""
    for name in {function.__module__ for function in jit.KERNELS}:
        names = vars(sys.modules[name])
        for key, value in names.items():
            if isinstance(value, FunctionType) and value in jit.KERNELS:
                names[key] = _compiled(value)
            elif isinstance(value, FunctionType) and value in _INSTRUCTIONS:
                names[key] = _INSTRUCTIONS[value]


def _unpacker(kind: Any) -> Any:
    """Return the inverse of ``calling._flatten``, for a tuple of this Numba type."""

    def emit(context: Any, builder: Any, _: Any, given: Any) -> Any:
        places = (builder.gep(given[0], [context.get_constant(numba.int64, i)]) for i in count())
        return _value(kind, map(builder.load, places), context, builder)

    return intrinsic(lambda typing, words: (kind(words), emit))


def _value(kind: Any, words: Iterator[Any], context: Any, builder: Any) -> Any:
    if hasattr(kind, "types"):  # a tuple
        members = [_value(member, words, context, builder) for member in kind.types]
        return context.make_tuple(builder, kind, members)
    if not isinstance(kind, numba.types.Array):
        return context.cast(builder, next(words), numba.int64, kind)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape = [next(words) for _ in range(kind.ndim)]
    size = context.get_abi_sizeof(context.get_data_type(kind.dtype))
    strides = [context.get_constant(numba.int64, size)]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(length, strides[0]))
    context.populate_array(
        array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None
    )
    return array._getvalue()


def _popcount(context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    def emit(target: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], target.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), emit


_INSTRUCTIONS: dict[Any, Any] = {
    jit.popcount: intrinsic(_popcount),
    jit.lowest_bit: intrinsic(_lowest_bit),
    jit.signed: np.int64,
    **vectors.INSTRUCTIONS,
}
