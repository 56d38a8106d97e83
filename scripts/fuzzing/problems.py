"""Typed equations, formulas and kernels, as words and as TOML."""

import json
import re
from random import Random

from . import formulas
from .mutation import ODD, damaged, number, rearranged, saved, times
from .running import Case, Runner

Entries = list[tuple[str, str]]

CHEAP = ["--no-barrier", "--budget", "20"]
TYPED = [
    "reaction-diffusion q_t=q_xx+q*(1-q)*(1-2*s+s*q)/(1-s+s*(1-q)^2) s=0.58 q_behind=1",
    "reaction-diffusion u_t=D*u_xx+u*(1-u-a*v) v_t=v*(1-v/K-2*u) v_ahead=K D=2 K=0.75 a=0.4..0.5 invader=u",
    "reaction-diffusion egg_t=3*fly-egg fly_t=0.5*fly_xx+egg-fly*(1+tanh(fly))",
    "recursion young_next=0.2*young+disperse(wind,4*old/(1+old)) old_next=0.4*young+0.5*old wind=gaussian(1)",
    "recursion n_next=0.5*disperse(laplace(b),n*exp(r*(1-n)))+disperse(uniform(1),n/(2+n)) b=2 r=1.5",
    "recursion p_next=disperse(k,3*p/(1+p+q/2)) q_next=disperse(k,2*q/(1+q+p)) q_ahead=1 k=radial(gamma(2,1))",
    "fisher D=1 f=u*(1-u)*(1+(1/4..3/2)*u)",
]
KEYS = "model invader r f u_t u_next u_ahead u_behind u_xx _t exp_t moves_1_2 stays_0_0 stages expect.error --u".split()
NAMES = ["exp", "e", "inf", "model", "invader", "u_t", "x_xx", "U", "_", "fun", "gaussian", "\u03b1", "n" * 300]
TOML = [
    "[expect]\n",
    "[[a]]\n",
    "a.b.",
    "{a=",
    "[",
    "]",
    "'''",
    '"""',
    "\\u001b",
    "\\",
    "true",
    "1979-05-27",
    *"#=\n\"'",
]


def split(words: str) -> tuple[str, Entries]:
    model, *rest = words.split()
    return model, [(key, value) for key, _, value in (word.partition("=") for word in rest)]


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml(entries: Entries) -> str:
    return "".join(f"{quoted(key)} = {quoted(value)}\n" for key, value in entries)


def renamed(rng: Random, text: str) -> tuple[re.Pattern[str], str]:
    """A pattern for one of the names in a formula, and another name for it."""
    old = rng.choice(formulas.NAME.findall(text) or ["u"]).split("_")[0]
    return re.compile(rf"\b{old}(?=\b|_)"), rng.choice([rng.choice(NAMES), old + rng.choice(ODD)])


def mutated(rng: Random, entries: Entries) -> Entries:
    if not entries:
        return entries
    (place,) = rng.choices(range(len(entries)), [5 if "(" in value else 1 for _, value in entries])
    key, value = entries[place]
    match rng.randrange(14):
        case 0:
            return rearranged(rng, entries)
        case 1:
            return [*entries, (rng.choice(KEYS), rng.choice([value, number(rng)]))]
        case 2:
            old, new = renamed(rng, value)
            return [(old.sub(new, key), old.sub(new, value)) for key, value in entries]
        case 3:
            key = damaged(rng, key, formulas.SCRAPS)
        case _:
            value = formulas.mutated(rng, value)
    return [*entries[:place], (key, value), *entries[place + 1 :]]


def as_case(rng: Random, model: str, entries: Entries) -> Case:
    """As words, or as a file whose values may lack quotes and whose text may be damaged."""
    if rng.random() < 0.5:
        return Case(["certify", model, *(f"{key}={value}" for key, value in entries)])
    entries = [("model", model), *entries]
    text = toml(entries) if rng.random() < 0.5 else "".join(f"{key} = {value}\n" for key, value in entries)
    if rng.random() < 0.25:
        text = damaged(rng, text, TOML)
    return Case(["certify", "problem.toml"], {"problem.toml": saved(rng, text)})


def is_answered(rng: Random, runner: Runner, case: Case) -> bool:
    """Certifies cheaply, as text or as JSON. A report in JSON must verify."""
    form = rng.choice([[], ["--json"]])
    outcome = runner.run(Case([*case.arguments, *CHEAP, *form], case.files))
    if form and outcome.status == 0:
        runner.run(Case(["verify", "report.json"], {"report.json": outcome.out.encode()}), (0,))
    return outcome.status == 0


class Problems:
    """Starts from each model's example, and from some typed systems."""

    def __init__(self, runner: Runner) -> None:
        self.seeds = [split(words) for words in TYPED]
        for model in json.loads(runner.run(Case(["models", "--json"]), (0,)).out):
            examples = {key["name"]: key["example"] for key in model["keys"]}
            if "f" in examples and model["model"] != "grazing":
                del examples["r"]
            self.seeds.append((model["model"], list(examples.items())))

    def trial(self, rng: Random, runner: Runner) -> bool:
        model, entries = rng.choice(self.seeds)
        for _ in times(rng):
            entries = mutated(rng, entries)
        return is_answered(rng, runner, as_case(rng, model, entries))
