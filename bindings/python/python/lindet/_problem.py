"""From a call's arguments to a problem."""

from __future__ import annotations

import keyword
import re
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from . import _matrices, _native
from ._errors import InputWarning, about, checked_text, shown
from ._kernels import Kernel, kernel_text
from ._models import Model, named
from ._numbers import is_a, span

EQUATIONS = ("_t", "_next")


class Arguments:
    """A call's parameters by the names that the model knows, and its options.

    The mapping holds only parameters. A keyword such as `budget` is an option, unless a typed system needs a
    parameter of that name and has it neither from the mapping nor from `elsewhere`.
    """

    def __init__(
        self,
        model: str | Model,
        mapping: Any,
        keywords: Mapping[str, object],
        options: Mapping[str, object],
        elsewhere: Collection[str] = (),
    ) -> None:
        self.model = named(model)
        if not (mapping is None or isinstance(mapping, Mapping) or is_a(mapping, "pandas", "Series")):
            raise about("parameters", f"is {shown(mapping)}; give a dict, or keywords")
        self.values: dict[str, object] = {}
        listed = [] if mapping is None else list(mapping.items())
        self._used = self._words(value for _, value in [*listed, *keywords.items()])
        for name, value in listed:
            self._add(name, value)
        for name, value in keywords.items():
            self._add(name[:-1] if self._is_escaped(name) else name, value)
        self.options = {name: value for name, value in options.items() if value is not None}
        for name in list(self.options):
            if self.uses(name) and name not in self.values and name not in elsewhere:
                self._add(name, self.options.pop(name))

    def _add(self, name: object, value: object) -> None:
        key = self.key(name)
        if key in self.values:
            raise about(key, "is given twice; keep one")
        self.values[key] = value

    def _words(self, values: Iterable[object]) -> set[str]:
        texts = (value for value in values if isinstance(value, str) and self.model.is_typed)
        return {word for text in texts for word in re.findall(r"\w+", text) if word[0].isalpha()}

    def _is_escaped(self, name: str) -> bool:
        """Whether it is like `lambda_`, and no name of its own."""
        return name.endswith("_") and keyword.iskeyword(name[:-1]) and name not in self._used

    def key(self, name: object) -> str:
        text = checked_text(str(name), name)
        is_meant = self._is_escaped(text) and text[:-1] in self._used
        return _native.key_name(self.model.name, text[:-1] if is_meant else text)

    def uses(self, name: str, more: Mapping[str, object] | None = None) -> bool:
        """Whether a typed system has this parameter, with more values in place of its own."""
        values = {**self.values, **(more or {})}
        is_species = any(name + ending in values for ending in EQUATIONS)
        formulas = (value for key, value in values.items() if key.endswith((*EQUATIONS, "_ahead", "_behind")))
        return not is_species and (name in values or name in self._words(formulas))

    def _is_kernel(self, key: str, values: Mapping[str, object]) -> bool:
        if not self.model.is_typed:
            return any(own.name == key and own.domain == "a kernel" for own in self.model.keys)
        equations = (value for name, value in values.items() if name.endswith("_next") and isinstance(value, str))
        return any(f"disperse({key}," in "".join(equation.split()) for equation in equations)

    def entries(self, row: Mapping[str, object] | None = None) -> list[tuple[str, str]]:
        """The text of its own values, or of those of a row that replace them."""
        own, values = self.values if row is None else row, {**self.values, **(row or {})}
        texts = {}
        if self.model.name == "stage-structured" and any(key in own for key in _matrices.KEYS):
            texts = _matrices.entries(values)
        for key, value in own.items():
            if key not in texts:
                is_kernel = isinstance(value, Kernel) or self._is_kernel(key, values)
                texts[key] = kernel_text(key, value) if is_kernel else span(key, value)
        return list(texts.items())

    def problem(self) -> _native.Problem:
        """Warnings point to the caller of the function that calls this."""
        problem = _native.Problem(self.model.name, self.entries())
        for sentence in problem.warnings():
            warnings.warn(sentence, InputWarning, stacklevel=3)
        return problem
