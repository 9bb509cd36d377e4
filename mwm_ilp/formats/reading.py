"""Reading a network from a file, a graph or a DataFrame.

Each format is a module listed in `FORMATS`, with ``recognises(source)`` and
``read(source, options)``, which returns a `Draft`. It may add ``count(source)`` if a file can hold
several instances, and ``OPTIONS``, the options of its own that it heeds. Where another
reader could take its files for something else, ``misfit(source)`` says how they are known.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..instance import Instance, Terminals
from ..support.files import AnyPath
from .documents import brief
from .draft import Draft
from .foreign import refuse_foreign
from .graph import gml, graphml, node_link, objects
from .optical import gnpy, openroadm
from .options import Options
from .source import Source, locate
from .table import frame, link_table, side_tables
from .terminals import with_terminals
from .text import edge_list, labelled, mlst, sndlib, stp

if TYPE_CHECKING:
    import networkx as nx

# In the order of detection: the more particular before the more general.
FORMATS: dict[str, ModuleType] = {
    "graphml": graphml,
    "sndlib": sndlib,
    "openroadm": openroadm,
    "gnpy": gnpy,
    "json": node_link,
    "gml": gml,
    "stp": stp,
    "labelled": labelled,
    "edge-list": edge_list,
    "mlst": mlst,
    "table": link_table,
}
SUFFIXES = frozenset(
    {".json", ".csv", ".tsv", ".xlsx", ".graphml", ".gml", ".xml", ".txt", ".stp", ".gr", ".gz"}
    | {".mlst", ".edgelist"}
)

_OF_SOME_FORMATS = ("columns", "channels", "sheet", "directed", "response", "width", "equipment")
_ALIASES = {
    **dict.fromkeys(("csv", "tsv", "xlsx"), "table"),
    **dict.fromkeys(("node-link", "xlron", "flexnetsim"), "json"),
    **dict.fromkeys(("optical-rl-gym", "edgelist"), "edge-list"),
    "gr": "stp",
    "labeled": "labelled",
}


def read(
    path: AnyPath | nx.Graph,
    terminals: Terminals | None = None,
    *,
    index: int | None = None,
    format: str | None = None,
    columns: Mapping[str, str | int] | str | None = None,
    channels: int | None = None,
    response: AnyPath | None = None,
    node_table: AnyPath | None = None,
    wavelength_table: AnyPath | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    directed: bool = False,
    width: float | None = None,
    equipment: AnyPath | None = None,
) -> Instance:
    """Read a network.

    Parameters
    ----------
    path
        A file, gzipped or not; failing that, the name of a bundled instance. A networkx graph is
        read like a graph file, and a pandas DataFrame like a table.
    terminals
        Ids or names of nodes, or ``"all"``. They replace the file's own.
    index
        Which instance of a file of several, from 0. By default the first, with a note.
    format
        One of ``json``, ``table``, ``graphml``, ``gml``, ``sndlib``, ``edge-list``, ``labelled``,
        ``stp``, ``mlst``, ``openroadm`` and ``gnpy``. By default the content decides.
    columns
        Gives a role to a table's column, by its header or its number from 1, or to an attribute of
        a graph's links. The roles are ``source``, ``target``, ``wavelengths``, ``occupied``,
        ``mask``, ``length``, ``unit``, ``id``, ``status``, ``direction`` and ``ignore``. The key
        ``status:WORD`` explains a status word as ``free``, ``used``, ``up`` or ``down``.
    channels
        For lists of occupied channels: a fibre has the channels 1 to this number.
    response
        For a GNPy topology: the path responses whose spectrum is taken.
    node_table, wavelength_table
        Tables with the columns ``id`` and ``name``, and for nodes also coordinates.
    sheet
        The sheet of a workbook. By default the first that has a link table.
    encoding
        The encoding of a text file that is not UTF-8 and does not say what it is.
    directed
        A table's rows, or a graph's edges, are directions: a link keeps what is free both ways.
    width
        For OpenROADM and GNPy: the signal's width in GHz. A wavelength is then any slot of that
        width on the flexible grid, named by its centre in THz.
    equipment
        GNPy's equipment file, for the amplifiers' bands.

    Returns
    -------
    Instance
        Its ``notes`` say what had to be assumed or left out.

    Raises
    ------
    InputError
        If the file cannot be used. The message names the place and the cause.
    """
    instances = read_all(
        path,
        terminals,
        format=format,
        columns=columns,
        channels=channels,
        response=response,
        node_table=node_table,
        wavelength_table=wavelength_table,
        sheet=sheet,
        encoding=encoding,
        directed=directed,
        width=width,
        equipment=equipment,
    )
    total = len(instances)
    if index is None and total > 1:
        first = instances[0]
        note = f"this is the first of the file's {total} instances; --index takes 0 to {total - 1}"
        return replace(first, notes=(note, *first.notes))
    if index is not None and (isinstance(index, bool) or index not in range(total)):
        valid = "0: it holds one instance" if total == 1 else f"from 0 to {total - 1}"
        raise InputError(f"{path}: there is no instance {index!r}; --index must be {valid}")
    return instances[int(index or 0)]


def read_all(
    path: AnyPath, terminals: Terminals | None = None, *, format: str | None = None, **options: Any
) -> Sequence[Instance]:
    """Return every instance of a file. Each is built when it is asked for; options as in `read`."""
    settings = Options(**options)
    if is_network(path):
        return [_read_object(path, terminals, settings, format)]
    return _Instances(Source.open(locate(path), settings.encoding), format, terminals, settings)


def is_network(value: object) -> bool:
    """Tell whether `read` takes the value as a network in itself: a graph or a DataFrame."""
    return frame.is_frame(value) or objects.is_graph(value)


def _read_object(network: Any, terminals: Any, options: Options, format: str | None) -> Instance:
    reader, kind = (frame, "DataFrame") if frame.is_frame(network) else (objects, "networkx graph")
    if format is not None:
        raise InputError(f"format={format!r} is for files, and this is a {kind}")
    draft = reader.read(network, options)
    draft.parts.use("object", kind, "read")
    _complete(draft, reader, options, f"a {kind}")
    if terminals is None and isinstance(draft.terminals, InputError):
        raise draft.terminals
    return draft.finish().with_terminals(draft.terminals if terminals is None else terminals)


def _complete(draft: Draft, reader: ModuleType, options: Options, what: str) -> None:
    """Take the steps that follow every reader."""
    draft.pair_directions()
    side_tables.apply_named(draft, options)
    draft.notes[:0] = [
        f"--{option} has no effect on {what}"
        for option in _OF_SOME_FORMATS
        if getattr(options, option) != getattr(Options, option)
        and option not in getattr(reader, "OPTIONS", ())
    ]


class _Instances(Sequence[Instance]):
    def __init__(
        self, source: Source, format: str | None, terminals: Any, options: Options
    ) -> None:
        self._source, self._options = source, options
        self._terminals = list(terminals) if hasattr(terminals, "__next__") else terminals
        with source.blamed():
            self._format = _detect(source) if format is None else _given_format(source, format)
            reader = FORMATS[self._format]
            self._count = reader.count(source) if hasattr(reader, "count") else 1

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._count)[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        with self._source.blamed():
            draft = self._draft(chosen)
            instance = draft.finish()
            if self._terminals is None:
                return with_terminals(instance, draft.terminals, draft.aliases)
        return with_terminals(instance, self._terminals, draft.aliases)

    def _draft(self, index: int) -> Draft:
        reader, source = FORMATS[self._format], self._source
        draft = reader.read(source, replace(self._options, index=index))
        draft.name = draft.name or source.stem + (f"[{index}]" if self._count > 1 else "")
        draft.parts.use("format", self._format, "read")
        _complete(draft, reader, self._options, f"the format {self._format}")
        draft.notes[:0] = source.notes
        return draft


def _given_format(source: Source, format: str) -> str:
    name = str(format).lower()
    name = _ALIASES.get(name, name)
    if name not in FORMATS:
        raise InputError(f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
    if name in ("table", "mlst"):  # these two make some network of almost any lines
        for other, reader in FORMATS.items():
            if hasattr(reader, "misfit") and (sign := reader.misfit(source)):
                raise InputError(f"this is not the format {name}: {sign}. Give --format {other}")
    return name


def _detect(source: Source) -> str:
    refuse_foreign(source)
    if source.starts_with(r"\s*+\Z"):
        raise InputError("the file is empty")
    for name, reader in FORMATS.items():
        if reader.recognises(source):
            return name
    raise InputError(
        f"the format is not recognised; the file begins {brief(source.text.lstrip())}. "
        f"--format takes {', '.join(FORMATS)}. For lines such as 'a b red', give "
        "--format edge-list --columns wavelengths=3"
    )
