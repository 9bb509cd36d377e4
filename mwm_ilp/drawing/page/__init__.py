"""A page to explore: one HTML file that loads nothing.

`content` turns results into data, and the scripts beside it draw that data in the browser.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ...core.sizes import sizes
from ...instance import Instance
from ..captions import Panel
from ..conditions import Conditions
from ..frame import Frame
from ..templates import filled
from .content import answers_data, network_data


def answers_page(
    instance: Instance,
    panels: list[Panel],
    conditions: Conditions,
    frame: Frame,
    title: str | None,
    labels: str,
) -> str:
    """Return the page of some answers, or with none, of the network under the conditions."""
    data = {
        "network": network_data(instance, [panel.result for panel in panels], frame, labels),
        "answers": answers_data(instance, panels, conditions),
        "points": [],
    }
    notes = [note for panel in panels for note in (*panel.result.notes, *panel.notes)]
    return page(instance, data, [*instance.notes, *notes], title)


def page(
    instance: Instance, data: Mapping[str, Any], notes: Iterable[str], title: str | None = None
) -> str:
    """Return the page that shows this data."""
    return filled(
        "drawing/page/page.html",
        title=(instance.name or "Network") if title is None else title,
        sizes=sizes(instance),
        notes=dict.fromkeys(notes),
        data=data,
    )
