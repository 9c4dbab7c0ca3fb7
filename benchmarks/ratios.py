"""A ratio measured several times."""

from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Ratio:
    """Each pair is a numerator and a denominator that were measured back to back."""

    what: str
    pairs: list[tuple[float, float]]
    unit: str

    def row(self) -> str:
        ratios = [first / second for first, second in self.pairs]
        middle = median(ratios)
        medians = " / ".join(_rounded(median(side)) for side in zip(*self.pairs, strict=True))
        spread = f"{_rounded(min(ratios))} to {_rounded(max(ratios))} ({len(ratios)})"
        return f"| {self.what} | {_rounded(middle)} | {spread} | {medians} {self.unit} |"


HEADER = "| Ratio | Median | Range (repeats) | Medians |\n| --- | --- | --- | --- |"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
