"""Names and numbers as text in a cell, there and back."""

from __future__ import annotations

import json
import math
import re
import unicodedata
from collections.abc import Hashable, Iterable
from typing import Any

from ..errors import InputError
from ..support.names import jsonable
from .documents import brief, parse_json

MISSING = frozenset({"", "-", "–", "—", "?", "na", "n/a", "nan", "null", "none", "\\n"})
UNCALCULATED = "#UNCALCULATED!"

_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,300})(?:\.[0-9]{1,30})?(?:e[+-][0-9]{2,3})?")
_SPREADSHEET_ERROR = re.compile(r"#(?:REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|#+)")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00\u200b\u200e\u200f\u2060\ufeff\xad]")
_GROUPED_ONCE = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    ",": re.compile(r"-?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
    ".": re.compile(r"-?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?"),
}


def escape(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unescape(text: str) -> str:
    """Undo `escape`."""
    return text[1:] if text[:1] == "'" and escape(text[1:]) == text else text


def tidy(text: str) -> str:
    """Drop what cannot be seen: stray spaces, invisible marks, the way accents are stored."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def folded(text: str) -> str:
    """Return what is left of a name without letter case and character width."""
    return unicodedata.normalize("NFKC", text).casefold()


def as_name(value: Any) -> Hashable:
    """Check a parsed value that names a node or a wavelength. A list becomes a tuple."""
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, str) and (value.isascii() or not re.search("[\ud800-\udfff]", value)):
        return value
    if isinstance(value, list):
        return tuple(map(as_name, value))
    raise InputError(f"{brief(value)} cannot be a name: use text or a number")


def as_tuples(value: Any) -> Any:
    """Return a name that JSON has stored, with each list as the tuple that it was."""
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def literal(text: str) -> Hashable | None:
    """Return the name in JSON's notation, ``"4"`` or ``[0, 1]``, or None for other text."""
    if len(text) > 1 and text[0] + text[-1] in ('""', "[]"):
        try:
            return as_name(parse_json(text))
        except InputError:
            return None
    return None


def parse_name(cell: str) -> Hashable:
    """Read a node's id. ``4`` and ``4.0`` are the number; ``007``, ``1.10`` and ``NA`` are text.

    A cell that holds a JSON string or list is taken exactly, which is how any name can be written.
    """
    text = unescape(cell.strip())
    if (exact := literal(text)) is not None:
        return exact
    text = tidy(text)
    refuse_spreadsheet_error(text)
    if _NUMBER.fullmatch(text):
        whole, _, fraction = text.partition(".")
        if "e" not in text and not fraction.strip("0"):
            return int(whole)
        if repr(float(text)) == text:
            return float(text)
    return text


def refuse_spreadsheet_error(text: str) -> None:
    """Raise for what a failed formula leaves in a cell."""
    if text[:1] == "#" and _SPREADSHEET_ERROR.fullmatch(text):
        raise InputError(f"the cell holds the spreadsheet error {text}")
    if text == UNCALCULATED:
        raise InputError("the formula has no stored value: open the workbook and save it again")


def exactly(name: Hashable) -> str:
    """Write a name so that `literal` returns it, in characters that any file can hold."""
    text = json.dumps(jsonable(name), ensure_ascii=False)
    return text if text.isprintable() else json.dumps(jsonable(name))


def parse_number(value: Any, what: str, decimal: str = ".") -> float | None:
    """Read a quantity, or None where it is marked as missing.

    ``decimal`` is the decimal mark to assume where the text allows both, as in ``1,200``.
    """
    if isinstance(value, str):
        text = re.sub(r"[\s']", "", unicodedata.normalize("NFKC", tidy(value))).replace("−", "-")
        if text.lower() in MISSING:
            return None
        refuse_spreadsheet_error(text)
        for mark in (decimal, "." if decimal == "," else ","):
            group = "." if mark == "," else ","
            if _GROUPED[mark].fullmatch(text):
                text = text.replace(group, "")
                break
            if group not in text:
                break
        text = text.replace(",", ".")
        if re.fullmatch(r"[+-]?[0-9]{1,18}", text):
            return int(text)
        if re.fullmatch(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?", text):
            value = float(text)
    if value is None or (type(value) in (int, float) and abs(value) < 1e300):
        return value
    raise InputError(f"{what} must be a number, not {brief(value)}")


def decimal_mark(numbers: Iterable[str], separator: str | None) -> tuple[str, str | None]:
    """Tell whether ``1,200`` is 1200 or 1.2: by a number such as ``1,5``, or else by the separator.

    Return the decimal mark and, if it is a guess, the first number that depends on it.
    """
    marked = [text for text in numbers if "." in text or "," in text]
    shown = {_mark_in(text) for text in marked if not _GROUPED_ONCE.fullmatch(text)}
    if len(shown) == 1:
        return shown.pop(), None
    decimal = "," if separator == ";" else "."
    doubtful = filter(_GROUPED_ONCE.fullmatch, marked)
    # A program that writes 1.125 between commas or into a workbook means no thousands.
    return decimal, next((text for text in doubtful if shown or "," in text + decimal), None)


def _mark_in(number: str) -> str:
    """The last mark is the decimal one, unless it stands twice."""
    last = max(".,", key=number.rfind)
    return last if number.count(last) == 1 else {".": ",", ",": "."}[last]


def parse_length(value: Any, decimal: str = ".") -> float | None:
    """Read a link's length, or None where it is missing."""
    length = parse_number(value, "a length", decimal)
    if length is not None and length < 0:
        raise InputError(f"a length cannot be negative, as {length} is")
    return length


def parse_count(text: str, what: str) -> int:
    """Read a whole number that is not negative, written as ``4`` or ``4.0``."""
    if not (match := re.fullmatch(r"\+?([0-9]{1,18})(?:\.0*)?", text)):
        raise InputError(f"{what} must be a whole number, not {brief(text)}")
    return int(match[1])


def parse_position(x: Any, y: Any) -> tuple[float, float] | None:
    """Read coordinates. They only serve pictures, so faulty ones count as none."""
    try:
        a, b = (parse_number(v.replace(",", ".") if type(v) is str else v, "") for v in (x, y))
    except InputError:
        return None
    return None if a is None or b is None else (float(a), float(b))
