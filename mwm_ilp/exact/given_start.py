"""The warm start that the caller names: an algorithm, a plug-in, a file, a result or a set."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from ..approximation.catalogue import built_ins
from ..core import tree_check
from ..errors import InputError
from ..instance import Instance, Wavelength
from ..result import Result
from ..support.clock import Clock
from ..support.names import Finder

WarmStart: TypeAlias = (
    str | os.PathLike[str] | Callable[..., Any] | Result | Iterable[Wavelength] | None
)

NOT_COVERED = (
    "the warm start {} gives only a set of wavelengths that connects the terminals; "
    "it does not cover the costs, conversions or limits that were asked for"
)


class Start(NamedTuple):
    """Wavelengths that connect the terminals, and where they come from."""

    name: str
    wavelengths: list[Wavelength]


def given_start(start: WarmStart, instance: Instance, clock: Clock, seed: int) -> Start:
    """Run or read a warm start on a feasible instance, and make sure that it is a solution."""
    if isinstance(start, str) and start in built_ins():
        from ..approximation.running import run_algorithm

        return Start(start, run_algorithm(instance, start, clock, seed=seed).wavelengths)
    if callable(start) or (isinstance(start, str) and not os.path.exists(start)):
        from ..approximation import plugins

        if plugin := plugins.find(start):
            reply = plugin.run(instance, seed=seed, should_stop=clock.expired)
            return Start(plugin.name, list(reply.wavelengths))
    if isinstance(start, str | os.PathLike):
        name, wavelengths = os.path.basename(start), _from_file(start, instance)
    elif isinstance(start, Result | Iterable):
        finder = Finder("wavelength", instance.wavelengths)
        listed = start.wavelengths if isinstance(start, Result) else start
        name, wavelengths = "given", [finder.find(w) for w in listed]
    else:
        raise InputError(
            "a warm start is an algorithm's name, a function, a file, a Result or wavelengths, "
            f"not {start!r}"
        )
    if faults := tree_check.set_faults(instance, wavelengths):
        raise InputError(f"the warm start is no solution: {faults[0].message}")
    return Start(name, list(dict.fromkeys(wavelengths)))


def _from_file(path: str | os.PathLike[str], instance: Instance) -> list[Wavelength]:
    from ..reports.answer_files import read_wavelengths

    if not os.path.exists(path):
        raise InputError(
            f"the warm start {os.fspath(path)!r} is neither a file nor one of "
            + ", ".join(["auto", "none", *built_ins(), "file.py:function"])
        )
    return read_wavelengths(path, instance)
