"""From a network and its panels to a finished picture."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ..instance import Instance
from ..result import Result
from .auxiliary import auxiliary_scene
from .captions import Panel, details_of, panel_of
from .conditions import Conditions
from .picture import Picture
from .scene import Scene, network_scene, tree_scene
from .styles import styles_of

if TYPE_CHECKING:
    import networkx as nx

_LONGEST_TITLE = 60  # a longer one could lose its verdict, so the name moves to the line below


def compose(
    instance: Instance,
    answers: list[Panel],
    auxiliary: nx.Graph | None = None,
    title: str | None = None,
    labels: str = "auto",
    conditions: Conditions | None = None,
    for_page: bool = False,
) -> Picture:
    """Draw the answers side by side, on the network or on its auxiliary graph.

    With no answer, draw the network under the ``conditions``. A picture that is ``for_page`` has
    no notes on what only its figure lacks.
    """
    from .canvas import own_settings
    from .frame import frame_of
    from .page import answers_page
    from .painting import paint

    conditions = conditions or Conditions()
    scenes = scenes_of(instance, answers, auxiliary) or [network_scene(instance, conditions)]
    _add_headings(scenes, answers, instance, title)
    with own_settings():
        frame = frame_of(scenes)
        figure, notes = paint(scenes, frame, labels), [] if for_page else _omissions(scenes[0])
    notes += dict.fromkeys(note for p in answers for note in (*p.result.remarks, *p.notes))
    page = partial(answers_page, instance, answers, conditions, frame, title, labels)
    return Picture(figure, [p.result for p in answers], notes, page if auxiliary is None else None)


def picture_of(result: Result, instance: Instance) -> Picture:
    """Draw a result of ours on the network that it answers."""
    return compose(
        instance, [panel_of(result.solver.get("name", "") if result.trace else "", result)]
    )


def scenes_of(
    instance: Instance, answers: list[Panel], auxiliary: nx.Graph | None = None
) -> list[Scene]:
    """Return a scene for each answer; a wavelength looks the same in all."""
    styles = styles_of([w for p in answers for _, _, w in p.result.tree.edges(data="wavelength")])
    if auxiliary is not None:
        return [auxiliary_scene(auxiliary, p.result, styles) for p in answers]
    return [tree_scene(instance, p.result, styles) for p in answers]


def _add_headings(
    scenes: list[Scene], answers: list[Panel], instance: Instance, title: str | None
) -> None:
    if title is not None:
        for scene in scenes:
            scene.title = title
    for scene, panel in zip(scenes, answers, strict=False):
        source, caption = panel.source, panel.caption + panel.optimum
        if source or len(scene.title + caption) > _LONGEST_TITLE:
            scene.title, scene.subtitle = source, f"{scene.title}: {scene.subtitle}"
        scene.title = f"{scene.title}: {caption}".removeprefix(": ")
        scene.details = details_of(panel.result, instance)


def _omissions(scene: Scene) -> list[str]:
    from .canvas import can_show
    from .painting import MOST_LINKS

    notes = []
    if not can_show("".join([scene.title, *scene.names, *(text for _, text in scene.key)])):
        notes.append("the installed fonts lack some characters; only SVG will show them")
    if scene.tree and len(scene.links) + len(scene.closed) > MOST_LINKS:
        notes.append(f"with over {MOST_LINKS:,} links, only those of the tree are drawn")
    return notes
