"""Proves how fast a biological invasion spreads, and whether the linear formula is right.

>>> import lindet
>>> lindet.certify("lotka-volterra", d1=1, d2=1, r1=1, r2=1, a1=0.5, a2=2).determinacy
'linear'

A float means its shortest decimal, an int, Fraction or Decimal is exact, a tuple (lo, hi) is a range,
and a str is read as the command reads it.
"""

from ._batch import batch
from ._calls import certify, map, simulate, threshold, verify
from ._enclosure import Enclosure, Level
from ._errors import InputError, InputWarning, RejectedError
from ._kernels import (
    Kernel,
    atoms,
    cauchy,
    gamma,
    gaussian,
    laplace,
    lattice,
    lognormal,
    radial,
    rooftop,
    sample,
    student,
    uniform,
    wald,
)
from ._map import Cell, Map
from ._models import Key, Model, models
from ._native import BACKEND, VERSION
from ._report import Condition, Equilibrium, Influences, Report, Theorem, Verified
from ._simulation import Measurement, Profile, Simulation

__version__ = VERSION

__all__ = [
    "BACKEND", "Cell", "Condition", "Enclosure", "Equilibrium", "Influences", "InputError", "InputWarning", "Kernel",
    "Key", "Level", "Map", "Measurement", "Model", "Profile", "RejectedError", "Report", "Simulation", "Theorem",
    "Verified", "atoms", "batch", "cauchy", "certify", "gamma", "gaussian", "laplace", "lattice", "lognormal", "map",
    "models", "radial", "rooftop", "sample", "simulate", "student", "threshold", "uniform", "verify", "wald",
]  # fmt: skip
