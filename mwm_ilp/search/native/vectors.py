"""The machine code of ``kernels/lanes.py``. Only the process that compiles imports this module.

LLVM maps a vector of any width to the instructions that the processor has.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from ..kernels import lanes

_VECTOR = ir.VectorType(ir.FloatType(), lanes.LANES)
_INDICES = ir.VectorType(ir.IntType(32), lanes.LANES)


class _LanesType(numba.types.Type):
    """What Numba calls a value of lanes."""


_LANES = _LanesType("lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _operand(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """Return lanes as they are, and a number in every lane."""
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, numba.float32)
    first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INDICES(None))


def _by_lane(emit: Callable[..., Any]) -> Callable[..., Any]:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(signature.args, arguments, strict=True)
        return emit(builder, *(_operand(context, builder, *pair) for pair in pairs))

    return lower


def _line(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    lines = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], numba.int64)
    return builder.gep(builder.bitcast(lines.data, _VECTOR.as_pointer()), [index])


def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_line(context, builder, signature, arguments), align=4, typ=_VECTOR)


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value = _operand(context, builder, signature.args[2], arguments[2])
    builder.store(value, _line(context, builder, signature, arguments), align=4)
    return context.get_dummy_value()


def _if_above(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), then, otherwise)


def _any_above(builder: Any, left: Any, right: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(">", left, right), ir.IntType(lanes.LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


def _across(builder: Any, vector: Any) -> Any:
    kind = ir.FunctionType(ir.FloatType(), [ir.FloatType(), _VECTOR])
    name = f"llvm.vector.reduce.fadd.v{lanes.LANES}f32"
    function = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(function, [ir.FloatType()(-0.0), vector], fastmath=["reassoc"])


def _instruction(result: Any, lower: Callable[..., Any], arity: int) -> Any:
    # Numba reads the number of arguments from the function that types them.
    return intrinsic(
        {
            1: lambda _, a: (result(a), lower),
            2: lambda _, a, b: (result(a, b), lower),
            3: lambda _, a, b, c: (result(a, b, c), lower),
            4: lambda _, a, b, c, d: (result(a, b, c, d), lower),
        }[arity]
    )


INSTRUCTIONS: dict[Any, Any] = {
    function: _instruction(result, lower, function.__code__.co_argcount)
    for function, result, lower in (
        (lanes.load, _LANES, _load),
        (lanes.store, numba.void, _store),
        (lanes.spread, _LANES, _by_lane(lambda _, vector: vector)),
        (lanes.larger, _LANES, _by_lane(lambda code, a, b: _if_above(code, a, b, a, b))),
        (lanes.smaller, _LANES, _by_lane(lambda code, a, b: _if_above(code, b, a, a, b))),
        (lanes.if_above, _LANES, _by_lane(_if_above)),
        (lanes.any_above, numba.boolean, _by_lane(_any_above)),
        (lanes.across, numba.float32, _by_lane(_across)),
    )
}


def _define_arithmetic(name: str, instruction: str) -> None:
    def result(left: Any, right: Any) -> Any:
        return _LANES if _LANES in (left, right) else None

    lower = _by_lane(lambda builder, left, right: getattr(builder, instruction)(left, right))
    for function in (getattr(operator, name), getattr(operator, f"i{name}")):
        type_callable(function)(lambda _: result)
        lower_builtin(function, _LANES, numba.types.Any)(lower)
        lower_builtin(function, numba.types.Number, _LANES)(lower)


for _names in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define_arithmetic(*_names)
