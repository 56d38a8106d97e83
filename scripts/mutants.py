"""Finds the changes to trusted code that no test notices.

    pip install tree-sitter tree-sitter-rust
    python3 scripts/mutants.py checkers            # or `rounding`, or paths of Rust files

A build takes minutes, so all the mutants go into one copy of the project, each behind a switch. Each meets the tests
that reach it, the quickest first, until one fails or its time is up. The survivors are printed.
`--again` tries only the survivors of the last run, after tests were added.
"""

import argparse
import json
import os
import resource
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from mutating import Mutant, Source

ROOT = Path(__file__).resolve().parent.parent
GROUPS = {
    "checkers": """theorem/barrier/*.rs theorem/grid/*.rs theorem/comparison.rs theorem/comparison/*.rs
        theorem/cooperative.rs system/cone.rs system/perron.rs stages/perron.rs check/cover.rs poly/signs.rs
        poly/bernstein.rs poly/roots.rs poly/sturm.rs formula/sign.rs formula/prover.rs formula/rules.rs
        number/root.rs""",
    "rounding": """number/hardware.rs number/portable.rs number/double.rs number/interval.rs number/table.rs
        number/dyadic.rs number/decimal.rs""",
}
SWITCHES = """
#[allow(missing_docs)]
pub(crate) mod mutant {
    use std::io::Write;
    use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
    static STATES: [AtomicU8; 20000] = [const { AtomicU8::new(0) }; 20000];
    #[inline(always)]
    pub fn on(id: usize) -> bool {
        match STATES[id].load(Relaxed) { 1 => false, 2 => true, _ => first_visit(id) }
    }
    #[cold]
    fn first_visit(id: usize) -> bool {
        if let Ok(log) = std::env::var("MUTANT_LOG") {
            let mut file = std::fs::File::options().append(true).create(true).open(log).unwrap();
            file.write_all(format!("{id}\\n").as_bytes()).unwrap();
        }
        let is_on = std::env::var("MUTANT").is_ok_and(|chosen| chosen == id.to_string());
        STATES[id].store(1 + u8::from(is_on), Relaxed);
        is_on
    }
}
"""


class Fate(StrEnum):
    CAUGHT = "caught"
    HUNG = "hung a test"
    MISSED = "missed"
    UNREACHED = "reached by no test"


@dataclass(frozen=True)
class Test:
    program: str
    name: str
    seconds: float
    reaches: frozenset[int]


def copy_project(copy: Path, changed: dict[str, bytes]) -> None:
    """Leaves unchanged files alone, so that cargo does not build them again."""
    listed = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    for name in listed.splitlines():
        # The copy lies inside the project, whose settings for cargo reach it.
        if (ROOT / name).is_file() and not name.startswith(".cargo"):
            target, content = copy / name, changed.get(name) or (ROOT / name).read_bytes()
            if not target.exists() or target.read_bytes() != content:
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(content)


def cargo(copy: Path, *words: str) -> list[dict]:
    # One build serves thousands of runs, so it is optimised for speed.
    settings = os.environ | {"CARGO_PROFILE_DEV_OPT_LEVEL": "1"}
    command = ["cargo", *words, "--message-format=json"]
    done = subprocess.run(command, cwd=copy, env=settings, capture_output=True, text=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def culprits(error: dict, changed: dict[str, bytes], mutants: list[Mutant]) -> set[int]:
    """The mutants that the compiler points at. If it points at none, a switch itself is in the way."""
    spans = [(changed.get(os.path.normpath(span["file_name"]), b""), span) for span in error["spans"]]
    blamed = {Source.mutant_at(content, span["byte_start"]) for content, span in spans}
    if blamed <= {None}:
        switches = {Source.switch_before(content, span["byte_end"]) for content, span in spans if span["is_primary"]}
        nodes = {mutant.node for mutant in mutants if mutant.number in switches}
        blamed = {mutant.number for mutant in mutants if mutant.node in nodes}
        print(*(f"no switch fits {m.file}:{m.line}" for m in mutants if m.number in switches), file=sys.stderr)
    return {number for number in blamed if number is not None}


def build(copy: Path, sources: list[Source], mutants: list[Mutant], tests: list[str]) -> tuple[list[Mutant], list[str]]:
    """The mutants that compile, and the test programs."""
    while True:
        changed = {source.name: source.with_switches(mutants) for source in sources}
        changed["src/lib.rs"] = (ROOT / "src/lib.rs").read_bytes() + SWITCHES.encode()
        copy_project(copy, changed)
        lines = cargo(copy, "check", "--lib", "--profile", "test")
        errors = [line["message"] for line in lines if line.get("message", {}).get("level") == "error"]
        if not errors:
            break
        blamed = {number for error in errors for number in culprits(error, changed, mutants)}
        if not blamed:
            sys.exit("".join(error["rendered"] for error in errors))
        print(f"{len(blamed)} of {len(mutants)} mutants do not compile", file=sys.stderr)
        mutants = [mutant for mutant in mutants if mutant.number not in blamed]
    lines = cargo(copy, "test", "--no-run", *tests)
    if not lines[-1]["success"]:
        sys.exit("".join(line["message"]["rendered"] for line in lines if "message" in line))
    return mutants, [line["executable"] for line in lines if line.get("executable") and line["profile"]["test"]]


def run(copy: Path, program: str, name: str, seconds: float, **switches: str) -> Fate:
    process = subprocess.Popen(
        [program, "--include-ignored", "--exact", name],
        cwd=copy,
        env=os.environ | {"PROPTEST_MAX_SHRINK_ITERS": "0", "RAYON_NUM_THREADS": "1"} | switches,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    resource.prlimit(process.pid, resource.RLIMIT_DATA, (4 << 30, 4 << 30))
    try:
        return Fate.CAUGHT if process.wait(seconds) else Fate.MISSED
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        return Fate.HUNG


def survey(copy: Path, program: str, name: str, seconds: float) -> Test | None:
    """What a test reaches. It is left out unless it passes in time with every switch off."""
    log, start = copy / "target" / f"{name.replace(':', '-')}.reached", time.monotonic()
    log.write_text("")
    if run(copy, program, name, seconds, MUTANT_LOG=str(log)) != Fate.MISSED:
        return None
    return Test(program, name, time.monotonic() - start, frozenset(map(int, log.read_text().split())))


def fate_of(copy: Path, mutant: Mutant, tests: list[Test], seconds: float, catches: Counter[tuple[str, str]]) -> Fate:
    reaching = [test for test in tests if mutant.number in test.reaches]
    # A test that caught others in this file goes sooner.
    for test in sorted(reaching, key=lambda test: test.seconds / (1 + 3 * catches[mutant.file, test.name])):
        if test.seconds <= seconds:
            seconds -= test.seconds
            fate = run(copy, test.program, test.name, 2 + 10 * test.seconds, MUTANT=str(mutant.number))
            if fate != Fate.MISSED:
                catches[mutant.file, test.name] += fate == Fate.CAUGHT
                return fate
    return Fate.MISSED if reaching else Fate.UNREACHED


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", help="`checkers`, `rounding`, or paths below src/checker")
    parser.add_argument("--seconds", type=float, default=4, help="of tests for each mutant")
    parser.add_argument("--again", action="store_true")
    parser.add_argument("--unit", action="store_true", help="build only the library's own tests, which is quicker")
    options = parser.parse_args()

    patterns = [pattern for word in options.files for pattern in GROUPS.get(word, word).split()]
    paths = [path for pattern in patterns for path in sorted((ROOT / "src/checker").glob(pattern))]
    sources = [Source(ROOT, path) for path in paths if path.stem != "tests"]
    mutants: list[Mutant] = []
    for source in sources:
        mutants += source.mutants(first_number=len(mutants))
    copy = ROOT / "target/mutants"
    record = copy.with_name(f"mutants-{Path(options.files[0]).stem}.json")
    earlier: dict[str, str] = json.loads(record.read_text()) if options.again else {}
    fates = {m.key: Fate(earlier[m.key]) for m in mutants if earlier.get(m.key) in (Fate.CAUGHT, Fate.HUNG)}

    targets = ["--lib"] if options.unit else ["--lib", "--test", "suite"]
    mutants, programs = build(copy, sources, [mutant for mutant in mutants if mutant.key not in fates], targets)
    listed = [(p, subprocess.check_output([p, "--list", "--format=terse"], text=True)) for p in programs]
    names = [(program, line.removesuffix(": test")) for program, text in listed for line in text.splitlines()]
    catches: Counter[tuple[str, str]] = Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tests = [test for test in pool.map(lambda pair: survey(copy, *pair, options.seconds / 2), names) if test]
        print(f"{len(mutants)} mutants compile, and {len(tests)} of {len(names)} tests are quick enough", flush=True)
        results = pool.map(lambda mutant: fate_of(copy, mutant, tests, options.seconds, catches), mutants)
        for mutant, fate in zip(mutants, results, strict=True):
            fates[mutant.key] = fate
            record.write_text(json.dumps(fates))
            if fate in (Fate.MISSED, Fate.UNREACHED):
                print(f"{mutant.file}:{mutant.line}: {mutant.change} ({fate})", flush=True)
    print(", ".join(f"{count} {fate}" for fate, count in Counter(fates.values()).items()))


if __name__ == "__main__":
    main()
