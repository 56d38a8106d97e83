"""The calls on one problem. Each releases the interpreter, and stops on Ctrl-C."""

from __future__ import annotations

import os
from collections.abc import Mapping

from . import _native
from ._errors import about, checked_text, shown
from ._map import Map, read_map
from ._models import Model
from ._options import effort as read_effort
from ._options import setting, switch
from ._problem import Arguments
from ._report import Report, Verified, read_report
from ._simulation import Simulation, read_simulation


def certify(
    model: str | Model,
    parameters: Mapping[str, object] | None = None,
    /,
    *,
    digits: int | None = None,
    budget: int | None = None,
    barriers: bool | None = None,
    sensitivity: bool | None = None,
    **keywords: object,
) -> Report:
    """Proves what it can about a problem, whose parameters come from the mapping and the keywords.

    `digits` asks for significant digits (default 12, and 3 for a nonlinear speed). `budget` bounds the work: the
    default of 10,000 is about ten seconds. `barriers=False` uses the theorems alone. `sensitivity=True` adds the
    sensitivities and elasticities of a stage matrix.
    """
    options = {"digits": digits, "budget": budget, "barriers": barriers, "sensitivity": sensitivity}
    given = Arguments(model, parameters, keywords, options)
    effort = read_effort(given.options)
    if effort.sensitivity and given.model.name != "stage-structured":
        raise about("sensitivity", f"is for stage-structured problems, and this is {given.model.name}; leave it out")
    return read_report(given.problem().certify(effort))


def threshold(
    model: str | Model,
    parameters: Mapping[str, object] | None = None,
    /,
    *,
    vary: str,
    digits: int | None = None,
    budget: int | None = None,
    barriers: bool | None = None,
    **keywords: object,
) -> Report:
    """Encloses a value at which a verdict flips, within the range of the key that `vary` names.

    It is the report's `threshold`. It is an error if no two different verdicts are found.
    """
    given = Arguments(model, parameters, keywords, {"digits": digits, "budget": budget, "barriers": barriers})
    key = given.key(checked_text("vary", vary))
    return read_report(given.problem().threshold(key, read_effort(given.options)))


def map(
    model: str | Model,
    parameters: Mapping[str, object] | None = None,
    /,
    *,
    x: str,
    y: str,
    log_x: bool | None = None,
    log_y: bool | None = None,
    digits: int | None = None,
    budget: int | None = None,
    barriers: bool | None = None,
    **keywords: object,
) -> Map:
    """Proves the verdicts over the ranges of the two keys that `x` and `y` name, cell by cell."""
    options = {"log_x": log_x, "log_y": log_y, "digits": digits, "budget": budget, "barriers": barriers}
    given = Arguments(model, parameters, keywords, options)
    across, up = (
        (given.key(checked_text(axis, key)), switch(f"log_{axis}", given.options.get(f"log_{axis}", False)))
        for axis, key in (("x", x), ("y", y))
    )
    return read_map(*given.problem().map(across, up, read_effort(given.options)))


def simulate(
    model: str | Model,
    parameters: Mapping[str, object] | None = None,
    /,
    *,
    dx: float | None = None,
    dt: float | None = None,
    domain: float | None = None,
    duration: float | None = None,
    release: float | None = None,
    habitat: float | None = None,
    effort: float | None = None,
    **keywords: object,
) -> Simulation:
    """Releases the invader in the nonlinear model, and measures its front. This proves nothing.

    By default the model's scales set the cell `dx`, the time step `dt`, the `domain` kept behind the front, the
    `duration` and the density of the `release`. `habitat` measures growth in a habitat of that length with lethal
    ends, in place of a speed. `effort` multiplies the work allowed.
    """
    of_front = {"domain": domain, "duration": duration, "release": release}
    given = Arguments(
        model, parameters, keywords, {"dx": dx, "dt": dt, "habitat": habitat, "effort": effort} | of_front
    )
    for name in of_front:
        if name in given.options and "habitat" in given.options:
            raise about(name, "has no meaning in a bounded `habitat`; keep one of the two")
    settings = {name: setting(name, value) for name, value in given.options.items()}
    return read_simulation(given.problem().simulate(**settings))


def verify(report: Report | str | bytes | os.PathLike[str], /, *, budget: int | None = None) -> Verified:
    """Proves every claim again: of a report, of its JSON, or of the file that holds it.

    It raises `RejectedError` for a claim that does not follow, and `InputError` for what is no report.
    A report that was made on a larger `budget` may need it here too.
    """
    statement, answer = _native.verify(_certificate(report), read_effort({"budget": budget}))
    return Verified(statement, read_report(answer))


def _certificate(report: object) -> str:
    if isinstance(report, Report):
        return report.to_json()
    if isinstance(report, str) and (text := report.lstrip("\ufeff \t\r\n"))[:1] in ("{", ""):
        return checked_text("report", text)
    if isinstance(report, (str, os.PathLike)):
        try:
            with open(report, "rb") as file:
                report = file.read(_native.REPORT_BYTES + 1)
        except (OSError, ValueError) as error:
            raise about("report", f"= {shown(report)} is neither JSON nor a file that can be read") from error
    if not isinstance(report, bytes):
        raise about("report", f"is {shown(report)}; give a Report, its JSON or a path")
    try:
        return report.decode("utf-16" if report.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        raise about("report", "is not text; save it as UTF-8") from None
