"""The account of a workbook's sheets: each is used, irrelevant, or reported."""

from __future__ import annotations

import re

from ...instance import LEFT_OUT
from ..draft import Draft
from .rows import Table, header_key

_PROSE_SHEET = re.compile(
    "(?:note|comment|remark|instruction|change|revision|content|chart)s?|readme|info|about|help"
    "|legende?|key|cover|title|changelog|history|log|summary|map|hinweise|notizen|notas"
)


def account_for_sheets(table: Table, draft: Draft, chosen: bool) -> None:
    """Tell the draft of a workbook's sheets. Once the user has ``chosen``, no other is a doubt."""
    if table.sheet is None:
        return
    parts, title = draft.parts, table.sheet.title
    parts.found("sheet", [sheet.title for sheet in table.sheets], "--sheet names the one to read")
    parts.use("sheet", title, "links")
    unclaimed = set(parts.unclaimed("sheet"))
    draft.notes[:0] = [
        f"read the sheet {title!r} and not {rival!r}; --sheet chooses"
        for rival in table.rivals
        if rival in unclaimed
    ]
    for sheet in (sheet for sheet in table.sheets if sheet.title in unclaimed):
        prose = _PROSE_SHEET.fullmatch(header_key(sheet.title))
        if sheet.title in table.rivals:
            parts.use("sheet", sheet.title, LEFT_OUT)
        elif chosen or sheet.hidden or prose or not sheet.holds_a_table():
            parts.ignore("sheet", [sheet.title])
    numbers = {number for number, _ in table.rows}
    for rows, how in ((table.sheet.hidden_rows, "hidden"), (table.sheet.struck_rows, "struck-out")):
        if found := rows & numbers:
            draft.notes.append(
                f"{how} cells were read like any others, first in row {min(found)}; "
                "delete what does not count"
            )
