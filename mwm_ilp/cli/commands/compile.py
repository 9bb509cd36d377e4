"""``mwm compile``."""

from ..output import emit, tell


def command() -> None:
    """Compile the search now, so that no solve has to."""
    from ... import search

    if not search.is_compiled():
        tell("Compiling the search; it takes under a minute.")
    search.prepare()
    emit("The search is compiled.")
