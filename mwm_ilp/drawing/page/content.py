"""The data of a page. Nodes, links and wavelengths are known by their places in the instance."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ...instance import Instance
from ...result import Result
from ...support.amounts import common_unit, exact
from ...support.names import printable
from ..captions import Panel, details_of
from ..conditions import Conditions
from ..frame import Frame
from ..layout import Points, route
from ..styles import nth_style

Data = dict[str, Any]


def network_data(instance: Instance, results: Sequence[Result], frame: Frame, labels: str) -> Data:
    """Describe the network as a picture places it. The trees' wavelengths get the first colours."""
    node, wavelength = _numbers(instance.nodes), _numbers(instance.wavelengths)
    used = [w for result in results for w in result.wavelengths]
    rank = _numbers(dict.fromkeys([*used, *instance.wavelengths]))
    styles = {w: nth_style(rank[w], "") for w in instance.wavelengths}
    centres, bends = dict(instance.frequencies), _bends(instance, results, frame)

    def on_screen(points: Points) -> list[list[float]]:
        return np.round(points * [1, -1] + [0, frame.height], 1).tolist()

    links = []
    for link in instance.links:
        u, v = node[link.source], node[link.target]
        free = sorted(wavelength[w] for w in link.wavelengths)
        length = None if link.length is None else float(link.length)
        entry: Data = {"u": u, "v": v, "free": free, "length": length}
        if link.parts:
            lengths = {wavelength[w]: link.length_on(w) for w in link.wavelengths}
            entry["lengths"] = {w: float(own) for w, own in lengths.items() if own is not None}
        if (bend := bends.get(frozenset((u, v)))) is not None:
            entry["points"] = on_screen(bend)
        links.append(entry)
    return {
        "size": [float(frame.width), float(frame.height)],
        "scale": frame.scale,
        "labels": labels,
        "bare": instance.bare,
        "nodes": [
            {"name": printable(instance.label(v)), "at": at}
            for v, at in zip(instance.nodes, on_screen(frame.points), strict=True)
        ],
        "links": links,
        "wavelengths": [
            {**vars(style), "name": printable(w), "frequency": centres.get(w)}
            for w, style in styles.items()
        ],
    }


def answers_data(instance: Instance, panels: Sequence[Panel], conditions: Conditions) -> list[Data]:
    """Describe each answer. Its ``peers`` answer the same question, and so share their bounds."""
    if not panels:
        details = [conditions.text(instance)]
        return [answer_data(instance, None, conditions, "The network, unsolved", details)]
    answers = []
    for panel in panels:
        own = Conditions.of(panel.result)
        peers = {i: p for i, p in enumerate(panels) if Conditions.of(p.result) == own}
        values = [value for p in peers.values() for value in (p.result.objective, p.best)]
        bounds = [p.result.lower_bound for p in peers.values()]
        caption = f"{panel.source}: {panel.caption}{panel.optimum}".removeprefix(": ")
        answer = answer_data(
            instance,
            panel.result,
            own,
            caption,
            details_of(panel.result, instance),
            lower=max((bound for bound in bounds if bound is not None), default=None),
            best=min((value for value in values if value is not None), default=None),
            peers=[i for i, p in peers.items() if p.result.objective is not None],
        )
        answers.append(answer)
    return answers


def answer_data(
    instance: Instance,
    result: Result | None,
    conditions: Conditions,
    caption: str,
    details: Iterable[str],
    *,
    lower: float | None = None,
    best: float | None = None,
    peers: Iterable[int] = (),
    goal: str = "Optimum",
) -> Data:
    """Describe a tree, the rules of its question, and the bounds that a reader plays against."""
    node, wavelength = _numbers(instance.nodes), _numbers(instance.wavelengths)
    link = _numbers(frozenset(link[:2]) for link in instance.links)
    tree = result.tree.edges(data="wavelength") if result else ()
    return {
        "caption": printable(caption),
        "details": [printable(line) for line in details if line],
        "tree": [[link[frozenset((u, v))], wavelength[w]] for u, v, w in tree],
        "wavelengths": [wavelength[w] for w in result.wavelengths] if result else [],
        "conversions": [[node[v], n] for v, n in result.conversions_at.items()] if result else [],
        "rules": _rules(instance, conditions),
        "goal": {"title": goal, **_goal(instance, conditions, lower, best)},
        "peers": list(peers),
    }


def _rules(instance: Instance, conditions: Conditions) -> Data:
    node, given = _numbers(instance.nodes), conditions.question
    return {
        "terminals": [node[t] for t in conditions.terminals(instance)],
        "source": node[given["source"]] if "source" in given else None,
        "converters": [node[v] for v in given["converters"]] if "converters" in given else None,
        "avoidNodes": [node[v] for v in given.get("avoid", ())],
        "avoidLinks": [i for i, link in enumerate(instance.links) if conditions.avoids(link)],
        "barredLinks": [i for i, link in enumerate(instance.links) if conditions.bars(link)],
        "forbid": [i for i, w in enumerate(instance.wavelengths) if w in conditions.forbid],
        "lit": [i for i, w in enumerate(instance.wavelengths) if w in conditions.lit],
        "maxWavelengths": given.get("max_wavelengths"),
        "maxHops": given.get("max_hops"),
        "maxLength": given.get("max_length"),
    }


def _goal(
    instance: Instance, conditions: Conditions, lower: float | None, best: float | None
) -> Data:
    """Give amounts as whole numbers of one unit, so that the page adds and compares exactly."""
    costs = conditions.question.get("costs", [(w, 1) for w in instance.wavelengths])
    paid = {w: exact(cost) for w, cost in costs if w not in conditions.lit}
    unit = common_unit(paid.values())
    return {
        "measure": conditions.measure,
        "unit": float(unit),
        "prices": [int(paid.get(w, 0) / unit) for w in instance.wavelengths],
        "lower": None if lower is None else round(exact(lower) / unit),
        "best": None if best is None else round(exact(best) / unit),
    }


def _bends(
    instance: Instance, results: Sequence[Result], frame: Frame
) -> dict[frozenset[int], Points]:
    """Return points along the links that must bend round a node of their tree."""
    node, bends = _numbers(instance.nodes), {}
    for result in results:
        obstacles = frame.points[[node[v] for v in result.tree]]
        for u, v in ((node[a], node[b]) for a, b in result.tree.edges):
            line = route(frame.points[u], frame.points[v], obstacles, frame.clearance)
            if not np.allclose(line[len(line) // 2], (line[0] + line[-1]) / 2):
                bends[frozenset((u, v))] = line
    return bends


def _numbers(things: Iterable[Hashable]) -> dict[Hashable, int]:
    return {thing: i for i, thing in enumerate(things)}
