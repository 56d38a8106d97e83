"""Writes tests/vectors/elementary.txt: enclosures of elementary functions, made by Arb.

Usage: python scripts/arb_vectors.py > tests/vectors/elementary.txt    (needs python-flint)

Each line is `function argument lo hi`. The argument is exact: a decimal, or `0x` and the bits of a double.
"""

import random
import struct
from collections.abc import Callable, Iterator
from fractions import Fraction

from flint import arb, ctx, fmpq

ctx.prec = 80_000

FUNCTIONS: dict[str, Callable[[arb], arb]] = {
    "exp": arb.exp,
    "expm1": arb.expm1,
    "ln": arb.log,
    "ln1p": arb.log1p,
    "sqrt": arb.sqrt,
    "sinh": arb.sinh,
    "cosh": arb.cosh,
    "tanh": arb.tanh,
    "atanh": arb.atanh,
    "acosh1p": lambda x: (1 + x).acosh(),
    "tan": arb.tan,
    "atan": arb.atan,
}
GROWING = {"exp", "expm1", "sinh", "cosh"}


def arguments(rng: random.Random) -> Iterator[tuple[str, Fraction]]:
    """Subnormal, tiny, ordinary and huge numbers, and those next to each argument reduction."""
    doubles = [5e-324, 1e-310, 2.2250738585072014e-308, 1e-200, 1e-17, 0.34657359027997264, 0.5, 0.7]
    doubles += [1 - 2**-53, 1.0, 1 + 2**-52, 1.5707963267948966, 2.0, 3.141592653589793, 37.0]
    doubles += [709.78, 709.79, 745.2, 1e4, 1e15, 1e200, 1.7976931348623157e308]
    doubles += [10 ** rng.uniform(-3, 2.5) for _ in range(14)]
    for x in doubles:
        for signed in (x, -x):
            yield "0x" + struct.pack(">d", signed).hex(), Fraction(signed)
    for text in ("0", "1e-10000", "-1e-400", "0.1", "-2/3", "355/226", "1e400", "1e10000"):
        yield text, Fraction(text)


def bounds(value: arb, digits: int) -> str:
    """Two decimals around the ball."""
    middle, radius, exponent = value.mid_rad_10exp(digits)
    return f"{middle - radius}e{exponent} {middle + radius}e{exponent}"


def main() -> None:
    """Prints the vectors."""
    rng = random.Random(2002)
    print(f"pi 0 {bounds(arb.pi(), 1100)}")
    for name, function in FUNCTIONS.items():
        for text, x in arguments(rng):
            if name in GROWING and abs(x) > 10**4:
                continue
            value = function(arb(fmpq(x.numerator, x.denominator)))
            if value.is_finite():
                print(f"{name} {text} {bounds(value, 1100 if text == '0.1' else 50)}")


if __name__ == "__main__":
    main()
