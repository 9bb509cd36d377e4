"""What `compare` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from .rows import Row, Summary, group, summarise

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """What ``compare`` found.

    Attributes
    ----------
    rows
        In the order of the instances, and for each the exact solver and then the algorithms,
        seed by seed.
    settings
        The options that the figures depend on.
    complete, interrupted
        Every run has finished; Ctrl-C ended the comparison.
    """

    rows: list[Row] = field(repr=False)
    settings: dict[str, Any]
    complete: bool = True
    interrupted: bool = False

    @property
    def summary(self) -> list[Summary]:
        """The means and worst cases of each algorithm."""
        return [summarise(name, rows) for name, rows in group(self.rows, "algorithm").items()]

    def to_dict(self) -> dict[str, Any]:
        """Return the content of the JSON output."""
        return {
            "format": FORMAT,
            "complete": self.complete,
            "interrupted": self.interrupted,
            "settings": self.settings,
            "summary": [asdict(summary) for summary in self.summary],
            "rows": [dict(vars(row)) for row in self.rows],
        }

    def to_csv(self) -> str:
        """Return the rows as CSV, in which no name can act as a spreadsheet's formula."""
        from .tables import as_csv

        return as_csv(self.rows)

    def to_html(self) -> str:
        """Return the report: one page, with charts, that needs no network."""
        from .report import as_html

        return as_html(self)

    def __str__(self) -> str:
        from .tables import as_text

        return as_text(self)
