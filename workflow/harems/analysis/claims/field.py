"""Claims of Appendix A."""

from typing import Any

import pandas as pd

from harems.analysis.claims.base import (
    FIELD,
    POST_HOC,
    Finding,
    Limits,
    Results,
    by_parts,
    claim,
    graded,
    main,
    most,
    share,
)
from harems.analysis.claims.missing import known
from harems.analysis.common import mean_harem
from harems.resources import published
from harems.study.catalog import TABLE1

FIELD_RANGE: dict[str, Any] = dict(zip(("low", "high"), published()["field_range"], strict=True))


def _papers_records(results: Results) -> pd.DataFrame:
    return results.complete(results.appendix_a.head(len(published()["appendix_a"])))


@claim(
    "Normal draws with the field means and SDs give the six Gini values of Appendix A.",
    "Each printed value, allowing {rounding} for its rounding, is in the central 95% of our "
    "samples of 1,000. Partly: at least {partly}.",
    ["appendix"],
    FIELD,
    rounding=0.005,
    partly=3,
)
def appendix_values(results: Results, limit: Limits) -> Finding:
    rows = _papers_records(results)
    inside = rows["paper_gini"].between(
        rows["ci_low"] - limit.rounding, rows["ci_high"] + limit.rounding
    )
    gap = (rows["paper_gini"] - rows["gini"]).abs().max()
    evidence = f"{inside.sum()} of {inside.size} are; the largest gap from our mean is {gap:.3f}."
    return graded(inside.all(), inside.sum() >= limit.partly), evidence


@claim(
    "Field populations have a Group Gini from 0.2 to 0.4.",
    "All six records fall from {low} to {high}, (a) by the paper's method and (b) with whole sizes "
    "of at least 1.",
    ["appendix"],
    FIELD,
    **FIELD_RANGE,
)
def field_range(results: Results, limit: Limits) -> Finding:
    rows = _papers_records(results)
    normal, of_whole_sizes = rows["gini"], rows["whole_gini"]
    evidence = (
        f"They span {normal.min():.2f} to {normal.max():.2f}, or {of_whole_sizes.min():.2f} to "
        f"{of_whole_sizes.max():.2f} with whole sizes."
    )
    verdict = by_parts(
        *(values.between(limit.low, limit.high).all() for values in (normal, of_whole_sizes))
    )
    return verdict, evidence


@claim(
    "The field range coincides with the model's values.",
    "In each Table 1 scenario, (a) the highest cell and (b) most cells are from {low} to {high}.",
    main(*TABLE1),
    FIELD,
    **FIELD_RANGE,
)
def model_matches_field(results: Results, limit: Limits) -> Finding:
    low, high = limit.low, limit.high
    maps = [results.map(name)["group_gini"] for name in TABLE1]
    peaks, inside = [gini.max() for gini in maps], [gini.between(low, high).mean() for gini in maps]
    evidence = (
        f"The maxima span {min(peaks):.2f} to {max(peaks):.2f}, and {share(min(inside))} to "
        f"{share(max(inside))} of a map's cells are in the range."
    )
    return by_parts(all(low <= peak <= high for peak in peaks), most(min(inside))), evidence


def with_harems_near(cells: pd.DataFrame, mean: float, near: float) -> pd.DataFrame:
    """The cells whose mean harem is within a share `near` of this size."""
    return cells[(mean_harem(cells) / mean - 1).abs() <= near]


@claim(
    "The model gives the field's Group Gini at the field's group sizes.",
    "Each record's Gini, with whole sizes, lies between the lowest and highest of the Table 1 "
    "cells whose mean harem is within {near:.0%} of the record's. Every animal counts as a female. "
    "Partly: most do.",
    [*main(*TABLE1), "appendix"],
    (FIELD, POST_HOC),
    near=0.25,
)
def field_at_its_group_size(results: Results, limit: Limits) -> Finding:
    cells = pd.concat([results.map(name) for name in TABLE1])
    records = results.complete(results.field_and_chance.query("in_paper"))
    alike = [with_harems_near(cells, mean, limit.near)["group_gini"] for mean in records["mean"]]
    spans = known(pd.DataFrame([(ginis.min(), ginis.max()) for ginis in alike], records.index))
    inside = records["gini"].between(spans[0], spans[1])
    evidence = (
        f"{inside.sum()} of {inside.size} do. Those cells span {spans[0].min():.2f} to "
        f"{spans[1].max():.2f}, and the records {records['gini'].min():.2f} to "
        f"{records['gini'].max():.2f}."
    )
    return graded(inside.all(), most(inside.mean())), evidence


@claim(
    "The field's inequality calls for a mechanism, such as female choice.",
    "Most records' Gini, with whole sizes, exceeds that of chance at the same mean size by over "
    "{excess}. Partly: some do.",
    ["appendix"],
    (FIELD, POST_HOC),
    excess=0.01,
)
def field_beyond_chance(results: Results, limit: Limits) -> Finding:
    records = results.complete(results.field_and_chance.query("in_paper"))
    above, chance = records["excess"] > limit.excess, records["chance_gini"]
    evidence = (
        f"{above.sum()} of {above.size} do; chance gives {chance.min():.2f} to {chance.max():.2f}."
    )
    return graded(most(above.mean()), above.any()), evidence
