"""Python's numbers and arrays as the text of a problem. NumPy and pandas are never imported here."""

from __future__ import annotations

import math
import numbers
import sys
from decimal import Decimal
from typing import Any, SupportsFloat, Union

from ._errors import about, checked_text, shown

Number = Union[SupportsFloat, str]
NumberOrRange = Union[Number, tuple[Number, Number]]


def is_a(value: object, module: str, *classes: str) -> bool:
    """Whether it is of one of a module's classes. If nobody has imported the module, it cannot be."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in classes))


def is_array(value: Any) -> bool:
    if is_a(value, "numpy", "ndarray"):
        return bool(value.ndim > 0)
    return (
        isinstance(value, (list, tuple, range))
        or is_a(value, "pandas", "Series", "Index", "DataFrame")
        or is_a(value, "pandas.api.extensions", "ExtensionArray")
    )


def items(array: Any) -> list[Any]:
    """Its elements or rows. Each number keeps its type, as a float32 has other digits once it is widened."""
    if is_a(array, "pandas", "DataFrame"):
        return [list(row) for row in zip(*(items(column) for _, column in array.items()))]
    if is_a(array, "pandas", "Series", "Index"):
        if is_a(array.dtype, "numpy", "dtype"):
            return list(array.to_numpy())
        array = array.array
    elif is_a(array, "numpy", "matrix"):
        array = array.A
    return [array[place] for place in range(len(array))]


def number(key: str, value: Any, place: str = "") -> str:
    """One number, exactly. `place` says where it stands in the key's value, and ends with a space."""
    if isinstance(value, float):
        if math.isfinite(value):
            return float.__repr__(value).removesuffix(".0")
    elif isinstance(value, str):
        return checked_text(key, value)
    elif isinstance(value, bool) or is_a(value, "numpy", "timedelta64"):
        pass
    elif isinstance(value, numbers.Rational):
        top, bottom = int(value.numerator), int(value.denominator)
        if max(top.bit_length(), bottom.bit_length()) > 10_000:
            raise about(key, f"{place}has too many digits; round it")
        return str(top) if bottom == 1 else f"{top}/{bottom}"
    elif isinstance(value, Decimal):
        if value.is_finite():
            return str(value)
    elif is_a(value, "numpy", "floating"):
        numpy = sys.modules["numpy"]
        if numpy.isfinite(value):
            # Unlike repr, this does not depend on NumPy's print options.
            return str(Decimal(numpy.format_float_scientific(value, unique=True, trim="-"))).lower()
    elif is_a(value, "numpy", "ndarray") and value.ndim == 0 and not is_a(value[()], "numpy", "ndarray"):
        return number(key, value[()], place)
    hint = "give one number, or a range as a tuple (lo, hi)" if is_array(value) else "give a finite number"
    raise about(key, f"{place}is {shown(value)}; {'write a formula as a str' if callable(value) else hint}")


def span(key: str, value: object, place: str = "") -> str:
    """A number, or a range if it is a pair. A list or array of two is never a range."""
    if isinstance(value, tuple) and len(value) == 2:
        return "..".join(number(key, end, place) for end in value)
    return number(key, value, place)


def argument(key: str, value: object, place: str = "") -> str:
    """As `span`, for one of several that commas part."""
    text = span(key, value, place)
    if "," in text or ";" in text or ":" in text:
        raise about(key, f"{place}is {shown(text)}; give one number, with a point for decimals")
    return text
