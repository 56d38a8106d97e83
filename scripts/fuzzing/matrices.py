"""Matrices: as text, as arrays of rows, and in CSV files."""

from random import Random

from . import formulas
from .mutation import ODD, damaged, number, rearranged, saved, span, times
from .problems import TOML, is_answered, quoted, toml
from .running import Case, Runner

Rows = list[list[str]]

LABELS = [
    ["seed", "small plant", "rosette", "adult", "old"],
    ["seed", "small.plant", "rosette", "adult", "old"],
    ["0", "1", "2", "3", "4"],
    ["V1", "V2", "V3", "V4", "V5"],
    ["0.5", "1.5", "2.5", "3.5", "4.5"],
    ["X0.5", "X1.5", "X2.5", "X3.5", "X4.5"],
    ["\u0441\u0435\u043c\u044f", "\u82d7", "\xe9t\xe9", "a,b", "c;d"],
]
CELLS = ["", " ", "NA", "total", "from", "to", "# note", "=A1", '"', "-", "0,5", "1 2", "X", "V", "seed", "sep=;"]


def entries(rng: Random, size: int) -> Rows:
    return [[rng.choice(["0", "0", "0", "0.2", "1/2", "0.35", "3"]) for _ in range(size)] for _ in range(size)]


def labelled(rng: Random, rows: Rows, names: list[str]) -> Rows:
    """With the names above, beside, both or neither, and perhaps with a title and a footnote."""
    is_beside, is_above = rng.random() < 0.6, rng.random() < 0.6
    if is_beside:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if is_above:
        rows = [[*(rng.choice([[""], [""], ["stage"], []]) if is_beside else []), *names], *rows]
    return [["Table 1"], [], *rows, [], ["* estimated"]] if rng.random() < 0.15 else rows


def mutated(rng: Random, rows: Rows) -> Rows:
    rows = [list(row) for row in rows] or [[]]
    row = rng.choice(rows)
    place = rng.randrange(len(row) or 1)
    cell = "".join(row[place : place + 1])
    match rng.randrange(10):
        case 0:
            return rearranged(rng, rows)
        case 1:
            row[:] = rearranged(rng, row)
        case 2:
            order = rearranged(rng, range(len(row)))
            return [[own[column] for column in order if column < len(own)] for own in rows]
        case 3:
            return [[*own[:place], rng.choice(["", cell]), *own[place:]] for own in rows]
        case 4:
            new = rng.choice([cell + rng.choice(ODD), number(rng), rng.choice(CELLS)])
            return [[new if old == cell else old for old in own] for own in rows]
        case _:
            row[place : place + 1] = [
                rng.choice([number(rng), number(rng), span(rng), rng.choice(CELLS), damaged(rng, cell)])
            ]
    return rows


def as_csv(rng: Random, rows: Rows) -> str:
    separator, has_quotes = rng.choice([",", ",", ",", ";", "\t", "|", " "]), rng.random() < 0.2
    mark = "," if separator == ";" and rng.random() < 0.5 else "."

    def written(cell: str) -> str:
        cell = cell if ".." in cell else cell.replace(".", mark)
        return '"' + cell.replace('"', '""') + '"' if has_quotes or separator in cell else cell

    return "".join(separator.join(map(written, row)) + "\n" for row in rows)


def as_text(rng: Random, rows: Rows) -> str:
    return rng.choice([";", "; "]).join(rng.choice([" ", " ", ", "]).join(row) for row in rows)


def as_array(rng: Random, rows: Rows) -> str:
    written = rng.choice([quoted, str])
    return "[" + rng.choice([", ", ", # row\n"]).join(f"[{', '.join(map(written, row))}]" for row in rows) + "]"


def others(rng: Random, names: list[str]) -> dict[str, str]:
    """The keys beside the two matrices."""
    keys = {"kernel": formulas.kernel(rng) if rng.random() < 0.1 else "laplace(2)"}
    if rng.random() < 0.4:
        keys["crowding"] = rng.choice(["1/(1+n)", "exp(-n)", "(1+4*n)/(1+n)^2"])
    if rng.random() < 0.25:
        listed = "; ".join(rng.sample(names, len(names)))
        keys["stages"] = damaged(rng, listed) if rng.random() < 0.4 else listed
    if rng.random() < 0.15:
        keys[f"{rng.choice(['stays', 'moves'])}_{rng.choice(['1', number(rng)])}_1"] = number(rng)
    return keys


def trial(rng: Random, runner: Runner) -> bool:
    size = rng.randint(1, 5)
    names, spoilt, is_toml = rng.choice(LABELS)[:size], rng.choice(["stays", "moves"]), rng.random() < 0.5
    keys, arrays, files = others(rng, names), {}, {}
    for key in ("stays", "moves"):
        form, rows = rng.choice([as_csv, as_csv, as_text, as_array]), entries(rng, size)
        if form is as_csv:
            rows = labelled(rng, rows, names)
        for _ in times(rng) if key == spoilt else []:
            rows = mutated(rng, rows)
        text = form(rng, rows)
        if key == spoilt and rng.random() < 0.2:
            text = damaged(rng, text, TOML) if form is as_array else damaged(rng, text)
        if form is as_csv:
            files[f"{key}.csv"], text = saved(rng, text), f"matrix({key}.csv)"
        (arrays if form is as_array and is_toml else keys)[key] = text
    if is_toml:
        text = toml([("model", "stage-structured"), *keys.items()])
        files["problem.toml"] = saved(rng, text + "".join(f"{key} = {array}\n" for key, array in arrays.items()))
    words = ["problem.toml"] if is_toml else ["stage-structured", *(f"{key}={value}" for key, value in keys.items())]
    flags = rng.choice([[]] * 8 + [["--sensitivity"], ["--sensitivity", "--csv", "out.csv", "--plot", "out.svg"]])
    return is_answered(rng, runner, Case(["certify", *words, *flags], files))
