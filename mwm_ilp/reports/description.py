"""How a network was read, its size, and the quantities that the paper's guarantees rest on."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core.problem import Problem
from ..core.tree_check import terminal_groups
from ..formats.inputs import as_instance
from ..instance import Instance, Node, Terminals
from ..support.names import natural_key

if TYPE_CHECKING:
    import networkx as nx

FIRST_LINKS = 5


def describe(
    network: Instance | nx.Graph, terminals: Terminals | None = None, *, names: bool = False
) -> dict[str, Any]:
    """Measure a network. It needs neither terminals nor wavelengths.

    Parameters
    ----------
    names
        Also list each node's ``id``, ``name`` and whether it is a ``terminal``, as ``node_names``.

    Returns
    -------
    dict
        ``nodes``, ``links``, ``wavelengths``, ``terminals`` and ``closed_links`` are counts.
        ``assumption_a``: the links of each wavelength are connected. ``assumption_b``: no
        wavelength covers two terminals. ``breaks_a`` and ``breaks_b`` list the wavelengths at
        fault. ``delta`` (Δ) is the most nodes in one component of one wavelength, and ``c`` the
        most components of one wavelength. ``feasible``: the terminals can be connected. What
        cannot be told without wavelengths or terminals is None. ``name`` is the network's name, and
        ``bare`` says whether it is a topology with no wavelengths.

        How the file was understood: its ``format``; the reader's ``notes``; ``roles``, with the
        ``kind``, ``name`` and ``role`` of each part of the file; the ``first_links``, each with
        ``source``, ``target``, ``wavelengths``, ``length`` and ``ids``; and ``frequencies``, pairs
        of a numbered channel and its centre in THz. ``costs`` has pairs of a wavelength and its
        cost.
    """
    instance = as_instance(network, terminals)
    facts: dict[str, Any] = {
        "name": instance.name,
        "nodes": len(instance.nodes),
        "links": len(instance.links),
        "wavelengths": len(instance.wavelengths),
        "terminals": len(instance.terminals),
        "bare": instance.bare,
    }
    load = _load(instance)
    facts |= dict.fromkeys(load) if instance.bare else load
    if not instance.terminals:
        facts |= dict.fromkeys(("assumption_b", "breaks_b", "feasible"))
    facts |= _reading(instance)
    if names:
        chosen = set(instance.terminals)
        facts["node_names"] = [
            {"id": node, "name": instance.label(node), "terminal": node in chosen}
            for node in instance.nodes
        ]
    return facts


def _reading(instance: Instance) -> dict[str, Any]:
    ids: dict[frozenset[Node], list[Any]] = {}
    for link, name in instance.link_ids:
        ids.setdefault(frozenset(link[:2]), []).append(name)
    return {
        "format": next((role.name for role in instance.roles if role.kind == "format"), None),
        "notes": list(instance.notes),
        "roles": [role._asdict() for role in instance.roles if role.kind != "format"],
        "first_links": [
            {
                "source": link.source,
                "target": link.target,
                "wavelengths": sorted(link.wavelengths, key=natural_key),
                "length": link.length,
                "ids": list(dict.fromkeys(ids.get(frozenset(link[:2]), ()))),
            }
            for link in instance.links[:FIRST_LINKS]
        ],
        "frequencies": [list(pair) for pair in instance.frequencies],
        "costs": [list(pair) for pair in instance.costs],
    }


def _load(instance: Instance) -> dict[str, Any]:
    problem = Problem.from_instance(instance)
    terminals = set(problem.terminals)
    hubs_of = dict(zip(instance.wavelengths, problem.components, strict=True))
    breaks_a = [w for w, hubs in hubs_of.items() if len(hubs) > 1]
    breaks_b = [
        w for w, hubs in hubs_of.items() if sum(v in terminals for hub in hubs for v in hub) > 1
    ]
    return {
        "closed_links": sum(not link.wavelengths for link in instance.links),
        "feasible": len(terminal_groups(instance, instance.wavelengths)) <= 1,
        "assumption_a": not breaks_a,
        "assumption_b": not breaks_b,
        "breaks_a": breaks_a,
        "breaks_b": breaks_b,
        "delta": max((len(hub) for hubs in problem.components for hub in hubs), default=0),
        "c": max(map(len, problem.components), default=0),
    }
