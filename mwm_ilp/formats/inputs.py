"""Any network that a public function is given, as an `Instance`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import InputError
from ..instance import LEFT_OUT, Instance, Terminals

if TYPE_CHECKING:
    import networkx as nx

_OF_LINKS = ("link attribute", "column")


def as_instance(network: Instance | nx.Graph, terminals: Terminals | None = None) -> Instance:
    """Accept any network that the public functions take: an instance, a graph or a DataFrame."""
    if isinstance(network, Instance):
        return network.with_terminals(terminals)
    from .reading import is_network, read

    if not is_network(network):
        raise InputError(
            "expected an Instance, a networkx graph or a pandas DataFrame, not "
            f"{type(network).__name__}; mwm_ilp.read() opens a file"
        )
    return read(network, terminals)


def as_solvable(network: Instance | nx.Graph, terminals: Terminals | None = None) -> Instance:
    """Like `as_instance`, for jobs that need wavelengths and terminals."""
    instance = as_instance(network, terminals)
    what = instance.name or "the network"
    if instance.bare:
        raise InputError(
            f"{what} is a bare topology: it carries no wavelengths. {_how_to_load(instance)}"
        )
    if not instance.terminals:
        if _python_class(instance):
            raise InputError(f'{what} has no terminals: give terminals=[...] or terminals="all"')
        raise InputError(f"{what} has no terminals: give --terminals a,b,c or --terminals all")
    return instance


def _python_class(instance: Instance) -> str | None:
    """Return the kind of Python object that the instance was read from, if it was no file."""
    return next((role.name for role in instance.roles if role.kind == "object"), None)


def _how_to_load(instance: Instance) -> str:
    """Name what the links have that may be their wavelengths, and say how to have it read."""
    spare = [r for r in instance.roles if r.role == LEFT_OUT and r.kind in _OF_LINKS]
    likely = [r.name for r in spare if r.name.lower() in ("label", "color", "colour")]
    first = (likely or [r.name for r in spare] or [""])[0]
    found = f"Its links have {', '.join(repr(r.name) for r in spare[:10])}: " if spare else ""
    if not (source := _python_class(instance)):
        option = f"if one holds them, name it as in --columns wavelengths={first}. "
        return (
            f"{found and found + option}Give each link a 'wavelengths' list (mwm convert writes a "
            "table to fill in), or make up a load with mwm generate wdm"
        )
    call = f"Instance.from_graph(graph, wavelengths={first!r})"
    if source == "DataFrame":
        call = f"read(frame, columns={{'wavelengths': {first!r}}})"
    if spare:
        return f"{found}if one holds them, name it as in mwm_ilp.{call}"
    return (
        "Give each link a 'wavelengths' list, or make up a load with mwm_ilp.generate('wdm', ...)"
    )
