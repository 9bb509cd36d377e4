"""Costs as people write them: ``3``, ``1,5``, ``$1,200`` or ``4.50 EUR``."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from ..errors import InputError
from .cells import MISSING, as_tuples, decimal_mark, parse_number, tidy, unescape
from .documents import brief
from .draft import at

# A header that names a cost, as a `header_key`.
COST_KEY = re.compile(
    "(?:wavelength|channel|lambda|unit|total|net|monthly|annual|yearly|lease|leasing|list)*"
    "(?:cost|price|fee|rent|tariff|kosten|preis|prix|cout|tarif|custo|coste|costo|precio|preco"
    "|prezzo|prijs|cena|цена|стоимость|价格|成本)s?"
    "(?:per[a-z]+|in|eur|euros?|usd|gbp|chf|brl|jpy|cny|inr|month|year|20[0-9][0-9])*"
)
_CURRENCY = r"[A-Z]{0,2}[$¢-¥\u20a0-\u20c0]|[A-Z]{3}|(?i:eur|euros?|usd|gbp|chf|kr\.?|zł|kč)|[円元]"
_AMOUNT = re.compile(rf"([-−+]?) ?({_CURRENCY})? ?([-−+.,0-9][-+.,0-9eE' ]*?) ?({_CURRENCY})?")
_SAME_CURRENCY = {"EUR": "€", "EURO": "€", "EUROS": "€", "USD": "$", "US$": "$", "GBP": "£"}


def parse_cost(value: Any, decimal: str = ".") -> float:
    """Read one cost, which is 0 or more. ``decimal`` is the mark to assume in ``1,200``."""
    if value is None or (isinstance(value, str) and tidy(value).lower() in MISSING - {"nan"}):
        raise InputError("the cost is missing; write 0 for a wavelength that costs nothing")
    cost: Any = None
    if isinstance(value, str):
        with suppress(InputError):
            cost = parse_number(_split(value)[0], "a cost", decimal)
    elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
        with suppress(OverflowError, ValueError):
            cost = float(value)
            cost = int(value) if isinstance(value, Integral) else cost
    if cost is None or not math.isfinite(cost):
        raise InputError(f"a cost must be a number, not {brief(value)}")
    if cost < 0:
        raise InputError(f"a cost cannot be negative, as {brief(value)} is")
    return cost


def column_of_costs(
    cells: Sequence[tuple[int, str]], separator: str | None, notes: list[str]
) -> list[float]:
    """Read the cells of a table, each with its row. They share a currency and a decimal mark."""
    numbers = [_split(cell)[0] for _, cell in cells]
    decimal, guessed = decimal_mark(numbers, separator)
    if guessed:
        notes.append(
            f"row {cells[numbers.index(guessed)][0]}: {guessed} was read as "
            f"{parse_cost(guessed, decimal)}; if that is wrong, write the costs with a decimal "
            "point and no mark between thousands"
        )
    costs, currencies = [], dict[str, int]()
    for row, cell in cells:
        with at(f"row {row}"):
            costs.append(parse_cost(cell, decimal))
        if (currency := _split(cell)[1]) and costs[-1]:
            currencies.setdefault(currency, row)
    if len(currencies) > 1:
        (first, above), (second, row), *_ = currencies.items()
        raise InputError(f"row {row} is in {second} and row {above} in {first}: use one currency")
    return costs


def one_cost_each(entries: Iterable[tuple[int, Hashable, float]]) -> list[tuple[Hashable, float]]:
    """Return each wavelength with its cost, given its rows and costs, which have to agree."""
    first: dict[Hashable, tuple[float, int]] = {}
    for number, w, cost in entries:
        earlier, row = first.setdefault(w, (cost, number))
        if earlier != cost:
            raise InputError(
                f"row {number}: wavelength {w!r} costs {cost} here, and {earlier} in row {row}"
            )
    return [(w, cost) for w, (cost, _) in first.items()]


def stated_costs(value: Any) -> list[tuple[Hashable, float]]:
    """Read a document's costs: pairs or records of wavelength and cost, or a mapping."""
    if isinstance(value, str):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    entries = value.items() if hasattr(value, "items") else value
    if isinstance(entries, str | bytes) or not isinstance(entries, Iterable):
        raise InputError(f"expected pairs such as [[7, 3], [8, 1.5]], not {brief(value)}")
    costs: dict[Hashable, float] = {}
    for number, entry in enumerate(entries, 1):
        try:
            name, amount = _pair(entry)
        except (TypeError, ValueError, KeyError, RecursionError):
            message = f"expected a wavelength and its cost, as in [7, 3], not {brief(entry)}"
            raise InputError(f"entry {number}: {message}") from None
        with at(f"entry {number}, wavelength {brief(name)}"):
            if costs.setdefault(name, cost := parse_cost(amount)) != cost:
                raise InputError(f"it has the cost {costs[name]} already")
    return list(costs.items())


def _pair(entry: Any) -> tuple[Hashable, Any]:
    if isinstance(entry, str):
        raise TypeError
    name, amount = (entry["wavelength"], entry["cost"]) if isinstance(entry, dict) else entry
    hash(name := as_tuples(name))
    return name, amount


def _split(cell: str) -> tuple[str, str]:
    """Return a cell's number and its currency, which may be empty."""
    text = tidy(unescape(cell))
    if not (match := _AMOUNT.fullmatch(text[:100])) or len(text) > 100:
        return text, ""
    sign, before, number, after = match.groups("")
    currency = (before or after).upper()
    return sign + re.sub("[.,]-$", "", number), _SAME_CURRENCY.get(currency, currency)
