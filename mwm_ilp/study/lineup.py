"""From the names and callables that a user lists to algorithms that can run."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from ..approximation import plugins
from ..approximation.catalogue import built_ins, unknown_algorithm
from ..errors import InputError
from ..instance import Instance, Link
from ..support.names import Finder
from ..support.option_text import read_options
from ..support.user_code import PickledFunction, SourceFunction
from .algorithms import BuiltIn, UserFunction
from .rows import EXACT
from .task import Algorithm, Entrant

Choice: TypeAlias = str | Callable[..., Any]
Choices: TypeAlias = Choice | Iterable[Choice] | Mapping[str, Choice]

# Every algorithm applies to this, so an error on it is an error in the options.
_TRIAL = Instance.build("abc", [Link("a", "b", (1,)), Link("b", "c", (2,))], ["a", "c"])


def line_up(
    choices: Choices | None, seed: int, seeds: Sequence[int] | None
) -> dict[Entrant, Algorithm]:
    """Return the algorithms, by default all of ours, with ``seed`` or each of ``seeds``."""
    named = _by_name(choices, seed)
    if seeds is None:
        return {Entrant(name): algorithm for name, algorithm in named.items()}
    return {Entrant(name, s): replace(named[name], seed=s) for name in named for s in seeds}


def _by_name(choices: Choices | None, seed: int) -> dict[str, BuiltIn | UserFunction]:
    if choices is None:
        choices = list(built_ins())
    elif isinstance(choices, str) or callable(choices):
        choices = [choices]
    if isinstance(choices, Mapping):
        if EXACT in choices:
            raise InputError(f"the name {EXACT!r} is taken by the exact solver")
        return {str(name): _algorithm(choice, seed) for name, choice in choices.items()}
    taken: dict[str, Choice] = {EXACT: EXACT}
    for choice in choices:
        if choice not in taken.values():
            taken[unused(plugins.name_of(choice), taken)] = choice
    return {name: _algorithm(choice, seed) for name, choice in taken.items() if name != EXACT}


def unused(name: str, taken: Mapping[str, object]) -> str:
    """Return the name, numbered if it is taken."""
    candidates = (f"{name} ({n})" if n > 1 else name for n in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def _algorithm(choice: Choice, seed: int) -> BuiltIn | UserFunction:
    if not (isinstance(choice, str) or callable(choice)):
        raise InputError(f"an algorithm is a name, 'file.py:function' or a callable: {choice!r}")
    plug_in = plugins.find(choice)
    if plug_in is None:
        return _built_in(str(choice), seed)
    if isinstance(plug_in.code, SourceFunction):
        return UserFunction(plug_in.code, plug_in.options, seed)
    return UserFunction(PickledFunction.capture(plug_in.code, plug_in.name), {}, seed)


def _built_in(choice: str, seed: int) -> BuiltIn:
    """Read ``name:option=value:option=value``, and try the options once."""
    typed, _, settings = choice.partition(":")
    try:
        name = str(Finder("algorithm", built_ins()).find(typed))
    except InputError as error:
        raise unknown_algorithm(typed) from error
    function = built_ins()[name]
    options = read_options(settings)
    parameters = inspect.signature(function).parameters.values()
    offered = [p.name for p in parameters if p.kind == p.KEYWORD_ONLY and p.name != "should_stop"]
    for option, value in options.items():
        if option not in offered:
            raise InputError(f"{name} has no option {option!r}; it has {', '.join(offered)}")
        if option == "cleanup" and value not in (True, False):
            raise InputError(f"{choice}: cleanup is true or false, not {value!r}")
    try:
        function(_TRIAL.to_graph(), **options)
    except (TypeError, ValueError) as error:
        raise InputError(f"{choice}: {error}") from error
    return BuiltIn(name, options, seed)
