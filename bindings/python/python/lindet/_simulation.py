"""What a simulation measures."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Measurement(NamedTuple):
    """A best estimate, and an estimate of its error."""

    value: float
    error: float


@dataclass(frozen=True)
class Profile:
    """Each species' density at the centres of the cells, at one time."""

    time: float
    places: list[float] = field(repr=False)
    densities: dict[str, list[float]] = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Simulation:
    """A measurement in floating point. It is no certificate."""

    fate: Literal["spreads", "accelerates", "dies-out", "persists", "inconclusive", "retreats"]
    reason: str | None
    """Why the fate is inconclusive, if it is."""
    speed: Measurement | None
    growth_rate: float
    """That of a very small, widespread population; NaN if it could not be measured."""
    release: tuple[float, float] | None
    """The invader's density at the release site, and how far that reaches on each side of 0."""
    fills_half_line: bool
    """Whether the release stands for a population that fills all the habitat behind its front."""
    habitat: float | None
    species: tuple[str, ...]
    behind: dict[str, float] | None
    """The state that the densities settle to behind the front."""
    profiles: tuple[Profile, ...]
    positions: tuple[tuple[float, float], ...]
    """Times, with the front's position at each."""
    dx: float
    dt: float

    def __str__(self) -> str:
        speed = f" at speed {self.speed.value:.5g} ± {self.speed.error:.2g}" if self.speed else ""
        return f"{self.fate}{speed} (measured, not proved). {self.reason or ''}".strip()

    def __repr__(self) -> str:
        return f"<Simulation: {self}>"


def read_simulation(answer: str) -> Simulation:
    found = json.loads(answer)
    species = tuple(found["species"])
    return Simulation(
        fate=found["fate"],
        reason=found["reason"],
        speed=found["speed"] and Measurement(*map(float, found["speed"])),
        growth_rate=float(found["growth_rate"]),
        release=found["release"] and tuple(found["release"]),
        fills_half_line=found["fills_half_line"],
        habitat=found["habitat"],
        species=species,
        behind=found["behind"] and dict(zip(species, found["behind"])),
        profiles=tuple(Profile(time, places, dict(zip(species, rows))) for time, places, rows in found["profiles"]),
        positions=tuple(map(tuple, found["positions"])),
        dx=float(found["dx"]),
        dt=float(found["dt"]),
    )
