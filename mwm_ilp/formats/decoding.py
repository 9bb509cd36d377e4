"""From bytes to text: the one place that unpacks and decodes."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib

from ..errors import InputError
from . import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password: save it as .xlsx or CSV",
    b"PK\x03\x04": "a zip archive: unpack it first",
    b"\xfd7zXZ\x00": "an xz archive: unpack it first",
    b"BZh91AY": "a bzip2 archive: unpack it first",
    b"%PDF-": "a PDF document, not a data file",
    b"\x89PNG": "a picture, not a data file",
    b"version https://git-lfs": "a Git LFS pointer: fetch the file itself with git lfs pull",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]+)")
_FENCED = re.compile(r"\s*```\w*\n")


def unpack(data: bytes) -> bytes:
    """Undo gzip, if that is what the data are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.UNPACKED_BYTES.most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data are damaged or cut short ({error})") from None
    limits.UNPACKED_BYTES.check(len(data))
    return data


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text, with plain line ends and with no byte-order mark or Markdown fence.

    A byte-order mark decides, then ``encoding``, then an XML declaration, then UTF-8. The only
    guess is Windows-1252, for text that looks West European, and it leaves a note.
    """
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    known = _marked_encoding(data) or encoding or _declared_encoding(data)
    try:
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        text = None if known else _as_western(data)  # type: ignore[assignment]
        if text is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"line {line} is not {known or 'UTF-8'} text (byte 0x{data[error.start]:02x}): "
                "save the file as UTF-8, or name its encoding, as in --encoding cp1251"
            ) from None
        notes.append("the file is not UTF-8 and was read as Windows-1252; --encoding names another")
    except (LookupError, ValueError):
        raise InputError(f"unknown text encoding {known!r}") from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if (fence := _FENCED.match(text)) and text.rstrip().endswith("\n```"):
        return "\n" * fence[0].count("\n") + text.rstrip()[fence.end() : -3]
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark shows by the zero byte beside each ASCII character.
    even, odd = data[:200:2], data[1:200:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and 0 not in others:
            return encoding
    return None


def _declared_encoding(data: bytes) -> str | None:
    declared = _DECLARED.match(data[:1000])
    name = declared[1].decode() if declared else None
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    return None if name and name.lower().startswith(("utf-16", "utf-32")) else name


def _as_western(data: bytes) -> str | None:
    """Decode as Windows-1252 if accents come in ones and twos, as in West European words."""
    if re.search(rb"[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]|\x00", data):
        return None
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return None
