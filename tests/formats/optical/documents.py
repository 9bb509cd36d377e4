"""Small OpenROADM and GNPy documents. Frequencies are steps of 6.25 GHz from 193.1 THz."""

import base64
from itertools import pairwise

ALL = set(range(1, 97))
C_START, L_START = -284, -1116


def terahertz(*steps):
    return {round(193.1 + step * 0.00625, 5) for step in steps}


def noted(instance, *words):
    """Whether the instance has one note for each word, in any order, and no other."""
    notes = instance.notes
    return len(notes) == len(words) and all(any(w in note for note in notes) for w in words)


def frequency_map(bits, name="cband", start=191.325, step=6.25, count=768, **more):
    data = sum(1 << i for i in bits).to_bytes(count // 8, "little")
    entry = {"map-name": name, "start-edge-freq": str(start), "freq-map-granularity": step}
    return entry | {"freq-map": base64.b64encode(data).decode()} | more


def degree(name, *maps, **more):
    attributes = {"avail-freq-maps": list(maps)}
    return {"node-id": name, "node-type": "DEGREE", "degree-attributes": attributes} | more


def openroadm(nodes, *pairs, **more):
    links = [
        {
            "link-id": f"{u} to {v}",
            "link-type": "ROADM-TO-ROADM",
            "source": {"source-node": u, "source-tp": "TTP"},
            "destination": {"dest-node": v, "dest-tp": "TTP"},
        }
        | more
        for pair in pairs
        for u, v in (pair, pair[::-1])
    ]
    return {"network": [{"network-id": "openroadm-topology", "node": nodes, "link": links}]}


def fibre(km=50):
    return {"type": "Fiber", "params": {"length": km, "length_units": "km"}}


def amplifier(variety="", type="Edfa", **more):
    return {"type": type, "type_variety": variety} | more


def band(low, high):
    return {"f_min": low * 1e12, "f_max": high * 1e12}


def gnpy(links, **roadms):
    """``links`` maps a name such as AB or AB2 to its elements, whose uids are AB.0, BA.0, …"""
    nodes = dict.fromkeys(v for name in links for v in name[:2])
    elements = [{"uid": v, "type": "Roadm", "params": roadms.get(v, {})} for v in nodes]
    connections = []
    for name, along in links.items():
        for line in (name, name[1] + name[0] + name[2:]):
            uids = [f"{line}.{i}" for i in range(len(along))]
            elements += [{"uid": uid} | e for uid, e in zip(uids, along, strict=True)]
            connections += pairwise([line[0], *uids, line[1]])
    return {
        "elements": elements,
        "connections": [{"from_node": u, "to_node": v} for u, v in connections],
    }


def served(route, *ranges):
    """A response along uids, which takes each range of steps after every hop, as GNPy writes it."""
    label = {"label-hop": [{"N": (a + b) // 2, "M": (b - a) // 2} for a, b in ranges]}
    hops = [hop for uid in route.split() for hop in ({"num-unnum-hop": {"node-id": uid}}, label)]
    objects = [{"path-route-object": hop} for hop in hops]
    return {"response-id": route, "path-properties": {"path-route-objects": objects}}
