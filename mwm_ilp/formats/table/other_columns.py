"""The account of a link table's columns: each is used, irrelevant, or reported."""

from __future__ import annotations

import re

from ...errors import InputError
from ..documents import brief
from ..draft import Draft
from ..parts import IRRELEVANT
from ..wavelength_lists import ListParser
from . import words
from .channels import Offers
from .counts import whole_numbers
from .headers import (
    CHANNEL,
    END_DETAIL,
    FREE,
    TAKEN,
    has_role,
    lists_channels,
    names_labels,
    names_one_channel,
)
from .link_columns import LinkTable
from .rows import Table, header_key
from .words import as_word

_PLAIN_BRACKET = re.compile(
    r"(?i)^.?$|[0-9]|hz|nm|itu|band|grid|[cd]wdm|list|sep|\b(?:no|nr|num|id)"
)


def account_for_columns(table: LinkTable, offers: Offers, draft: Draft) -> None:
    """Tell the draft what became of each column, and look at those that nothing has claimed."""
    roles = {i: IRRELEVANT if role == "ignore" else role for i, role in table.roles.items()}
    for i in range(len(table.header)):
        if i not in roles and _is_irrelevant(table, i, offers, draft.bare):
            roles[i] = IRRELEVANT
    shown = [i for i, header in enumerate(table.header) if header or any(table.column(i))]
    names = {i: table.name(i) for i in shown}
    if draft.bare:
        hint = "if one holds the wavelengths, name it with --columns wavelengths=HEADER"
    else:
        hint = "--columns gives a column a role, and ignore=HEADER leaves it out quietly"
    draft.parts.found("column", names.values(), hint)
    draft.parts.use_found("column", {name: roles[i] for i, name in names.items() if i in roles})
    _note_title(table)


def _is_irrelevant(table: LinkTable, column: int, offers: Offers, bare: bool) -> bool:
    key, cells = table.keys[column], table.column(column)
    if not any(cells) or (not key and _numbers_the_rows(cells)):
        return True
    if key == "type" and table.words(column) == {"undirected"}:
        return True
    per_channel = names_one_channel(table.listed_key)
    if has_role(key, "remark"):
        _note_warning(table, column, per_channel)
        return True
    if has_role(key, "date"):
        _note_snapshots(table, column)
        return True
    if has_role(key, "description", "id", "length") or re.fullmatch(END_DETAIL, key):
        return True
    if bare:
        if (has_role(key, "count") or lists_channels(key)) and whole_numbers(table, column):
            table.note(f"{table.name(column)!r} holds counts, which name no channels")
            return True
        return False
    if has_role(key, "count"):
        return not per_channel or len(set(cells)) == 1  # else a row may be a run of slots
    if has_role(key, "quantity") or names_labels(key):
        return True
    return lists_channels(key) and _agrees(table, column, offers)


def _numbers_the_rows(cells: list[str]) -> bool:
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)


def _agrees(table: LinkTable, column: int, offers: Offers) -> bool:
    """Tell whether a second column about channels adds nothing to the one that was read."""
    key = table.keys[column]
    if (counts := whole_numbers(table, column)) and not names_one_channel(key):
        # Counts, unless they are single taken channels that the table calls free.
        sums = {count + len(free) for count, free in zip(counts, offers, strict=True)}
        clash = any(count in free for count, free in zip(counts, offers, strict=True))
        return not (has_role(key, "occupied") and clash and (len(sums) > 1 or len(set(counts)) < 2))
    if has_role(key, "wavelengths") and table.chosen:
        return True
    parser = ListParser()
    try:
        lists = [set(parser.parse(cell)) for cell in table.column(column)]
    except InputError:
        return False
    if not any(re.search("[0-9]", cell) for cell in table.column(column)):
        return False
    if not has_role(key, "occupied"):
        return all(listed.issuperset(free) for listed, free in zip(lists, offers, strict=True))
    for (number, _), listed, free in zip(table.rows, lists, offers, strict=True):
        if clash_on := [w for w in free if w in listed]:
            raise InputError(
                f"row {number}: the channel {brief(clash_on[0])} counts as free, but is also in "
                f"{table.name(column)!r}: take it out of one of the two, or give --columns "
                f"{table.option('ignore', column)}"
            )
    return True


def _note_warning(table: Table, column: int, per_channel: bool) -> None:
    """A remark such as ``down``, or ``spare`` on some channels, is a status in all but name."""
    said = table.words(column)
    telling = set(filter(words.is_warning, said))
    if per_channel and not said <= words.FREE:
        telling |= said & words.FREE
    for number, cells in table.rows if telling else ():
        if as_word(cells[column]) in telling:
            table.note(
                f"row {number} says {cells[column]!r} in {table.name(column)!r}, but remarks are "
                "not read: its channels count as they are listed"
            )
            return


def _note_snapshots(table: LinkTable, column: int) -> None:
    """Rows for one link on several dates are a history, whose union was never free at once."""
    if table.occupied or names_one_channel(table.listed_key) or names_labels(table.listed_key):
        return
    same = [i for i, role in table.roles.items() if role in ("source", "target", "link id")]
    first: dict[tuple[str, ...], tuple[int, str]] = {}
    for number, cells in table.rows:
        row, date = first.setdefault(tuple(cells[i] for i in same), (number, cells[column]))
        if date != cells[column]:
            table.note(
                f"rows {row} and {number} have the same ends and differ in {table.name(column)!r}; "
                "they were united, so delete one if it is out of date"
            )
            return


def _note_title(table: LinkTable) -> None:
    """A title or a bracket may be the only place that says that the channels are taken."""
    if table.explicit or table.listed is None:
        return
    header = table.header[table.listed]
    bracket = re.search(r"[(\[]([^()\[\]]*)[)\]]$", header[:200])
    if bracket and not _PLAIN_BRACKET.search(bracket[1]):
        table.note(f"{header!r} was read as free channels, whatever {bracket[1]!r} says of them")
    titles = [cell for _, cells in table.above[:-1] for cell in cells]
    for title in titles + ([table.sheet.title] if table.sheet else []):
        key = header_key(title)
        says_taken = re.search(f"{TAKEN}{CHANNEL}|{CHANNEL}{TAKEN}|^{TAKEN}$|occupancy", key)
        if says_taken and not re.search(FREE, key):
            table.note(
                f"{table.name(table.listed)!r} was read as free channels, despite the title "
                f"{brief(title)}; if they are taken, give --channels N and --columns "
                f"{table.option('occupied', table.listed)}"
            )
            return
