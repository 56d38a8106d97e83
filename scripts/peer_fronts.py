"""What a skilled user would script for a pushed front or a stage matrix. Nothing here is proved.

Each has a domain, a grid and a tolerance that just reach the accuracy named, on the problems of `peers.py`.
"""

import math

import numpy as np
from scipy.integrate import solve_bvp
from scipy.optimize import minimize_scalar


def travelling_wave(a1: float, d: float, r: float, a2: float) -> float:
    """Two competitors, to 1e-3. The speed is a parameter, and the invader's mass fixes the phase."""
    linear, behind = 2 * math.sqrt(1 - a1), 12 * max(1, math.sqrt(d / r))
    ahead = max(behind, 30 / linear)
    z = 4 * np.sinh(np.linspace(-math.asinh(behind / 4), math.asinh(ahead / 4), 40))

    def slopes(_: np.ndarray, y: np.ndarray, c: np.ndarray) -> np.ndarray:
        p, dp, q, dq, _mass = y
        return np.array([dp, -c[0] * dp - p * (1 - p - a1 * q), dq, -(c[0] * dq + r * q * (1 - q - a2 * p)) / d, p])

    def jacobians(_: np.ndarray, y: np.ndarray, c: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        p, dp, q, dq, _mass = y
        by_state, by_speed = np.zeros((5, 5, p.size)), np.zeros((5, 1, p.size))
        by_state[0, 1] = by_state[2, 3] = by_state[4, 0] = 1
        by_state[1, 0], by_state[1, 1], by_state[1, 2] = 2 * p + a1 * q - 1, -c[0], a1 * p
        by_state[3, 0], by_state[3, 2], by_state[3, 3] = r * a2 * q / d, r * (2 * q + a2 * p - 1) / d, -c[0] / d
        by_speed[1, 0], by_speed[3, 0] = -dp, -dq / d
        return by_state, by_speed

    def ends(first: np.ndarray, last: np.ndarray, _: np.ndarray) -> np.ndarray:
        return np.array([first[0] - 1, first[2], first[4], last[0], last[2] - 1, last[4] - behind])

    p = 1 / (1 + np.exp(0.7 * z))
    guess = np.array([p, -0.7 * p * (1 - p), 1 - p, 0.7 * p * (1 - p), behind - np.log1p(np.exp(-0.7 * z)) / 0.7])
    wave = solve_bvp(slopes, ends, z, guess, [1.1 * linear], fun_jac=jacobians, tol=1e-3)
    assert wave.success
    return float(wave.p[0])


def iterated_speed(rho1: float, rho2: float, alpha1: float, alpha2: float, sigma2: float) -> float:
    """Two competitors with Gaussian kernels, to 2e-3, in a window that follows the front."""
    dx, behind, ahead = 0.5, 40, 100

    def kernel(sigma: float) -> np.ndarray:
        reach = round(7 * sigma / dx)
        weights = np.exp(-0.5 * (dx * np.arange(-reach, reach + 1) / sigma) ** 2)
        return weights / weights.sum()

    def dispersed(density: np.ndarray, weights: np.ndarray) -> np.ndarray:
        margin = np.ones(weights.size // 2)
        return np.convolve(np.concatenate([density[0] * margin, density, density[-1] * margin]), weights, "valid")

    k1, k2 = kernel(1), kernel(sigma2)
    p = 1.0 * (np.arange(behind + ahead) < behind)
    q, offset, places = 1 - p, 0, []
    for _ in range(60):
        p, q = (
            dispersed((1 + rho1) * p / (1 + rho1 * (p + alpha1 * q)), k1),
            dispersed((1 + rho2) * q / (1 + rho2 * (q + alpha2 * p)), k2),
        )
        mass = p.sum()
        places.append(dx * (offset + mass))
        shift = max(int(mass) - behind, 0)
        p, q = np.concatenate([p[shift:], np.zeros(shift)]), np.concatenate([q[shift:], np.ones(shift)])
        offset += shift
    return float(places[-1] - places[-6]) / 5


def stage_elasticities(stays: np.ndarray, moves: np.ndarray, scale: float) -> tuple[float, np.ndarray, np.ndarray]:
    """Neubert and Caswell's calculation, for Laplace's kernel."""

    def speed(mu: float) -> float:
        return math.log(np.linalg.eigvals(stays + moves / (1 - (scale * mu) ** 2)).real.max()) / mu

    least = minimize_scalar(speed, bounds=(1e-3 / scale, 0.999 / scale), method="bounded", options={"xatol": 1e-8})
    moved = moves / (1 - (scale * least.x) ** 2)
    (roots, rights), (same_roots, lefts) = np.linalg.eig(stays + moved), np.linalg.eig((stays + moved).T)
    right, left = rights[:, roots.real.argmax()].real, lefts[:, same_roots.real.argmax()].real
    slopes = np.outer(left, right) / (left @ right * roots.real.max() * least.x * least.fun)
    return least.fun, slopes * stays, slopes * moved
