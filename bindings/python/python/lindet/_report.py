"""What is proved about a problem."""

from __future__ import annotations

import html
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ._enclosure import Enclosure, Level, enclosure, levels

Invasion = Literal["yes", "no", "undecided", "mixed"]
Determinacy = Literal["linear", "nonlinear", "not-applicable", "undecided", "mixed"]
Front = Literal["advances", "retreats", "undecided", "mixed"]
Status = Literal["holds", "fails", "undecided", "mixed"]


@dataclass(frozen=True)
class Condition:
    """A hypothesis, with its two sides if it compares numbers, and the density that refutes it if one does."""

    hypothesis: str
    status: Status
    left: Enclosure | None
    right: Enclosure | None
    witness: str | None


@dataclass(frozen=True)
class Theorem:
    """A theorem's conditions are only sufficient, so `fails` says nothing about determinacy."""

    status: Status
    conditions: tuple[Condition, ...]


@dataclass(frozen=True)
class Equilibrium:
    """A constant state of a competition model."""

    invader: Enclosure
    resident: Enclosure
    stability: str


@dataclass(frozen=True)
class Influences:
    """Sensitivities or elasticities of the linear speed: by row and column, and for the kernel's numbers in order."""

    stays: list[list[Enclosure]]
    moves: list[list[Enclosure]]
    kernel: list[tuple[str, Enclosure]]


def _condition(saved: Mapping[str, Any]) -> Condition:
    left, right = (enclosure(saved[side]) if side in saved else None for side in ("left", "right"))
    return Condition(saved["hypothesis"], saved["status"], left, right, saved.get("witness"))


def _influences(found: Mapping[str, Any] | None) -> Influences | None:
    if found is None:
        return None
    stays, moves = ([[Enclosure(*ends) for ends in row] for row in found[key]] for key in ("stays", "moves"))
    return Influences(stays, moves, [(name, Enclosure(*ends)) for name, ends in found["kernel"]])


def _as_html(text: str) -> str:
    headline, _, rest = text.strip().partition("\n")
    body = html.escape(rest.strip("\n"))
    return f'<div><p><b>{html.escape(headline)}</b></p><pre style="white-space: pre-wrap">{body}</pre></div>'


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """What is proved about a problem. With ranges, each claim is for every point of them.

    Print it for people, or save `to_json()` as a certificate.
    """

    model: str
    parameters: dict[str, str]
    """Each key's value, as the text that was proved about."""
    stages: tuple[str, ...]
    invasion: Invasion
    """Whether a rare invader grows."""
    invasion_criterion: Condition
    contained: bool
    """Whether a small enough release is proved to die out."""
    determinacy: Determinacy
    """Whether the true speed is the linear speed."""
    front: Front | None
    """Without an invasion, which way an established front moves."""
    values: dict[str, Enclosure]
    """Every quantity that is proved to exist."""
    behind: dict[str, Level]
    """The releases that the claims on the true speed or the front are about."""
    theorems: dict[str, Theorem]
    equilibria: tuple[Equilibrium, ...]
    notes: dict[str, str]
    """Proved remarks by name, each in plain words."""
    sensitivity: Influences | None
    elasticity: Influences | None
    _certificate: str
    _text: str

    @property
    def speed(self) -> Enclosure | None:
        """The best proved bounds on the true speed, if there are any."""
        return self.values.get("speed")

    @property
    def linear_speed(self) -> Enclosure | None:
        """The speed that the linearisation predicts."""
        return self.values.get("linear_speed")

    @property
    def front_speed(self) -> Enclosure | None:
        """The speed of an established front, which is negative if it retreats."""
        return self.values.get("front_speed")

    @property
    def threshold(self) -> Enclosure | None:
        """From `threshold`, where the verdict flips."""
        return self.values.get("threshold")

    def to_json(self) -> str:
        """The certificate, which `verify` and the command re-check."""
        return self._certificate

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        shown = {"invasion": self.invasion, "determinacy": self.determinacy, "front": self.front}
        values = {name: self.values.get(name) for name in ("speed", "front_speed", "threshold")}
        parts = (f"{name} {own}" for name, own in {**shown, **values}.items() if own is not None)
        return f"<Report {self.model}: {', '.join(parts)}>"

    def _repr_html_(self) -> str:
        return _as_html(self._text)


@dataclass(frozen=True, repr=False)
class Verified:
    """All of a report's claims were proved again. `report` is what the checker itself proved, which may be more."""

    statement: str
    report: Report

    def __str__(self) -> str:
        return self.statement

    def __repr__(self) -> str:
        return f"<Verified {self.report!r}>"

    def _repr_html_(self) -> str:
        return _as_html(self.statement)


def read_report(answer: str) -> Report:
    found = json.loads(answer)
    saved = json.loads(found["certificate"])
    return Report(
        model=saved["problem"].pop("model"),
        parameters=saved["problem"],
        stages=tuple(found["stages"]),
        invasion=saved["invasion"],
        invasion_criterion=_condition(saved["invasion_criterion"]),
        contained=saved.get("contained", False),
        determinacy=saved["determinacy"],
        front=saved.get("front"),
        values={name: enclosure(own) for name, own in saved["values"].items()},
        behind=levels(saved.get("behind", {})),
        theorems={
            name: Theorem(own["status"], tuple(map(_condition, own["conditions"])))
            for name, own in saved["theorems"].items()
        },
        equilibria=tuple(
            Equilibrium(enclosure(own["invader"]), enclosure(own["resident"]), own["stability"])
            for own in saved.get("equilibria", ())
        ),
        notes=dict(found["notes"]),
        sensitivity=_influences(found["sensitivity"]),
        elasticity=_influences(found["elasticity"]),
        _certificate=found["certificate"],
        _text=found["text"],
    )
