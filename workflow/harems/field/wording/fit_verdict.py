"""Whether the model fits a census, in a sentence that is safe to quote."""

from collections.abc import Mapping

import pandas as pd

from harems.field.fit import is_fitted_throughout, share_of_range
from harems.field.wording.quantities import LEVEL, TOO_FEW_GROUPS, count_of, p_text, percent, span

MOST_NAMED = 3
# A p within this factor of the level is near it.
NEAR = 2
NO_EVIDENCE = "no evidence that females choose"


def _why_none_fits(summary: pd.DataFrame) -> str:
    closest, first = summary[summary["closest"]], summary.iloc[0]
    groups, gini = f"{first['observed_groups']:,}", f"{first['observed_gini']:.2f}"
    if set(summary["groups_position"]) in ({"below"}, {"above"}):
        return f"they make a median of {count_of(summary['groups_median'], 'harem')}, not {groups}"
    if set(closest["position"]) in ({"below"}, {"above"}):
        return f"they give a median Gini of {span(closest['gini_median'], '.2f')}, not {gini}"
    return f"none makes this number of harems ({groups}) together with a Gini of {gini}"


def _males_that_fit(rows: pd.DataFrame) -> str:
    """`rows` has every number of males tried for some scenarios."""
    males = rows.loc[rows["fits"], "males"]
    words = count_of(males, "male")
    return words if is_fitted_throughout(rows) else f"some numbers from {words}"


def _scenarios_that_fit(rows: pd.DataFrame) -> str:
    """Over several numbers of males, only a scenario that fits at all of them counts."""
    males = rows.loc[rows["fits"], "males"]
    names = []
    for name, tried in rows.groupby("scenario", sort=False):
        between = tried[tried["males"].between(males.min(), males.max())]
        if {males.min(), males.max()} <= set(between["males"]) and between["fits"].all():
            names.append(str(name))
    if not names:
        return "no one scenario at all those numbers"
    count = f"{len(names)} of {rows['scenario'].nunique()} scenarios"
    which = ", ".join(names) if len(names) <= MOST_NAMED else count
    return f"{which} at all those numbers" if males.nunique() > 1 else which


def _has_too_few_groups(rows: pd.DataFrame) -> bool:
    return bool(rows["observed_groups"].iloc[0] <= TOO_FEW_GROUPS)


def _how_marginal(fitting: pd.DataFrame) -> str:
    """Words to follow "fits", or none for a clear fit."""
    best = fitting["fit_p"].max()
    if best < NEAR * LEVEL:
        return f" marginally (p = {p_text(best)} at best)"
    if "within" not in set(fitting["position"]):
        return " marginally (the Gini alone is outside its range)"
    return ""


def _why_random_choice_fails(rows: pd.DataFrame) -> str:
    """At its best number of males. How many harems it makes rests on that number."""
    best = rows[rows["closest"]].sort_values("fit_p").iloc[-1]
    fails = "narrowly fails" if best["fit_p"] > LEVEL / NEAR else "fails"
    on_gini, on_harems = best["position"] != "within", best["groups_position"] != "within"
    if on_gini and not on_harems:
        return (
            f"random choice {fails} on the Gini, for which it gives a median of "
            f"{best['gini_median']:.2f}, not {best['observed_gini']:.2f}"
        )
    if on_gini:
        return (
            f"random choice {fails} on the number of harems and on the Gini, but a wrong count of "
            "bachelors can cause that too, so see `harems gini`, which needs no such count"
        )
    what = "only on the number of harems" if on_harems else "on harems and Gini taken together"
    return (
        f"random choice {fails} {what}, which rests on the count of bachelors, so by itself this "
        f"is {NO_EVIDENCE}"
    )


def verdict(summary: pd.DataFrame) -> str:
    """One sentence from a comparison's summary."""
    if not summary["fits"].any():
        males, best = count_of(summary["males"], "male"), summary["fit_p"].max()
        narrowly = ", though one comes close" if best > LEVEL / NEAR else ""
        return f"No scenario fits{narrowly}: with {males} {_why_none_fits(summary)}."
    is_random = summary["choice"] == "random"
    choosing, at_random = summary[~is_random], summary[is_random]
    rows = choosing if choosing["fits"].any() else at_random
    fit = f"with {_males_that_fit(rows)}"
    if summary["males"].nunique() > 1:
        fit += f", {percent(share_of_range(rows))} of the range {span(summary['males'])}"
    if rows is choosing:
        fit += f" ({_scenarios_that_fit(rows)})"
    how = _how_marginal(rows[rows["fits"]])
    if rows is at_random:
        text = f"only random choice fits{how}, {fit}; no scenario in which females choose does."
    elif not at_random["fits"].any():
        text = f"the model fits{how} {fit}; {_why_random_choice_fails(at_random)}."
    else:
        males = f" with {_males_that_fit(at_random)}" if summary["males"].nunique() > 1 else ""
        text = (
            f"the model fits{how} {fit}, but so does random choice{males}, so this census is "
            f"{NO_EVIDENCE}."
        )
    if _has_too_few_groups(rows):
        groups = count_of(rows["observed_groups"], "group")
        return f"With only {groups}, too few to reject much, {text}"
    return text[0].upper() + text[1:]


def overall_verdict(summaries: Mapping[str, pd.DataFrame]) -> str:
    """One sentence for the subsets of a census, or for the whole one under ""."""
    if "" in summaries:
        return verdict(summaries[""])
    fitting = [summary[summary["fits"]] for summary in summaries.values()]
    if all(rows.empty for rows in fitting):
        return "No scenario fits any subset."
    choosing = [rows[rows["choice"] != "random"] for rows in fitting]
    by_chance = ["random" in set(rows["choice"]) for rows in fitting]
    text = f"The model fits {sum(len(x) > 0 for x in choosing):,} of {len(fitting):,} subsets"
    if any(summary["males"].nunique() > 1 for summary in summaries.values()):
        text += " at some number of males"
    if weak := sum(bool(_how_marginal(x) or _has_too_few_groups(x)) for x in choosing if len(x)):
        text += f" ({weak:,} only marginally, or with too few groups to tell)"
    text += f", and random choice fits {sum(by_chance):,}"
    if any(len(rows) and not chance for rows, chance in zip(choosing, by_chance, strict=True)):
        text += "; where it fails, the count of bachelors may be why, so read each subset's line"
    return f"{text}."
