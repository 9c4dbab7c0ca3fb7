"""results/replication.md and results/supplement.md, filled in from the tables.

A sentence about results is made from the tables or guarded by a verdict. The findings are left out
of a study whose settings are not the paper's.
"""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
import pandas as pd

from harems import declared
from harems.analysis import chance, display, judging, precision, sensitivity, wild_herds
from harems.analysis.claims import readings, similarity
from harems.analysis.claims.base import Results
from harems.analysis.claims.support import changed_keys
from harems.analysis.contrasts import collapse_of
from harems.analysis.rival_results import with_indices_of
from harems.field.estimate import FEWEST_GROUPS_FOR_INTERVAL
from harems.field.wording.quantities import span
from harems.model.parameters import SYMBOLS
from harems.report import DOCUMENTS, findings
from harems.report.conclusions import CONCLUSIONS
from harems.report.reasons import listed
from harems.report.verdicts import Verdicts
from harems.storage.markup import markdown_table, markdown_text
from harems.study import catalog
from harems.study.design import Study
from harems.study.scenarios import MAIN


def _picture(drawing: declared.Drawing, folder: str) -> str:
    if numbered := re.match(r"(fig|supp)(\d+)_", drawing.name):
        title = f"Fig. {'S' if numbered[1] == 'supp' else ''}{int(numbered[2])}"
    else:
        title = markdown_text(drawing.name.replace("_", " ").capitalize())
    image = f"![{title}]({quote(f'{folder}/{drawing.name}.png')})"
    return f"\n{image}\n\n**{title}.** {markdown_text(drawing.entry.caption)}\n"


def _costs_in_words(study: Study) -> str:
    """Such as "H = 5 or 25, β = 1, c = 1", over the config's scenarios."""
    parameters = [scenario.recipe.parameters for scenario in study.select(MAIN)]
    costs = []
    for key in ("H", "beta", "c"):
        values = sorted({getattr(each, key) for each in parameters})
        costs.append(f"{SYMBOLS[key]} = {' or '.join(f'{value:g}' for value in values)}")
    return ", ".join(costs)


def _comments(results: Results, tables: Mapping[str, pd.DataFrame], study: Study) -> dict[str, Any]:
    """The numbers behind our comments on the results. Another study than the paper's gets none."""
    names = ("dwindling", "peaks", "in_turn", "riggi_extremes")
    if changed_keys(study):
        return dict.fromkeys(names)
    return {
        "dwindling": findings.dwindling(tables["long_runs"], tables["readings"]),
        "peaks": findings.nearly_chance(results),
        "in_turn": findings.in_turn(tables["schedules"]),
        "riggi_extremes": findings.riggi_with_more_females(results),
    }


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
        trim_blocks=True,
    )
    environment.filters |= {
        "table": markdown_table,
        "text": markdown_text,
        "number": display.number,
        "percent": "{:z.0%}".format,
        "listed": listed,
        "thousands": "{:,}".format,
        "span": span,
    }
    return environment


def _tidied(markdown: str) -> str:
    """Join the lines of each paragraph, which the templates break to stay readable."""
    lines = [line.strip() for line in markdown.splitlines()]
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
    return re.sub(r"(?<!\n)\n(?![\n|]|- )", " ", text) + "\n"


def write(study: Study, folder: str, tables: Mapping[str, pd.DataFrame]) -> dict[str, str]:
    """The text of each document. `folder` is the path from them to the figures."""
    results = with_indices_of(Results.from_tables(tables), catalog.OURS)
    results = readings.ADOPTED.view_of(results, study)
    verdicts = Verdicts(tables["claims"], tables["rivals"])
    # The maps and sweeps of a user's own scenarios may be hundreds, so they are left out.
    drawings = [drawing for drawing in declared.drawings(study) if drawing.subject is None]
    not_yet_shown = {drawing.name: _picture(drawing, folder) for drawing in drawings}
    names = {
        "results": results,
        "largest_gaps": similarity.largest_gaps,
        "verdicts": verdicts,
        "headline": verdicts.conclusions(results),
        "conclusions": CONCLUSIONS,
        "limits": {claim.id: claim.limits for claim in judging.all_claims()},
        "picture": lambda name: not_yet_shown.pop(name, ""),
        "not_yet_shown": not_yet_shown,
        "paper_figures": study.paper_figures,
        "herd": quote(f"{folder}/herd.gif") if study.select("examples") else None,
        "settings": study.settings,
        "costs": _costs_in_words(study),
        "collapse": collapse_of(study),
        "changed": changed_keys(study),
        "runs": sum(scenario.runs for scenario in study.scenarios) + sum(map(len, study.sobol)),
        "display": display,
        "catalog": catalog,
        "reading": readings,
        "factor_words": sensitivity.FACTOR_WORDS,
        "settled_within": precision.SETTLED_WITHIN,
        "narrow": judging.NARROW,
        "young": chance.YOUNG,
        "field_counts": findings.field_counts(tables["field_matches"]),
        "groups_counted": wild_herds.GROUPS_COUNTED,
        "fewest_groups": FEWEST_GROUPS_FOR_INTERVAL,
    }
    names |= _comments(results, tables, study)
    environment = _environment()
    return {
        name: _tidied(environment.get_template(f"{name}.md.jinja").render({**tables, **names}))
        for name in DOCUMENTS
    }
