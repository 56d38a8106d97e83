"""Times lindet beside its peers, on the same problems and on one core, and checks that the answers agree.

Usage: python3 scripts/peers.py    (after `pip install python-flint z3-solver scipy`)
"""

import json
import os
import re
import statistics
import subprocess
import timeit
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import peer_solvers as peers
from flint import fmpq


class Work(NamedTuple):
    title: str
    name: str
    peer: Callable[..., peers.Ends]
    template: str
    cases: list[str]
    tolerance: float = 1e-11


COMPETITION = "lotka-volterra d1={} d2={} r1={} r2={} a1={} a2={}"
WORKS = [
    Work(
        "Theorem 2.1 and the speed",
        "llw-2.1",
        peers.theorem_2_1,
        COMPETITION,
        ["1 1 1 1 2/3 4/3", "0.37 0.52 1.9 0.8 0.41 1.7", "12.5 3.1 0.07 0.11 0.83 0.6"],
    ),
    Work(
        "Largest zero of phi, and c*",
        "hl-10",
        peers.sedentary_speed,
        "sedentary D={} mu={} gamma1={} gamma2={} r={}",
        ["1 0.1 2 1 1", "0.37 0.02 0.45 1.3 0.81", "5.2 0.6 3.1 7.7 2.4"],
    ),
    Work(
        "Theorem 3.1, rooftop kernels",
        "llw-3.1",
        peers.theorem_3_1,
        "beverton-holt rho1={} rho2={} alpha1={} alpha2={} k1=rooftop({}) k2=rooftop({})",
        ["2 1 0.5 1.5 1 0.8", "7.3 0.6 0.21 2.2 3.5 2.9", "0.8 1.7 0.66 0.9 0.4 0.25"],
    ),
    Work(
        "Hill's eigenvalue",
        "growth",
        peers.hill_eigenvalue,
        "patchy l1={} l2={} D2={} G2={} gamma_e={} g2=1 d1=1 d2=0.5 r=1 gamma_n=0.5",
        ["1 3 0.5 0.5 0.75", "5 12 0.25 0.1 0.6", "2.3 0.7 1.4 -0.8 0.9"],
    ),
    Work(
        "Theorem 2.1 over six ranges",
        "llw-2.1",
        peers.theorem_2_1_on_box,
        COMPETITION,
        [
            "1..2 0.5..2 1..3 0.5..1 0.2..0.5 1..2",
            "0.9..1.1 0.4..0.7 1.5..2 0.6..0.9 0.3..0.6 1..2.5",
            "3..4 1..2 0.1..0.2 0.1..0.15 0.5..0.7 0.8..1.6",
        ],
        2e-3,
    ),
    Work(
        "A simulated speed to 0.5%",
        "simulate",
        peers.simulated_speed,
        COMPETITION,
        ["1 1 1 1 2/3 4/3", "1 6 1 1 2/3 4/3", "1 32 1 1 2/3 4/3"],
        1e-2,
    ),
]


def parsed(text: str) -> fmpq | tuple[fmpq, ...]:
    ends = tuple(fmpq(*Fraction(end).as_integer_ratio()) for end in re.split(r"\.\.", text))
    return ends if len(ends) > 1 else ends[0]


def seconds(call: Callable[[], object]) -> float:
    """The best of five rounds of at least 40 ms."""
    count = next(1 << power for power in range(30) if timeit.timeit(call, number=1 << power) > 0.04)
    return min(timeit.repeat(call, number=count, repeat=5)) / count


def built() -> str:
    command = ["cargo", "bench", "--quiet", "--no-run", "--bench", "timed", "--message-format=json"]
    lines = subprocess.run(command, cwd=Path(__file__).parent.parent, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, lines.splitlines())
    return next(each["executable"] for each in messages if each.get("target", {}).get("name") == "timed")


def compared(program: str, work: Work, case: str) -> tuple[float, float]:
    line = f"{work.name} {work.template.format(*case.split())}"
    ours, *ends = map(float, subprocess.check_output([program], input=line, text=True).split())
    call = partial(work.peer, *map(parsed, case.split()))
    theirs = [float(end) for end in call()]
    if any(abs(a - b) > work.tolerance * abs(a) for a, b in zip(ends, theirs, strict=True)):
        raise SystemExit(f"{line}: lindet finds {ends}, and its peer {theirs}")
    return ours, seconds(call)


def main() -> None:
    program = built()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    os.environ["RAYON_NUM_THREADS"] = "1"
    print(f"{'':32}{'lindet':>14}{'peer':>14}{'ratio':>8}")
    for work in WORKS:
        times = [compared(program, work, case) for case in work.cases]
        ours, theirs = (statistics.geometric_mean(column) for column in zip(*times, strict=True))
        print(f"{work.title:32}{ours * 1e6:11.2f} µs{theirs * 1e6:11.2f} µs{theirs / ours:8.1f}", flush=True)


if __name__ == "__main__":
    main()
