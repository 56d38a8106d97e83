"""How hard to try."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native
from ._errors import about, shown
from ._numbers import is_a, number


class Effort(NamedTuple):
    digits: int | None
    budget: int | None
    barriers: bool
    sensitivity: bool


def switch(name: str, value: object) -> bool:
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return bool(value)
    raise about(name, f"is {shown(value)}; give True or False")


def _whole(name: str, value: Any, most: int) -> int | None:
    if value is None:
        return None
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and 1 <= value <= most and value == int(value):
        return int(value)
    raise about(name, f"must be a whole number from 1 to {most}")


def effort(options: Mapping[str, object]) -> Effort:
    return Effort(
        digits=_whole("digits", options.get("digits"), _native.MOST_DIGITS),
        budget=_whole("budget", options.get("budget"), _native.MOST_BUDGET),
        barriers=switch("barriers", options.get("barriers", True)),
        sensitivity=switch("sensitivity", options.get("sensitivity", False)),
    )


def setting(name: str, value: object) -> float:
    """One of a simulation's settings. The library checks its size."""
    text = number(name, value)
    try:
        return float(Fraction(text) if "/" in text else text)
    except (ValueError, ArithmeticError):
        raise about(name, f"is {shown(value)}; give a positive number") from None
