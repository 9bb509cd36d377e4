"""The marks for a planner's conditions and for conversions, which map and legend share."""

from __future__ import annotations

from typing import NamedTuple

from .styles import INK


class Symbol(NamedTuple):
    """A Matplotlib marker, whose size is a multiple of a terminal's."""

    marker: str
    size: float
    fill: str
    rim: str


# From the back to the front. The yellow is Okabe and Ito's, and no wavelength has it.
SYMBOLS = {
    "converter": Symbol("o", 1.75, "none", INK),
    "source": Symbol("s", 1.5, "none", INK),
    "conversion": Symbol("D", 0.62, "#f0e442", INK),
    "avoided": Symbol("X", 1.05, "#c1272d", "white"),
}
