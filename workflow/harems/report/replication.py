"""results/replication.md and results/supplement.md, filled in from the tables.

A sentence about results is made from the tables or guarded by a verdict. The findings are left out
of a study whose settings are not the paper's.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import quote

import pandas as pd

from harems import declared
from harems.analysis import chance, display, judging, precision, sensitivity, wild_herds
from harems.analysis.claims import (
    abstract,
    discussion,
    dynamics,
    readings,
    similarity,
    strategies,
)
from harems.analysis.claims.base import Results
from harems.analysis.claims.support import changed_keys
from harems.analysis.common import deviations, mean_harem, share_where_size_pays
from harems.analysis.contrasts import collapse_of
from harems.analysis.rival_results import results_of_rival, with_indices_of
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.model.parameters import SYMBOLS, Parameters
from harems.report import DOCUMENTS, findings
from harems.report.templates import render
from harems.report.verdicts import Verdicts
from harems.resources import published
from harems.storage.markup import markdown_text
from harems.study import catalog, experiments
from harems.study.design import Study
from harems.study.scenarios import MAIN

FINDINGS_FIGURE = "supp16_findings"
# The templates get their numbers from the same functions as the claims.
HELPERS = {
    "abstract": abstract,
    "catalog": catalog,
    "deviations": deviations,
    "discussion": discussion,
    "display": display,
    "dynamics": dynamics,
    "findings": findings,
    "largest_gaps": similarity.largest_gaps,
    "mean_harem": mean_harem,
    "reading": readings,
    "share_where_size_pays": share_where_size_pays,
    "strategies": strategies,
}


def _picture(drawing: declared.Drawing, folder: str) -> str:
    if drawing.name == FINDINGS_FIGURE:  # The report opens with it, where "S16" would puzzle.
        title = "Our findings"
    elif numbered := re.match(r"(fig|supp)(\d+)_", drawing.name):
        title = f"Fig. {'S' if numbered[1] == 'supp' else ''}{int(numbered[2])}"
    else:
        title = markdown_text(drawing.name.replace("_", " ").capitalize())
    image = f"![{title}]({quote(f'{folder}/{drawing.name}.png')})"
    return f"\n{image}\n\n**{title}.** {markdown_text(drawing.entry.caption)}\n"


def _costs_in_words(study: Study) -> str:
    """Such as "H = 5 or 25, β = 1, c = 1", over the scenarios that the paper's figures show."""
    shown = [
        scenario for scenario in study.select(MAIN) if scenario.name in catalog.PAPER_SCENARIOS
    ]
    parameters = [scenario.recipe.parameters for scenario in shown]
    parameters = parameters or [Parameters(**study.settings["parameters"])]
    costs = []
    for key in ("H", "beta", "c"):
        values = sorted({getattr(each, key) for each in parameters})
        costs.append(f"{SYMBOLS[key]} = {' or '.join(f'{value:g}' for value in values)}")
    return ", ".join(costs)


def _as_printed(tables: Mapping[str, pd.DataFrame], study: Study) -> Results | None:
    """The results under Eq. 3 as printed, without the further tables that claims alone ask for."""
    if experiments.rivals not in study.experiments:
        return None
    results = replace(Results.from_tables(tables), further={})
    return readings.ADOPTED.view_of(results_of_rival(results, study, "printed"), study)


def _comments(results: Results, tables: Mapping[str, pd.DataFrame], study: Study) -> dict[str, Any]:
    """The numbers behind our comments on the results. Another study than the paper's gets none."""
    names = ("dwindling", "peaks", "in_turn", "riggi_extremes", "as_printed")
    if changed_keys(study):
        return dict.fromkeys(names)
    return {
        "dwindling": findings.dwindling(tables["long_runs"], tables["readings"]),
        "peaks": findings.nearly_chance(results),
        "in_turn": findings.in_turn(tables["schedules"]),
        "riggi_extremes": findings.riggi_with_more_females(results),
        "as_printed": _as_printed(tables, study),
    }


def write(study: Study, folder: str, tables: Mapping[str, pd.DataFrame]) -> dict[str, str]:
    """The text of each document. `folder` is the path from them to the figures."""
    results = with_indices_of(Results.from_tables(tables), catalog.OURS)
    results = readings.ADOPTED.view_of(results, study)
    verdicts = Verdicts(tables["claims"], tables["rivals"], tables["other_readings"])
    # The maps and sweeps of a user's own scenarios may be hundreds, so they are left out.
    drawings = [drawing for drawing in declared.drawings(study) if drawing.subject is None]
    pictures = {drawing.name: _picture(drawing, folder) for drawing in drawings}
    not_yet_shown = dict(pictures)
    names = {
        "results": results,
        "verdicts": verdicts,
        "answers": verdicts.answers(results),
        "limits": {claim.id: claim.limits for claim in judging.all_claims()},
        "picture": lambda name: not_yet_shown.pop(name, ""),
        "pictures": pictures,
        "not_yet_shown": not_yet_shown,
        "paper_figures": study.paper_figures,
        "herd": quote(f"{folder}/herd.gif") if study.select("examples") else None,
        "settings": study.settings,
        "costs": _costs_in_words(study),
        "collapse": collapse_of(study),
        "changed": changed_keys(study),
        "has_study_page": study.has_own_scenarios,
        "runs": sum(scenario.runs for scenario in study.scenarios) + sum(map(len, study.sobol)),
        "field_range": published()["field_range"],
        "factor_words": sensitivity.FACTOR_WORDS,
        "settled_within": precision.SETTLED_WITHIN,
        "narrow": judging.NARROW,
        "young": chance.YOUNG,
        "field_counts": findings.field_counts(tables["field_matches"]),
        "groups_counted": wild_herds.GROUPS_COUNTED,
        "fewest_groups": FEWEST_GROUPS_FOR_INTERVAL,
    }
    names |= _comments(results, tables, study)
    return {name: render(name, {**tables, **HELPERS, **names}) for name in DOCUMENTS}
