"""From free spectrum to wavelengths: the 96 numbered channels, or any slot of one width.

Channel k, from 1 to 96, is 50 GHz wide and centred on 196.10 − 0.05 (k − 1) THz. A slot of the
flexible grid is named by its centre in THz. Either is free only if all of it is.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import cache
from numbers import Real

from ...errors import InputError
from ...instance import Link, Node, Wavelength
from ..documents import brief
from ..draft import Draft
from .spectrum import ANCHOR, GHZ, STEP, THZ, Range, Spectrum

CHANNELS = range(1, 97)
CHANNEL_WIDTH = 50 * GHZ
NARROWEST = 2 * STEP

_AT_ANCHOR = 61
_WIDEST_GHZ = 20_000


def centre(channel: int) -> int:
    """Return the centre of a numbered channel."""
    return ANCHOR + (_AT_ANCHOR - channel) * CHANNEL_WIDTH


def edges(channel: int) -> Range:
    """Return the lower and upper edge of a numbered channel."""
    return centre(channel) - CHANNEL_WIDTH // 2, centre(channel) + CHANNEL_WIDTH // 2


_NUMBERED = Spectrum.of(*map(edges, CHANNELS))


def channels_within(free: Spectrum) -> tuple[int, ...]:
    """Return the numbered channels that lie wholly inside a spectrum."""
    centres = (free & _NUMBERED).centres(CHANNEL_WIDTH, step=CHANNEL_WIDTH)
    return tuple(_AT_ANCHOR - n for n in reversed(centres))


@cache
def _name(n: int) -> float:
    return (ANCHOR + n * STEP) / THZ


class Grid:
    """Puts links into a draft, each with the wavelengths that its free spectrum holds.

    ``width`` is that of a slot in Hz, or None for the numbered channels.
    """

    def __init__(self, draft: Draft, gigahertz: float | None) -> None:
        self._draft = draft
        self.width = None if gigahertz is None else self._slot_width(gigahertz)
        self._wavelengths: dict[Spectrum, tuple[Wavelength, ...]] = {}
        self._both_ways: dict[tuple[frozenset[Node], Hashable], tuple[Link, Spectrum]] = {}

    def _slot_width(self, gigahertz: object) -> int:
        given = gigahertz if isinstance(gigahertz, Real) and gigahertz is not True else None
        if given is None or given <= 0 or not given <= _WIDEST_GHZ:
            raise InputError(
                f"--width must be a number of GHz above 0 and up to {_WIDEST_GHZ:,}, such as 50 "
                f"or 87.5, not {brief(gigahertz)}"
            )
        asked = math.ceil(round(float(given) * GHZ, 1)) or 1
        width = math.ceil(asked / NARROWEST) * NARROWEST
        if width != asked:
            self._draft.notes.append(
                f"slots come in multiples of 12.5 GHz, so a signal of {float(given):g} GHz is "
                f"given {width / GHZ:g} GHz"
            )
        return width

    def add_arc(self, arc: Link, free: Spectrum, fibre: Hashable, id: Hashable) -> None:
        """Add one direction of a link, as `Draft.add_arc` does."""
        if free not in self._wavelengths:
            self._wavelengths[free] = (
                tuple(map(_name, free.centres(self.width))) if self.width else channels_within(free)
            )
        self._draft.add_arc(arc._replace(wavelengths=self._wavelengths[free]), fibre, id)
        if arc.source != arc.target:
            pair = frozenset(arc[:2]), fibre
            first, other_way = self._both_ways.get(pair, (arc, free))
            self._both_ways[pair] = first, free & other_way

    def finish(self) -> None:
        """Say which grid was used, and what the numbered channels leave out."""
        draft = self._draft
        if self.width:
            draft.slot_width = self.width / GHZ
            draft.parts.use("grid", f"slots of {self.width / GHZ:g} GHz", "named by centre in THz")
            return
        draft.parts.use("grid", "96 channels of 50 GHz", "numbered down from 196.1 THz")
        draft.frequencies = {k: centre(k) / THZ for k in CHANNELS}
        unused = {
            free: free - Spectrum.of(*map(edges, channels_within(free)))
            for free in {free for _, free in self._both_ways.values()}
        }
        beyond = Spectrum.union(unused.values()) - _NUMBERED
        if any((rest - _NUMBERED).centres(CHANNEL_WIDTH) for rest in unused.values()):
            hull = Spectrum.of((beyond.ranges[0][0], beyond.ranges[-1][1])) - _NUMBERED
            what = f"in a band beyond the 96 numbered channels ({hull})"
        elif any((rest & _NUMBERED).centres(CHANNEL_WIDTH) for rest in unused.values()) or (
            any(unused.values()) and self._slivers_matter()
        ):
            what = "off the grid of the 96 numbered channels"
        else:
            return
        links = {ends: arc for (ends, _), (arc, free) in self._both_ways.items() if unused[free]}
        draft.notes.append(
            f"free spectrum {what} is left out on {draft.listed(list(links.values()))}; "
            "--width GHZ, such as --width 50, uses all of it"
        )

    def stands_alone(self, channel: int) -> bool:
        """Tell whether a channel opens links that no other one channel opens."""
        opened = self._links_opened(by_channels=True)
        own = opened.pop(channel, set())
        return bool(own) and not any(own <= others for others in opened.values())

    def _slivers_matter(self) -> bool:
        """Tell whether some slot opens links that no one channel opens.

        A wider slot opens no more than a narrowest one inside it, so otherwise no width can do
        with fewer wavelengths than the numbered channels.
        """
        channels = self._links_opened(by_channels=True).values()
        slots = self._links_opened(by_channels=False).values()
        return not all(any(links <= others for others in channels) for links in slots)

    def _links_opened(self, by_channels: bool) -> dict[int, set[frozenset[Node]]]:
        alike: dict[Spectrum, set[frozenset[Node]]] = {}
        for (ends, _), (_, free) in self._both_ways.items():
            alike.setdefault(free, set()).add(ends)
        opened: dict[int, set[frozenset[Node]]] = {}
        for free, links in alike.items():
            for n in channels_within(free) if by_channels else free.centres(NARROWEST):
                opened.setdefault(n, set()).update(links)
        return opened
