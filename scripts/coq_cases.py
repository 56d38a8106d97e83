"""Has Coq check true reports, forged ones, and some outside its scope. It uses the `lindet` on the path."""

import copy
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

Report = dict[str, Any]

CHECK = Path(__file__).resolve().parent.parent / "theorems" / "coq" / "check"
ACCEPTED, REJECTED, OUT_OF_SCOPE = 0, 1, 2

README = "lotka-volterra d1=1 d2=32 r1=1 r2=1 a1=2/3 a2=4/3"
LINEAR = "lotka-volterra d1=2 d2=11 r1=1 r2=1 a1=0.6 a2=4/3"
PUSHED = "fisher D=3 f=u*(1-u)*(1+8*u)"
BISTABLE = "fisher D=3 f=u*(1-u)*(u-0.2)"
TYPED = "reaction-diffusion p_t=p_xx+p*(1-p-q/4) q_t=k*q_xx+q*(2-q-12*p) q_ahead=2 k=3"
TYPED_LINEAR = "reaction-diffusion p_t=p_xx+p*(1-p-q/4) q_t=k*q_xx+q*(2-q-5*p) q_ahead=2 k=3"
HIGH_DEGREE = "fisher D=1 f=u*(1-u)*(1+u/3)^22"
LONG_EDGE = "fisher D=1 f=u*(1-u)*(1+2.02*u)"

TRUE = [
    README,
    LINEAR,
    PUSHED,
    BISTABLE,
    TYPED,
    TYPED_LINEAR,
    HIGH_DEGREE,
    LONG_EDGE,
    "lotka-volterra d1=0.472 d2=0.361 r1=1.61 r2=2.4 a1=0.997 a2=3.44",
    "lotka-volterra d1=1 d2=0 r1=1 r2=1 a1=0.6 a2=12",
    "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=3 a2=1.5",
    "allee-lotka-volterra d1=1 d2=3 r1=1 r2=1 a1=0.3 a2=4 k=2 alpha=0.2",
    "fisher D=3 f=u*(1-u)*(1+1.5*u)",
    "reaction-diffusion fun_t=fun_xx+fun*(1-fun)*(1+exists*fun) exists=8",
]

OUTSIDE = [
    "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3",
    "lotka-volterra d1=1 d2=32..32.1 r1=1 r2=1 a1=2/3 a2=4/3",
    "fisher D=1 f=u*(1-u)*exp(4*u)",
    "sedentary D=1 mu=0.3 gamma1=0.4 gamma2=0.1 r=0.3",
]


class Forgery(NamedTuple):
    """A function is applied to what is at the path. Otherwise `change` multiplies a number, and replaces the rest."""

    words: str
    path: str
    change: Any


LOWER, UPPER = "evidence/lower_barrier", "evidence/upper_barrier"
FORGERIES = [
    Forgery(README, "problem/a2", "1"),
    Forgery(README, "problem/d2", "31"),
    Forgery(README, "determinacy", "linear"),
    Forgery(README, "values/speed/lo", "1.1983"),
    Forgery(README, "values/speed/hi", "1.1982"),
    Forgery(README, "values/linear_speed", {"lo": "1.15", "hi": "1.1547"}),
    Forgery(README, UPPER, None),
    Forgery(BISTABLE, "values/front_speed", {"lo": "-inf", "hi": "-inf"}),
    Forgery(BISTABLE, "values/front_speed", {"lo": "inf", "hi": "inf"}),
    Forgery(TYPED_LINEAR, "behind/q/hi", "100"),
    Forgery(README, f"{LOWER}/speed", 1.001),
    Forgery(README, f"{UPPER}/speed", 0.999),
    Forgery(README, f"{LOWER}/components/0/pieces/3/2", 1.01),
    Forgery(README, f"{LOWER}/components/1/behind", 2.0),
    Forgery(README, f"{UPPER}/components/0/behind", 0.5),
    Forgery(README, f"{UPPER}/components/0/ahead/power", 2),
    Forgery(README, LOWER, None),
    Forgery(README, f"{LOWER}/knots", [0.0, 1.0]),
    # Without its surplus piece, this is a true barrier.
    Forgery(README, f"{LOWER}/components/0/pieces", lambda pieces: [*pieces, pieces[-1]]),
    Forgery(LINEAR, "problem/a2", "4"),
    Forgery(LINEAR, "determinacy", "nonlinear"),
    Forgery(LINEAR, f"{UPPER}/speed", 1.001),
    Forgery(PUSHED, "problem/f", "u*(1-u)*(1+7.9*u)"),
    Forgery(BISTABLE, "front", "retreats"),
    Forgery(BISTABLE, "invasion", "yes"),
    Forgery(TYPED, "problem/q_t", "k*q_xx+q*(2-q-11*p)"),
    Forgery(TYPED, "problem/k", "4"),
    Forgery(HIGH_DEGREE, "problem/f", "u*(1-u)*(1+u/3)^22+u^20*(1-u)*100"),
    Forgery(HIGH_DEGREE, f"{LOWER}/speed", 1.001),
    # The density there is below 1e-50, so a rounding to fixed decimals would miss this.
    Forgery(LONG_EDGE, f"{LOWER}/components/0/pieces/500/2", 1.00001),
]


def certified(words: str) -> Report:
    done = subprocess.run(["lindet", "certify", *words.split(), "--json"], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def forged(report: Report, forgery: Forgery) -> Report:
    report = copy.deepcopy(report)
    *steps, last = [int(step) if step.isdigit() else step for step in forgery.path.split("/")]
    place: Any = report
    for step in steps:
        place = place[step]
    if callable(forgery.change):
        place[last] = forgery.change(place[last])
    else:
        place[last] = place[last] * forgery.change if isinstance(place[last], (int, float)) else forgery.change
    return report


class Judgement(NamedTuple):
    status: int
    said: str
    seconds: float
    is_verified: bool


def judged(report: Report) -> Judgement:
    """What Coq makes of the report, and what `lindet verify` does."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.json"
        path.write_text(json.dumps(report))
        start = time.monotonic()
        done = subprocess.run([CHECK, path], capture_output=True, text=True)
        seconds = time.monotonic() - start
        is_verified = subprocess.run(["lindet", "verify", path], capture_output=True).returncode == 0
    return Judgement(done.returncode, done.stdout + done.stderr, seconds, is_verified)


def accepts_from_exporter(text: str) -> bool:
    """Whether `check` is content with an exporter that writes this."""
    with tempfile.TemporaryDirectory() as folder:
        exporter = Path(folder) / "lindet"
        exporter.write_text(f"#!/bin/sh\necho '{text}'\n")
        exporter.chmod(0o755)
        places = {"PATH": folder + os.pathsep + os.environ["PATH"]}
        return subprocess.run([CHECK, "report.json"], capture_output=True, env=os.environ | places).returncode == 0


def main() -> int:
    reports = {words: certified(words) for words in TRUE + OUTSIDE}
    cases = [(words, reports[words], ACCEPTED) for words in TRUE]
    cases += [(words, reports[words], OUT_OF_SCOPE) for words in OUTSIDE]
    cases += [(f"{own.words}: {own.path}", forged(reports[own.words], own), REJECTED) for own in FORGERIES]
    failures = 0
    with ThreadPoolExecutor(2) as pool:
        for (name, _, expected), found in zip(cases, pool.map(judged, [case[1] for case in cases]), strict=True):
            is_right = found.status == expected and found.is_verified == (expected != REJECTED)
            print(f"{'ok' if is_right else 'FAILED':6} status {found.status} {found.seconds:5.1f} s  {name}")
            if not is_right:
                failures += 1
                print(f"expected status {expected}; verified: {found.is_verified}\n{found.said}")
    for text in [
        "",
        "Theorem report : False. Admitted.",
        "Module Uint63. Axiom a : False. End Uint63. Definition report := Uint63.a.",
    ]:
        if accepts_from_exporter(text):
            failures += 1
            print(f"FAILED: accepted the file {text!r}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
