"""Columns that give the status of a row's channels, or the state of its link.

The same word may do either: an *active* link can be used, and an *active* channel is taken. So
each column is judged as a whole, by its header, its other words and the shape of the table.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import InputError
from ...support.text import counted
from ..documents import brief
from . import words
from .headers import CHANNEL, LINK, PATTERNS, has_role, names_labels, names_one_channel
from .link_columns import LinkTable, holds_marks
from .rows import Table
from .words import State, as_word, declared_states, state_of

# What yes and no mean under each kind of header.
_FLAGS = {
    "free": (State.FREE, State.USED),
    "occupied": (State.USED, State.FREE),
    "up": (State.UP, State.DOWN),
    "down": (State.DOWN, State.UP),
}
# Headers under which yes and no, or 1 and 0, may mean either.
_UNSIGNED = re.compile("availability|occupancy|allocation|assignment|usage")
# A link that is "in use" may well have free channels.
_CLOSES_A_LINK = frozenset({"full", "blocked", "reserved", "gesperrt"})


@dataclass
class Statuses:
    """For each row, whether its link is down and, if the table tells, its channels are taken."""

    down: list[bool]
    taken: list[bool] | None = None


def read_statuses(table: LinkTable, channels: int | None, ticks: bool = True) -> Statuses:
    """Read every column of statuses. A row counts as free only if each of them allows it.

    With ``ticks``, a blank under a header such as ``active`` means no, unless some row says no.
    """
    statuses, declared = Statuses([False] * len(table.rows)), declared_states(table.named)
    for column in _status_columns(table):
        cells = list(map(as_word, table.column(column)))
        states = _states(table, column, ticks)
        found = set(states.values())
        about_channels = _is_about_channels(table, column, states)
        if channels is not None and (about_channels or table.occupied):
            _refuse_unclear_fault(table, column, states)
        if about_channels:
            table.roles[column], table.explicit = "channel status", True
            # Among statuses of channels, our "active" is lit, and the user's "up" is usable.
            taken = [states[c] is not State.FREE and declared.get(c) is not State.UP for c in cells]
            statuses.taken = _either(statuses.taken or taken, taken)
            statuses.down = _either(statuses.down, [declared.get(c) is State.DOWN for c in cells])
            unsaid = "their channels count as taken"
        else:
            table.roles[column] = "link state"
            closing: set[State | None] = {State.DOWN}
            closing |= set() if table.occupied else {State.USED}
            closing |= {None} if State.FREE in found else set()
            statuses.down = _either(statuses.down, [states[cell] in closing for cell in cells])
            unsaid = f"they count as {'down' if None in closing else 'up'}"
        if None in found and found != {None, State.DOWN}:
            table.note(
                f"{table.header[column]!r} is empty in {counted(cells.count(''), 'row')}, and "
                f"{unsaid}; --columns status:blank=free (or used, up, down) says otherwise"
            )
    return statuses


def _either(first: list[bool], second: list[bool]) -> list[bool]:
    return [a or b for a, b in zip(first, second, strict=True)]


def _status_columns(table: LinkTable) -> Iterator[int]:
    yield from table.given.get("status", ())
    declared = declared_states(table.named)
    has_channels = table.listed is not None or bool(table.channels)
    for i, key in enumerate(table.keys):
        if i in table.roles or not (found := table.words(i) - {""}):
            continue
        states = {state_of(word, declared) for word in found}
        if has_role(key, "status"):
            provinces = all(re.fullmatch("[A-Z]{2}|", cell) for cell in table.column(i))
            if None not in states or (has_channels and not provinces):
                yield i
        elif has_role(key, "up", "down"):
            if holds_marks(table, i) or None not in states:
                yield i
        elif has_role(key, "free", "occupied"):
            # Beside a list that says what it holds, 0 and 1 may as well be counts.
            says_link = has_role(key, "free") and (found - {"0", "1"} or _denies(table, i))
            wordy = holds_marks(table, i) or not re.search("[0-9]", "".join(found))
            if (says_link and holds_marks(table, i)) or (wordy and _lists_either(table)):
                yield i
        elif _UNSIGNED.fullmatch(key) and has_channels and holds_marks(table, i):
            yield i
        elif has_channels and not has_role(key, *PATTERNS) and _has_warning(found):
            if None in states:
                raise InputError(
                    f"the column {table.name(i)!r} holds {min(_has_warning(found))!r}, so it may "
                    f"be a status: read it with --columns {table.option('status', i)}, or leave "
                    f"it out with --columns {table.option('ignore', i)}"
                )
            table.note(f"the column {table.name(i)!r} was read as a status")
            yield i


def _denies(table: LinkTable, column: int) -> bool:
    """Tell whether a column has 0 beside a list of free channels, which no count of them would."""
    if table.listed is None or table.occupied:
        return False
    rows = zip(table.column(column), table.column(table.listed), strict=True)
    return any(as_word(cell) == "0" and re.search("[2-9]", listed) for cell, listed in rows)


def _has_warning(found: set[str]) -> set[str]:
    return found & (words.USED | words.DOWN) - {"leased", "sold", "full", "lit"}


def _lists_either(table: LinkTable) -> bool:
    """Tell whether the table lists channels under a header that says neither free nor taken."""
    return table.listed is not None and not has_role(table.listed_key, "free", "occupied")


def _states(table: LinkTable, column: int, ticks: bool) -> dict[str, State | None]:
    """Return the meaning of each word of a column. Only a blank can have none."""
    key, declared = table.keys[column], declared_states(table.named)
    flags = next((pair for role, pair in _FLAGS.items() if has_role(key, role)), None)
    states: dict[str, State | None] = {}
    unknown: dict[str, str] = {}
    cells = dict.fromkeys(table.column(column))
    marks = words.YES | words.NO
    says_no = any(as_word(cell) in words.NO for cell in cells if cell)
    if flags and flags[1] in (State.USED, State.DOWN) and (says_no or not ticks):
        marks -= {""}
    for cell in cells:
        word = as_word(cell)
        if flags and (word or words.BLANK) not in declared and word in marks:
            states[word] = flags[word in words.NO]
        else:
            states[word] = state_of(word, declared)
        if word and states[word] is None:
            unknown.setdefault(word, cell)
    if unknown:
        said = list(unknown.values())
        raise _unclear(table, column, said[0], f"the meaning of {brief(said)} is not known")
    return states


def _is_about_channels(table: LinkTable, column: int, states: dict[str, State | None]) -> bool:
    """Tell a channel's status from a link's state, and refuse a word that may be either."""
    key, listed, found = table.keys[column], table.listed_key, set(states.values())
    if listed and table.occupied:
        return State.FREE in found and not re.match(LINK, key)
    declared = declared_states(table.named)
    ours = {w: state for w, state in states.items() if (w or words.BLANK) not in declared}
    per_channel = _has_row_per_channel(table)
    says_free = not listed or has_role(listed, "free", "mask") or names_labels(listed)
    if says_free or re.match(f"(?:is)?{LINK}", key):
        in_use = [w for w, state in ours.items() if state is State.USED and w not in _CLOSES_A_LINK]
        clear = State.FREE in found or has_role(key, *_FLAGS) or (says_free and per_channel)
        if in_use and not clear and state_of(in_use[0], {}):
            raise _either_way(table, column, in_use[0])
        return False
    if State.FREE in found or re.match(CHANNEL, key) or (per_channel and State.USED in found):
        return True
    if active := [word for word, state in ours.items() if state is State.UP]:
        plainly_links = set(active) <= {"up", "ok"} and _same_on_each_link(table, column)
        if (per_channel or State.USED in found) and not plainly_links:
            raise _either_way(table, column, active[0])
        return False
    return State.USED in found and State.UP not in found


def _refuse_unclear_fault(table: LinkTable, column: int, states: dict[str, State | None]) -> None:
    """Where unlisted channels are free, it matters whether a channel is down or its whole link."""
    key, declared = table.keys[column], declared_states(table.named)
    if re.match(f"(?:is)?(?:{LINK}|{CHANNEL})", key) or not _has_row_per_channel(table):
        return
    for cell in dict.fromkeys(table.column(column)):
        if states[as_word(cell)] is State.DOWN and (as_word(cell) or words.BLANK) not in declared:
            raise _unclear(table, column, cell, f"{cell!r} may describe the channel or its link")


def _has_row_per_channel(table: LinkTable) -> bool:
    if table.listed is None:
        return False
    if names_one_channel(table.listed_key):
        return True
    single = not any(re.search("[,;| -]", cell) for cell in set(table.column(table.listed)))
    return single and len(set(table.end_cells())) < len(table.rows)


def _same_on_each_link(table: LinkTable, column: int) -> bool:
    rows = set(zip(table.end_cells(), table.column(column), strict=True))
    return len(rows) == len(dict(rows))


def _either_way(table: Table, column: int, word: str) -> InputError:
    cell = next(cell for cell in table.column(column) if as_word(cell) == word)
    cause = f"{cell!r} may say that the link works, or that the channels are taken"
    return _unclear(table, column, cell, cause)


def _unclear(table: Table, column: int, cell: str, cause: str) -> InputError:
    number = next(number for number, cells in table.rows if cells[column] == cell)
    found = list(dict.fromkeys(filter(None, table.column(column))))
    return InputError(
        f"{table.place(number, column)}: {cause}. The column holds {brief(found)}. "
        f"Declare a word as in --columns {brief(f'status:{cell}=used')} (free or used for a "
        f"channel, up or down for a link), or give --columns {table.option('ignore', column)}"
    )
