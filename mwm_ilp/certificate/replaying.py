"""Between the package's questions and files, and the checker, which knows neither."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..support.amounts import plain
from ..support.files import AnyPath
from ..support.names import jsonable
from ..support.text import flag
from . import checker

if TYPE_CHECKING:
    from ..exact.question import Question

READ_WHOLE = 1_000_000  # bytes; a larger file of ours is read a step at a time
_COVERED = ("forbid", "lit", "source")  # a source without limits is just one more terminal


def compact(value: Any) -> str:
    """Return a part of a certificate as it stands in the file."""
    return json.dumps(value, separators=(",", ":"))


def read(path: AnyPath) -> Any:
    """Return the content of a certificate's file. Its steps may be good for one replay only."""
    from ..formats.source import Source

    with suppress(checker.Rejected):  # the general reader says better what is wrong
        if os.path.isfile(path) and os.path.getsize(path) > READ_WHOLE:
            lines = checker.lines_of(os.fspath(path))
            if document := checker.streamed(next(lines, b""), lines):
                return document
    return Source.open(path).json


def replay(document: Any, question: Question) -> float | None:
    """Hand the question to the checker, under the names that it has in JSON; return the bound."""
    instance, costs = question.instance, None
    name = {key: checker.name(jsonable(key)) for key in (*instance.nodes, *instance.wavelengths)}
    links = (
        (name[link.source], name[link.target], map(name.__getitem__, link.wavelengths))
        for link in instance.links
    )
    terminals, forbid, lit = (
        {name[key] for key in keys} for keys in (instance.terminals, question.forbid, question.lit)
    )
    if question.minimize == "cost":
        prices = zip(instance.wavelengths, question.trees.prices["cost"], strict=True)
        costs = {name[w]: price for w, price in prices}
        is_same = not isinstance(document, dict) or document.get("unit") == str(question.unit)
        checker.need(is_same, "it was made for other costs")
    try:
        bound = checker.replay(document, links, terminals, forbid, lit, costs)
    except checker.Unreadable as error:
        raise InputError(f"cannot read the certificate: {error}") from None
    return None if bound is None else question.amount(bound)


def stated_question(document: Any) -> dict[str, Any]:
    """Return what a certificate is about, as a result records it. A flaw may raise any error."""
    stated = {key: document[key] for key in ("terminals", "forbid", "lit")}
    if "costs" in document:
        unit = Fraction(*map(int, document["unit"].split("/")))
        pairs = zip(document["wavelengths"], document["costs"], strict=True)
        costs = [[w, plain(unit * cost)] for w, cost in pairs]
        stated["question"] = {"minimize": "cost", "costs": costs}
    return stated


def uncovered(question: Mapping[str, Any]) -> list[str]:
    """Name those keywords of ``solve`` that a certificate does not cover, as options."""
    limits = [key for key in question if key not in (*_COVERED, "minimize", "costs")]
    objective = ["--minimize conversions"] if question.get("minimize") == "conversions" else []
    return objective + list(map(flag, limits))


def require_covered(question: Mapping[str, Any]) -> None:
    """Refuse a question for which no certificate can be made."""
    if options := uncovered(question):
        raise InputError(
            "a certificate proves the fewest wavelengths or the least cost, and does not cover "
            f"{', '.join(options)}: leave out --certificate. mwm verify can still check the result"
        )
