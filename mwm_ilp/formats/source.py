"""An input file, found, unpacked and decoded once for all who look at it."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from ..errors import InputError
from ..support.files import AnyPath
from . import limits
from .decoding import decode, unpack
from .documents import parse_json, parse_xml

_JSON_START = re.compile(r"(?:\s++|//.*+|/\*(?s:.*?)\*/)*+(?:\{|\[\s*+(?:[\[\]{\"\d-]|$))")


@dataclass
class Source:
    """The content of a file. Each view of it is worked out on first use."""

    path: str
    data: bytes = field(repr=False)
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: AnyPath, encoding: str | None = None) -> Source:
        """Read a file, gzipped or not, within the limits."""
        source = cls(os.fspath(path), b"", encoding)
        with source.blamed():
            source.data = unpack(_read_bytes(source.path))
        return source

    @property
    def stem(self) -> str:
        """The file's name without folder and endings."""
        return Path(re.sub(r"(?i)\.gz$", "", self.path)).stem

    @cached_property
    def text(self) -> str:
        with self.blamed():
            return decode(self.data, self.encoding, self.notes)

    @cached_property
    def json(self) -> Any:
        with self.blamed():
            return parse_json(self.text)

    @cached_property
    def xml(self) -> Element:
        with self.blamed():
            return parse_xml(self.text)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @property
    def is_json(self) -> bool:
        return self.starts_with(_JSON_START)

    @property
    def is_xml(self) -> bool:
        return self.starts_with(r"\s*+<(?:[?!]|[\w:.-]++[\s>/])")

    def starts_with(self, pattern: str | re.Pattern[str]) -> bool:
        """Tell whether the file is text that begins with the pattern."""
        return not self.is_workbook and re.match(pattern, self.text) is not None

    def lines(self, comment: str = "#") -> Iterator[tuple[int, str]]:
        """Yield each line that is not blank or a comment, trimmed, with its number."""
        limits.RECORDS.check(self.text.count("\n"))
        for number, line in enumerate(self.text.split("\n"), 1):
            if (line := line.strip()) and not line.startswith(comment):
                yield number, line

    def error(self, message: str) -> InputError:
        """Return an error that names this file."""
        error = InputError(f"{self.path}: {message}")
        error._named_file = self.path
        return error

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put this file's name before the input errors of a block."""
        try:
            yield
        except InputError as error:
            if error._named_file == self.path:
                raise
            raise self.error(str(error)) from None
        except MemoryError:
            raise self.error("too large for the memory that is available") from None


def _read_bytes(path: str) -> bytes:
    try:
        with open(path, "rb") as stream:
            limits.FILE_BYTES.check(os.fstat(stream.fileno()).st_size)
            data = bytearray()
            while chunk := stream.read(1 << 20):  # a pipe has no size to ask for
                data += chunk
                limits.FILE_BYTES.check(len(data))
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror
        raise InputError(f"cannot read it: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("not a possible file name") from None
    return bytes(data)


def _bundled() -> dict[str, Path]:
    """A wheel has the instances inside the package, and a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "instances"
    if not folder.is_dir():
        folder = package.parent / "instances"
    return {path.name.partition(".json")[0]: path for path in sorted(folder.glob("*.json*"))}


def bundled_names() -> list[str]:
    """Return the names of the instances that ship with the package."""
    return list(_bundled())


def locate(path: AnyPath) -> str:
    """Return the file of that name or, if there is none, the bundled instance."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    given = os.fspath(path)
    if os.path.exists(given) and not os.path.isdir(given):
        return given
    bundled = _bundled()
    name = given.replace(os.sep, "/").removeprefix("instances/").lower().removesuffix(".json")
    if name in bundled:
        return str(bundled[name])
    if os.path.lexists(given):
        return given
    if "/" in name:
        raise InputError(f"{given}: no such file")
    nearest = difflib.get_close_matches(name, bundled, n=1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"bundled are {', '.join(bundled)}"
    raise InputError(f"{given}: no such file or bundled instance; {hint}")
