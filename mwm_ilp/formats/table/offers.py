"""What is free on each row of a link table, once its channels and statuses are put together."""

from __future__ import annotations

import re
from collections.abc import Hashable

from ...errors import InputError
from ...instance import Node, Wavelength
from ...support.text import counted
from .. import limits
from ..documents import brief
from ..draft import at
from . import words
from .channels import Offers, listed_channels, masked_channels
from .counts import refuse_counts
from .grid import marked_channels
from .headers import has_role, names_one_channel
from .link_columns import LinkTable
from .rows import Table
from .status import Statuses
from .stored import stored_names

Ends = list[tuple[Node, Node]]


def read_offers(
    table: LinkTable, ends: Ends, statuses: Statuses, channels: int | None
) -> tuple[Offers, bool]:
    """Return what each row offers, and whether that already holds for both ways of its pair."""
    if table.channels:
        _refuse_unclear_channels(table, channels)
        return _without(marked_channels(table), statuses.down), False
    assert table.listed is not None
    header = table.name(table.listed)
    if channels is None and (stored := stored_names(table)) is not None:
        return stored, False
    if (masked := masked_channels(table, channels)) is not None:
        return _without(_without(masked, statuses.down), statuses.taken), False
    if statuses.taken is None:
        refuse_counts(table)
        _refuse_services(table, ends)
        if table.occupied and channels is None:
            raise InputError(
                f"{header!r} lists occupied channels: give --channels N, the number on a fibre"
            )
    _refuse_unclear_channels(table, channels)
    offers = listed_channels(table, channels)
    if channels is not None and (table.occupied or statuses.taken is not None):
        if statuses.taken is not None:
            offers = _without(offers, [not taken for taken in statuses.taken])
        return _complement(table, ends, offers, statuses.down, channels), True
    offers = _in_bands(table, offers)
    if statuses.taken is not None:
        _note_statuses(table, ends, offers, statuses.taken)
    elif blank := [number for number, cells in table.rows if not cells[table.listed]]:
        table.note(
            f"{header!r} is empty in {counted(len(blank), 'row')}, first in row {blank[0]}: "
            "nothing is free there"
        )
    return _without(_without(offers, statuses.down), statuses.taken), False


def _without(offers: Offers, closed: list[bool] | None) -> Offers:
    if closed is None:
        return offers
    return [() if flag else offered for offered, flag in zip(offers, closed, strict=True)]


def _note_statuses(table: Table, ends: Ends, offers: Offers, taken: list[bool]) -> None:
    if all(taken):
        table.note(
            "every row's channels are taken, so nothing is free; if the channels that are not "
            "listed are free, give --channels N, the number on a fibre"
        )
    rows = zip(ends, offers, taken, strict=True)
    used = {(pair, w) for pair, listed, is_taken in rows if is_taken for w in listed}
    for (number, _), pair, free in zip(table.rows, ends, _without(offers, taken), strict=True):
        if twice := [w for w in free if (pair, w) in used]:
            table.note(
                f"the channel {twice[0]!r} is free in row {number} and taken in another row of "
                "that link; it counts as free, as it would on a parallel fibre"
            )
            return


def _refuse_services(table: LinkTable, ends: Ends) -> None:
    """A channel with a customer beside it is hardly free."""
    assert table.listed is not None
    if table.explicit or not names_one_channel(table.listed_key):
        return
    column = table.find("service")
    if column is None:
        # A circuit is a link if each link has one, and otherwise what a channel carries.
        column = next((i for i, key in enumerate(table.keys) if key.startswith("circuit")), None)
        if column is None or any(column in given for given in table.given.values()):
            return
        pairs = set(zip(map(frozenset, ends), table.column(column), strict=True))
        if len(pairs) == len(dict(pairs)) == len({name for _, name in pairs if name}):
            return
    if not any(cells := table.column(column)):
        return
    if all(cells):
        way = f"{table.option('occupied', table.listed)} and --channels N"
    else:
        way = repr(f"status={table.reference(column)},status:*=used,status:blank=free")
    raise InputError(
        f"the column {table.name(column)!r} suggests that channels are in use. If so, give "
        f"--columns {way}; if all are free, --columns {table.option('ignore', column)}"
    )


def _refuse_unclear_channels(table: LinkTable, channels: int | None) -> None:
    """``--channels`` hints at a table of what is taken, so the header has to say which it is."""
    if channels is None or table.explicit:
        return
    if table.listed is None:
        if any(table.words(i) & words.USED for i in table.channels):
            return
        name = "..".join(table.header[table.channels[i]] for i in (0, -1))
    elif table.words(table.listed) & (words.EVERYTHING | words.ALL_FREE | words.FREE):
        return
    else:
        name = table.header[table.listed]
    raise InputError(
        f"--channels is for occupied channels, and {name!r} does not say whether it holds those: "
        f"add --columns 'occupied={name}', or leave --channels out if they are free"
    )


def _in_bands(table: LinkTable, offers: Offers) -> Offers:
    """Channel 1 of the C band is not channel 1 of the L band."""
    column = table.find("band")
    if column is None or not has_role(table.listed_key, "free", "wavelengths"):
        return offers
    bands = [re.sub(r"[ _-]?BAND[ _-]?", "", cell.upper()) for cell in table.column(column)]
    if not set(bands) <= set("OESCLU"):
        return offers
    table.roles[column] = "band"
    pairs = {(band, w) for band, offered in zip(bands, offers, strict=True) for w in offered}
    if len(pairs) == len({w for _, w in pairs}):
        return offers
    offers = [tuple(f"{band}{w}" for w in ws) for band, ws in zip(bands, offers, strict=True)]
    table.note(
        f"the bands in {table.name(column)!r} share channel numbers, so each channel is named "
        f"with its band, as {next(filter(None, offers))[0]!r} is"
    )
    return offers


def _complement(table: Table, ends: Ends, taken: Offers, down: list[bool], channels: int) -> Offers:
    """Unite what the rows of each pair have taken; the rest is free."""
    on_pair: dict[Hashable, set[int]] = {frozenset(pair): set() for pair in ends}
    limits.OFFERS.check(len(on_pair) * channels)
    grid = list(range(1, channels + 1))
    for (number, _), pair, labels, closed in zip(table.rows, ends, taken, down, strict=True):
        with at(f"row {number}"):
            used = grid if closed else (_channel_number(w, channels) for w in labels)
            on_pair[frozenset(pair)].update(used)
    free = {pair: tuple(k for k in grid if k not in used) for pair, used in on_pair.items()}
    return [free.pop(frozenset(pair), ()) for pair in ends]


def _channel_number(label: Wavelength, channels: int) -> int:
    """Return the place on the grid 1 to ``channels`` of an occupied ``7``, ``07`` or ``ch7``."""
    match = re.fullmatch(r"(?:[^\W\d]+[ _-]?)?([0-9]{1,9})(?:\.0)?", str(label))
    if not match or not 1 <= int(match[1]) <= channels:
        raise InputError(f"{brief(label)} is not one of the channels 1 to {channels} (--channels)")
    return int(match[1])
