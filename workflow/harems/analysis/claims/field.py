"""Claims of Appendix A."""

import pandas as pd

from harems.analysis.claims.base import Finding, Results, by_parts, claim, graded, main, share
from harems.resources import published
from harems.study.catalog import TABLE1

HALF_A_PRINTED_DIGIT = 0.005


def _papers_records(results: Results) -> pd.DataFrame:
    return results.appendix_a.dropna(subset="paper_gini")


@claim(
    "Normal draws with the field means and SDs give the six Gini values of Appendix A.",
    "Each printed value, allowing for its rounding, is in the central 95% of our samples of "
    "1,000. Partly: at least three.",
    ["appendix"],
)
def appendix_values(results: Results) -> Finding:
    rows = _papers_records(results)
    inside = rows["paper_gini"].between(
        rows["ci_low"] - HALF_A_PRINTED_DIGIT, rows["ci_high"] + HALF_A_PRINTED_DIGIT
    )
    gap = (rows["paper_gini"] - rows["gini"]).abs().max()
    evidence = f"{inside.sum()} of {inside.size} are; the largest gap from our mean is {gap:.3f}."
    return graded(inside.all(), inside.sum() >= 3), evidence


@claim(
    "Field populations have a Group Gini from 0.2 to 0.4.",
    "All six records fall in that range, (a) by the paper's method and (b) with whole sizes "
    "of at least 1.",
    ["appendix"],
)
def field_range(results: Results) -> Finding:
    rows = _papers_records(results)
    normal, whole = rows["gini"], rows["whole_gini"]
    evidence = (
        f"They span {normal.min():.2f} to {normal.max():.2f}, or {whole.min():.2f} to "
        f"{whole.max():.2f} with whole sizes."
    )
    return by_parts(
        *(values.between(*published()["field_range"]).all() for values in (normal, whole))
    ), evidence


@claim(
    "The field range coincides with the model's values.",
    "In each Table 1 scenario, (a) the highest cell and (b) most cells are from 0.2 to 0.4.",
    main(*TABLE1),
)
def model_matches_field(results: Results) -> Finding:
    low, high = published()["field_range"]
    maps = [results.map(name)["group_gini"] for name in TABLE1]
    peaks, inside = [gini.max() for gini in maps], [gini.between(low, high).mean() for gini in maps]
    evidence = (
        f"The maxima span {min(peaks):.2f} to {max(peaks):.2f}, and {share(min(inside))} to "
        f"{share(max(inside))} of a map's cells are in the range."
    )
    return by_parts(all(low <= peak <= high for peak in peaks), min(inside) > 0.5), evidence
