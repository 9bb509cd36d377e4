"""Decimal amounts, such as costs, as exact numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from numbers import Rational
from typing import Any

DIGITS = 15  # that a float, or a spreadsheet, holds for certain
PLAIN_DENOMINATOR = 10_000
NOISE = 1e-14  # of floating point, as a share


def exact(amount: Any) -> Fraction:
    """Return the number that is meant: 3/10 for 0.1 + 0.2, and 1/3 for 0.333333333333333."""
    if isinstance(amount, Rational):
        return Fraction(int(amount.numerator), int(amount.denominator))
    written = Fraction(f"{float(amount):.{DIGITS}g}")
    plain = written.limit_denominator(PLAIN_DENOMINATOR)
    return plain if abs(plain - written) <= NOISE * abs(written) else written


def common_unit(amounts: Iterable[Fraction]) -> Fraction:
    """Return the largest number of which each amount is a whole multiple, or 1 if all are 0."""
    distinct = set(amounts)
    numerator = math.gcd(*(amount.numerator for amount in distinct))
    return Fraction(numerator or 1, math.lcm(*(amount.denominator for amount in distinct)))


def plain(amount: Fraction | int) -> int | float:
    """Return an amount as a result shows it."""
    return int(amount) if amount.denominator == 1 else float(amount)
