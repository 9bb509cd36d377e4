"""Which column of a link table is which."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

from ...errors import InputError
from ..documents import brief
from ..masks import names_occupied
from . import words
from .columns_option import ROLES
from .headers import (
    CHANNEL_HEADER,
    COUPLES,
    FINISHES,
    PARTNERS,
    PATTERNS,
    STARTS,
    end_name,
    has_role,
    lists_channels,
    matching,
    names_labels,
    names_one_channel,
)
from .rows import Row, Table, header_key

_MAIN_ROLES = ("free", "occupied", "wavelengths", "length", "status")
_OTHER_FLAGS = re.compile("(?:is)?terminal|x|y|node|")
_LIKE_FLAGS = re.compile(r"(?i)\[\s*(?:[01]|true|false)|\{.*:|[01]{3,}$|(?:[01][ ,;]+){2}|0[xb]")
_FIBRE_TYPE = re.compile(r"(?i).*(?:g\.?65[2-7]|smf|leaf|nz-?dsf|truewave)")


@dataclass(kw_only=True)
class LinkTable(Table):
    """A table of links, with the positions of the columns that have a role.

    Wavelengths stand in the column ``listed``, or have one of ``channels`` each, or are absent.

    Attributes
    ----------
    named
        What the user has said with ``--columns``, as `parse_columns` returns it.
    occupied
        What is listed or marked is taken, not free.
    explicit
        The header, a status or the user has said which of the two it is.
    roles
        What each column that has been claimed was read as.
    """

    source: int
    target: int
    named: Mapping[str, str]
    listed: int | None = None
    channels: list[int] = field(default_factory=list)
    occupied: bool = False
    explicit: bool = False
    given: dict[str, list[int]] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)

    @property
    def chosen(self) -> bool:
        """The user has named the wavelengths' columns."""
        return bool({"wavelengths", "occupied", "mask"} & set(self.given))

    @property
    def listed_key(self) -> str:
        """The key of the column ``listed``, or a blank if there is none."""
        return "" if self.listed is None else self.keys[self.listed]

    def end_cells(self) -> list[tuple[str, str]]:
        """Return each row's source and target, as they are written."""
        return [(cells[self.source], cells[self.target]) for _, cells in self.rows]

    def open_keys(self) -> list[str]:
        """Return the keys, with a blank for each column that has a role."""
        return ["" if i in self.roles else key for i, key in enumerate(self.keys)]

    def find(self, role: str) -> int | None:
        """Return the column that the user has named for a role, or else the first usual one."""
        return next(iter(self.given.get(role) or matching(self.open_keys(), role)), None)

    def take_rows(self, keys: Sequence[str]) -> list[Row]:
        """Remove the rows that have no ends and fill the first key; return their cells by key."""
        links, taken = [], []
        for (number, cells), *own in zip(self.rows, *map(self.under, keys), strict=True):
            if own[0] and not cells[self.source] and not cells[self.target]:
                taken.append((number, own))
            else:
                links.append((number, cells))
        self.rows = links
        return taken


def find_ends(keys: list[str]) -> tuple[int, int] | None:
    """Return the columns of a link's two ends, if the header has a usual pair of names.

    Two of a kind are preferred, so that a column of names is not paired with one of ids.
    """
    column = {key: i for i, key in reversed(list(enumerate(keys)))}
    starts = [(i, *found) for key, i in column.items() if (found := end_name(key, STARTS))]
    starts.sort(key=lambda start: (STARTS.index(start[2]), start[0]))
    for partners, others in ((COUPLES, ()), (PARTNERS, FINISHES)):
        for i, before, word, after in starts:
            for partner in partners.get(word, others):
                if (j := column.get(before + partner + after)) is not None:
                    return i, j
    firsts = [i for i, _, word, _ in starts if word not in PARTNERS]
    lasts = [j for key, j in column.items() if end_name(key, FINISHES)]
    return (firsts[0], lasts[0]) if len(firsts) == len(lasts) == 1 else None


def is_header(keys: list[str], named: Mapping[str, str]) -> bool:
    """Tell whether a row holds the names of a link's ends."""
    wanted = [header_key(named[role]) for role in ("source", "target") if role in named]
    if not wanted:
        # Stations A and B in a row of data are not a header.
        ends = find_ends(keys)
        return ends is not None and (keys[ends[0]] not in PARTNERS or _all_words(keys))
    return sum(map(bool, keys)) > 1 and all(key in keys or key.isdigit() for key in wanted)


def _all_words(keys: list[str]) -> bool:
    return any(has_role(key, *_MAIN_ROLES) for key in keys) or {"u", "v"} <= set(keys)


def has_known_names(keys: list[str]) -> bool:
    """Tell whether a row has any of the usual names."""
    long = [key for key in keys if len(key) > 3]
    return any(end_name(k, STARTS[:4] + FINISHES[:5]) or has_role(k, *_MAIN_ROLES) for k in long)


def as_link_table(table: Table, named: Mapping[str, str]) -> LinkTable:
    """Find the ends and the wavelengths: by the user's word, and else by the usual names."""
    given = {
        role: _named_columns(table, name)
        for role, name in named.items()
        if not role.startswith("status:") and (role != "unit" or _has_column(table, name))
    }
    roles = {i: role.partition(":")[0] for role, columns in given.items() for i in columns}
    keys = ["" if roles.get(i) == "ignore" else key for i, key in enumerate(table.keys)]
    ends = find_ends(keys) or (None, None)
    source, target = (
        given[role][0] if role in given else usual if usual is not None else _lone(keys, names)
        for role, usual, names in zip(ROLES, ends, (STARTS, FINISHES), strict=False)
    )
    if source == target:
        raise InputError("source and target are the same column")
    content = {part.name: getattr(table, part.name) for part in fields(Table)}
    table = LinkTable(
        **content, source=source, target=target, named=named, given=given, roles=roles
    )
    roles |= {source: "source", target: "target"}
    if chosen := given.get("wavelengths") or given.get("occupied") or given.get("mask"):
        table.listed, table.channels = (None, chosen) if chosen[1:] else (chosen[0], [])
        inverted = "mask" in given and names_occupied(table.header[chosen[0]])
        table.occupied, table.explicit = "occupied" in given or inverted, True
    else:
        _find_wavelengths(table)
    roles |= dict.fromkeys(table.channels, "channel")
    if table.listed is not None:
        roles[table.listed] = "occupied channels" if table.occupied else "wavelengths"
    return table


def find_ids(table: LinkTable) -> int | None:
    """Return the column of the user's own names for links."""
    keys = table.open_keys()
    for i in table.given.get("id", ()):
        return i
    while found := matching(keys, "id"):
        cells = set(table.column(found[0])) - {""}
        if cells and (keys[found[0]].endswith("id") or not any(map(_FIBRE_TYPE.match, cells))):
            return found[0]
        table.roles[found[0]], keys[found[0]] = "ignore", ""
    return None


def _find_wavelengths(table: LinkTable) -> None:
    keys = table.open_keys()
    numbered = [
        i for i, key in enumerate(keys) if key and CHANNEL_HEADER.fullmatch(table.header[i])
    ]
    for i, key in enumerate(keys):
        if lists_channels(key) and _says_counts(table.header[i]):
            keys[i] = ""
    neutral = _only(table, keys, "wavelengths")
    for i, key in enumerate(keys):
        if has_role(key, "free", "occupied") and _is_status(table, i, neutral):
            keys[i] = ""
    free, occupied = (_only(table, keys, role) for role in ("free", "occupied"))
    stated = free if free is not None else occupied
    masks = [i for i in matching(keys, "mask") if _holds_flags(table, i)]
    years = all(re.fullmatch("20[0-9][0-9]", keys[i]) for i in numbered)
    if len(numbered) > 1 and not (years and (stated, neutral) != (None, None)):
        table.channels = numbered
    elif masks and (stated is None or all(len(c) < 4 for c in table.column(stated))):
        table.listed, table.explicit = masks[0], True
        table.occupied = names_occupied(table.header[masks[0]])
    elif stated is not None:
        table.listed, table.occupied, table.explicit = stated, free is None, True
    elif neutral is not None:
        table.listed = neutral
        if names_labels(keys[neutral]):
            table.note(f"the column {table.header[neutral]!r} was read as the wavelengths")
    else:
        unknown = [i for i, key in enumerate(keys) if not _OTHER_FLAGS.fullmatch(key)]
        marked = [i for i in unknown if not has_role(keys[i], *PATTERNS) and holds_marks(table, i)]
        ticked = sum(any(table.column(i)) for i in marked)
        table.channels = marked if ticked > 1 else numbered


def _is_status(table: Table, column: int, neutral: int | None) -> bool:
    """``available: yes`` lists nothing: it speaks of the row's channel, or else of the link."""
    found = table.words(column)
    if neutral is None:
        return found <= words.YES | words.NO and not found.isdisjoint({"yes", "true", "x"})
    wordy = names_one_channel(table.keys[neutral]) and not re.search("[0-9]", "".join(found))
    return wordy or found <= words.MARKS


def _says_counts(header: str) -> bool:
    """``# channels`` is a count, and ``channel #`` is a channel's number."""
    return bool(re.search(r"(?i)^#.*(?:s|free|used)\b|%|\((?:#|qty|total|number)\)", header))


def _holds_flags(table: Table, column: int) -> bool:
    """Tell masks from, say, an availability of 99.99."""
    return any(map(_LIKE_FLAGS.match, set(table.column(column)) - {"100"}))


def holds_marks(table: Table, column: int) -> bool:
    """Tell whether a column has nothing but ticks, blanks and words such as yes and free."""
    return table.words(column) <= words.MARKS


def _only(table: Table, keys: list[str], role: str) -> int | None:
    found = matching(keys, role)
    if len(found) > 1:
        first, second = (table.header[i] for i in found[:2])
        raise InputError(
            f"both {first!r} and {second!r} could hold the wavelengths: choose with --columns "
            f"{'occupied' if role == 'occupied' else 'wavelengths'}=HEADER (or =NUMBER)"
        )
    return found[0] if found else None


def _lone(keys: list[str], names: tuple[str, ...]) -> int:
    found = [i for i, key in enumerate(keys) if end_name(key, names)]
    if not found:
        raise InputError("name both ends of a link: --columns source=HEADER,target=HEADER")
    return found[0]


def _has_column(table: Table, name: str) -> bool:
    return name.isdigit() or header_key(name) in table.keys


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
