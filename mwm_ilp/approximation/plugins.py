"""A user's own algorithm: finding it by name, calling it, and checking what it returns.

A plug-in is a callable, or is named ``file.py:function`` or ``module:function``, followed by any
number of ``:option=value``. `find` reads such a name, and `PlugIn.run` gives a checked answer.
"""

from __future__ import annotations

import copy
import functools
import inspect
import math
import os
import random
import re
import reprlib
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import networkx as nx

from ..core.grading import faults_of
from ..core.stated_answer import is_hashable, links_or_set
from ..core.tree_check import TreeLink
from ..errors import InputError
from ..instance import Instance, Wavelength
from ..support.option_text import read_options
from ..support.text import joined
from ..support.user_code import SourceFunction, describe_failure
from .catalogue import built_ins

_IN_FILE = re.compile(r"(.*?\.py):(\w+)(?::(.*))?", re.IGNORECASE | re.DOTALL)
_IN_MODULE = re.compile(r"(\w+(?:\.\w+)*):(\w+)(?::(.*))?", re.DOTALL)
_MOST_FAULTS = 3
_EXPECTED = "wavelengths, (node, node, wavelength) links or a networkx tree"


@dataclass(frozen=True)
class Reply:
    """What an algorithm returned, checked against the instance.

    Attributes
    ----------
    wavelengths
        Those that it uses, each once, redundant ones included.
    links
        Its tree as (node, node, wavelength), or None if it returned only wavelengths.
    fault
        Why the answer is no solution; empty if it is one.
    guarantee
        Pairs (a, b), each its own unchecked promise of at most a + b · opt wavelengths.
    """

    wavelengths: tuple[Wavelength, ...] = ()
    links: tuple[TreeLink, ...] | None = None
    fault: str = ""
    guarantee: Sequence[Sequence[float]] = ()
    seconds: float = 0.0
    changed_graph: bool = False


@dataclass(frozen=True)
class PlugIn:
    """A user's function, its name for people, and the keywords to call it with."""

    name: str
    code: SourceFunction | Callable[..., Any]
    options: Mapping[str, Any] = field(default_factory=dict)

    def run(
        self, instance: Instance, *, seed: int = 0, should_stop: Callable[[], bool] | None = None
    ) -> Reply:
        """Call it in this process, where nothing can stop it unless it heeds ``should_stop``.

        Raises
        ------
        InputError
            If it cannot be imported or called, raises or exits, or returns no solution.
        """
        code = self.code
        loading = code.loaded() if isinstance(code, SourceFunction) else nullcontext(code)
        try:
            with _seeded_for_a_while(seed), loading as function:
                reply = call(function, instance, self.options, seed=seed, should_stop=should_stop)
        except (Exception, SystemExit) as error:
            raise InputError(f"{self.name}: {describe_failure(error)}") from error
        if reply.fault:
            raise InputError(f"{self.name} gave no solution: {reply.fault}")
        return reply


def find(choice: object) -> PlugIn | None:
    """Return the plug-in that is meant, or None if the choice names none. No code of it is run.

    The name of an algorithm of ours is never taken for a module, as in ``li:cleanup``.

    Raises
    ------
    InputError
        If it names a Python file that cannot be read, or lacks the function.
    """
    if callable(choice):
        return PlugIn(name_of(choice), choice)
    if not isinstance(choice, str):
        return None
    code = None
    if match := _IN_FILE.fullmatch(choice):
        code = SourceFunction.read(match[1], match[2])
    elif re.search(r"\.py(:|$)", choice.partition("=")[0], re.IGNORECASE):
        raise InputError(f"{choice}: name the function too, as in file.py:function")
    elif (match := _IN_MODULE.fullmatch(choice)) and match[1].lower() not in built_ins():
        code = SourceFunction.find(match[1], match[2])
    return PlugIn(name_of(choice), code, read_options(match[3] or "")) if match and code else None


def file_of(choice: str) -> str | None:
    """Return the file that ``file.py:function`` names."""
    return match[1] if (match := _IN_FILE.fullmatch(choice)) else None


def name_of(choice: str | Callable[..., Any]) -> str:
    """Return what to call an algorithm: as it was typed, less the folders of its file."""
    while isinstance(choice, functools.partial):
        choice = choice.func
    if not isinstance(choice, str):
        return getattr(choice, "__name__", type(choice).__name__)
    file = file_of(choice) or ""
    return os.path.basename(file) + choice[len(file) :]


def call(
    function: Callable[..., Any],
    instance: Instance,
    options: Mapping[str, Any],
    *,
    seed: int,
    should_stop: Callable[[], bool] | None = None,
) -> Reply:
    """Time a function on a graph of its own, and check its answer. Its errors pass through."""
    graph = instance.to_graph()
    offered = {"seed": seed, "should_stop": should_stop or (lambda: False)}
    bound = _bind(function, graph, list(instance.terminals), copy.deepcopy(options), offered)
    seed_globals(seed)
    start = time.perf_counter()
    answer = bound()
    found = getattr(answer, "tree", answer)
    if isinstance(found, Iterator):  # a generator does its work only now
        found = list(found)
    seconds = time.perf_counter() - start
    reply = check_answer(instance, found)
    guarantee = () if reply.fault else _guarantee(function, options, answer, instance)
    try:
        changed = not nx.utils.graphs_equal(graph, instance.to_graph())
    except (TypeError, ValueError):  # it holds an array, which has no plain equality
        changed = True
    return replace(reply, seconds=seconds, guarantee=guarantee, changed_graph=changed)


def seed_globals(seed: int) -> None:
    """Make a run independent of what its process ran before."""
    random.seed(seed)
    if "numpy" in sys.modules:
        sys.modules["numpy"].random.seed(seed % 2**32)


@contextmanager
def _seeded_for_a_while(seed: int) -> Iterator[None]:
    import numpy as np

    plain, numeric = random.getstate(), np.random.get_state()
    seed_globals(seed)
    try:
        yield
    finally:
        random.setstate(plain)
        np.random.set_state(numeric)


def _bind(
    function: Callable[..., Any],
    graph: nx.Graph,
    terminals: list[Any],
    options: Mapping[str, Any],
    offered: Mapping[str, Any],
) -> Callable[[], Any]:
    """Pass the options, the terminals if it takes them, and what it asks for of ``offered``."""
    try:
        signature = inspect.signature(function)
    except ValueError:
        return functools.partial(function, graph, terminals, **options)
    own = signature.parameters
    unknown = [option for option in options if option not in own]
    if unknown and not any(p.kind == p.VAR_KEYWORD for p in own.values()):
        raise InputError(f"it has no option {unknown[0]!r}, but takes {signature}")
    asked = own.keys() - getattr(function, "keywords", ())
    keywords = {name: value for name, value in offered.items() if name in asked} | dict(options)
    for more, named in (((terminals,), {}), ((), {"terminals": terminals}), ((), {})):
        with suppress(TypeError):
            signature.bind(graph, *more, **named, **keywords)
            return functools.partial(function, graph, *more, **named, **keywords)
    raise InputError(f"it is called as function(graph, terminals), but takes {signature}")


def _guarantee(
    function: Callable[..., Any], options: Mapping[str, Any], answer: Any, instance: Instance
) -> Sequence[Sequence[float]]:
    promised = getattr(function, "guarantee", None)
    if callable(promised):
        promised = _bind(promised, instance.to_graph(), list(instance.terminals), {}, options)()
    if promised is None:
        return getattr(getattr(answer, "guarantee", None), "terms", ())
    if not (isinstance(promised, Real) and math.isfinite(promised)):
        raise InputError(f"its guarantee must be a ratio such as 2.0, not {promised!r}")
    return [(0, float(promised))]


def check_answer(instance: Instance, answer: Any) -> Reply:
    """Grade wavelengths, links or a networkx tree, which must use the instance's exact names."""
    known = set(instance.wavelengths)
    stated = links_or_set(answer, lambda item: is_hashable(item) and item in known)
    if stated is None:
        return Reply(fault=f"returned {reprlib.repr(answer)}, not {_EXPECTED}")
    if stated.links:
        if fault := next(_misshapen(stated.links), ""):
            return Reply(fault=fault)
        stated = replace(stated, links=[(*link, None)[:3] for link in stated.links])
    if faults := faults_of(instance, stated, {}):
        return Reply(fault=joined((fault.message for fault in faults), _MOST_FAULTS, "; "))
    # By the instance's own names: NumPy's 7 is equal to 7, but is no JSON.
    used, node = stated.paid, {v: v for v in instance.nodes}
    own = {w: w for w in instance.wavelengths if w in used}
    if stated.links is None:
        return Reply(tuple(own))
    return Reply(tuple(own), tuple((node[u], node[v], own[w]) for u, v, w in stated.links))


def _misshapen(links: Sequence[Any]) -> Iterator[str]:
    """Say what cannot be read as a link. One that lacks its wavelength is left to the grader."""
    for link in links:
        is_sized = isinstance(link, tuple | list) and len(link) in (2, 3)
        if not (is_sized and is_hashable(tuple(link[:2]))):
            yield f"returned {reprlib.repr(link)} among what should be {_EXPECTED}"
        elif not is_hashable(w := link[-1]):
            yield f"link {link[0]!r} - {link[1]!r} has {reprlib.repr(w)}, not one wavelength"
