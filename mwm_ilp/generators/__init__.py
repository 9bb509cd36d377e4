"""Seeded instance generators. A kind is a module with a function ``build``, named in `KINDS`."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..instance import Instance
from ..support.arguments import checked_seed, one_of
from . import label_cover, random_network, ring, wdm

KINDS: dict[str, Callable[..., Instance]] = {
    "wdm": wdm.build,
    "random": random_network.build,
    "ring": ring.build,
    "label-cover": label_cover.build,
}


def generate(
    kind: str, topology: Any = None, *, seed: int = 0, name: str | None = None, **options: Any
) -> Instance:
    """Make an instance whose terminals can be connected. The same call makes the same instance.

    Parameters
    ----------
    kind
        ``wdm``, ``random``, ``ring`` or ``label-cover``.
    topology
        For ``wdm`` alone: a topohub name, a file, an `Instance` or a networkx graph.
    seed
        Seed of every random choice.
    name
        The instance's name; by default it spells out the options.
    **options
        ``wdm``: ``channels``, ``free``, ``traffic``, ``terminals``, ``num_terminals``.
        ``random``: ``nodes``, ``links``, ``channels``, ``per_link``, ``num_terminals``,
        ``assume_a``, ``assume_b``. ``ring``: ``nodes``.
        ``label-cover``: ``side``, ``edges``, ``labels``, ``pairs``.

    Raises
    ------
    InputError
        If the kind is unknown, or an option is out of range or belongs to another kind.
    """
    known = options_of(kind)
    if topology is not None:
        options["topology"] = topology
    for option in options:
        if option not in known:
            raise InputError(f"{kind} has no option {option!r}; it takes {', '.join(known)}")
    instance = KINDS[kind](seed=checked_seed(seed), **options)
    return instance if name is None else replace(instance, name=name)


def options_of(kind: str) -> list[str]:
    """Return the names of a kind's options."""
    one_of("kind", kind, KINDS)
    return list(inspect.signature(KINDS[kind]).parameters)
