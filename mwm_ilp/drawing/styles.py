"""How wavelengths are told apart: by colour, by line pattern and by a badge that names them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from ..instance import Wavelength
from ..support.names import natural_key

INK = "#1a1a1a"
MUTED = "#5f6670"
GREY = "#9aa1ab"
FAINT = "#c3c8cf"

# From the palettes of Okabe and Ito and of Paul Tol, both made for colour-blind readers.
# The second of each pair is the text colour that can be read on the first.
_COLOURS = (
    ("#0072b2", "white"),
    ("#e69f00", INK),
    ("#009e73", "white"),
    ("#cc79a7", INK),
    ("#56b4e9", INK),
    ("#d55e00", "white"),
    ("#332288", "white"),
    ("#999933", INK),
    ("#882255", "white"),
)
_PATTERNS = ("solid", "hollow", "dashed")
_FEW_LINKS = 30


@dataclass(frozen=True)
class Style:
    """The look of one wavelength, or of one group of terminals."""

    colour: str
    ink: str
    pattern: str
    badge: str


def nth_style(number: int, badge: str) -> Style:
    """Return a style; the first 27 differ even without their badges."""
    lap, hue = divmod(number, len(_COLOURS))
    return Style(*_COLOURS[hue], _PATTERNS[lap % len(_PATTERNS)], badge)


def styles_of(wavelengths: Sequence[Wavelength]) -> dict[Wavelength, Style]:
    """Style the wavelengths of a tree's links. Badges are names if these fit, else letters."""
    longest = 6 if len(wavelengths) <= _FEW_LINKS else 3
    ordered = sorted(set(wavelengths), key=natural_key)
    badges = [str(w) for w in ordered]
    fit = all(0 < len(b) <= longest and b.isprintable() for b in badges)
    if not fit or len(set(badges)) < len(badges):
        badges = [_letters(i) for i in range(len(ordered))]
    return {w: nth_style(i, badges[i]) for i, w in enumerate(ordered)}


def _letters(number: int) -> str:
    """Count A, B, …, Z, AA, AB, …"""
    lap, last = divmod(number, 26)
    return (_letters(lap - 1) if lap else "") + ascii_uppercase[last]
