"""Real and synthetic topologies from the ``topohub`` package, by name."""

from __future__ import annotations

import json
from pathlib import Path

from ..errors import InputError
from ..instance import Instance, Link
from ..support.names import Finder

_COLLECTIONS = ("topozoo", "sndlib")  # in which a name needs no prefix; the first one wins


def from_topohub(name: str) -> Instance:
    """Return a bare topology with names, positions and lengths in kilometres.

    ``name`` is a key such as ``sndlib/germany50`` or ``gabriel/100/0``, in any letter case.
    """
    import topohub

    folder = Path(topohub.__file__).with_name("data")
    keys = sorted(p.relative_to(folder).with_suffix("").as_posix() for p in folder.rglob("*.json"))
    short = {
        key.partition("/")[2].casefold(): key
        for collection in reversed(_COLLECTIONS)
        for key in keys
        if key.startswith(collection + "/")
    }
    try:
        key = Finder("topohub name", keys, {key: text for text, key in short.items()}).find(name)
    except InputError as error:
        raise InputError(f"there is no file {name!r}, and it is an {error}") from None
    # topohub.get() would leave the file open and decode it in the locale's encoding.
    data = json.loads((folder / f"{key}.json").read_bytes())
    return Instance.build(
        (node["id"] for node in data["nodes"]),
        (Link(edge["source"], edge["target"], (), edge.get("dist")) for edge in data["edges"]),
        name=str(key).removeprefix("topozoo/").removeprefix("sndlib/").replace("/", "-").lower(),
        names={node["id"]: str(node["name"]) for node in data["nodes"] if node.get("name")},
        positions={node["id"]: tuple(node["pos"]) for node in data["nodes"] if "pos" in node},
        bare=True,
    )
