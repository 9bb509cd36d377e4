"""Tables that the first release wrote, in which a word such as ``free`` or ``no`` is a name.

Today's writer puts such names in quotes. An older file is known by its header and by lists that
are spelled just as we spell them.
"""

from __future__ import annotations

import re
from itertools import chain

from ...errors import InputError
from ...instance import Wavelength
from ..cells import MISSING, exactly, unescape
from ..masks import could_be_mask
from ..wavelength_lists import ListParser
from . import words
from .channels import Offers
from .link_columns import LinkTable
from .list_words import is_special
from .words import as_word

_HEADER = re.compile(
    "source,target,wavelengths(?:,length)?(?=,n)(?:,node)?(?:,name)?(?:,x,y)?(?:,terminal)?"
    "(?:,network_name)?"
)
_TEXT = re.compile(r"[^0-9., ]|(?<![0-9.])0[01]")  # what no list of numbers has


def stored_names(table: LinkTable) -> Offers | None:
    """Return each row's names, if the table is ours and has one that may be taken for a word."""
    if table.named or table.separator != "," or not _HEADER.fullmatch(",".join(table.header)):
        return None
    assert table.listed is not None
    cells = table.column(table.listed)
    if not any(map(_TEXT.search, set(cells) - {"none"})):
        return None
    lists, bare = {}, list[str]()
    for cell in dict.fromkeys(cells):
        parser = ListParser()
        if (found := _as_written(cell, parser)) is None:
            return None
        lists[cell] = found
        bare += [w for w in found if isinstance(w, str) and w not in parser.quoted]
    doubtful = [w for w in dict.fromkeys(bare) if is_special(w) or could_be_mask(w)]
    if not doubtful or _typed_in(doubtful, list(lists.values())):
        return None
    table.note(
        f"{doubtful[0]!r} counts as a wavelength's name, as in a table that mwm has written; "
        "write none to close a link"
    )
    return [lists[cell] for cell in cells]


def _as_written(cell: str, parser: ListParser) -> tuple[Wavelength, ...] | None:
    """Return a cell's names, or None if we would have written them in another way."""
    try:
        found = parser.parse(cell)
    except InputError:
        return None
    quoted = [w in parser.quoted or str(w).lower() in MISSING | {"all"} for w in found]
    plain = ", ".join(exactly(w) if q else str(w) for w, q in zip(found, quoted, strict=True))
    return found if unescape(cell) in (plain or "none", exactly(found)) else None


def _typed_in(doubtful: list[str], lists: Offers) -> bool:
    """Tell whether someone has filled our table with masks, or put ``full`` among its numbers."""
    if any(len(found) > 1 and not set(doubtful).isdisjoint(found) for found in lists):
        return False
    names = set(chain(*lists))
    bits = {len(str(w)) if re.fullmatch("[01]{3,}", str(w)) else 0 for w in names}
    others = names.difference(doubtful)
    numbers = bool(others) and not any(isinstance(w, str) for w in others)
    full = all(as_word(w) in words.FULL for w in doubtful)
    return (len(bits) == 1 < len(names) and bits != {0}) or (numbers and full)
