"""``mwm compile``."""

from ...errors import InputError
from ..output import emit, tell


def command() -> None:
    """Compile the search now, so that no solve has to."""
    from ... import search

    if obstacle := search.why_not_kept():
        raise InputError(obstacle)
    search.prepare(tell, "Compiling the search; it takes under a minute.")
    emit("The search is compiled.")
