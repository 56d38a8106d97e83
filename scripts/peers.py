"""Times lindet beside its peers, on the same problems and on one core, and checks that the answers agree.

Usage: python3 scripts/peers.py [PART OF A TITLE]    (after `pip install python-flint z3-solver scipy threadpoolctl`)
"""

import json
import os
import statistics
import subprocess
import sys
import timeit
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import peer_fronts as fronts
import peer_solvers as peers
from flint import fmpq
from stage_study import matrices
from threadpoolctl import threadpool_limits


class Case(NamedTuple):
    words: str
    peer: Callable[[], peers.Ends]


class Work(NamedTuple):
    title: str
    name: str
    cases: list[Case]
    tolerance: float = 1e-11


def parsed(text: str) -> fmpq | tuple[fmpq, ...]:
    ends = tuple(fmpq(*Fraction(end).as_integer_ratio()) for end in text.split(".."))
    return ends if len(ends) > 1 else ends[0]


def exactly(peer: Callable[..., peers.Ends], template: str, rows: list[str]) -> list[Case]:
    return [Case(template.format(*row.split()), partial(peer, *map(parsed, row.split()))) for row in rows]


def in_doubles(peer: Callable[..., float], template: str, rows: list[str]) -> list[Case]:
    def both_ends(*numbers: float) -> peers.Ends:
        speed = peer(*numbers)
        return speed, speed

    return [Case(template.format(*row.split()), partial(both_ends, *map(float, row.split()))) for row in rows]


def stage_case(stays: list[str], moves: list[str], scale: float) -> Case:
    arrays = [np.array([row.split(",") for row in rows], float) for rows in (stays, moves)]

    def total_elasticity() -> peers.Ends:
        total = fronts.stage_elasticities(arrays[0], arrays[1], scale)[2].sum()
        return total, total

    words = f"stage-structured stays={';'.join(stays)} moves={';'.join(moves)} kernel=laplace({scale})"
    return Case(words, total_elasticity)


def six_stages(seeds: int) -> tuple[list[str], list[str]]:
    """A made-up perennial with a seed bank."""
    stays = "0.3,0,0,0,0,0 0.4,0.1,0,0,0,0 0,0.2,0.25,0.05,0,0 0,0.03,0.3,0.35,0.1,0"
    stays += " 0,0,0.04,0.3,0.4,0.2 0,0,0,0.08,0.35,0.5"
    return stays.split(), [f"0,0,0,1.5,7,{seeds}", "0,0,0,0.4,2.5,9", "0,0,0,0,0.1,0.6"] + 3 * ["0,0,0,0,0,0"]


COMPETITION = "lotka-volterra d1={} d2={} r1={} r2={} a1={} a2={}"
WORKS = [
    Work(
        "Theorem 2.1 and the speed",
        "llw-2.1",
        exactly(
            peers.theorem_2_1,
            COMPETITION,
            ["1 1 1 1 2/3 4/3", "0.37 0.52 1.9 0.8 0.41 1.7", "12.5 3.1 0.07 0.11 0.83 0.6"],
        ),
    ),
    Work(
        "Largest zero of phi, and c*",
        "hl-10",
        exactly(
            peers.sedentary_speed,
            "sedentary D={} mu={} gamma1={} gamma2={} r={}",
            ["1 0.1 2 1 1", "0.37 0.02 0.45 1.3 0.81", "5.2 0.6 3.1 7.7 2.4"],
        ),
    ),
    Work(
        "Theorem 3.1, rooftop kernels",
        "llw-3.1",
        exactly(
            peers.theorem_3_1,
            "beverton-holt rho1={} rho2={} alpha1={} alpha2={} k1=rooftop({}) k2=rooftop({})",
            ["2 1 0.5 1.5 1 0.8", "7.3 0.6 0.21 2.2 3.5 2.9", "0.8 1.7 0.66 0.9 0.4 0.25"],
        ),
    ),
    Work(
        "Hill's eigenvalue",
        "growth",
        exactly(
            peers.hill_eigenvalue,
            "patchy l1={} l2={} D2={} G2={} gamma_e={} g2=1 d1=1 d2=0.5 r=1 gamma_n=0.5",
            ["1 3 0.5 0.5 0.75", "5 12 0.25 0.1 0.6", "2.3 0.7 1.4 -0.8 0.9"],
        ),
    ),
    Work(
        "Theorem 2.1 over six ranges",
        "llw-2.1",
        exactly(
            peers.theorem_2_1_on_box,
            COMPETITION,
            [
                "1..2 0.5..2 1..3 0.5..1 0.2..0.5 1..2",
                "0.9..1.1 0.4..0.7 1.5..2 0.6..0.9 0.3..0.6 1..2.5",
                "3..4 1..2 0.1..0.2 0.1..0.15 0.5..0.7 0.8..1.6",
            ],
        ),
        2e-3,
    ),
    Work(
        "A pushed front, to 1e-3",
        "certify",
        in_doubles(
            fronts.travelling_wave,
            "reaction-diffusion p_t=p_xx+p*(1-p-{}*q) q_t={}*q_xx+{}*q*(1-q-{}*p) q_ahead=1",
            ["0.7 8 1 3", "0.6 1 1 12", "0.5 4 2 6"],
        ),
        2e-3,
    ),
    Work(
        "A pushed recursion, to 2e-3",
        "certify",
        in_doubles(
            fronts.iterated_speed,
            "beverton-holt rho1={} rho2={} alpha1={} alpha2={} k1=gaussian(1) k2=gaussian({})",
            ["2 1 0.6 6 2", "1 2 0.8 5 1", "3 1.5 0.7 9 1.5"],
        ),
        4e-3,
    ),
    Work(
        "Elasticities, 6 stages",
        "elasticities",
        [stage_case(*six_stages(seeds), scale) for seeds, scale in [(12, 1), (40, 0.3), (150, 7)]],
        1e-6,
    ),
    Work(
        "Elasticities, 150 stages",
        "elasticities",
        [stage_case(*matrices(150, fecundity), scale) for fecundity, scale in [(0.05, 1), (0.2, 0.3), (1, 7)]],
        1e-6,
    ),
    Work(
        "A simulated speed to 0.5%",
        "simulate",
        exactly(peers.simulated_speed, COMPETITION, ["1 1 1 1 2/3 4/3", "1 6 1 1 2/3 4/3", "1 32 1 1 2/3 4/3"]),
        1e-2,
    ),
]


def seconds(call: Callable[[], object]) -> float:
    """The best of five rounds of at least 40 ms."""
    count = next(1 << power for power in range(30) if timeit.timeit(call, number=1 << power) > 0.04)
    return min(timeit.repeat(call, number=count, repeat=5)) / count


def built() -> str:
    command = ["cargo", "bench", "--quiet", "--no-run", "--bench", "timed", "--message-format=json"]
    lines = subprocess.run(command, cwd=Path(__file__).parent.parent, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, lines.splitlines())
    return next(each["executable"] for each in messages if each.get("target", {}).get("name") == "timed")


def compared(program: str, work: Work, case: Case) -> tuple[float, float]:
    line = f"{work.name} {case.words}"
    ours, *ends = map(float, subprocess.check_output([program], input=line, text=True).split())
    theirs = [float(end) for end in case.peer()]
    if any(abs(a - b) > work.tolerance * abs(a) for a, b in zip(ends, theirs, strict=True)):
        raise SystemExit(f"{line[:200]}: lindet finds {ends}, and its peer {theirs}")
    return ours, seconds(case.peer)


def main() -> None:
    program = built()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    os.environ["RAYON_NUM_THREADS"] = "1"
    threadpool_limits(1)
    print(f"{'':32}{'lindet':>14}{'peer':>14}{'ratio':>8}")
    for work in (work for work in WORKS if " ".join(sys.argv[1:]) in work.title):
        times = [compared(program, work, case) for case in work.cases]
        ours, theirs = (statistics.geometric_mean(column) for column in zip(*times, strict=True))
        print(f"{work.title:32}{ours * 1e6:11.2f} µs{theirs * 1e6:11.2f} µs{theirs / ours:8.1f}", flush=True)


if __name__ == "__main__":
    main()
