"""Edits of a report's tree. Each works in place."""

import copy
import math
from collections.abc import Callable
from random import Random

from . import formulas
from .claims import Json, Place, is_enclosure, nodes
from .mutation import NUMBER, ODD, damaged, number, rearranged

WORDS = [
    ["yes", "no", "mixed", "undecided"],
    ["linear", "nonlinear", "not-applicable", "mixed", "undecided"],
    ["advances", "retreats", "mixed", "undecided"],
    ["holds", "fails", "mixed", "undecided"],
]
FACTORS = [0, -1, 0.1, 0.5, 0.9, 0.99, 1 - 1e-9, 1 + 1e-9, 1.01, 1.1, 2, 10]
DOUBLES = [0.0, -0.0, 1.0, -1.0, 5e-324, 1e-300, 1e-17, 1e17, 1e154, 1e300, 1.7976931348623157e308, -1e308]
INTEGERS = [0, 1, 2, 3, -1, 12, 64, 255, 1999, 65535, 10**6, 2**31 - 1, 2**32 - 1, 2**53, 2**63, 2**64 - 1]
STRANGERS = [None, True, False, 0, 1.5, "", "inf", [], {}, [[]], {"lo": "-inf", "hi": "inf"}]


def chosen(rng: Random, tree: Json, is_wanted: Callable[[Json], bool]) -> tuple[Json, str | int] | None:
    """A wanted node's parent and key. Each field is as likely as any other, however long the lists around it."""
    fields: dict[Place, list[Place]] = {}
    for place, node in nodes(tree):
        if place and is_wanted(node):
            fields.setdefault(tuple(key for key in place if isinstance(key, str)), []).append(place)
    if not fields:
        return None
    *path, last = rng.choice(rng.choice(list(fields.values())))
    for key in path:
        tree = tree[key]
    return tree, last


def change(rng: Random, tree: Json, is_wanted: Callable[[Json], bool], new: Callable[[Json], Json]) -> None:
    if found := chosen(rng, tree, is_wanted):
        parent, key = found
        parent[key] = copy.deepcopy(new(parent[key]))


def scaled(text: str, factor: float) -> str:
    try:
        return repr(float(text) * factor)
    except ValueError:
        return text


def nudged(rng: Random, text: str) -> str:
    """With one of its numbers changed by a factor."""
    found = list(NUMBER.finditer(text))
    if not found:
        return text
    match = rng.choice(found)
    return f"{text[: match.start()]}{float(match[0]) * rng.choice(FACTORS[2:]):.12g}{text[match.end() :]}"


def flip_word(rng: Random, report: Json, _: Json) -> None:
    def other(word: str) -> str:
        return rng.choice(rng.choice([words for words in WORDS if word in words]))

    change(rng, report, lambda node: any(node in words for words in WORDS), other)


def move_enclosure(rng: Random, report: Json, _: Json) -> None:
    def moved(old: Json) -> Json:
        lo, hi = (scaled(old[end], factor) for factor in [rng.choice(FACTORS)] for end in ("lo", "hi"))
        ends = [(lo, hi), (lo, hi), (lo, old["hi"]), (old["lo"], hi), (hi, lo), ("-inf", "inf"), ("inf", "inf")]
        return old | dict(zip(("lo", "hi"), rng.choice([*ends, (old["lo"], number(rng))]), strict=True))

    change(rng, report, is_enclosure, moved)


def change_number(rng: Random, report: Json, _: Json) -> None:
    def other(old: float) -> float:
        if isinstance(old, int):
            return rng.choice([old + 1, old - 1, rng.choice(INTEGERS), rng.choice(INTEGERS)])
        return rng.choice([old * rng.choice(FACTORS), math.nextafter(old, 0), rng.choice(DOUBLES)])

    change(rng, report.get("evidence"), lambda node: type(node) in (int, float), other)


def scale_part(rng: Random, report: Json, _: Json) -> None:
    """Scales all the doubles of one part of the evidence together."""
    factor = rng.choice(FACTORS + DOUBLES)

    def scale(node: Json) -> Json:
        if isinstance(node, dict):
            return {key: scale(child) for key, child in node.items()}
        if isinstance(node, list):
            return [scale(child) for child in node]
        return node * factor if isinstance(node, float) else node

    change(rng, report.get("evidence"), lambda node: isinstance(node, dict | list), scale)


def change_speed(rng: Random, report: Json, _: Json) -> None:
    """Changes the speed of the barriers and the claim together."""
    factor = rng.choice(FACTORS)
    for place, node in nodes(report):
        if isinstance(node, dict) and isinstance(node.get("speed"), float):
            node["speed"] *= factor
        elif place[-1:] in [("speed",), ("front_speed",)] and is_enclosure(node):
            node.update(lo=scaled(node["lo"], factor), hi=scaled(node["hi"], factor))


def change_text(rng: Random, report: Json, _: Json) -> None:
    def other(old: str) -> str:
        return rng.choice([nudged, formulas.mutated, damaged])(rng, old)

    tree = rng.choice([report, report.get("problem"), report.get("evidence")])
    change(rng, tree, lambda node: isinstance(node, str), other)


def change_shape(rng: Random, report: Json, _: Json) -> None:
    def other(old: Json) -> Json:
        if isinstance(old, list):
            return rearranged(rng, old)
        if old and rng.random() < 0.2:
            key = rng.choice(list(old))
            return {own + rng.choice(ODD) if own == key else own: child for own, child in old.items()}
        return dict(rearranged(rng, list(old.items())))

    change(rng, rng.choice([report, report.get("evidence")]), lambda node: isinstance(node, dict | list), other)


def change_type(rng: Random, report: Json, _: Json) -> None:
    change(rng, report, lambda _: True, lambda _: rng.choice(STRANGERS))


def borrow(rng: Random, report: Json, donor: Json) -> None:
    """Takes a field from another report, to the same place."""
    own = {place: node for place, node in nodes(report) if isinstance(node, dict)}
    fields = [
        (place, node)
        for place, node in nodes(donor)
        if place and place[:-1] in own and isinstance(place[-1], str) and place[0] != "problem"
    ]
    place, node = rng.choice(fields)
    own[place[:-1]][place[-1]] = copy.deepcopy(node)


def add_labels(rng: Random, report: Json, _: Json) -> None:
    report["labels"] = {damaged(rng, "site"): damaged(rng, "north")}


EDITS = [
    *[flip_word, move_enclosure, change_number, change_text, change_shape, borrow] * 3,
    *[change_number, scale_part, scale_part, change_speed, change_type, add_labels],
]
