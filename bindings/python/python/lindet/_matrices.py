"""The two matrices of a stage-structured problem, matched by their stages' names."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from ._errors import about, checked_text, shown
from ._numbers import is_a, is_array, items, span

MATRICES = ("stays", "moves")
KEYS = (*MATRICES, "stages")


def _counts(length: int) -> list[list[str]]:
    """Labels that only number the stages, as pandas and R make them up."""
    starts = [("", 0), ("", 1), ("V", 1), ("X", 1)]
    return [[f"{letter}{first + place}" for place in range(length)] for letter, first in starts]


def _is_numbering(labels: list[str]) -> bool:
    return any(set(labels) == set(count) for count in _counts(len(labels)))


def _axes(key: str, table: Any) -> list[list[str]]:
    return [[checked_text(key, str(label)).strip() for label in axis] for axis in table.axes]


def _labels(key: str, frame: Any) -> list[str] | None:
    rows, columns = _axes(key, frame)
    if len(rows) != len(columns):
        hint = "make it square, and read a file with row names by index_col=0"
        raise about(key, f"has {len(rows)} rows and {len(columns)} columns; {hint}")
    counts = _counts(len(rows))
    named = [labels for labels in (rows, columns) if labels not in counts]
    if not named:
        return None
    if rows != columns and (len(named) == 2 or _is_numbering(named[0])):
        fault = f"has the rows {shown(rows)} but the columns {shown(columns)}"
        raise about(key, f"{fault}; give both the same names in the same order")
    if len(set(named[0])) < len(rows):
        raise about(key, "has a stage's name twice; tell the two apart")
    return named[0]


def _stages(value: object) -> list[str]:
    if isinstance(value, str):
        separator = ";" if ";" in value else ","
        if value.lstrip().startswith("[") and ";" not in value:
            raise about("stages", "is an array in a str, beside a labelled matrix; give a list of names")
        names: list[Any] = list(value.strip().removesuffix(separator).split(separator))
    elif is_array(value):
        names = items(value)
    else:
        raise about("stages", f"is {shown(value)}; give a list of names")
    return [checked_text("stages", name if isinstance(name, str) else span("stages", name)).strip() for name in names]


def _text(key: str, matrix: object, order: list[int] | None) -> str:
    if not is_array(matrix):
        return span(key, matrix)
    rows = items(matrix)
    if not rows or not all(is_array(row) for row in rows):
        raise about(key, f"is {shown(matrix)}; give a square matrix, like [[0.2, 0], [0.4, 0.5]]")
    if any(is_a(row, "pandas", "Series") and _axes(key, row)[0] not in _counts(len(row)) for row in rows):
        raise about(key, "has rows that are Series with labels; join them in a DataFrame")
    cells = [
        [span(key, entry, f"at row {i}, column {j} ") for j, entry in enumerate(items(row), 1)]
        for i, row in enumerate(rows, 1)
    ]
    if order is not None:
        cells = [[cells[i][j] for j in order] for i in order]
    return json.dumps(cells, ensure_ascii=False)


def entries(values: Mapping[str, object]) -> dict[str, str]:
    """The text of those of `KEYS` that are given, and of `stages` if labels name them.

    The order is that of `stages` if it lists the labels, or else that of the first matrix with labels.
    """
    frames = [key for key in MATRICES if is_a(values.get(key), "pandas", "DataFrame")]
    labels = {key: names for key in frames if (names := _labels(key, values[key]))}
    if any(map(_is_numbering, labels.values())):
        # Beside numbers that are out of order, those that are in order are names too.
        labels = {key: _axes(key, values[key])[0] for key in frames}
    order = next(iter(labels.values()), [])
    if set(labels.get("moves", order)) != set(order):
        raise about("moves", f"has the stages {shown(labels['moves'])}, but `stays` {shown(order)}; use the same names")
    texts, names = {}, order
    if isinstance(values.get("stages"), str) and not labels:
        texts["stages"] = checked_text("stages", values["stages"])
    elif "stages" in values:
        names = _stages(values["stages"])
        if sorted(names) == sorted(order):
            order = names
        elif any(name in order and order.index(name) != place for place, name in enumerate(names)):
            raise about("stages", f"moves only some of the labels {shown(order)}; list them all, or keep their places")
    if names or "stages" in values:
        texts.setdefault("stages", json.dumps(names, ensure_ascii=False))
    for key in MATRICES:
        if key in values:
            places = [labels[key].index(name) for name in order] if key in labels else None
            texts[key] = _text(key, values[key], places)
    return texts
