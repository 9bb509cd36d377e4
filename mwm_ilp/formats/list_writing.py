"""Lists of wavelengths as text that `ListParser` reads back the same."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence

from ..errors import InputError
from .cells import exactly
from .masks import could_be_mask
from .wavelength_lists import ListParser


def list_writer(
    names: Iterable[Hashable], needs_quotes: Callable[[Hashable], bool] = lambda _: False
) -> Callable[[Sequence[Hashable]], str]:
    """Return a function that writes lists of these names so that they read back the same.

    There are no ranges, which a spreadsheet would turn into dates. Text that could be misread is
    quoted, and a list with anything else that could is written as JSON.
    """
    spelling: dict[Hashable, str] = {}
    names = list(names)
    # One name that is no string of bits shows that none of them is a mask.
    like_masks = all(could_be_mask(str(name)) or name in (0, 1) for name in names)
    for name in names:
        doubtful = could_be_mask(str(name)) and (like_masks or isinstance(name, str))
        if _reads_back(name) and not needs_quotes(name) and not doubtful:
            spelling[name] = str(name)
        elif isinstance(name, str):
            spelling[name] = exactly(name)

    def write(items: Sequence[Hashable]) -> str:
        items = tuple(dict.fromkeys(items))
        if all(item in spelling for item in items):
            return ", ".join(spelling[item] for item in items) or "none"
        return exactly(items)

    return write


def _reads_back(name: Hashable) -> bool:
    text = str(name)
    if not text.isprintable() or '"' in text or text.startswith(("'", "[", "(", "{")):
        return False
    try:
        return ListParser().parse(text) == (name,)
    except InputError:
        return False
