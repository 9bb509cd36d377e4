"""From a network and its panels to a finished picture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..instance import Instance
from ..result import Result
from ..support.text import listed
from .auxiliary import auxiliary_scene
from .captions import Panel, panel_of
from .picture import Picture
from .scene import Scene, network_scene, tree_scene
from .styles import styles_of

if TYPE_CHECKING:
    import networkx as nx

_MOST_FORBIDDEN = 4
_LONGEST_TITLE = 60  # a longer one could lose its verdict, so the name moves to the line below


def compose(
    instance: Instance,
    answers: list[Panel],
    auxiliary: nx.Graph | None = None,
    title: str | None = None,
    labels: str = "auto",
) -> Picture:
    """Draw the answers side by side, on the network or on its auxiliary graph; or the network."""
    picture = _picture(_scenes(instance, answers, auxiliary, title), labels)
    picture.results.extend(panel.result for panel in answers)
    picture.notes.extend(note for panel in answers for note in panel.notes)
    return picture


def picture_of(result: Result, instance: Instance) -> Picture:
    """Draw a result of ours on the network that it answers."""
    return compose(
        instance, [panel_of(result.solver.get("name", "") if result.trace else "", result)]
    )


def _scenes(
    instance: Instance, answers: list[Panel], auxiliary: nx.Graph | None, title: str | None
) -> list[Scene]:
    styles = styles_of([w for p in answers for _, _, w in p.result.tree.edges(data="wavelength")])
    if auxiliary is not None:
        scenes = [auxiliary_scene(auxiliary, p.result, styles) for p in answers]
    else:
        scenes = [tree_scene(instance, p.result, styles) for p in answers]
    scenes = scenes or [network_scene(instance)]
    if title is not None:
        for scene in scenes:
            scene.title = title
    for scene, panel in zip(scenes, answers, strict=False):
        source, caption = panel.source, panel.caption + panel.optimum
        if panel.result.forbid:
            scene.subtitle += f"; forbidden: {listed(panel.result.forbid, _MOST_FORBIDDEN)}"
        if source or len(scene.title + caption) > _LONGEST_TITLE:
            scene.title, scene.subtitle = source, f"{scene.title}: {scene.subtitle}"
        scene.title = f"{scene.title}: {caption}".removeprefix(": ")
    return scenes


def _picture(scenes: list[Scene], labels: str) -> Picture:
    from .canvas import can_show, own_settings
    from .painting import MOST_LINKS, paint

    first, notes = scenes[0], []
    with own_settings():
        figure = paint(scenes, labels)
        if not can_show("".join([first.title, *first.names, *(text for _, text in first.key)])):
            notes.append("the installed fonts lack some characters; only SVG will show them")
    if first.tree and len(first.links) + len(first.closed) > MOST_LINKS:
        notes.append(f"with over {MOST_LINKS:,} links, only those of the tree are drawn")
    return Picture(figure, notes=notes)
