"""``--remaining``: the network that is left for the next request."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from .output import check_output, is_stdout, tell

if TYPE_CHECKING:
    from ..instance import Instance
    from ..result import Result


def check_remaining(path: Path, file: str, instance: Instance, *other_inputs: str) -> None:
    """Refuse a file that cannot be written. The network's own may be, if nothing in it is lost."""
    from ..formats.remaining import slot_centres
    from ..formats.writing import format_of

    if is_stdout(path):
        raise InputError("--remaining needs a file, since the result goes to standard output")
    format_of(path)
    slot_centres(instance)
    check_output(path, *other_inputs)
    if _is_same(path, file) and not _holds_only(path, instance):
        raise InputError(
            f"cannot write {path}: it is the input file, and writing it anew might lose some of "
            "it. Give --remaining another name; that file can then be replaced in place"
        )


def write_remaining(result: Result, path: Path, file: str) -> None:
    """Write the network less the result's tree, or say why not."""
    from ..formats.writing import write

    in_place = _is_same(path, file)
    if result.objective is None or (in_place and result.interrupted):
        cause = "there is no tree" if result.objective is None else "the solve was interrupted"
        fate = "is left as it was" if path.exists() else "is not written"
        tell(f"note: {cause}, so {path} {fate}")
        return
    write(result.remaining(), path)
    if in_place:
        tell(f"note: the tree's channels are now taken out of {path}")


def _is_same(path: Path, file: str) -> bool:
    return path.exists() and Path(file).is_file() and path.samefile(file)


def _holds_only(path: Path, instance: Instance) -> bool:
    """Tell whether the file is just what we would write for this network, but for its terminals."""
    from ..formats.reading import read
    from ..formats.source import Source
    from ..formats.writing import format_of, to_text

    with suppress(InputError):
        ours = to_text(replace(instance, terminals=read(path).terminals), format_of(path))
        source = Source.open(path)
        return not source.is_workbook and source.text == ours
    return False
