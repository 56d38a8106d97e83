"""Mutations that keep to the grammar of formulas and kernels."""

import re
from random import Random

from .mutation import MARKS, NUMBER, damaged, number, replaced, span

NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")
OPERAND = re.compile(rf"{NUMBER.pattern}|{NAME.pattern}|(?<!\w)\([^()]*\)")
KERNEL = re.compile(r"\b(?:gaussian|laplace|uniform|rooftop|wald|gamma|lattice|atoms|sample|cauchy)\([^()]*\)")
KERNELS = (
    "gaussian(#) laplace(#) uniform(#) rooftop(#) wald(#,#) gamma(#,#) lattice(0.5,#) lattice(#,#) cauchy(#) "
    "student(#,#) lognormal(#,#) sample(#) sample(#,#,#) atoms(#:1) atoms(0:0.5,#:0.5) atoms(#:#,#:#)"
).split()
WRAPPERS = (
    "exp(@) ln(@) ln(1+@) sqrt(@) tanh(@) (-@) (@+#) (@-#) (@*#) (@/#) (#/@) (@-@) (@/@) (@^2) (@^100) (@^(-1)) "
    "(@^0) (@^(1/2)) (@^#) (#^@) ((@^100)^100) exp(exp(exp(@))) (@/(1+@)) (0*@) disperse(laplace(1),@)"
).split()
SCRAPS = [*MARKS, "_t", "_xx", "_next", "_ahead", "exp(", "radial(", "disperse(", "sample(", "matrix(", "^2", "+1"]


def scalar(rng: Random) -> str:
    return rng.choice([number(rng)] * 4 + [span(rng), f"sqrt({number(rng)})", f"exp({number(rng)})"])


def kernel(rng: Random, depth: int = 2) -> str:
    match rng.randrange(5) if depth else None:
        case 0:
            return f"radial({kernel(rng, depth - 1)})"
        case 1:
            weights = rng.choice([("0.5", "1/2"), ("0", "1"), ("1e-20", "0.99999999999999999999")])
            return "+".join(f"{weight}*{kernel(rng, depth - 1)}" for weight in weights)
        case _:
            return re.sub("#", lambda _: scalar(rng), rng.choice(KERNELS))


def expression(rng: Random, names: list[str], depth: int = 3) -> str:
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([*names, f"({scalar(rng)})"])
    first, second = (expression(rng, names, depth - 1) for _ in range(2))
    if rng.random() < 0.5:
        return f"({first}{rng.choice('+-**/')}{second})"
    return rng.choice(WRAPPERS).replace("@", first).replace("#", second)


def mutated(rng: Random, text: str) -> str:
    """One edit of a number, a formula or a kernel."""
    if NUMBER.fullmatch(text) and rng.random() < 0.8:
        return rng.choice([number, number, span])(rng)
    if KERNEL.search(text) and rng.random() < 0.5:
        return replaced(rng, text, KERNEL, kernel(rng))
    names = NAME.findall(text)
    match rng.randrange(8):
        case 0:
            return replaced(rng, text, NUMBER, f"({scalar(rng)})")
        case 1 | 2:
            return replaced(rng, text, OPERAND, rng.choice(WRAPPERS).replace("#", f"({scalar(rng)})"))
        case 3:
            return replaced(rng, text, OPERAND, expression(rng, names))
        case 4:
            return f"{text}+{rng.choice(names or ['1'])}^2*{expression(rng, names)}"
        case 5:
            depth = rng.choice([5, 19, 38, 41, 900])
            opening = rng.choice(["(", "tanh(", "sqrt(1+", "1/(1+", "-(", "2^("])
            return replaced(rng, text, OPERAND, f"{opening * depth}@{')' * depth}")
        case _:
            return damaged(rng, text, SCRAPS)
