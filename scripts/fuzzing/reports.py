"""Saved reports, through `verify` and `export coq`."""

import json
from pathlib import Path
from random import Random

from .claims import Json, contradiction
from .forgeries import EDITS, nudged
from .mutation import damaged, saved, times
from .problems import toml
from .running import Case, Finding, Runner

BUDGET = ["--budget", "500"]
RIVALS = "lotka-volterra d1=1 r1=1 r2=1"
STAGES = "stage-structured stays=[[0.2,0],[0.4,0.5]] stages=young,old"
FRESH = [
    # Barriers
    f"certify {RIVALS} d2=32 a1=2/3 a2=4/3",
    f"certify {RIVALS} d2=1 a1=2 a2=3",
    "certify fisher D=2 f=u*(1-u)*(1+8*u)",
    "certify fisher D=1 f=u*(1-u)*(u-0.7)",
    "certify allee-lotka-volterra d1=1 d2=1 r1=4 r2=1 a1=0.5 a2=8 k=1 alpha=0.5",
    "certify reaction-diffusion u_t=D*u_xx+u*(1-u)*(1+a*u) D=3 a=6",
    "certify reaction-diffusion u_t=u_xx+u*(1-u-2*v) v_t=v_xx+v*(K-v-3*u) v_ahead=K K=1",
    # Grids
    "certify recursion n_next=disperse(laplace(1),n*(1.2+6*n)/(1+n)^2) --digits 2",
    "certify recursion n_next=disperse(gaussian(1),4*n^2/(1+2*n^2)) --digits 2",
    f"certify {STAGES} moves=[[0,4],[0,0]] kernel=gaussian(1) crowding=(0.4+6*n)/(0.4+n+n^2) --digits 2",
    # Ranges
    f"certify {RIVALS} d2=1 a1=0.5..2 a2=1.5 --no-barrier",
    "certify fisher D=1..1.1 f=u*(1-u)*(1+(7..7.1)*u)",
    "certify recursion n_next=disperse(uniform(1..2),R*n/(1+n)) R=2..3",
    f"certify {STAGES} moves=[[0,3..4],[0,0]] kernel=laplace(1..2) crowding=exp(-n)",
    # Thresholds
    f"threshold {RIVALS} d2=1 a2=1 --vary a1=0.5..2 --no-barrier",
    "threshold reaction-diffusion u_t=u_xx+u*(1-u)*(1+a*u) --vary a=1..8 --digits 1",
    f"threshold {STAGES} moves=[[0,4],[0,0]] kernel=laplace(1) --vary moves_1_2=0..4",
    # Sensitivities
    f"certify {STAGES} moves=[[0,4],[0,0]] kernel=0.5*laplace(1)+0.5*sample(1,2) crowding=1/(1+n) --sensitivity",
    "certify stage-structured stays=[[0.5,0],[0.4,0.5]] moves=[[2,0],[0,0]] kernel=radial(wald(2,3)) --sensitivity",
]
JSON = ["[", "{", '{"a":', "null", "1e999", '"format":1,', "\\u001b", "\\ud800", "\n", *'",:]}']


class Reports:
    """Starts from the saved reports, and from fresh ones of every kind."""

    def __init__(self, runner: Runner, fixtures: Path) -> None:
        # The two roundings give nearly the same reports.
        paths = {path.name.split(".inari")[0].split(".portable")[0]: path for path in sorted(fixtures.rglob("*.json"))}
        self.seeds = [path.read_text() for path in paths.values()]
        self.seeds += [runner.run(Case([*words.split(), "--json", *BUDGET]), (0,)).out for words in FRESH]
        self.weights = [3 if json.loads(seed)["evidence"] else 1 for seed in self.seeds]
        self.known: dict[tuple[str, ...], Json] = {}

    def certified(self, runner: Runner, problem: dict[str, str], *flags: str) -> Json:
        """A fresh report, or None if the problem is refused."""
        text = toml(list(problem.items()))
        if (text, *flags) not in self.known:
            case = Case(["certify", "problem.toml", "--json", *BUDGET, *flags], {"problem.toml": text.encode()})
            outcome = runner.run(case)
            self.known[text, *flags] = None if outcome.status else json.loads(outcome.out)
        return self.known[text, *flags]

    def grafted(self, rng: Random, runner: Runner, report: Json) -> Json:
        """The evidence and one claim on a true report of a nearby problem, so that no easier claim gives it away."""
        problem = report["problem"]
        key = rng.choice([key for key in problem if key != "model"])
        host = self.certified(runner, {**problem, key: nudged(rng, problem[key])}, "--no-barrier")
        if host is None:
            return report
        host = json.loads(json.dumps(host))
        host |= {key: report[key] for key in ("evidence", "behind") if key in report}
        words = [(host, report, key) for key in ("determinacy", "front", "notes") if key in report]
        values = [
            (host["values"], report["values"], key) for key in ("speed", "front_speed") if key in report["values"]
        ]
        target, source, key = rng.choice(words + values)
        target[key] = source[key]
        return host

    def forged(self, rng: Random, runner: Runner) -> str:
        report, donor = map(json.loads, rng.choices(self.seeds, self.weights, k=2))
        is_grafted = report["evidence"] and rng.random() < 0.15
        if is_grafted:
            report = self.grafted(rng, runner, report)
        for _ in range(rng.randrange(2)) if is_grafted else times(rng):
            rng.choice(EDITS)(rng, report, donor)
        # An overflow gives Infinity or NaN, which are no JSON.
        text = json.dumps(report, ensure_ascii=False).replace("Infinity", "1e308").replace("NaN", "0.0")
        return damaged(rng, text, JSON) if rng.random() < 0.05 else text

    def judge(self, runner: Runner, text: str, case: Case) -> None:
        """Holds a report that verified against a fresh one."""
        report = json.loads(text)
        flags = ["--sensitivity"] if report.get("sensitivity") or report.get("elasticity") else []
        fresh = self.certified(runner, report["problem"], *flags)
        reason = contradiction(report, fresh) if fresh else "certify refuses its problem"
        if reason:
            raise Finding(f"a false report verifies: {reason}", case)

    def trial(self, rng: Random, runner: Runner) -> bool:
        text = self.forged(rng, runner)
        content = text.encode()
        if rng.random() < 0.05:
            # As the lines of `batch --json`.
            content = b"\n".join([content, b'{"error":"a1","labels":{},"line":3}', content])
        files = {"report.json": content}
        if rng.random() < 0.05:
            # What these bytes say is not known, so only the run itself is judged.
            files, text = {"report.json": saved(rng, text)}, ""
        if b'_barrier"' in content or rng.random() < 0.1:
            runner.run(Case(["export", "coq", "report.json"], files))
        case = Case(["verify", "report.json", *BUDGET, *rng.choice([[], [], ["--json"]])], files)
        is_verified = runner.run(case, (0, 1, 2)).status == 0
        if is_verified and text:
            self.judge(runner, text, case)
        return is_verified
