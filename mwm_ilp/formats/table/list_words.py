"""What people write in place of a list of channels, and how it is told from a name."""

from __future__ import annotations

import re
from collections.abc import Collection
from numbers import Real

from ...errors import InputError
from ...instance import Wavelength
from ..cells import MISSING
from . import words
from .words import as_word

NO_CHANNEL = MISSING | words.UNKNOWN
CLOSED = words.FULL | words.USED | words.DOWN
SHUT = CLOSED | words.NOTHING - {"none"}
_OPEN = words.ALL_FREE | words.FREE
IN_PLACE_OF_A_LIST = CLOSED | _OPEN | words.NOTHING | words.EVERYTHING | words.UNCLEAR
WORDS = IN_PLACE_OF_A_LIST | NO_CHANNEL
# As names of wavelengths, these are more likely a remark or a flag, or several numbers.
_UNLIKELY = (NO_CHANNEL | words.FULL | words.NOTHING | {"all", "yes", "true", "false"}) - {""}
_NUMBERS = re.compile(r"[0-9.]+(?:[-+:_/ ]+[0-9.]+)+|[(\[][0-9.]+|[0-9.]+[)\]]")
# A remark that changes what the numbers beside it mean.
QUALIFIED = re.compile(
    r"(?=.*[0-9]).*\b(?:except|excl|excluding|but|not|without|ausser|ohne|sauf|excepto|exceto"
    rf"|{'|'.join(sorted(words.USED | words.FREE))})\b.*|[0-9]+ ?(?:channels|slots|%|of [0-9]+)"
    r"|[<>≤≥]=? ?[0-9]+|[0-9]+ ?[?*+]|[0-9-]+ ?(?:and|und|&) ?[0-9-]+|[0-9]+ ?= ?\w+"
    r"|(?:[0-9 ]+ )?\.\.\.(?: [0-9 ]+)?"
)


def is_special(name: str) -> bool:
    """Tell whether a wavelength's name needs quotes in a table, lest it be read as a remark."""
    word = as_word(name)
    return word in WORDS or bool(QUALIFIED.fullmatch(word))


def unlikely_name(names: Collection[Wavelength]) -> Wavelength | None:
    """Return a name that was hardly meant as one, such as ``n/a``, ``1:8`` or a pair of bounds."""
    if all(isinstance(w, tuple) and [isinstance(x, Real) for x in w] == [True] * 2 for w in names):
        return next(iter(names), None)
    texts = (w for w in names if isinstance(w, str))
    return next((w for w in texts if as_word(w) in _UNLIKELY or _NUMBERS.fullmatch(w[:200])), None)


def means_every(cell: str, occupied: bool) -> bool | None:
    """Tell whether a word lists every channel or none; None if it tells nothing."""
    word = as_word(cell)
    if word in words.UNCLEAR:
        raise InputError(
            f"{cell!r} does not say which channels are {'taken' if occupied else 'free'}: list "
            "them, or write none or all"
        )
    if word in CLOSED or word in _OPEN:
        return (word in CLOSED) == occupied
    if word in words.EVERYTHING or word in words.NOTHING | {"-"}:
        return word in words.EVERYTHING
    return None
