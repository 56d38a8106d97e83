"""Writes the files in tests/vectors: enclosures made by Arb. It needs python-flint.

    python scripts/arb_vectors.py > tests/vectors/elementary.txt
    python scripts/arb_vectors.py kernels > tests/vectors/kernels.txt

A line of the first is `function argument lo hi`. The argument is exact: a decimal, or `0x` and the bits of a double.
A line of the second is `kernel mu lo hi lo hi`, for the logarithm K of the generating function and then for mu*K'.
"""

import random
import struct
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise

from flint import acb, arb, ctx, fmpq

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


# A generating function at mu, and mu times its slope.
Generating = Callable[[arb], tuple[arb, arb]]


def number(text: str) -> arb:
    """A decimal or a fraction."""
    x = Fraction(text)
    return arb(fmpq(x.numerator, x.denominator))


def either_way(one_way: Generating) -> Generating:
    """A distance that goes left or right."""
    return mixture([("1/2", one_way), ("1/2", lambda mu: one_way(-mu))])


def mixture(terms: list[tuple[str, Generating]]) -> Generating:
    """Kernels with their weights."""

    def at(mu: arb) -> tuple[arb, arb]:
        parts = [[number(weight) * part for part in kernel(mu)] for weight, kernel in terms]
        return sum(part[0] for part in parts), sum(part[1] for part in parts)

    return at


def wald_at(mean: arb, shape: arb, mu: arb, angle: acb, analytic: bool) -> tuple[acb, acb]:
    """The inverse Gaussian distance, at an angle to the line. The root is written so that it does not cancel."""
    x = 2 * mean**2 * mu / shape
    root = (1 - x + 2 * x * (angle / 2).sin() ** 2).sqrt(analytic=analytic)
    value = (shape / mean * (1 - root)).exp()
    return value, value * mean * mu * angle.cos() / root


def wald(mean: str, shape: str) -> Generating:
    """Along a line."""
    return either_way(lambda mu: tuple(part.real for part in wald_at(number(mean), number(shape), mu, acb(0), False)))


def radial_wald(mean: str, shape: str) -> Generating:
    """By Arb's own quadrature over the angle, on pieces that shrink towards the peak."""
    ends = [arb(0), *(arb.pi() / 2**k for k in range(24, -1, -1))]

    def mean_of(mu: arb, part: int) -> arb:
        def integrand(angle: acb, analytic: bool) -> acb:
            return wald_at(number(mean), number(shape), mu, angle, analytic)[part]

        pieces = (acb.integral(integrand, a, b, rel_tol=2.0**-240, abs_tol=2.0**-240) for a, b in pairwise(ends))
        return sum(pieces).real / arb.pi()

    return lambda mu: (mean_of(mu, 0), mean_of(mu, 1))


def gamma(shape: str, scale: str) -> Generating:
    """Along a line."""
    k, b = number(shape), number(scale)
    return either_way(lambda mu: ((1 - b * mu) ** -k, k * b * mu * (1 - b * mu) ** (-k - 1)))


def radial_gamma(shape: str, scale: str) -> Generating:
    """Gauss's hypergeometric function."""

    def at(mu: arb) -> tuple[arb, arb]:
        a, b, z = number(shape) / 2, (number(shape) + 1) / 2, (number(scale) * mu) ** 2
        return z.hypgeom_2f1(a, b, 1), 2 * z * a * b * z.hypgeom_2f1(a + 1, b + 1, 2)

    return at


def hypergeometric(above: str, below: list[str], argument: Callable[[arb], arb]) -> Generating:
    """A series with one parameter above, whose argument is a multiple of mu squared."""

    def at(mu: arb) -> tuple[arb, arb]:
        a, lower, z = number(above), [number(b) for b in below], argument(mu)
        factor = 2 * z * a
        for b in lower:
            factor /= b
        # Arb takes no more terms than its precision suggests.
        with ctx.workprec(20_000):
            return z.hypgeom([a], lower), factor * z.hypgeom([a + 1], [b + 1 for b in lower])

    return at


def ring(radius: str) -> Generating:
    """One distance in any direction."""
    d = number(radius)
    return lambda mu: ((mu * d).bessel_i(0), mu * d * (mu * d).bessel_i(1))


def kernels() -> Iterator[tuple[str, Generating, list[str]]]:
    """Each kernel, with decay rates on both sides of every change of method."""
    below_one = ["1e-9", "0.01", "0.4", "0.9", "0.96", "0.994", "0.9999", "0.999999999999"]
    for mean, shape in [("2.8", "3.3"), ("10", "0.05"), ("1", "4"), ("0.5", "150")]:
        ceiling = Fraction(shape) / (2 * Fraction(mean) ** 2)
        rates = [str(ceiling * Fraction(share)) for share in below_one]
        yield f"wald({mean},{shape})", wald(mean, shape), rates
        yield f"radial(wald({mean},{shape}))", radial_wald(mean, shape), rates
    for shape, scale in [("2.5", "1.5"), ("0.03", "1"), ("0.5", "7"), ("400", "0.01")]:
        rates = [str(Fraction(share) / Fraction(scale)) for share in below_one]
        yield f"gamma({shape},{scale})", gamma(shape, scale), rates
        yield f"radial(gamma({shape},{scale}))", radial_gamma(shape, scale), rates
    yield "radial(laplace(1))", radial_gamma("1", "1"), below_one
    rates = ["1e-9", "0.3", "2", "17", "27", "70", "300", "6000"]
    yield "radial(gaussian(2))", hypergeometric("1/2", ["1"], lambda mu: 2 * mu**2), rates
    yield "radial(uniform(2))", hypergeometric("1/2", ["1", "3/2"], lambda mu: mu**2), rates
    yield "radial(rooftop(2))", hypergeometric("1/2", ["3/2", "2"], lambda mu: mu**2), rates
    yield "radial(lattice(0.4,2))", mixture([("0.6", ring("0")), ("0.4", ring("2"))]), [*rates, "1e12"]
    distances = ["0", "0.01", "0.2", "0.5", "0.5", "0.7", "1", "1.1", "1.5", "1.9", "1.999", "2"]
    yield f"radial(sample({','.join(distances)}))", mixture([("1/12", ring(d)) for d in distances]), rates
    terms = [("0.3", gamma("2", "0.5")), ("0.35", radial_wald("1", "2")), ("0.35", ring("3"))]
    yield "0.3*gamma(2,0.5)+0.7*radial(0.5*wald(1,2)+0.5*atoms(3:1))", mixture(terms), below_one


def print_kernels() -> None:
    """Prints the vectors of generating functions."""
    ctx.prec = 320
    for text, kernel, rates in kernels():
        for mu in rates:
            value, slope = kernel(number(mu))
            parts = [value.log(), slope / value]
            assert all(part.rel_accuracy_bits() > 150 for part in parts), (text, mu)
            print(text, mu, *(bounds(part, 45) for part in parts))


def print_elementary() -> None:
    """Prints the vectors of elementary functions."""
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
    if sys.argv[1:] == ["kernels"]:
        print_kernels()
    else:
        print_elementary()
