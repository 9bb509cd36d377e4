"""A finished picture, and the files that it can be."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..support.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..result import Result

_MOST_PIXELS = 5000

# Without dates, the same picture is the same file.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "png": {},
    "pdf": {"CreationDate": None},
}


@dataclass(frozen=True, eq=False)
class Picture:
    """What `draw` returns. Jupyter shows it.

    Attributes
    ----------
    figure
        The Matplotlib figure, which pyplot does not know of.
    results
        The results shown, from left to right.
    notes
        What the picture had to leave out, and the false claims of an answer, as sentences.
    """

    figure: Figure
    results: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an SVG, PNG or PDF file, as the name's ending says; whole or not at all."""
        write_whole(path, render(self.figure, kind_of(path)))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        width = round(self.figure.get_figwidth() * 80)
        return render(self.figure, "png", dpi=130), {"width": width}

    def __repr__(self) -> str:
        width, height = self.figure.get_size_inches()
        return f"<Picture: {width:.1f} by {height:.1f} inches>"


def kind_of(path: str | os.PathLike[str]) -> str:
    """Return the kind of picture that a file's name asks for."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _METADATA:
        raise InputError(f"cannot tell what to write to {path}: end it with .svg, .png or .pdf")
    return kind


def render(figure: Figure, kind: str, dpi: int = 180) -> bytes:
    """Return the content of a file."""
    from .canvas import own_settings

    content = io.BytesIO()
    dpi = min(dpi, int(_MOST_PIXELS / max(figure.get_size_inches())))
    with own_settings():
        figure.savefig(content, format=kind, dpi=dpi, metadata=_METADATA[kind])
    return content.getvalue()
