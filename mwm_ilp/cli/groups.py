"""Options that several commands share, and that a command receives as one object."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection

Command = Callable[..., None]


def with_group(command: Command, name: str, group: type, without: Collection[str] = ()) -> Command:
    """Turn a command's keyword-only parameter into an option for each field of a dataclass.

    A parameter of the command's own replaces the shared option of the same name.
    """
    own = inspect.signature(command, eval_str=True).parameters
    fields = inspect.signature(group, eval_str=True).parameters
    shared = {key: field for key, field in fields.items() if key not in own and key not in without}

    @functools.wraps(command)
    def wrapper(**values: object) -> None:
        options = group(**{key: values.pop(key) for key in shared})
        command(**{name: options}, **values)

    parameters = [p for key, p in own.items() if key != name]
    parameters += [p.replace(kind=p.KEYWORD_ONLY) for p in shared.values()]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper
