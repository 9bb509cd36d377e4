"""Exact minimum-wavelength multicast trees in WDM optical networks.

The names in ``__all__`` are the public interface; every submodule is internal. They load on
first use, so that importing the package costs nothing.

Many functions share these parameters.

Parameters
----------
network
    An `Instance`, a networkx graph with the edge attribute ``wavelengths``, or a pandas DataFrame
    that holds a link table. To use a file, `read` it first.
terminals
    The nodes to connect, by id or by name, or ``"all"``. By default they are the network's own.
seed
    The seed of every random choice, from 0 to 2³¹ − 1.
threads
    How many threads an exact solve may use. None means 2, or 1 on a single core.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .approximation.running import approximate
    from .certificate import certify, check_certificate
    from .checking.verification import verify
    from .errors import InputError, MwmError, SolverError
    from .exact.solving import solve
    from .exact.tradeoff import tradeoff
    from .formats.reading import read
    from .formats.writing import write
    from .generators import generate
    from .instance import Instance, Link
    from .reports.description import describe
    from .result import Result
    from .study import compare
    from .teaching.draw import draw
    from .teaching.lessons import explain
    from .teaching.model_files import export

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Instance",
    "Link",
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
    "tradeoff",
    "verify",
    "write",
]

_HOMES = {
    "InputError": "errors",
    "Instance": "instance",
    "Link": "instance",
    "MwmError": "errors",
    "Result": "result",
    "SolverError": "errors",
    "approximate": "approximation.running",
    "certify": "certificate",
    "check_certificate": "certificate",
    "compare": "study",
    "describe": "reports.description",
    "draw": "teaching.draw",
    "explain": "teaching.lessons",
    "export": "teaching.model_files",
    "generate": "generators",
    "read": "formats.reading",
    "solve": "exact.solving",
    "tradeoff": "exact.tradeoff",
    "verify": "checking.verification",
    "write": "formats.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
