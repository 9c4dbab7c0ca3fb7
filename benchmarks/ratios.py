"""A ratio measured several times, against its target."""

from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Ratio:
    """Each pair is a numerator and a denominator that were measured back to back."""

    what: str
    pairs: list[tuple[float, float]]
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    def row(self) -> str:
        ratios = [first / second for first, second in self.pairs]
        middle = median(ratios)
        if self.at_least is not None:
            target = f"≥ {self.at_least:,g}, {'met' if middle >= self.at_least else 'MISSED'}"
        elif self.at_most is not None:
            target = f"≤ {self.at_most:,g}, {'met' if middle <= self.at_most else 'MISSED'}"
        else:
            target = ""
        medians = " / ".join(_rounded(median(side)) for side in zip(*self.pairs, strict=True))
        spread = f"{_rounded(min(ratios))} to {_rounded(max(ratios))} ({len(ratios)})"
        return f"| {self.what} | {_rounded(middle)} | {spread} | {target} | {medians} {self.unit} |"


HEADER = "| Ratio | Median | Range (repeats) | Target | Medians |\n| --- | --- | --- | --- | --- |"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
