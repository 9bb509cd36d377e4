"""The options of every command that asks a planner's question."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from ..support.text import flag
from .groups import Command, with_group

if TYPE_CHECKING:
    from ..instance import Instance


def _option(metavar: str, text: str, **more: Any) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="The question", **more)


Forbid = Annotated[
    list[str] | None, _option("LIST", "Wavelengths not to use, as in 1-4,9 or 193.1-193.2.")
]
Lit = Annotated[list[str] | None, _option("LIST", "Wavelengths that are already paid for.")]
Then = Annotated[
    str | None,
    _option(
        "MEASURE", "Of all optimal trees, the least by links, length, conversions or wavelengths."
    ),
]


@dataclass(frozen=True)
class Asking:
    """What is asked. Each field is an option of the commands marked `asks`."""

    minimize: Annotated[
        str | None, _option("MEASURE", "wavelengths (the default), cost or conversions.")
    ] = None
    costs: Annotated[
        str | None, _option("FILE", "A table of wavelength and cost. Implies --minimize cost.")
    ] = None
    max_wavelengths: Annotated[
        int | None, _option("K", "Use at most K different wavelengths, lit ones included.", min=0)
    ] = None
    source: Annotated[str | None, _option("NODE", "The sender. It counts as a terminal.")] = None
    max_hops: Annotated[
        int | None, _option("H", "The most links from the source to a terminal.", min=0)
    ] = None
    max_length: Annotated[
        float | None, _option("L", "The greatest length from the source to a terminal.", min=0)
    ] = None
    converters: Annotated[
        list[str] | None,
        _option("NODES", "Wavelengths change only at these nodes and the source; or none."),
    ] = None
    avoid: Annotated[list[str] | None, _option("NODES", "Nodes that the tree must not visit.")] = (
        None
    )
    avoid_link: Annotated[
        list[str] | None,
        _option("A,B", "A link not to use, by its ends or its id. Repeat it for more."),
    ] = None
    forbid: Forbid = None
    lit: Lit = None

    @property
    def files(self) -> list[str]:
        """The files that are read beside the network."""
        lists = [*(self.converters or ()), *(self.avoid or ())]
        return [*filter(None, [self.costs]), *(text[1:] for text in lists if text[:1] == "@")]

    def arguments(self, instance: Instance, encoding: str | None = None) -> dict[str, Any]:
        """Return the options that were given, as keywords of ``solve``.

        ``encoding`` is that of the files, where it cannot be detected.
        """
        from ..formats.selection import select

        given = {name: value for name, value in asdict(self).items() if value is not None}
        for name, value in given.items():
            texts = value if isinstance(value, list) else [str(value)]
            if name in ("forbid", "lit"):
                given[name] = select(flag(name), value, instance)
            elif not all(text.strip(" ,") for text in texts):
                raise InputError(f"{flag(name)} is empty: give it a value, or leave it out")
            elif name in ("converters", "avoid"):
                given[name] = [node for text in texts for node in _nodes(text, instance, encoding)]
        if self.costs is not None and encoding is not None:
            from ..formats.costs import read_costs

            given["costs"] = read_costs(self.costs, instance, encoding=encoding)
        return given


def _nodes(text: str, instance: Instance, encoding: str | None) -> list[Any]:
    """Read ``@file`` as ``--terminals`` does, unless a node has that name."""
    from ..formats.terminals import parse_terminals

    is_file = text[:1] == "@" and text not in map(instance.label, instance.nodes)
    return list(parse_terminals(text, encoding)) if is_file else [text]


def asks(*without: str) -> Callable[[Command], Command]:
    """Turn a command's keyword-only parameter ``asking`` into the options of `Asking`.

    ``without`` names the fields that the command does not take. Put it below ``reads_networks``.
    """
    return lambda command: with_group(command, "asking", Asking, without)
