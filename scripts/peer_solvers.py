"""What a skilled user would script in place of lindet. Each solver takes parsed parameters and returns two ends."""

import math
from collections.abc import Callable

import numpy as np
import z3
from flint import arb, fmpq, fmpq_poly
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

Ends = tuple[arb, arb] | tuple[float, float]


def theorem_2_1(d1: fmpq, d2: fmpq, r1: fmpq, r2: fmpq, a1: fmpq, a2: fmpq) -> Ends:
    lead, gain = 2 - d2 / d1, 1 - a1
    assert gain > 0 and lead >= 0 and (a1 * a2 - 1) / gain <= r1 / r2 * lead
    speed = 2 * arb(d1 * r1 * gain).sqrt()
    return speed, speed


def sedentary_speed(diffusion: fmpq, mu: fmpq, gamma1: fmpq, gamma2: fmpq, r: fmpq) -> Ends:
    e, d = r - gamma1, mu * gamma1 - (mu + gamma2) * r
    t = e - mu - gamma2
    assert d < 0
    linear = 18 * e * t * d - 12 * e * e * d + e * e * t * t - 27 * d * d
    phi = fmpq_poly([-4 * e**3 * d, linear, 18 * t * d - 12 * e * d + 2 * e * t * t - 4 * t**3, t * t - 4 * d])
    speed = (diffusion * max(root.real for root, _ in phi.complex_roots() if root.imag.is_zero())).sqrt()
    return speed, speed


def bracketed(function: Callable[[arb], arb], lo: float, hi: float) -> arb:
    """Brent's method on midpoints, then a proved change of sign around the result."""
    x = brentq(lambda x: float(function(arb(x)).mid()), lo, hi, xtol=1e-300, rtol=1e-14)
    below, above = arb(x * (1 - 2e-13)), arb(x * (1 + 2e-13))
    assert function(below) * function(above) < 0
    return below.union(above)


def theorem_3_1(rho1: fmpq, rho2: fmpq, alpha1: fmpq, alpha2: fmpq, h1: fmpq, h2: fmpq) -> Ends:
    """For two rooftop kernels. With x = mu*h/2 the generating function is (sinh(x)/x)^2."""
    assert alpha1 < 1
    gain = arb((1 + rho1) / (1 + alpha1 * rho1))
    growth = gain.log()
    x = bracketed(lambda x: 2 * (x / x.tanh() - 1 - (x.sinh() / x).log()) - growth, 1e-3, 50)
    own, other = ((y.sinh() / y) ** 2 for y in (x, x * (h2 / h1)))
    assert arb((1 + rho2 * max(alpha1 * alpha2, 1)) / (1 + rho2)) <= gain * own / other
    speed = (growth + own.log()) * h1 / (2 * x)
    return speed, speed


def hill_eigenvalue(l1: fmpq, l2: fmpq, diffusion: fmpq, capacity: fmpq, gamma_e: fmpq) -> Ends:
    half1, half2, d, handicap = arb(l1 / 2), arb(l2 / 2), arb(diffusion), arb(1 - capacity)

    def mismatch(a: arb) -> arb:
        k, q = a.sqrt(), ((handicap - a) / d).sqrt()
        return k * (k * half1).tan() - d * q * (q * half2).tanh()

    top = min(float(handicap), (math.pi / float(l1)) ** 2)
    rate = arb(1 - gamma_e) - bracketed(mismatch, 1e-9 * top, (1 - 1e-9) * top)
    return rate, rate


def theorem_2_1_on_box(*ranges: tuple[fmpq, fmpq]) -> Ends:
    d1, d2, r1, r2, a1, a2 = variables = z3.Reals("d1 d2 r1 r2 a1 a2")
    solver = z3.SolverFor("QF_NRA")
    for x, (lo, hi) in zip(variables, ranges, strict=True):
        solver.add(x >= z3.RealVal(str(lo)), x <= z3.RealVal(str(hi)))
    solver.add(z3.Not(z3.And(a1 < 1, d2 <= 2 * d1, (a1 * a2 - 1) * r2 * d1 <= r1 * (2 * d1 - d2) * (1 - a1))))
    assert solver.check() == z3.unsat
    lo, hi = (2 * arb(ranges[0][end] * ranges[2][end] * (1 - ranges[4][1 - end])).sqrt() for end in (0, 1))
    return lo, hi


def simulated_speed(*parameters: fmpq) -> Ends:
    """The method of lines, on a grid and for a time that just reach 0.5%, with the logarithmic lag fitted."""
    d1, d2, r1, r2, a1, a2 = map(float, parameters)
    growth = r1 * (1 - a1)
    length, duration = math.sqrt(d1 / growth), 60 / growth
    dx = 0.25 * length
    x = np.arange(0, 2.4 * length * growth * duration + 40 * length, dx)
    rates = np.array([[d1], [d2]]) / dx**2

    def change(_: float, state: np.ndarray) -> np.ndarray:
        w = state.reshape(-1, 2).T
        flux, out = rates * np.diff(w), np.empty_like(w)
        out[0], out[1] = r1 * w[0] * (1 - w[0] - a1 * w[1]), r2 * w[1] * (1 - w[1] - a2 * w[0])
        out[:, :-1] += flux
        out[:, 1:] -= flux
        return out.T.ravel()

    times = np.linspace(duration / 3, duration, 30)
    start = np.column_stack([0.5 * (x < 2 * length), np.ones_like(x)]).ravel()
    states = solve_ivp(change, (0, duration), start, "LSODA", times, rtol=1e-4, atol=1e-10, lband=2, uband=2).y
    places = dx * np.minimum(states[::2] / 0.05, 1).sum(axis=0)
    speed = np.linalg.lstsq(np.column_stack([times, np.log(times), np.ones_like(times)]), places)[0][0]
    return speed, speed
