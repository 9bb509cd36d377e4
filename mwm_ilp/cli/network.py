"""The argument and options of every command that reads a network."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..support.names import printable
from .groups import Command, with_group
from .output import tell

if TYPE_CHECKING:
    from ..instance import Instance

File = Annotated[str, typer.Argument(help="A network file, or the name of a bundled instance.")]


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Reading the network")


@dataclass(frozen=True)
class Reading:
    """How to read networks. Each field is an option of the commands marked `reads_networks`."""

    terminals: Annotated[
        list[str] | None,
        typer.Option(
            "--terminals",
            "-t",
            metavar="NODES",
            help="a,b,c (quoted as in CSV), all, or @file with one a line. Repeat it to add more. "
            "Replaces the file's.",
        ),
    ] = None
    index: Annotated[int | None, _option("N", "Which instance of the file, from 0.")] = None
    format: Annotated[
        str | None,
        _option(
            "NAME",
            "json, table, graphml, gml, sndlib, edge-list, labelled, stp, mlst, openroadm or gnpy. "
            "By default the content decides.",
        ),
    ] = None
    columns: Annotated[
        list[str] | None,
        _option(
            "ROLE=HEADER,...",
            "Give a column, by header or number, or a graph's link attribute a role: source, "
            "target, wavelengths, occupied, mask, length, unit, id, status, direction or ignore. "
            "status:WORD=free|used|up|down explains a status word. Repeat it to add more.",
        ),
    ] = None
    channels: Annotated[
        int | None, _option("N", "For lists of occupied channels: a fibre has 1 to N.")
    ] = None
    directed: Annotated[
        bool,
        typer.Option(
            "--directed",
            help="A table's rows, or a graph's edges, are directions; keep what is free both ways.",
            rich_help_panel="Reading the network",
        ),
    ] = False
    width: Annotated[
        float | None,
        _option("GHZ", "For OpenROADM and GNPy: use any slot of this width on the flexible grid."),
    ] = None
    equipment: Annotated[
        str | None, _option("FILE", "GNPy's equipment file, for the amplifiers' bands.")
    ] = None
    response: Annotated[
        str | None, _option("FILE", "For a GNPy topology: responses whose spectrum is taken.")
    ] = None
    node_table: Annotated[
        str | None, _option("FILE", "A table of node ids, names and coordinates.")
    ] = None
    wavelength_table: Annotated[
        str | None, _option("FILE", "A table of wavelength ids and names.")
    ] = None
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None
    encoding: Annotated[str | None, _option("NAME", "A text encoding, such as cp1251.")] = None

    def __post_init__(self) -> None:
        for name in ("terminals", "columns"):  # one value stands for an option that is given once
            if isinstance(value := getattr(self, name), str):
                object.__setattr__(self, name, [value])

    @property
    def files(self) -> list[str]:
        """The files that are read beside the network."""
        lists = [option[1:] for option in self.terminals or () if option.startswith("@")]
        named = (self.response, self.equipment, self.node_table, self.wavelength_table)
        return [*lists, *filter(None, named)]

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments for ``read``."""
        arguments = asdict(self)
        if self.terminals is not None:
            arguments["terminals"] = _united(self.terminals, self.encoding)
        if self.columns is not None:
            arguments["columns"] = _merged(self.columns)
        return arguments

    def load(self, file: str) -> Instance:
        """Read a network, and show the reader's notes on standard error."""
        from ..formats.reading import read

        instance = read(file, **self.arguments())
        for text in instance.notes:
            tell(f"note: {printable(text)}")
        return instance


def _united(options: list[str], encoding: str | None) -> list[Any] | str:
    """Return the terminals of every ``--terminals``."""
    from ..formats.terminals import parse_terminals

    lists = [parse_terminals(option, encoding) for option in options]
    return "all" if "all" in lists else [name for names in lists for name in names]


def _merged(options: list[str]) -> str:
    """Return every ``--columns`` as one, unless they give a role to two columns."""
    from ..formats.table.columns_option import parse_columns

    merged = ",".join(filter(None, options))
    parse_columns(merged)  # a fault in the option is not one of the file
    return merged


def reads_networks(command: Command) -> Command:
    """Turn a command's keyword-only parameter ``reading`` into the options of `Reading`."""
    return with_group(command, "reading", Reading)
