"""A problem for each row of a pandas table."""

from __future__ import annotations

import json
import math
import re
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _matrices, _native
from ._enclosure import outward
from ._errors import InputError, InputWarning, about, shown
from ._models import Model
from ._numbers import is_a, items
from ._options import effort as read_effort
from ._problem import EQUATIONS, Arguments

if TYPE_CHECKING:
    import pandas

ADDED = (
    "invasion", "determinacy", "linear_speed_lo", "linear_speed_hi", "speed_lo", "speed_hi",
    "error", "front", "front_speed_lo", "front_speed_hi",
)  # fmt: skip


def batch(
    model: str | Model,
    table: pandas.DataFrame,
    parameters: Mapping[str, object] | None = None,
    /,
    *,
    digits: int | None = None,
    budget: int | None = None,
    barriers: bool | None = None,
    **keywords: object,
) -> pandas.DataFrame:
    """Certifies each row on all cores, and returns a copy of the table with the answers in added columns.

    A column that is named after a key gives that key. The mapping and keywords fill in missing columns and cells.
    A bad row gets its reason in `error`. Bounds are floats, rounded outward.
    """
    if not is_a(table, "pandas", "DataFrame") or table.columns.nlevels > 1:
        raise about("table", f"is {shown(table)}; give a pandas DataFrame with one row of names")
    options = {"digits": digits, "budget": budget, "barriers": barriers}
    given = Arguments(model, parameters, keywords, options, [str(name).strip() for name in table.columns])
    effort, shared, columns = read_effort(given.options), given.entries(), _columns(given, table)
    _check_shared(given, shared, columns)
    for label in table.columns:
        if doubt := _doubt(given, str(label).strip(), columns):
            warnings.warn(f"the column {shown(label)} is only a label; {doubt}", InputWarning, stacklevel=2)

    answers: dict[int, dict[str, Any]] = {}
    rows = {}
    for place in range(len(table)):
        try:
            rows[place] = given.entries(_row(given, {key: cells[place] for key, cells in columns.items()}))
        except InputError as error:
            answers[place] = {"error": str(error)}
    answers.update(zip(rows, json.loads(_native.certify_rows(given.model.name, shared, [*rows.values()], effort))))

    first_rows: dict[str, int] = {}
    for place in rows:
        for sentence in answers[place]["warnings"]:
            first_rows.setdefault(sentence, place)
    for sentence, place in list(first_rows.items())[:10]:
        warnings.warn(f"first in row {shown(table.index[place])}: {sentence}", InputWarning, stacklevel=2)
    return _joined(table, [answers[place] for place in range(len(table))])


def _doubt(given: Arguments, name: str, read: Collection[str]) -> str | None:
    """What to say of a label that may have been meant to change the problem."""
    if name.lower() == "model" and name not in read:
        return f"every row is read as {given.model.name}"
    before_unit, *unit = re.split(r"[(\[]", name)
    try:
        key = given.key(before_unit.strip())
    except InputError:
        return None
    is_meant = unit and key not in read and (not given.model.is_typed or given.uses(key))
    return f"name it `{key}` if it holds that parameter" if is_meant else None


def _is_formula(name: str) -> bool:
    return name == "invader" or name.endswith((*EQUATIONS, "_ahead", "_behind"))


def _has_equations(given: Arguments, keys: Iterable[str]) -> bool:
    return given.model.is_typed and any(key.endswith(EQUATIONS) for key in keys)


def _columns(given: Arguments, table: pandas.DataFrame) -> dict[str, list[Any]]:
    """The cells of each column that may hold a parameter, with None for those that are empty."""
    columns = {}
    has_equations = _has_equations(given, (str(name).strip() for name in table.columns))
    for name, column in table.items():
        try:
            key = given.key(name)
        except InputError:
            continue
        if given.model.is_typed and not (has_equations or _is_formula(key) or given.uses(key)):
            continue
        if key in columns:
            raise about(key, "stands twice among the columns; keep one")
        columns[key] = [
            None if is_missing or isinstance(cell, str) and not cell.strip() else cell
            for cell, is_missing in zip(items(column), column.isna())
        ]
    if not columns:
        raise about("table", f"has no column that is named after a parameter, among {shown(list(table.columns))}")
    return columns


def _row(given: Arguments, cells: Mapping[str, object]) -> dict[str, object]:
    row = {key: cell for key, cell in cells.items() if cell is not None}
    if _has_equations(given, cells):
        formulas = {key: cell for key, cell in row.items() if _is_formula(key)}
        return {key: cell for key, cell in row.items() if key in formulas or given.uses(key, formulas)}
    if "f" in row and any(key.is_alternative and key.name in row for key in given.model.keys):
        raise about("f", "and `r` are both given; keep one")
    return row


def _check_shared(given: Arguments, shared: list[tuple[str, str]], columns: Mapping[str, object]) -> None:
    """A key that no row could have, or a bad shared value, is an error at once. Examples stand in for the columns."""
    is_typed = given.model.is_typed
    if _has_equations(given, columns) or not is_typed and any(key in columns for key in _matrices.KEYS):
        return
    examples = {} if is_typed else {key.name: key.example for key in given.model.keys}
    trial = dict(shared) | {key: examples.get(key, "1") for key in columns if key not in given.values}
    if not is_typed and "f" in trial and "r" in trial and ("f" in columns or "r" in columns):
        del trial["f" if "f" in columns else "r"]
    try:
        _native.Problem(given.model.name, list(trial.items()))
    except InputError as error:
        # An example need not suit a user's own equations, so there only a name without a value counts.
        if not is_typed or error.key and error.key not in trial and not error.key.endswith("_ahead"):
            raise


def _joined(table: pandas.DataFrame, answers: list[dict[str, Any]]) -> pandas.DataFrame:
    import pandas

    def free(name: Any) -> Any:
        if name in ADDED:
            while name in table.columns:
                name = f"input_{name}"
        return name

    joined = table.rename(columns=free)
    for name in ADDED:
        if name.endswith(("_lo", "_hi")):
            end, towards = (0, -math.inf) if name.endswith("_lo") else (1, math.inf)
            bounds = (answer.get(name[:-3]) for answer in answers)
            column = pandas.Series([outward(own[end], towards) if own else math.nan for own in bounds], dtype=float)
            joined[name] = column.to_numpy()
        else:
            joined[name] = pandas.Series([answer.get(name) for answer in answers], dtype=object).to_numpy()
    return joined
