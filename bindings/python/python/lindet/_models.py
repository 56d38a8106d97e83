"""The models and their keys."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import overload

from . import _native
from ._errors import checked_text


@dataclass(frozen=True)
class Key:
    """A parameter of a model. One that `is_alternative` stands in for the formula `f`."""

    name: str
    meaning: str
    domain: str
    example: str
    is_number: bool
    is_alternative: bool


@dataclass(frozen=True, repr=False)
class Model:
    """A model. If it `is_typed`, users write its equations, and `keys` are only those of an example."""

    name: str
    summary: str
    source: str
    equations: tuple[str, ...]
    keys: tuple[Key, ...]
    theorems: tuple[str, ...]
    is_typed: bool

    @property
    def example(self) -> dict[str, str]:
        """Parameters to start from."""
        return {key.name: key.example for key in self.keys if not key.is_alternative}

    def __str__(self) -> str:
        keys = (f"{key.name}: {key.meaning}; {key.domain}" for key in self.keys)
        return "\n".join([f"{self.name}: {self.summary}", self.source, "", *self.equations, "", *keys])

    def __repr__(self) -> str:
        return f"<Model {self.name}: {self.summary}>"


@lru_cache
def _described(name: str) -> Model:
    fields = json.loads(_native.describe(name))
    fields["keys"] = [Key(**key) for key in fields["keys"]]
    return Model(**fields | {name: tuple(fields[name]) for name in ("equations", "keys", "theorems")})


def named(model: str | Model) -> Model:
    return _described(model.name if isinstance(model, Model) else checked_text("model", model))


@overload
def models() -> dict[str, Model]: ...
@overload
def models(name: str) -> Model: ...
def models(name: str | None = None) -> dict[str, Model] | Model:
    """Every model by its name, or the one of this name."""
    return {own: named(own) for own in _native.MODELS} if name is None else named(name)
