"""results/replication.md, filled in from the tables."""

from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from harems.analysis import display
from harems.analysis.claims.base import NOT_ASSESSED, NOT_REPRODUCED, PARTLY, REPRODUCED
from harems.analysis.claims.support import changed_keys
from harems.analysis.precision import SETTLED_WITHIN
from harems.resources import published
from harems.storage.markup import markdown_table, markdown_text
from harems.study.design import Study


def _harem_counts(mean_series: pd.DataFrame) -> pd.DataFrame:
    """The mean number of harems under each rule, at steps 1, 10, 100 and so on."""
    rules = mean_series[mean_series["experiment"] == "choice_rules"]
    steps = [10**power for power in range(9)] + [rules["step"].max()]
    counts = rules[rules["step"].isin(steps)].pivot_table(
        index="choice", columns="step", values="harems", sort=False
    )
    return counts.map("{:.0f}".format).rename(columns="Step {:,}".format).reset_index()


def replication_report(study: Study, **tables: pd.DataFrame) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "table": markdown_table,
        "text": markdown_text,
        "number": display.number,
    }
    claims = tables["claims"]
    by_verdict: dict[str, Any] = {
        verdict.replace(" ", "_"): claims[claims["verdict"] == verdict].to_dict("records")
        for verdict in (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_ASSESSED)
    }
    return environment.get_template("replication.md.jinja").render(
        **tables,
        **by_verdict,
        settings=study.settings,
        changed=changed_keys(study),
        runs=sum(scenario.runs for scenario in study.scenarios),
        display=display,
        harem_counts=_harem_counts,
        field_range=published()["field_range"],
        settled_within=SETTLED_WITHIN,
    )
