"""Values as Python prints them, such as ``{'wavelengths': array([1, 2])}``. Nothing is run."""

from __future__ import annotations

import ast
import json
import warnings
from contextlib import suppress
from typing import Any

from ...errors import InputError
from .. import limits
from ..documents import brief

_CONSTANTS = {"True_": True, "False_": False, "nan": None, "true": True, "false": False}
_WRAPPERS = ("array", "set", "frozenset", "int", "uint", "float", "bool", "str")


def parse_python(text: str) -> Any:
    """Return the value in JSON's types: every kind of sequence or set as a list."""
    limits.CELL.check(len(text))
    try:
        if '"' not in text and "\\" not in text and text.count("[") + text.count("{") < 20:
            with suppress(ValueError):
                return json.loads(text.replace("'", '"'))  # the usual case, and far quicker
        with warnings.catch_warnings(action="ignore"):
            return _value(ast.parse(text, mode="eval").body)
    except InputError:
        raise
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read {brief(text)}: it must be numbers, text, lists and dictionaries as "
            "Python prints them"
        ) from None


def _value(node: ast.expr | None) -> Any:
    match node:
        case ast.Constant(value) if value is ...:
            raise InputError("a list is cut short by '...': write the array as a list")
        case ast.Constant(str() | int() | float() | None as value):
            return value
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand)
        case ast.List(items) | ast.Tuple(items) | ast.Set(items):
            return [_value(item) for item in items]
        case ast.Dict(keys, values):
            return {_value(key): _value(item) for key, item in zip(keys, values, strict=True)}
        case ast.Name(name) | ast.Attribute(ast.Name("np"), name) if name in _CONSTANTS:
            return _CONSTANTS[name]
        case ast.Call(ast.Name("range"), arguments):
            numbers = range(*map(_value, arguments))
            limits.RANGE_WIDTH.check(len(numbers[: limits.RANGE_WIDTH.most + 1]))
            return list(numbers)
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("np"), name), arguments) if (
            name.rstrip("0123456789_") in _WRAPPERS
        ):
            return _value(arguments[0]) if arguments else []
    raise ValueError
