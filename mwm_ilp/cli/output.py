"""Where the commands' output goes. Users' text is never taken as markup or terminal control."""

from __future__ import annotations

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from ..errors import InputError
from ..files import require_writable, write_whole
from ..naming import jsonable, printable

if TYPE_CHECKING:
    from rich.console import Console


def check_output(output: Path | None, *inputs: str | Path) -> None:
    """Refuse an ``-o`` that cannot be written or is one of the inputs. Call it before long work."""
    if output is None or is_stdout(output):
        return
    for source in inputs:
        if os.path.isfile(source) and output.exists() and output.samefile(source):
            raise InputError(f"cannot write {output}: it is the input file")
    require_writable(output)


def deliver(document: Any, text: str, *, as_json: bool, output: Path | None) -> None:
    """Give an answer that has a form for programs and a form for people.

    Standard output gets the text, or with ``as_json`` the document. ``output`` gets the document,
    or the text if its name ends in ``.txt``. A failure of either does not hold back the other.
    """
    shown = json_text(document) if as_json else text
    if output is None:
        emit(shown)
    elif is_stdout(output):
        emit(json_text(document))
    else:
        try:
            emit(shown if output.suffix.lower() == ".txt" else json_text(document), output)
        finally:
            emit(shown)


def emit(content: str | bytes, output: Path | None = None) -> None:
    """Write to the file, whole or not at all, or else to standard output."""
    if isinstance(content, str) and not content.endswith("\n"):
        content += "\n"
    if output is not None and not is_stdout(output):
        write_whole(output, content)
        return
    try:
        _write(sys.stdout, content)
    except OSError as error:
        raise stdout_failure(error) from error


def json_text(document: Any) -> str:
    """Return strict JSON in ASCII, which every terminal and code page carries."""
    return json.dumps(jsonable(document), indent=2, allow_nan=False)


def tell(message: str) -> None:
    """Put progress, a warning or an error on standard error, if anyone is listening."""
    with suppress(OSError):
        _write(sys.stderr, "".join(printable(line) + "\n" for line in message.split("\n")))


def console(*, stderr: bool = False) -> Console:
    """Return a Rich console that prints strings as they are; pass names through `printable`."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def is_stdout(output: Path) -> bool:
    """Tell whether ``-o`` names standard output."""
    return str(output) in ("-", "/dev/stdout", "/dev/fd/1")


def stdout_failure(error: OSError) -> InputError:
    """Describe a closed pipe or full disk, and keep Python from meeting it again as it exits."""
    with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
    cause = "the pipe was closed" if isinstance(error, BrokenPipeError) else error.strerror
    return InputError(f"cannot write to standard output: {cause}")


def _write(stream: TextIO | None, content: str | bytes) -> None:
    if stream is None:
        return
    if isinstance(content, bytes):
        stream.flush()
        stream.buffer.write(content)
    else:
        encoding = stream.encoding or "utf-8"
        stream.write(content.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()
