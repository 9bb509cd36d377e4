"""``mwm generate``."""

import os
from typing import Annotated, Any

import typer

from ...errors import InputError
from ...support.text import flag
from ..network import Reading, reads_networks
from ..options import Json, Output, Seed
from ..output import as_file, check_output, emit

Kind = Annotated[str, typer.Argument(help="wdm, random, ring or label-cover.")]
Topology = Annotated[
    str | None,
    typer.Argument(help="For wdm: a file, or a topohub name such as Geant2012 or gabriel/100/0."),
]


def _option(text: str, metavar: str = "N") -> Any:
    return typer.Option(metavar=metavar, help=text)


@reads_networks
def command(
    kind: Kind,
    topology: Topology = None,
    channels: Annotated[int | None, _option("wdm, random: wavelengths; 40 and 12.")] = None,
    num_terminals: Annotated[int | None, _option("wdm, random: terminals to draw.")] = None,
    free: Annotated[
        float | None, _option("wdm: share of channels left free; 0.1.", "SHARE")
    ] = None,
    traffic: Annotated[str | None, _option("wdm: independent or lightpath.", "NAME")] = None,
    nodes: Annotated[int | None, _option("random, ring: nodes; 20 and 8.")] = None,
    links: Annotated[int | None, _option("random: links; 1.5 a node.")] = None,
    per_link: Annotated[int | None, _option("random: wavelengths on a link; 1.")] = None,
    assume_a: Annotated[
        bool, typer.Option("--assume-a", help="random: each wavelength's links are connected.")
    ] = False,
    assume_b: Annotated[
        bool, typer.Option("--assume-b", help="random: no wavelength covers two terminals.")
    ] = False,
    side: Annotated[int | None, _option("label-cover: nodes on each side; 3.")] = None,
    edges: Annotated[int | None, _option("label-cover: edges; twice the side.")] = None,
    labels: Annotated[int | None, _option("label-cover: labels of each side; 3.")] = None,
    pairs: Annotated[int | None, _option("label-cover: admissible pairs an edge; 3.")] = None,
    name: Annotated[str | None, _option("The instance's name.", "TEXT")] = None,
    seed: Seed = 0,
    as_json: Json = False,
    output: Output = None,
    *,
    reading: Reading,
) -> None:
    """Make a seeded instance: a load on a real network, or a random or hard one."""
    from ... import generators
    from ...formats import writing

    given = {"channels": channels, "num_terminals": num_terminals, "free": free, "traffic": traffic}
    given |= {"nodes": nodes, "links": links, "per_link": per_link, "side": side, "edges": edges}
    given |= {"labels": labels, "pairs": pairs, "assume_a": assume_a, "assume_b": assume_b}
    options: dict[str, Any] = {k: v for k, v in given.items() if v is not None and v is not False}
    path = as_file(output)
    format = writing.format_of(path) if path else "json"
    check_output(path, topology or "", *reading.files)

    unset = Reading().arguments()
    settings = {key: value for key, value in reading.arguments().items() if value != unset[key]}
    if "terminals" in settings:
        options["terminals"] = settings.pop("terminals")
    _require_own_options(kind, generators.options_of(kind), options, topology)
    if topology is not None and os.path.exists(topology):
        network: Any = reading.load(topology)
    elif settings:
        raise InputError(f"{flag(next(iter(settings)))} is for reading a topology from a file")
    else:
        network = topology
    instance = generators.generate(kind, network, seed=seed, name=name, **options)
    if path is not None:
        writing.write(instance, path, format)
    if path is None or as_json:
        emit(writing.to_text(instance, "json").encode())


def _require_own_options(
    kind: str, known: list[str], options: dict[str, Any], topology: str | None
) -> None:
    takes = ", ".join(flag(option) for option in known if option != "topology")
    if topology is not None and "topology" not in known:
        raise InputError(f"{kind} takes no topology, but {takes}")
    for option in options:
        if option not in known:
            raise InputError(f"{kind} has no option {flag(option)}; it takes {takes}")
