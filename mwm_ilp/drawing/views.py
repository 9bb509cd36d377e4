"""`draw`: from a network or a result to the scenes of a picture."""

from __future__ import annotations

import inspect
import os
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..files import require_writable
from ..instance import Instance, Terminals, as_instance, as_solvable
from ..result import Result
from ..solving import solve
from ..text import listed
from .auxiliary import auxiliary_graph, auxiliary_scene
from .panels import Answer, Panel, panels, read_answer, with_terminals_of
from .picture import Picture, kind_of
from .scene import Scene, network_scene, tree_scene
from .styles import styles_of

if TYPE_CHECKING:
    import networkx as nx

VIEWS = ("tree", "network", "auxiliary")
LABELS = ("auto", "all", "terminals", "none")
_MOST_FORBIDDEN = 4
_LONGEST_TITLE = 60  # a longer one could lose its verdict, so the name moves to the line below


def draw(
    subject: Result | Instance | nx.Graph,
    path: str | os.PathLike[str] | None = None,
    terminals: Terminals | None = None,
    *,
    result: Answer | None = None,
    beside: Answer | None = None,
    view: str = "tree",
    labels: str = "auto",
    title: str | None = None,
    **options: Any,
) -> Picture:
    """Draw a result, or solve a network and draw that.

    A network without terminals or wavelengths is drawn as it is. Matplotlib's settings, backend
    and open figures stay as they were.

    Parameters
    ----------
    path
        A file to write, ending in ``.svg``, ``.png`` or ``.pdf``.
    terminals
        By default those that a given result records, or else the network's own.
    result
        What to draw on the network instead of solving it: a `Result`, a solution file, a
        tree, a list of wavelengths, or an algorithm as `approximate` takes it. An answer from
        elsewhere is judged by `verify`, which gets ``time_limit``, or else 10 s.
    beside
        A second answer, given in the same ways, for a panel on the left.
    view
        ``tree``; ``network``, which solves nothing; or ``auxiliary``, the graph G_AB.
    labels
        Which nodes are named: ``auto`` (as many as fit), ``all``, ``terminals`` or ``none``.
    title
        A heading in place of the network's name.
    options
        Any option of `solve`, such as ``time_limit``. ``forbid`` and ``lit`` hold for every panel.

    Raises
    ------
    InputError
        If an option is unknown, or an answer is not a valid tree of the network.
    """
    for option, value, known in (("view", view, VIEWS), ("labels", labels, LABELS)):
        if value not in known:
            raise InputError(f"unknown {option} {value!r}; choose from {', '.join(known)}")
    inspect.signature(solve).bind(subject, **options)  # a misspelt option, even with no solve
    if path is not None:
        kind_of(path)
        require_writable(path)
    if isinstance(subject, Result):
        if subject.instance is None or result is not None:
            raise InputError("pass the network too: draw(network, result=...)")
        subject, result = subject.instance, subject
    elif view == "network" and (result is not None or beside is not None):
        raise InputError("the view 'network' shows no answer: leave out the view, or the answer")
    instance = as_instance(subject, terminals)
    right, left = (None if a is None else read_answer(a, instance) for a in (result, beside))
    if terminals is None:
        instance = with_terminals_of(instance, right, left)

    auxiliary = auxiliary_graph(as_solvable(instance)) if view == "auxiliary" else None
    answers: list[Panel] = []
    solvable = bool(instance.terminals) and not instance.bare
    if view != "network" and (solvable or result is not None or beside is not None):
        answers = panels(instance, right, left, options)
    picture = _picture(_scenes(instance, answers, auxiliary, title), labels)
    picture.results.extend(panel.result for panel in answers)
    picture.notes.extend(note for panel in answers for note in panel.notes)
    if path is not None:
        picture.save(path)
    return picture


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
