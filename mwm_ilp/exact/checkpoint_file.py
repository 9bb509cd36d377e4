"""The file in which a proof is kept: JSON with a checksum, replaced whole or not at all."""

from __future__ import annotations

import hashlib
import json
import os
from typing import Any

from ..errors import InputError
from ..support.files import AnyPath, require_writable, write_whole
from ..support.names import jsonable
from .question import Question

FORMAT = 1
KIND = "mwm-ilp checkpoint"
ADVICE = "it is left as it is; delete it or name another file to start afresh"


class CheckpointFile:
    """The checkpoint of one question. ``content`` is what an earlier run has left, if anything."""

    def __init__(self, path: AnyPath, question: Question) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"checkpoint must be the name of a file, not {path!r}")
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"the checkpoint {path} must be an ordinary file")
        self.path, self._subject = path, _subject(question)
        self.content = self._read() if os.path.exists(path) and os.path.getsize(path) else None
        require_writable(path)

    def write(self, content: dict[str, Any]) -> None:
        content = jsonable(self._subject | content)
        document = {
            "kind": KIND,
            "format": FORMAT,
            "checksum": json_digest(content),
            "content": content,
        }
        write_whole(self.path, json.dumps(document, separators=(",", ":")) + "\n")

    def refusal(self, cause: str) -> InputError:
        return InputError(f"the checkpoint {self.path} {cause}; {ADVICE}")

    def _read(self) -> dict[str, Any]:
        try:
            with open(self.path, "rb") as file:
                document = json.load(file)
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror or error}") from None
        except (ValueError, RecursionError):
            raise self.refusal("is damaged, or is no checkpoint") from None
        if not isinstance(document, dict) or document.get("kind") != KIND:
            raise self.refusal("is some other file")
        if document.get("format") != FORMAT:
            raise self.refusal(f"has the format {document.get('format')!r}, of a later release")
        content = document.get("content")
        if not isinstance(content, dict) or document.get("checksum") != json_digest(content):
            raise self.refusal("is damaged: its checksum does not match")
        for part, ours in self._subject.items():
            if content.get(part) != ours:
                raise self.refusal(f"was made for {_OTHER[part]}")
        return content


_OTHER = {
    "network": "another network",
    "terminals": "other terminals",
    "question": "another question: its costs, limits, or forbidden or lit wavelengths differ",
}


def _subject(question: Question) -> dict[str, str]:
    """Return digests of all that the optimum depends on. The order of a file's lines does not."""
    conditions = question.conditions
    has_lengths = "max_length" in conditions
    offers = (
        [_unordered(link[:2]), w, float(link.length_on(w) or 0) if has_lengths else None]
        for link in question.instance.links
        for w in link.wavelengths
    )
    asked = conditions | {"forbid": question.forbid, "lit": question.lit}
    asked["avoid_link"] = [_unordered(pair) for pair in conditions.get("avoid_link", ())]
    for key in ("forbid", "lit", "costs", "avoid", "avoid_link"):
        asked[key] = _unordered(asked.get(key, ()))
    return {
        "network": json_digest(_unordered(offers)),
        "terminals": json_digest(_unordered(question.instance.terminals)),
        "question": json_digest(jsonable(asked)),
    }


def _unordered(items: Any) -> list[str]:
    return sorted(json.dumps(jsonable(item)) for item in items)


def json_digest(value: Any) -> str:
    """Return a hash of a value in JSON's own types."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
