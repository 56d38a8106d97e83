"""Dispersal kernels. A scale, mean or shape may be a range."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._errors import about, checked_text, shown
from ._numbers import Number, NumberOrRange, argument, is_array, items, number


@dataclass(frozen=True, repr=False)
class Kernel:
    """A kernel, checked once it is part of a problem. Mix them as `0.95 * gaussian(1) + 0.05 * gaussian(6)`."""

    _terms: tuple[tuple[Fraction, str], ...]

    # Leaves the product of a NumPy number and a kernel to the kernel.
    __array_ufunc__ = None

    def __mul__(self, weight: Number) -> Kernel:
        factor = _exact("weight", weight)
        return Kernel(tuple((factor * own, text) for own, text in self._terms))

    def __rmul__(self, weight: Number) -> Kernel:
        return self * weight

    def __add__(self, other: Kernel) -> Kernel:
        return Kernel(self._terms + other._terms) if isinstance(other, Kernel) else NotImplemented

    def __str__(self) -> str:
        if len(self._terms) == 1 and self._terms[0][0] == 1:
            return self._terms[0][1]
        return " + ".join(f"{number('weight', weight)}*{text}" for weight, text in self._terms)

    def __repr__(self) -> str:
        text = str(self)
        return f"<Kernel {text[:100]}{'…' if len(text) > 100 else ''}>"


def _exact(key: str, value: object, place: str = "") -> Fraction:
    text = number(key, value, place)
    try:
        # A longer exponent could take minutes to expand.
        if len(text.lower().partition("e")[2]) <= 5 and (exact := Fraction(text)) >= 0:
            return exact
    except (ValueError, ZeroDivisionError):
        pass
    raise about(key, f"{place}is {shown(value)}; a weight must be one number, 0 or more, and not extreme")


def _call(name: str, arguments: Iterable[str]) -> Kernel:
    return Kernel(((Fraction(1), f"{name}({', '.join(arguments)})"),))


def _family(name: str, *values: object) -> Kernel:
    return _call(name, (argument(name, value) for value in values))


def _column(key: str, values: object) -> list[Any]:
    if not is_array(values) or not (column := items(values)):
        raise about(key, f"is {shown(values)}; give an array with at least one number")
    shape = getattr(values, "shape", ())
    if shape[1:] == (1,):
        return [row[0] for row in column]
    if len(shape) > 1:
        raise about(key, f"has the shape {shape}; choose one column")
    return column


def _distances(key: str, distances: object) -> list[str]:
    texts = []
    for place, value in enumerate(_column(key, distances)):
        if isinstance(value, tuple):
            fault = "could be a range, two distances, or a distance and its count"
            raise about(key, f'at position {place} has {shown(value)}, which {fault}; write a range as "1..2"')
        texts.append(argument(key, value, f"at position {place} "))
    return texts


def _weights(key: str, weights: object, distances: object) -> list[Fraction]:
    column, count = _column(key, weights), len(_column(key, distances))
    if len(column) != count:
        raise about(key, f"has {len(column)} numbers for {count} distances; give one for each")
    first, second = (getattr(own, "index", None) for own in (weights, distances))
    if first is not None and hasattr(first, "equals") and hasattr(second, "equals") and not first.equals(second):
        raise about(key, "has another index than the distances; align the two")
    return [_exact(key, value, f"at position {place} ") for place, value in enumerate(column)]


def _atoms(distances: list[str], weights: list[Fraction]) -> Kernel:
    return _call("atoms", (f"{at}:{number('atoms', weight)}" for at, weight in zip(distances, weights) if weight))


def kernel_text(key: str, value: object) -> str:
    """A kernel, its text, or an array of distances."""
    if isinstance(value, Kernel):
        return str(value)
    if isinstance(value, str):
        return checked_text(key, value)
    if isinstance(value, tuple) and len(value) == 2:
        raise about(key, "is a pair, which could be a range or two distances; write laplace((a, b)) or sample([a, b])")
    if not is_array(value):
        raise about(key, f"is {shown(value)}; give a kernel like lindet.gaussian(1), or an array of distances")
    return str(_call("sample", _distances(key, value)))


def sample(distances: Iterable[object], counts: Iterable[object] | None = None) -> Kernel:
    """Measured distances along a line, equally likely or weighted by counts. In the plane, wrap it in `radial`."""
    texts = _distances("sample", distances)
    if counts is None:
        return _call("sample", texts)
    weights = _weights("counts", counts, distances)
    if not (total := sum(weights)):
        raise about("counts", "are all 0; give at least one that is not")
    return _atoms(texts, [weight / total for weight in weights])


def atoms(distances: Iterable[object], probabilities: Iterable[object]) -> Kernel:
    """Distances with probabilities that sum to exactly 1."""
    return _atoms(_distances("atoms", distances), _weights("probabilities", probabilities, distances))


def radial(distances: Kernel | str | Iterable[object]) -> Kernel:
    """The distances of a kernel or an array, in every direction of the plane."""
    return _call("radial", [kernel_text("radial", distances)])


def gaussian(sd: NumberOrRange) -> Kernel:
    """A normal distribution with this standard deviation."""
    return _family("gaussian", sd)


def laplace(scale: NumberOrRange) -> Kernel:
    """A density proportional to exp(-|x|/scale)."""
    return _family("laplace", scale)


def uniform(reach: NumberOrRange) -> Kernel:
    """Flat on [-reach, reach]."""
    return _family("uniform", reach)


def rooftop(reach: NumberOrRange) -> Kernel:
    """Triangular on [-reach, reach]."""
    return _family("rooftop", reach)


def wald(mean: NumberOrRange, shape: NumberOrRange) -> Kernel:
    """An inverse Gaussian distance, as for seeds in the wind."""
    return _family("wald", mean, shape)


def gamma(shape: NumberOrRange, scale: NumberOrRange) -> Kernel:
    """A gamma distance."""
    return _family("gamma", shape, scale)


def lattice(probability: NumberOrRange, step: NumberOrRange) -> Kernel:
    """Takes a step in either direction with this probability, or else stays."""
    return _family("lattice", probability, step)


def cauchy(scale: NumberOrRange) -> Kernel:
    """Cauchy's distribution, which has a fat tail."""
    return _family("cauchy", scale)


def student(nu: NumberOrRange, scale: NumberOrRange) -> Kernel:
    """Student's t with nu degrees of freedom, which has a fat tail."""
    return _family("student", nu, scale)


def lognormal(m: NumberOrRange, s: NumberOrRange) -> Kernel:
    """A lognormal distance, which has a fat tail."""
    return _family("lognormal", m, s)
