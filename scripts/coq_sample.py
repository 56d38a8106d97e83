"""Has Coq check random reports that hold barriers: `coq_sample.py [COUNT]`. It uses the `lindet` on the path."""

import random
import statistics
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

from coq_cases import ACCEPTED, OUT_OF_SCOPE, Report, certified, judged

KINDS = ["lotka-volterra", "allee-lotka-volterra", "fisher", "typed"]


def problem(kind: str, draw: random.Random) -> str:
    def between(lo: float, hi: float) -> str:
        return f"{lo * (hi / lo) ** draw.random():.3g}"

    rates = f"d1={between(0.3, 3)} d2={between(0.1, 30)} r1={between(0.3, 3)} r2={between(0.3, 3)}"
    if kind == "lotka-volterra":
        return f"{kind} {rates} a1={between(0.2, 2)} a2={between(0.5, 12)}"
    if kind == "allee-lotka-volterra":
        allee = f"k={between(0.5, 2)} alpha={between(0.05, 0.45)}"
        return f"{kind} {rates} a1={between(0.1, 0.9)} a2={between(0.1, 8)} {allee}"
    if kind == "fisher":
        factor = draw.choice([f"(1+{between(1, 20)}*u)", f"(u-{between(0.05, 0.9)})", f"(1+{between(1, 20)}*u^2)"])
        return f"{kind} D={between(0.1, 10)} f={between(0.1, 10)}*u*(1-u)*{factor}"
    resident = f"v_t=d*v_xx+v*(K-v-b*u) v_ahead=K K={between(0.5, 2)} d={between(0.2, 10)} b={between(2, 15)}"
    return "reaction-diffusion " + draw.choice([
        f"u_t=u_xx+u*(1-u-a*v) a={between(0.2, 2)} {resident}",
        f"u_t=u_xx+u*(1-u-a*v-e*w) a={between(0.1, 0.6)} e={between(0.1, 0.6)} {resident} "
        f"w_t={between(0.3, 3)}*w_xx+w*(1-w-{between(2, 10)}*u) w_ahead=1",
        f"q_t=D*q_xx+s*q*(1-q)*(q-(2*s-1)/s) D={between(0.1, 10)} s={between(0.3, 0.9)}",
    ])  # fmt: skip


def reports() -> Iterator[tuple[str, Report]]:
    """Each kind in turn, with a verdict or a front that rests on barriers."""
    draw = random.Random(2002)
    for kind in cycle(KINDS):
        while True:
            words = problem(kind, draw)
            report = certified(words)
            has_barrier = any(report.get("evidence", {}).get(side) for side in ["lower_barrier", "upper_barrier"])
            if has_barrier and (report["determinacy"] in ["linear", "nonlinear"] or "front_speed" in report["values"]):
                yield words, report
                break


def main() -> int:
    sample = list(islice(reports(), int(sys.argv[1]) if sys.argv[1:] else 200))
    tally: Counter[str] = Counter()
    seconds = []
    with ThreadPoolExecutor(2) as pool:
        for (words, report), found in zip(sample, pool.map(judged, [own[1] for own in sample]), strict=True):
            outcome = {ACCEPTED: "accepted", OUT_OF_SCOPE: "out of scope"}.get(found.status, "rejected")
            tally[f"{outcome}, {report['determinacy']}"] += 1
            tally["disagreements"] += found.status != OUT_OF_SCOPE and found.is_verified != (found.status == ACCEPTED)
            seconds.append(found.seconds)
            if found.status != ACCEPTED or found.seconds > 10:
                print(f"{found.seconds:.1f} s  {words}\n    {found.said.splitlines()[-1]}", flush=True)
    print(dict(sorted(tally.items())))
    print(f"seconds: median {statistics.median(seconds):.1f}, most {max(seconds):.1f}")
    return 1 if tally["disagreements"] else 0


if __name__ == "__main__":
    sys.exit(main())
