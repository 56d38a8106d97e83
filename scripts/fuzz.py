"""Fuzzes the readers of problems, matrices, workbooks and saved reports. Needs a Unix.

python3 scripts/fuzz.py target/release/lindet [--seconds N] [--seed S]

Each input depends only on the seed, its reader and its number. A finding is saved with the command that shows it,
and makes the exit status 1.
"""

import argparse
import random
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fuzzing import matrices, problems, reports, workbooks
from fuzzing.running import Finding, Runner

ROOT = Path(__file__).resolve().parent.parent
READERS = ["problems", "matrices", "workbooks", "reports"]

Trial = Callable[[random.Random, Runner], bool]
"""Makes one input, runs it, and says whether it was accepted."""


@dataclass
class Reader:
    name: str
    trial: Trial
    inputs: int = 0
    accepted: int = 0
    findings: int = 0
    seconds: float = 0
    slowest: float = 0

    def try_next(self, runner: Runner, seed: int, folder: Path) -> None:
        label, began = f"{self.name}-{seed}-{self.inputs}", time.monotonic()
        try:
            self.accepted += self.trial(random.Random(label), runner)
        except Finding as finding:
            self.findings += 1
            finding.save(folder / label)
            print(f"{folder / label}: {finding}", flush=True)
        took = time.monotonic() - began
        self.inputs, self.seconds, self.slowest = self.inputs + 1, self.seconds + took, max(self.slowest, took)


def prepared(name: str, runner: Runner) -> Trial:
    if name == "problems":
        return problems.Problems(runner).trial
    if name == "workbooks":
        return workbooks.Workbooks(ROOT / "tests/fixtures/workbooks").trial
    if name == "reports":
        return reports.Reports(runner, ROOT / "tests/fixtures").trial
    return matrices.trial


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="shared equally by the readers (default 60)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--reader", choices=READERS, action="append", help="only this one; may be repeated")
    parser.add_argument("--findings", type=Path, default=ROOT / "target/fuzz", help="default target/fuzz")
    options = parser.parse_args()
    if not options.binary.is_file():
        parser.error(f"{options.binary} is no file")
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(options.binary.resolve(), Path(scratch))
        try:
            readers = [Reader(name, prepared(name, runner)) for name in options.reader or READERS]
        except Finding as finding:
            finding.save(options.findings / "unmutated")
            print(f"{options.findings / 'unmutated'}: {finding}")
            return 1
        while sum(reader.seconds for reader in readers) < options.seconds:
            min(readers, key=lambda reader: reader.seconds).try_next(runner, options.seed, options.findings)
    print(f"{'reader':10} {'inputs':>8} {'accepted':>8} {'findings':>8} {'slowest':>8}")
    for reader in readers:
        print(f"{reader.name:10} {reader.inputs:8} {reader.accepted:8} {reader.findings:8} {reader.slowest:6.1f} s")
    return int(any(reader.findings for reader in readers))


if __name__ == "__main__":
    sys.exit(main())
