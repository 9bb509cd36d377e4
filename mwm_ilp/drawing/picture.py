"""A finished picture, and the files that it can be."""

from __future__ import annotations

import io
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..support.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..result import Result

PAGE = "html"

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
    _page: Callable[[], str] | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write SVG, PNG, PDF or an HTML page, as the name's ending says; whole or not at all."""
        kind = kind_of(path, has_page=self._page is not None)
        write_whole(
            path, self._page() if self._page and kind == PAGE else render(self.figure, kind)
        )

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        width = round(self.figure.get_figwidth() * 80)
        return render(self.figure, "png", dpi=130), {"width": width}

    def __repr__(self) -> str:
        width, height = self.figure.get_size_inches()
        return f"<Picture: {width:.1f} by {height:.1f} inches>"


def kind_of(path: str | os.PathLike[str], has_page: bool = True) -> str:
    """Return the kind of picture that a file's name asks for."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind == PAGE and not has_page:
        raise InputError(f"a page cannot show the auxiliary graph: end {path} with .svg instead")
    if kind not in (*_METADATA, PAGE):
        raise InputError(
            f"cannot tell what to write to {path}: end it with .svg, .png or .pdf, "
            "or with .html for a page"
        )
    return kind


def render(figure: Figure, kind: str, dpi: int = 180) -> bytes:
    """Return the content of a file."""
    from .canvas import own_settings

    content = io.BytesIO()
    dpi = min(dpi, int(_MOST_PIXELS / max(figure.get_size_inches())))
    with own_settings():
        figure.savefig(content, format=kind, dpi=dpi, metadata=_METADATA[kind])
    return content.getvalue()
