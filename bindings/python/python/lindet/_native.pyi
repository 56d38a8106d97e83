from typing import final

from ._options import Effort

VERSION: str
BACKEND: str
MOST_BUDGET: int
MOST_DIGITS: int
REPORT_BYTES: int
MODELS: list[str]

@final
class Problem:
    def __new__(cls, model: str, entries: list[tuple[str, str]]) -> Problem: ...
    def warnings(self) -> list[str]: ...
    def certify(self, effort: Effort) -> str: ...
    def threshold(self, key: str, effort: Effort) -> str: ...
    def map(self, x: tuple[str, bool], y: tuple[str, bool], effort: Effort) -> tuple[str, str]: ...
    def simulate(
        self,
        *,
        dx: float | None = None,
        dt: float | None = None,
        domain: float | None = None,
        duration: float | None = None,
        release: float | None = None,
        habitat: float | None = None,
        effort: float | None = None,
    ) -> str: ...

def verify(text: str, effort: Effort) -> tuple[str, str]: ...
def certify_rows(
    model: str, shared: list[tuple[str, str]], rows: list[list[tuple[str, str]]], effort: Effort
) -> str: ...
def key_name(model: str, key: str) -> str: ...
def describe(model: str) -> str: ...
