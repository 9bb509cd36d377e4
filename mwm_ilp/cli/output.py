"""Where the commands' output goes. Users' text is never taken as markup or terminal control."""

from __future__ import annotations

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, redirect_stdout, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from ..errors import InputError
from ..support.files import require_writable, write_whole
from ..support.names import printable
from ..support.text import json_text

if TYPE_CHECKING:
    from rich.console import Console

# The endings of files that other programs open, and that would be broken if they held JSON.
_NOT_JSON = re.compile(
    r"\.(?:[ct]sv|xls[xmb]?|ods|docx?|svg|png|pdf|jpe?g|gif|tiff?|eps|html?)", re.IGNORECASE
)


def check_output(output: Path | None, *inputs: str | Path) -> None:
    """Refuse an ``-o`` that cannot be written or is one of the inputs. Call it before long work."""
    if output is None or is_stdout(output):
        return
    for source in inputs:
        if os.path.isfile(source) and output.exists() and output.samefile(source):
            raise InputError(f"cannot write {output}: it is the input file")
    require_writable(output)


def promises_no_json(output: Path) -> bool:
    """Tell whether a file's name is that of a spreadsheet, a picture or a page."""
    return _NOT_JSON.fullmatch(output.suffix) is not None


def check_json_name(output: Path | None, *, as_json: bool, option: str = "-o") -> None:
    """Warn that JSON goes under the name of a spreadsheet or picture, unless it was asked for."""
    if output is not None and promises_no_json(output) and not as_json:
        tell(f"note: {output} gets JSON, since {option} writes no {output.suffix} file here")


def check_ending(output: Path | None, endings: Sequence[str], *, as_json: bool) -> None:
    """Like `check_json_name`, for an answer that has other forms for these ``endings``."""
    if output and promises_no_json(output) and output.suffix.lower() not in endings and not as_json:
        tell(f"note: {output} gets JSON; the endings for other forms are {', '.join(endings)}")


def deliver(
    document: Any,
    text: str,
    *,
    as_json: bool,
    output: Path | None,
    write: Callable[[Path], None] | None = None,
) -> None:
    """Give an answer that has a form for programs and a form for people.

    Standard output gets the text, or with ``as_json`` the document. ``output`` gets the document,
    or the text if its name ends in ``.txt``. Without ``as_json``, ``write`` makes that file
    instead. A failure of either does not hold back the other.
    """
    shown = json_text(document) if as_json else text
    if output is None or is_stdout(output):
        emit(shown if output is None else json_text(document))
        return
    try:
        if write is not None and not as_json:
            write(output)
        else:
            emit(shown if output.suffix.lower() == ".txt" else json_text(document), output)
    finally:
        emit(shown)


def emit(content: str | bytes, output: Path | None = None) -> None:
    """Write to the file, whole or not at all, or else to standard output."""
    if isinstance(content, str) and not content.endswith("\n"):
        content += "\n"
    if file := as_file(output):
        write_whole(file, content)
        return
    try:
        _write(sys.stdout, content)
    except OSError as error:
        if error.errno != errno.EIO or not stat.S_ISCHR(os.fstat(sys.stdout.fileno()).st_mode):
            raise stdout_failure(error) from error
        _discard(sys.stdout)  # the terminal is gone, and with it whoever could be told


def tell(message: str) -> None:
    """Put progress, a warning or an error on standard error, if anyone is listening."""
    _Aside().write("".join(printable(line) + "\n" for line in message.split("\n")))


class _Aside(io.TextIOBase):
    """Standard error, whose loss stops no work."""

    def write(self, text: str) -> int:
        try:
            _write(sys.stderr, text)
        except OSError:
            _discard(sys.stderr)
        return len(text)


def prints_to_stderr() -> AbstractContextManager[object]:
    """Keep what a plug-in prints out of the answer on standard output."""
    return redirect_stdout(_Aside())


def console() -> Console:
    """Return a Rich console on standard error that prints strings as they are."""
    from rich.console import Console

    return Console(stderr=True, markup=False, highlight=False, emoji=False)


def is_stdout(output: Path) -> bool:
    """Tell whether ``-o`` names standard output."""
    return str(output) in ("-", "/dev/stdout", "/dev/fd/1")


def as_file(output: Path | None) -> Path | None:
    """Return the file that ``-o`` names, or None for standard output."""
    return None if output is None or is_stdout(output) else output


def stdout_failure(error: OSError) -> InputError:
    """Describe a closed pipe or full disk."""
    _discard(sys.stdout)
    cause = "the pipe was closed" if isinstance(error, BrokenPipeError) else error.strerror
    return InputError(f"cannot write to standard output: {cause}")


def _discard(stream: TextIO) -> None:
    """Send a failed stream nowhere, so that Python does not meet the failure again as it exits."""
    with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _write(stream: TextIO | None, content: str | bytes) -> None:
    if stream is None:
        return
    if isinstance(content, bytes):
        stream.flush()
        stream.buffer.write(content)
    else:
        encoding = _encoding_for(stream, content)
        stream.write(content.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()


def _encoding_for(stream: TextIO, text: str) -> str:
    """Turn a file or pipe to UTF-8 if its code page lacks a letter. A terminal cannot be turned."""
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
    return stream.encoding or "utf-8"
