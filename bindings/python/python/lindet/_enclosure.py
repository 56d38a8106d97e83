"""Proved bounds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any


def outward(text: str, towards: float) -> float:
    """The nearest float to a decimal on the side of `towards`, which is one of the infinities."""
    near = float(text)
    exact, rounded = Decimal(text), Decimal.from_float(near)
    is_inside = rounded < exact if towards > 0 else rounded > exact
    return math.nextafter(near, towards) if is_inside else near


def _exact(text: str) -> Fraction | float:
    return float(text) if text.endswith("inf") else Fraction(text)


@dataclass(frozen=True, repr=False)
class Enclosure:
    """Proved bounds on a number, as the decimals of the certificate. It unpacks as `lo, hi`."""

    lo_decimal: str
    hi_decimal: str

    @property
    def lo(self) -> float:
        """The lower bound, rounded down."""
        return outward(self.lo_decimal, -math.inf)

    @property
    def hi(self) -> float:
        """The upper bound, rounded up."""
        return outward(self.hi_decimal, math.inf)

    @property
    def lo_exact(self) -> Fraction | float:
        """The lower decimal as a Fraction. Only an infinity is a float."""
        return _exact(self.lo_decimal)

    @property
    def hi_exact(self) -> Fraction | float:
        """The upper decimal as a Fraction. Only an infinity is a float."""
        return _exact(self.hi_decimal)

    def __iter__(self) -> Iterator[float]:
        return iter((self.lo, self.hi))

    def __contains__(self, number: float | Fraction) -> bool:
        if isinstance(number, Rational):
            # NumPy's integers would overflow inside the comparison.
            number = Fraction(int(number.numerator), int(number.denominator))
        return self.lo_exact <= number <= self.hi_exact

    def __str__(self) -> str:
        return f"[{self.lo_decimal}, {self.hi_decimal}]"

    def __repr__(self) -> str:
        return f"Enclosure({self.lo_decimal!r}, {self.hi_decimal!r})"


@dataclass(frozen=True)
class Level:
    """The densities of a species between which a release must lie. They are Fractions, or else infinite.

    If it `varies`, each point of the ranges has its own two densities, which lie within these.
    """

    lo: Fraction | float
    hi: Fraction | float
    varies: bool


def enclosure(saved: Mapping[str, str]) -> Enclosure:
    return Enclosure(saved["lo"], saved["hi"])


def levels(saved: Mapping[str, Any]) -> dict[str, Level]:
    # These stay exact: rounded outward, they would name releases of which nothing is proved.
    return {name: Level(_exact(own["lo"]), _exact(own["hi"]), own.get("varies", False)) for name, own in saved.items()}
