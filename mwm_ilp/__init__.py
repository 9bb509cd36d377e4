"""Exact minimum-wavelength multicast trees in WDM optical networks.

The names in ``__all__`` are the public interface; every submodule is internal. They load on
first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .approximation import approximate
    from .certificate import certify, check_certificate
    from .description import describe
    from .drawing import draw
    from .errors import InputError, MwmError, SolverError
    from .formats import read, write
    from .generators import generate
    from .instance import Instance
    from .result import Result
    from .solving import solve
    from .study import compare
    from .teaching import explain, export
    from .verification import verify

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Instance",
    "MwmError",
    "Result",
    "SolverError",
    "approximate",
    "certify",
    "check_certificate",
    "compare",
    "describe",
    "draw",
    "explain",
    "export",
    "generate",
    "read",
    "solve",
    "verify",
    "write",
]

_HOMES = {
    "InputError": "errors",
    "Instance": "instance",
    "MwmError": "errors",
    "Result": "result",
    "SolverError": "errors",
    "approximate": "approximation",
    "certify": "certificate",
    "check_certificate": "certificate",
    "compare": "study",
    "describe": "description",
    "draw": "drawing",
    "explain": "teaching",
    "export": "teaching",
    "generate": "generators",
    "read": "formats",
    "solve": "solving",
    "verify": "verification",
    "write": "formats",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    except ImportError as error:
        from .shadowing import shadowing_error

        if shadowed := shadowing_error():
            raise shadowed from error
        raise


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
