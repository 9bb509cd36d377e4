"""Which column of a link table is which."""

from __future__ import annotations

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ...errors import InputError
from ..cells import folded, tidy
from ..documents import brief
from .rows import Table, header_key

ROLES = ("source", "target", "wavelengths", "occupied", "length")

_NOUN = "(?:node|site|station|airport|city|roadm|vertex|pop|stop|end|endpoint|point|location)"
_STARTS = ("source", "src", "from", "origin", "start", "tail", "von", "u", "a", "i", "1")
_FINISHES = ("target", "destination", "dest", "dst", "to", "sink", "end", "head", "nach")
_PARTNERS = {"u": ("v",), "a": ("b", "z"), "i": ("j",), "1": ("2",)}
_CHANNEL = "(?:wavelength|channel|lambda|λ|frequency|frequencie|freq|slot|wl|ch|spectrum)s?"
_TAIL = "(?:list|id|ids|no|nr|number|numbers|name|index|thz|ghz|nm)?"
_FREE = "(?:free|available|avail|unused|spare|open)"
_TAKEN = "(?:occupied|used|inuse|busy|taken|allocated|assigned|reserved|blocked|unavailable|lit)"
_PATTERNS = {
    "free": (f"{_FREE}{_CHANNEL}{_TAIL}|{_CHANNEL}{_FREE}", _FREE),
    "occupied": (f"{_TAKEN}{_CHANNEL}{_TAIL}|{_CHANNEL}{_TAKEN}", _TAKEN),
    "wavelengths": (
        f"{_CHANNEL}{_TAIL}|wellenlängen?|kanal|kanäle",
        "(?:line|airline|carrier)s?(?:name|code)?",
        "(?:label|colou?r)s?|lineid|airlineid",
    ),
    "length": (
        "(?:link|fib(?:er|re)|span)?(?:length|distance|dist|len|länge)(?:in)?(?:km|m|mi)?|km",
    ),
    "status": ("(?:channel)?(?:status|state)",),
}
_CHANNEL_HEADER = re.compile(
    r"(?:(?:ch|chan|channel|c|λ|lambda|w|wl|wavelength|slot|f)[ _.#-]*)?"
    r"[0-9]{1,9}(?:[.,][0-9]{1,9})? ?(?:THz|GHz|nm)?",
    re.IGNORECASE,
)
_FLAGS = re.compile(
    "(?:is)?(?:active|enabled|directed|bidirectional|protected|up|terminal|weight|cost|capacity"
    "|hops|stops|time|id|key|x|y|node|name|networkname)|"
)

FREE_WORDS = frozenset({"free", "available", "avail", "open", "unused", "idle"})
TAKEN_WORDS = frozenset({"occupied", "used", "in use", "busy", "taken", "reserved", "blocked"})
YES = frozenset({"1", "x", "y", "yes", "true", "t", "ja", "wahr", "✓", "✔", "ok"})
NO = frozenset({"", "0", "-", "–", "n", "no", "false", "nein", "falsch"})
MARKS = FREE_WORDS | TAKEN_WORDS | YES | NO


@dataclass
class Layout:
    """The columns of a link table, by position.

    Wavelengths stand in the column ``listed``, or have one of ``channels`` each, or are absent.

    Attributes
    ----------
    occupied
        What is listed or marked is taken, not free.
    explicit
        The header or the user has said which of the two it is.
    status
        A column that tells for each row whether its wavelengths are free.
    """

    source: int
    target: int
    length: int | None = None
    listed: int | None = None
    channels: list[int] = field(default_factory=list)
    status: int | None = None
    occupied: bool = False
    explicit: bool = False


def parse_columns(columns: Mapping[str, str | int] | str | None) -> dict[str, str]:
    """Read ``source=From,target=To``, or check the same as a mapping."""
    if isinstance(columns, str):
        items = next(csv.reader([" ".join(columns.splitlines())], skipinitialspace=True), [])
        columns = {role: name for role, _, name in (item.partition("=") for item in items)}
    named = {}
    for given, name in (columns or {}).items():
        role = str(given).strip().lower()
        role = "wavelengths" if role in ("wavelength", "free") else role
        if role not in ROLES or name == "":
            raise InputError(
                f"--columns takes ROLE=HEADER, with the roles {', '.join(ROLES)}; not {given!r}"
            )
        named[role] = str(name).strip()
    if "wavelengths" in named and "occupied" in named:
        raise InputError("--columns takes wavelengths or occupied, not both")
    return named


def find_ends(keys: list[str]) -> tuple[int, int] | None:
    """Return the columns of a link's two ends, if the header has a usual pair of names.

    Two of a kind are preferred, so that a column of names is not paired with one of ids.
    """
    column = {key: i for i, key in reversed(list(enumerate(keys)))}
    starts = [(i, *found) for key, i in column.items() if (found := _end_name(key, _STARTS))]
    for i, before, word, after in sorted(starts, key=lambda s: (_STARTS.index(s[2]), s[0])):
        for partner in _PARTNERS.get(word, _FINISHES):
            if (j := column.get(before + partner + after)) is not None:
                return i, j
    firsts = [i for i, _, word, _ in starts if word not in _PARTNERS]
    lasts = [j for key, j in column.items() if _end_name(key, _FINISHES)]
    return (firsts[0], lasts[0]) if len(firsts) == len(lasts) == 1 else None


def _end_name(key: str, words: tuple[str, ...]) -> tuple[str, str, str] | None:
    match = re.fullmatch(f"({_NOUN}?)({'|'.join(words)})({_NOUN}?(?:id|name|code)?)", key)
    return (match[1], match[2], match[3]) if match and key != "1" else None


def is_header(keys: list[str], named: Mapping[str, str]) -> bool:
    """Tell whether a row holds the names of a link's ends."""
    wanted = [header_key(named[role]) for role in ("source", "target") if role in named]
    if not wanted:
        # Stations A and B in a row of data are not a header.
        ends = find_ends(keys)
        return ends is not None and (len(keys[ends[0]]) > 1 or _all_words(keys))
    return sum(map(bool, keys)) > 1 and all(key in keys or key.isdigit() for key in wanted)


def _all_words(keys: list[str]) -> bool:
    return any(_matching(keys, role) for role in _PATTERNS) or {"u", "v"} <= set(keys)


def has_known_names(keys: list[str]) -> bool:
    """Tell whether a row has any of the usual names."""
    named_end = any(_end_name(key, _STARTS[:4] + _FINISHES[:5]) for key in keys if len(key) > 3)
    return named_end or any(_matching([k for k in keys if len(k) > 3], r) for r in _PATTERNS)


def find_layout(table: Table, named: Mapping[str, str]) -> Layout:
    """Give the columns their roles: by the user's word, and else by the usual names."""
    keys = table.keys
    given = {role: _named_columns(table, name) for role, name in named.items()}
    ends = find_ends(keys) or (None, None)
    source, target = (
        given[role][0] if role in given else usual if usual is not None else _lone(keys, words)
        for role, usual, words in zip(ROLES, ends, (_STARTS, _FINISHES), strict=False)
    )
    if source == target:
        raise InputError("source and target are the same column")
    taken = {source, target, *(i for columns in given.values() for i in columns)}
    keys = ["" if i in taken else key for i, key in enumerate(keys)]
    layout = Layout(source, target)
    layout.length = given["length"][0] if "length" in given else _only(table, keys, "length")
    if chosen := given.get("wavelengths") or given.get("occupied"):
        layout.listed, layout.channels = (None, chosen) if chosen[1:] else (chosen[0], [])
        layout.occupied, layout.explicit = "occupied" in given, True
    else:
        _find_wavelengths(table, keys, layout)
    if layout.listed is not None and layout.status is None:
        for i in _matching(keys, "status"):
            if (FREE_WORDS | TAKEN_WORDS) & {cell.lower() for cell in table.column(i)}:
                layout.status, layout.explicit = i, True
    return layout


def _find_wavelengths(table: Table, keys: list[str], layout: Layout) -> None:
    neutral, free, occupied = (_only(table, keys, r) for r in ("wavelengths", "free", "occupied"))
    stated = free if free is not None else occupied
    numbered = [
        i for i, key in enumerate(keys) if key and _CHANNEL_HEADER.fullmatch(table.header[i])
    ]
    if len(numbered) > 1:
        layout.channels = numbered
    elif stated is not None:
        layout.occupied, layout.explicit = free is None, True
        if neutral is not None and _holds_marks(table, stated):
            layout.listed, layout.status = neutral, stated
        else:
            layout.listed = stated
    elif neutral is not None:
        layout.listed = neutral
        if not re.fullmatch(_PATTERNS["wavelengths"][0], keys[neutral]):
            table.notes.append(f"the column {table.header[neutral]!r} was read as the wavelengths")
    else:
        others = [i for i, key in enumerate(keys) if not _FLAGS.fullmatch(key)]
        marked = [i for i in others if i != layout.length and _holds_marks(table, i)]
        ticked = sum(any(table.column(i)) for i in marked)
        layout.channels = marked if ticked > 1 else numbered


def _holds_marks(table: Table, column: int) -> bool:
    return all(as_mark(cell) in MARKS for cell in set(table.column(column)))


@lru_cache(maxsize=256)
def as_mark(cell: str) -> str:
    """Return a cell as it would stand in `MARKS`: in lower case, and 1.0 as 1."""
    return re.sub(r"^([01])(?:[.,]0*)?(?:e[+-]?0+)?$", r"\1", folded(tidy(cell)))


def _matching(keys: list[str], role: str) -> list[int]:
    for pattern in _PATTERNS[role]:
        if found := [i for i, key in enumerate(keys) if re.fullmatch(pattern, key)]:
            return found
    return []


def _only(table: Table, keys: list[str], role: str) -> int | None:
    found = _matching(keys, role)
    if len(found) > 1 and role != "length":
        first, second = (table.header[i] for i in found[:2])
        raise InputError(
            f"both {first!r} and {second!r} could hold the wavelengths: choose with --columns "
            f"{'occupied' if role == 'occupied' else 'wavelengths'}=HEADER (or =NUMBER)"
        )
    return found[0] if found else None


def _lone(keys: list[str], words: tuple[str, ...]) -> int:
    found = [i for i, key in enumerate(keys) if _end_name(key, words)]
    if not found:
        raise InputError("name both ends of a link: --columns source=HEADER,target=HEADER")
    return found[0]


def _named_columns(table: Table, name: str) -> list[int]:
    """Find a header, a column's number from 1, or a span ``first..last`` of either."""
    for header, wanted in ((table.header, name), (table.keys, header_key(name))):
        if wanted and wanted in header and (".." not in name or header is table.header):
            return [header.index(wanted)]
    if re.fullmatch("[0-9]{1,9}", name) and 1 <= int(name) <= len(table.header):
        return [int(name) - 1]
    if name.count("..") == 1:
        first, last = sorted(_named_columns(table, end.strip())[0] for end in name.split(".."))
        return list(range(first, last + 1))
    raise InputError(f"no column is called {name!r}; the header is {brief(table.header)}")
