"""Compares two reports of one problem. If they contradict each other, one is false."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

Json = Any
Place = tuple[str | int, ...]


def nodes(tree: Json, place: Place = ()) -> Iterator[tuple[Place, Json]]:
    yield place, tree
    if isinstance(tree, dict | list):
        for key, child in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from nodes(child, (*place, key))


def is_enclosure(node: Json) -> bool:
    return isinstance(node, dict) and isinstance(node.get("lo"), str) and isinstance(node.get("hi"), str)


def bound(text: str) -> Fraction | float:
    """Exact, or infinite. It is NaN, which contradicts nothing, for a spelling that Python does not know."""
    try:
        return float(text) if "inf" in text else Fraction(text) if "/" in text else Fraction(Decimal(text))
    except (ValueError, ArithmeticError):
        return float("nan")


def claims(report: Json) -> dict[Place, Json]:
    """The words and enclosures that the problem alone determines."""
    found = {(key,): report.get(key) for key in ("invasion", "determinacy", "front")}
    conditions = [(("invasion_criterion",), report.get("invasion_criterion"))]
    for name, theorem in (report.get("theorems") or {}).items():
        found[name, "status"] = theorem["status"]
        conditions += [((name,), condition) for condition in theorem.get("conditions") or []]
    for place, condition in conditions:
        # What is said of a barrier depends on which one was found.
        if condition and "barrier" not in condition["hypothesis"]:
            # Sides that are taken at a witness depend on it.
            keys = ["status"] if condition.get("witness") else ["status", "left", "right"]
            found |= {(*place, condition["hypothesis"], key): condition.get(key) for key in keys}
    for key in ("values", "sensitivity", "elasticity"):
        found |= {place: node for place, node in nodes(report.get(key), (key,)) if is_enclosure(node)}
    found.pop(("values", "settled_share"), None)
    if report.get("contained"):
        found["contained",] = "true"
    elif report.get("invasion") in ("yes", "mixed"):
        found["contained",] = "false"
    return {place: claim for place, claim in found.items() if claim not in (None, "undecided")}


def contradiction(report: Json, fresh: Json) -> str | None:
    known = claims(fresh)
    for place, claim in claims(report).items():
        other = known.get(place, claim)
        if is_enclosure(claim):
            differs = bound(claim["hi"]) < bound(other["lo"]) or bound(other["hi"]) < bound(claim["lo"])
        else:
            differs = claim != other
        if differs:
            return f"{'.'.join(map(str, place))} is {claim!a:.100}, but certify gives {other!a:.100}"
    return None
