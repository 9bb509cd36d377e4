"""A link table with one column a channel."""

from __future__ import annotations

from collections import Counter

from ...errors import InputError
from ..cells import tidy
from ..documents import brief
from ..draft import at
from ..wavelength_lists import ListParser
from . import words
from .channels import Offers
from .link_columns import LinkTable
from .words import State, as_word, declared_states, state_of


def marked_channels(table: LinkTable) -> Offers:
    """Return the channels that each row marks as free."""
    parser = ListParser(decimal_comma=True)
    channels = {}
    for i in table.channels:
        with at(f"the header of column {i + 1}"):
            found = parser.parse(table.header[i])
        channels[i] = found[0] if len(found) == 1 else tidy(table.header[i])
    if len(set(channels.values())) < len(channels):
        twice = Counter(channels.values()).most_common(1)[0][0]
        raise InputError(f"two columns are for the channel {twice!r}")
    declared = declared_states(table.named)
    seen = {cells[i] for _, cells in table.rows for i in channels}
    ticks = (words.YES | words.NO) - set(declared) - {""}
    states = {c: None if as_word(c) in ticks else state_of(as_word(c), declared) for c in seen}
    said = {state for cell, state in states.items() if cell}
    # Where only what is taken has a word, a blank cell is free.
    blank_is_free = State.USED in said and said <= {State.USED, State.DOWN}
    occupied = table.occupied or blank_is_free
    free: dict[str, bool] = {}
    for cell, state in states.items():
        if state is None and as_word(cell) in words.MARKS:
            free[cell] = (as_word(cell) in words.YES) != occupied
        elif state is not None and (state is not State.UP or State.FREE in said):
            free[cell] = state is State.FREE
    if len(free) < len(seen):
        number, i, cell = next(
            (n, i, cells[i]) for n, cells in table.rows for i in channels if cells[i] not in free
        )
        raise InputError(
            f"row {number}, column {table.header[i]!r}: {brief(cell)} is no mark: use 1 or 0, yes "
            f"or no, free or used, or declare it as in --columns {brief(f'status:{cell}=used')} "
            "(status:* stands for every other word)"
        )
    if not table.explicit and State.FREE not in states.values():
        first, last = (table.header[table.channels[i]] for i in (0, -1))
        meaning = "a blank cell means free" if blank_is_free else "a mark means free"
        hint = "" if blank_is_free else f"; if it means taken, --columns 'occupied={first}..{last}'"
        table.note(f"the columns {first!r} to {last!r} are channels, and {meaning}{hint}")
    return [tuple(w for i, w in channels.items() if free[cells[i]]) for _, cells in table.rows]
