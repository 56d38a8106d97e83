#!/usr/bin/env python3
"""Times `certify` on a made-up integral projection model with measured distances, and gives its peak memory.

python3 scripts/stage_study.py target/release/lindet
"""

import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

SIZES = [(150, 10_000), (500, 100_000)]
PROBLEM = """model = "stage-structured"
stays = "matrix(stays.csv)"
moves = "matrix(moves.csv)"
kernel = "radial(sample(seeds.csv))"
crowding = "1/(1 + n)"
"""


def normal(x: float, deviation: float) -> float:
    return math.exp(-0.5 * (x / deviation) ** 2) / (deviation * math.sqrt(math.tau))


def matrices(stages: int, fecundity: float = 0.2) -> tuple[list[str], list[str]]:
    """The rows of `stays` and `moves`. Both are dense, with 15 digits in each entry, as R saves them."""
    sizes = [10 * (i + 0.5) / stages for i in range(stages)]

    def rows(density: Callable[[float, float], float]) -> list[str]:
        return [",".join(f"{10 / stages * density(new, old):.15g}" for old in sizes) for new in sizes]

    return (
        rows(lambda new, old: (0.4 + 0.05 * old) * normal(new - 1 - 0.85 * old, 0.4)),
        rows(lambda new, old: fecundity * math.exp(0.8 * old) * normal(new - 1.5, 0.4)),
    )


def write_study(folder: Path, stages: int, distances: int) -> None:
    for name, rows in zip(["stays.csv", "moves.csv"], matrices(stages), strict=True):
        (folder / name).write_text("\n".join(rows) + "\n")
    draws = random.Random(1)
    with (folder / "seeds.csv").open("w") as file:
        print("distance", *(f"{draws.lognormvariate(0.4, 0.6):.6f}" for _ in range(distances)), sep="\n", file=file)
    (folder / "study.toml").write_text(PROBLEM)


def measure(command: list[str], output: Path) -> str:
    """The least processor time of three runs, and the peak memory."""
    usages = []
    for _ in range(3):
        with output.open("w") as file:
            process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{' '.join(command)} failed")
        usages.append(usage)
    return f"{min(own.ru_utime + own.ru_stime for own in usages):.2f} s, {usages[0].ru_maxrss / 1024:.0f} MB"


def main(binary: str) -> None:
    print("| Stages | Distances | Input | `certify` | With `--sensitivity` | `verify` of that |\n" + "| --- " * 6 + "|")
    for stages, distances in SIZES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_study(folder, stages, distances)
            size = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
            certify = [binary, "certify", str(folder / "study.toml"), "--json", "--require=linear"]
            report = folder / "r"
            cells = [measure(certify, report), measure([*certify, "--sensitivity"], report)]
            cells.append(measure([binary, "verify", str(report)], folder / "statement"))
            print(f"| {stages} | {distances:,} | {size:.1f} MB | {' | '.join(cells)} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
