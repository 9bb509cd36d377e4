"""Options that are typed after an algorithm's name, as in ``li:ties=worst:cleanup``."""

from __future__ import annotations

import ast
import re
from contextlib import suppress
from typing import Any

from ..errors import InputError

_NEXT_OPTION = re.compile(r":(?=\s*[^\W\d][\w-]*\s*(?:[=:]|$))")
_WORDS = {"": True, "true": True, "false": False, "none": None}


def read_options(text: str) -> dict[str, Any]:
    """Read ``option=value:option=value``. A value is a literal or text, and true if left out."""
    options: dict[str, Any] = {}
    for setting in _split(text, _NEXT_OPTION) if text else ():
        key, _, value = (part.strip() for part in setting.partition("="))
        key = key.replace("-", "_")
        if not key.isidentifier():
            raise InputError(f"write an option as name=value, not as {setting!r}")
        if key in options:
            raise InputError(f"the option {key!r} is given twice in {text!r}")
        options[key] = _WORDS.get(value.lower(), value)
        with suppress(ValueError, SyntaxError, TypeError):
            options[key] = ast.literal_eval(value)
    return options


def split_list(text: str) -> list[str]:
    """Split a list of algorithms at the commas that are not inside an option's value."""
    return [name.strip() for name in _split(text, re.compile(","))]


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split where no bracket or quotation is open."""
    masked = text
    while enclosed := re.search(r"""(?<!\w)('[^']*'|"[^"]*")|[(\[{][^()\[\]{}]*[)\]}]""", masked):
        masked = masked[: enclosed.start()] + "#" * len(enclosed[0]) + masked[enclosed.end() :]
    cuts = [match.start() for match in separator.finditer(masked)]
    return [text[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(text)], strict=True)]
