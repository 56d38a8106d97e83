"""The verdicts over a plane of two parameters."""

from __future__ import annotations

import json
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ._enclosure import Level, levels
from ._report import Front

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Cell:
    """A rectangle with exact edges, what is proved at every point of it, and its share of the map as drawn."""

    x: tuple[Fraction, Fraction]
    y: tuple[Fraction, Fraction]
    region: str
    front: Front | None
    behind: dict[str, Level]
    share: float


@dataclass(frozen=True, repr=False, eq=False)
class Map:
    """Cells that tile the plane of the keys `x` and `y`, and each region's share of it. A notebook draws it."""

    x: str
    y: str
    cells: tuple[Cell, ...]
    shares: dict[str, float]
    _legend: str
    _picture: str

    def to_svg(self) -> str:
        """The picture that the command draws."""
        return self._picture

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each cell. Its edges stay Fractions."""
        import pandas

        edges = [f"{key}_{end}" for key in (self.x, self.y) for end in ("lo", "hi")]
        rows = [(*cell.x, *cell.y, cell.region, cell.front, cell.behind, cell.share) for cell in self.cells]
        return pandas.DataFrame(rows, columns=[*edges, "region", "front", "behind", "share"])

    def __str__(self) -> str:
        return self._legend

    def __repr__(self) -> str:
        return f"<Map of {self.x} and {self.y}: {len(self.cells)} cells>"

    def _repr_svg_(self) -> str:
        return self._picture


def read_map(answer: str, picture: str) -> Map:
    found, cells = json.loads(answer), []
    for own in found["cells"]:
        x, y = ((Fraction(lo), Fraction(hi)) for lo, hi in (own["x"], own["y"]))
        cells.append(Cell(x, y, own["region"], own["front"], levels(own["behind"]), own["share"]))
    legend = "\n".join(f"{share:7.2%}  {label}" for label, share in found["legend"])
    return Map(found["axes"][0], found["axes"][1], tuple(cells), dict(found["shares"]), legend, picture)
