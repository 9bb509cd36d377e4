"""Names that every reader of LP and MPS files accepts, kept as close to the user's as can be."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

_LONGEST_WORD = 22
_SPELLED_OUT = str.maketrans(
    {"ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D", "ı": "i"}
    | {"æ": "ae", "Æ": "Ae", "œ": "oe", "Œ": "Oe", "þ": "th", "Þ": "Th", "ð": "d", "λ": "lambda"}
)


def legal_words(words: Iterable[str], kind: str) -> list[str]:
    """Return different words of ASCII letters, digits and underscores.

    Where nothing of a word is left, ``kind`` and its place in the list stand in.
    """
    return unique(_ascii(word) or f"{kind}{i + 1}" for i, word in enumerate(words))


def unique(names: Iterable[str]) -> list[str]:
    """Number the repeats among names, without regard to case, which some readers ignore."""
    names = list(names)
    taken = {name.lower() for name in names}
    uses: dict[str, int] = {}
    for i, name in enumerate(names):
        key = name.lower()
        if key in uses:
            while f"{key}_{uses[key]}" in taken:
                uses[key] += 1
            names[i] = f"{name}_{uses[key]}"
            taken.add(names[i].lower())
        else:
            uses[key] = 2
    return names


def _ascii(word: str) -> str:
    decomposed = unicodedata.normalize("NFKD", word.translate(_SPELLED_OUT))
    letters = "".join(c for c in decomposed if not unicodedata.combining(c))
    return re.sub("[^A-Za-z0-9]+", "_", letters).strip("_")[:_LONGEST_WORD].rstrip("_")
