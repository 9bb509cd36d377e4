"""The trade-off as a person reads it, and the files that it can be."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..core.question_text import conditions, in_unit
from ..core.sizes import sizes
from ..support.files import AnyPath, write_whole
from ..support.names import printable
from ..support.text import counted, json_text, listed, number, rows_of, table
from .ranges import in_ranges
from .saving import PICTURES, TABLES, ending_of
from .summary import Fact, result_text

if TYPE_CHECKING:
    from ..core.tradeoff import Tradeoff

PAGE = ".html"
ENDINGS = (*TABLES, *PICTURES, PAGE, ".txt")


def tradeoff_text(tradeoff: Tradeoff, *, notes: bool = True) -> str:
    """Return the verdict, the summary and the table; or why there is no tree."""
    if tradeoff.refusal is not None:
        return result_text(tradeoff.refusal, notes=notes)
    facts = table(_facts(tradeoff, notes), indent="  ")
    return f"{_headline(tradeoff)}\n{facts}\n\n{table(_shown_rows(tradeoff), indent='  ')}"


def tradeoff_html(tradeoff: Tradeoff) -> str:
    """Return the table and the chart, for Jupyter."""
    from ..drawing.notebook import cell_html, result_html
    from ..drawing.tradeoff import tradeoff_picture

    if tradeoff.refusal is not None:
        return result_html(tradeoff.refusal)
    chart, rows = tradeoff_picture(tradeoff), _shown_rows(tradeoff)
    description = "A chart of conversions against wavelengths"
    return cell_html(_headline(tradeoff), tradeoff.seconds, [], rows, chart, description)


def progress_text(tradeoff: Tradeoff) -> str:
    """Say in a few words how far a run has come that has a point."""
    points = tradeoff.points
    fewest = counted(points[0].num_wavelengths, "wavelength")
    proven = sum(point.proven for point in points)
    return f"{counted(len(points), 'point')} from {fewest} on, {proven} proven"


def save(tradeoff: Tradeoff, path: AnyPath) -> None:
    """Write the file that the ending asks for, whole or not at all."""
    ending = ending_of(path)
    if ending in (*PICTURES, PAGE):
        from ..drawing.tradeoff import tradeoff_picture

        tradeoff_picture(tradeoff).save(path)
    elif ending in TABLES and tradeoff.refusal is not None:
        tradeoff.refusal.save(path)
    elif ending in TABLES:
        write_whole(path, _spreadsheet(tradeoff, ending))
    elif ending == ".txt":
        write_whole(path, tradeoff_text(tradeoff) + "\n")
    else:
        write_whole(path, json_text(tradeoff.to_dict()) + "\n")


def _headline(tradeoff: Tradeoff) -> str:
    points = counted(len(tradeoff.points), "undominated point")
    if tradeoff.complete:
        return f"complete: {points}"
    proven = sum(point.proven for point in tradeoff.points)
    return f"incomplete: {counted(len(tradeoff.points), 'point')} so far, {proven} proven"


def _facts(tradeoff: Tradeoff, notes: bool) -> Iterator[Fact]:
    instance = tradeoff.instance
    yield "network", (f"{instance.name}: " if instance.name else "") + sizes(instance)
    yield from conditions(tradeoff.question, instance)
    for heading, some in ("forbidden", tradeoff.forbid), ("lit", tradeoff.lit):
        if some:
            yield heading, in_ranges(some, instance, most=len(some))
    yield "time", f"{tradeoff.seconds:.3f} s"
    yield from (("note", note) for note in tradeoff.notes if notes)


def _columns(tradeoff: Tradeoff) -> dict[str, list[Any]]:
    points = tradeoff.points
    columns: dict[str, list[Any]] = {
        "new wavelengths" if tradeoff.lit else "wavelengths": [p.num_wavelengths for p in points],
        "conversions": [p.conversions for p in points],
        "proven": ["yes" if p.proven else "no" for p in points],
        "lower bound": [p.lower_bound for p in points],
        "links": [p.tree.number_of_edges() for p in points],
        "length": [p.result.length for p in points],
        "set": [printable(listed(p.result.wavelengths)) for p in points],
    }
    if all(length is None for length in columns["length"]):
        del columns["length"]
    return columns


def _shown_rows(tradeoff: Tradeoff) -> list[list[Any]]:
    """Leave out the bounds where they only repeat the conversions, and round the lengths."""
    columns = _columns(tradeoff)
    if all(point.proven for point in tradeoff.points):
        del columns["lower bound"]
    if "length" in columns:
        columns["length"] = ["" if cell is None else number(cell) for cell in columns["length"]]
    return rows_of(columns)


def _spreadsheet(tradeoff: Tradeoff, ending: str) -> bytes:
    """A workbook also gets the summary, and a sheet with each point's tree."""
    from .spreadsheets import as_csv, as_workbook
    from .tree_table import tree_rows

    columns = _columns(tradeoff)
    if ending == ".csv":
        return as_csv(rows_of(columns))
    if (most := (tradeoff.question or {}).get("max_wavelengths")) is not None:
        columns["max wavelengths"] = [most] * len(tradeoff.points)  # a tree's sheet has its own
    claims = [("result", _headline(tradeoff)), ("complete", "yes" if tradeoff.complete else "no")]
    facts = [*claims, *_facts(tradeoff, notes=True)]
    sheets = {"tradeoff": rows_of(columns), "summary": [[key, printable(t)] for key, t in facts]}
    for point in tradeoff.points:
        title = in_unit(point.num_wavelengths, None, tradeoff.lit)
        sheets[title] = tree_rows(point.result, tradeoff.instance)
    return as_workbook(sheets)
