"""Lists of wavelengths as people type them: ``1-8, 12``, ``193,1; 193,2``, ``red | blue``."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from ..errors import InputError
from ..instance import Wavelength
from . import limits
from .cells import literal, refuse_spreadsheet_error, tidy, unescape
from .documents import brief

CLOSED = frozenset({"", "-", "–", "—", "none", "[]", "{}", "()", "set()"})

_ITEM = re.compile(r"""[ \t]*+("(?:[^"\\]|\\.)*+"|'[^']*+')[ \t]*+(?=[,;|\n]|$)|([^,;|\n]+)""")
_INTEGERS = re.compile(r"(?:(?:0|[1-9][0-9]{0,17})(?:[,;] ?|\Z))++")
_NUMBER = re.compile(
    r"([+-]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-][0-9]{1,2})?) ?(THz|GHz|nm)?", re.I
)
_DASH = r" ?(?:[-‐‑‒–—−~]|\.\.\.?|…| to ) ?"
_RANGE = re.compile(
    rf"([^\W\d]{{0,10}} ?)([0-9]{{1,18}})(?:\.0+)?{_DASH}(\1)?([0-9]{{1,18}})(?:\.0+)?", re.I
)
_FREQUENCY_RANGE = re.compile(
    rf"[0-9]+(?:\.[0-9]+)?{_DASH}[0-9]+(?:\.[0-9]+)? ?(?:THz|GHz|nm)?", re.I
)
CHANNEL_PREFIX = r"(?:ch|chan|channel|c|λ|lambda|w|wl|wavelength|slot)"
_MONTH = (
    r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|janv|févr|avr|août|déc)\.?"
)
_DATE = re.compile(
    rf"[0-9]{{1,2}}[-./ ]+{_MONTH}(?:[-./ ]+[0-9]{{2,4}})?|{_MONTH}[-./ ]+[0-9]{{1,4}}"
    r"|[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{1,4}(?:[ T][0-9:]+(?: ?[AP]M)?)?"
    r"|[0-9]{1,2}(?:/[0-9]{1,2}|(?::[0-9]{2}){1,2})|[0-9]{1,2}月[0-9]{1,2}日",
    re.I,
)
_DECIMAL_COMMA = re.compile(r"(?<![0-9.,])([0-9]{1,6}),([0-9]{1,9})(?![0-9.]|,[0-9])")
# How Python, NumPy and R print a collection, and how NumPy prints a number within one.
_WRAPPED = re.compile(r"(?:(?:np\.)?array|(?:frozen)?set|c)\((.+?)(?:, *dtype=\w+)?\)", re.S)
_SCALAR = re.compile(r"\bnp\.(?:u?int|float)[0-9]+\(([0-9.e+-]{1,30})\)")
_PYTHON_RANGE = re.compile(r"range\(([0-9]{1,9}), ?([0-9]{1,9})\)")
_WIDE_COMMA = re.compile("(?<=[0-9０-９])[，、；]")


def is_optical(number: float) -> bool:
    """Tell whether a number could be a fibre's frequency in THz or GHz, or wavelength in nm."""
    return 178 <= number <= 240 or 1250 <= number <= 1680 or 178_000 <= number <= 240_000


def date_error(text: str) -> InputError:
    """Return the error for a range that has become a date."""
    return InputError(
        f"{brief(text)} looks like a date or time: a spreadsheet may have made it of a range "
        "such as 1-8. Format the column as text and type the range again (or, if it is a label, "
        "put it in double quotes)"
    )


@dataclass
class ListParser:
    """Reads the cells of one column, and remembers what it met.

    Attributes
    ----------
    decimal_comma
        ``193,1`` is one number; see `uses_decimal_comma`.
    quoted
        The labels that stood in quotes, and so mean exactly what they say.
    """

    decimal_comma: bool = False
    quoted: set[Hashable] = field(default_factory=set)
    has_ranges: bool = False
    _unit: str = ""
    _items: dict[str, tuple[Wavelength, ...]] = field(default_factory=dict)
    _expanded: int = 0

    def parse(self, cell: str) -> tuple[Wavelength, ...]:
        """Return the wavelengths of a cell, each once."""
        limits.CELL.check(len(cell))
        text = _as_plain_list(unescape(cell.strip()))
        if isinstance(exact := literal(text), tuple):
            self.quoted.update(exact)
            return tuple(dict.fromkeys(exact))
        if self.decimal_comma and '"' not in text:
            text = _DECIMAL_COMMA.sub(r"\1.\2", text)
        if _INTEGERS.fullmatch(text):
            return tuple(dict.fromkeys(map(int, text.replace(";", ",").rstrip(", ").split(","))))
        if text.lower() in CLOSED:
            return ()
        if text[0] + text[-1] in ("[]", "{}", "()"):
            text = text[1:-1]
        found: dict[Wavelength, None] = {}
        for match in _ITEM.finditer(text):
            if match[0] not in self._items:
                items = self._items[match[0]] = tuple(self._item(match[1], match[2]))
                self._expanded += len(items)
                limits.OFFERS.check(self._expanded)
            found.update(dict.fromkeys(self._items[match[0]]))
            limits.WAVELENGTHS.check(len(found))
        return tuple(found)

    def _item(self, quoted: str | None, plain: str | None) -> Iterator[Wavelength]:
        if quoted:
            name = quoted[1:-1] if quoted[0] == "'" else literal(quoted)
            if name is None:
                raise InputError(f"cannot read the quoted label {brief(quoted)}")
            self.quoted.add(name)
            yield name
            return
        text = tidy(plain or "")
        refuse_spreadsheet_error(text)
        if _DATE.fullmatch(text):
            raise date_error(text)
        if (numbers := self._numbers(text)) is not None:
            yield from numbers
        elif " " in text and _is_spaced_list(text):
            for word in re.sub(r" ?([-–]) ", r"\1", text).split():
                yield from self._item(None, word)
        elif text:
            yield text

    def _numbers(self, text: str) -> Iterable[Wavelength] | None:
        """Read a number or a range; None if the text is neither."""
        if not text.isascii():
            text = re.sub("[０-９．－]+", lambda m: unicodedata.normalize("NFKC", m[0]), text)
        if number := _NUMBER.fullmatch(text):
            return [self._number(number[1], (number[2] or "").lower())]
        if span := _RANGE.fullmatch(text):
            prefix, first, repeated, last = span.groups()
            if prefix and not repeated and not re.fullmatch(CHANNEL_PREFIX, prefix.strip(), re.I):
                return None
            self.has_ranges = True
            return _expand(prefix, first, last)
        if _FREQUENCY_RANGE.fullmatch(text):
            raise InputError(f"the range {text!r} has no known step: list each frequency")
        if re.fullmatch(r"[0-9]+(?: ?[-–] ?[0-9]*)+", text):
            raise InputError(f"{brief(text)} is no range: write one as in 1-8")
        return None

    def _number(self, text: str, unit: str) -> Wavelength:
        if unit and self._unit not in ("", unit):
            raise InputError(f"the units {self._unit} and {unit} are mixed: use one throughout")
        self._unit = unit or self._unit
        if re.fullmatch("0[0-9]+", text):
            return text
        return int(text) if text.lstrip("+-").isdigit() else float(text)


def _as_plain_list(text: str) -> str:
    """Rewrite ``array([3, 4])``, ``[np.int64(3)]``, ``range(3, 5)`` or ``3，4`` as our list."""
    if '"' in text or (text.isascii() and "(" not in text):
        return text
    if span := _PYTHON_RANGE.fullmatch(text):
        first, last = int(span[1]), int(span[2]) - 1
        return f"{first}-{last}" if first <= last else ""
    if (wrapped := _WRAPPED.fullmatch(text)) and not re.search("[()]", wrapped[1]):
        text = wrapped[1]
    return _WIDE_COMMA.sub(", ", _SCALAR.sub(r"\1", text))


def _expand(prefix: str, first: str, last: str) -> Iterable[Wavelength]:
    numbers = range(int(first), int(last) + 1)
    if not numbers:
        raise InputError(f"the range {first}-{last} runs backwards")
    if len(numbers) > limits.RANGE_WIDTH.most:
        raise InputError(
            f"the range {first}-{last} is too wide: "
            f"the limit is {limits.RANGE_WIDTH.most:,} channels"
        )
    width = len(first) if first[0] == "0" else 0
    return (f"{prefix}{number:0{width}}" for number in numbers) if prefix else numbers


def _is_spaced_list(text: str) -> bool:
    """Spaces separate ``1 2 5-8`` and ``ch1 ch2``, but not ``Circle Line`` or ``Bus 12``."""
    words = [word for word in text.split() if word not in ("-", "–")]
    stems = {re.sub(r"[0-9].*", "#", word.lower()) for word in words}
    return len(words) > 1 and len(stems) == 1 and stems.pop().endswith("#")


def uses_decimal_comma(cells: Iterable[str]) -> bool:
    """Decide for a whole column whether ``193,1`` is a frequency or the channels 193 and 1.

    It is a frequency if every number in the column then is one, and a list if the column has
    other lists that leave no doubt. Anything between is an error.
    """
    doubtful = None
    plain_lists = other_numbers = False
    for cell in cells:
        limits.CELL.check(len(cell))
        if '"' in cell or cell.startswith("["):
            continue
        for run in re.findall(r"[0-9]++(?:[.,][0-9]++)*+", cell):
            parts = run[:200].split(",")
            if len(parts) == 1 or "." in run:
                other_numbers |= not is_optical(float(parts[0].partition(".")[0]))
            elif len(parts) == 2 and _could_be_decimal(*parts):
                doubtful = doubtful or run
            elif len(parts) % 2 == 0 and all(map(_could_be_decimal, parts[::2], parts[1::2])):
                doubtful, other_numbers = run, True
            else:
                plain_lists = True
    if doubtful is None or plain_lists:
        return False
    if other_numbers and not doubtful.endswith(",0"):
        raise InputError(
            f"{brief(doubtful)} may hold a decimal comma or be a list: write a number as 193.1, "
            "and a list with a space after each comma"
        )
    return True


def _could_be_decimal(whole: str, fraction: str) -> bool:
    if not whole or not fraction:
        return False
    if not fraction.strip("0"):
        return int(whole) > 0
    # 193,194 is two channels: no grid has such a frequency.
    next_channel = fraction[0] != "0" and int(fraction) > int(whole) and int(fraction) % 25
    return is_optical(int(whole)) and not next_channel


def parse_list(text: str) -> tuple[Wavelength, ...]:
    """Read one list that stands alone."""
    return ListParser(uses_decimal_comma([text])).parse(text)
