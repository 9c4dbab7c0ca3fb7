"""results/replication.md and results/supplement.md, filled in from the tables.

A sentence about results is made from the tables or guarded by a verdict, and any comment on them
is left out of a study whose settings are not the paper's.
"""

import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

import jinja2
import pandas as pd

from harems.analysis import chance, display, judging, precision, sensitivity
from harems.analysis.claims import readings
from harems.analysis.claims.support import changed_keys
from harems.report.conclusions import CONCLUSIONS
from harems.report.verdicts import Verdicts
from harems.storage.markup import markdown_table, markdown_text
from harems.study import catalog
from harems.study.design import Study

CAPTIONS = {
    "replication": "Start here: the model, whether the paper holds, and its figures rebuilt.",
    "supplement": "Every claim with its criterion and evidence, and our further checks.",
}
TABLES = [
    *("cells", "claims", "rivals", "other_readings", "table1", "readings", "appendix_a", "moves"),
    *("null_summary", "schedules", "sensitivity", "predictions", "chance_curve", "group_sizes"),
    *("field_and_chance", "convergence", "monte_carlo", "riggi_all"),
]


def _picture(name: str, caption: str, folder: str) -> str:
    numbered = re.match(r"(fig|supp)(\d+)_", name)
    title = (
        f"Fig. {'S' * (numbered[1] == 'supp')}{int(numbered[2])}" if numbered else "Field and model"
    )
    image = f"![{title}]({quote(f'{folder}/{name}.png')})"
    return f"{image}\n\n**{title}.** {markdown_text(caption)}\n"


def _span(values: pd.Series, form: str = "z.2f") -> str:
    return " to ".join(dict.fromkeys(format(value, form) for value in (values.min(), values.max())))


def write(
    study: Study, captions: Mapping[str, str], folder: str, tables: Mapping[str, pd.DataFrame]
) -> dict[str, str]:
    """`captions` are those of the study's figures, and `folder` is where the report finds them."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "table": markdown_table,
        "text": markdown_text,
        "number": display.number,
        "percent": "{:z.0%}".format,
        "span": _span,
    }
    # Each figure is shown once, and one that no template asks for closes the supplement.
    waiting = {
        name: _picture(name, caption, folder)
        for name, caption in captions.items()
        if re.match(r"(fig|supp)\d+_|field_against_model", name)
    }
    names = {
        "verdicts": Verdicts(tables["claims"], tables["rivals"]),
        "picture": lambda name: waiting.pop(name, ""),
        "waiting": waiting,
        "paper_figures": study.paper_figures,
        "herd": quote(f"{folder}/herd.gif") if study.select("examples") else None,
        "settings": study.settings,
        "changed": changed_keys(study),
        "runs": sum(scenario.runs for scenario in study.scenarios) + sum(map(len, study.sobol)),
        "conclusions": CONCLUSIONS,
        "limits": {claim.id: claim.limits for claim in judging.all_claims()},
        "display": display,
        "catalog": catalog,
        "reading": readings,
        "factor_words": sensitivity.FACTOR_WORDS,
        "settled_within": precision.SETTLED_WITHIN,
        "narrow": judging.NARROW,
        "young": chance.YOUNG,
    }
    texts = {
        x: environment.get_template(f"{x}.md.jinja").render(**tables, **names) for x in CAPTIONS
    }
    tidy = {
        name: re.sub(r" +\n", "\n", re.sub(r" {2,}", " ", text)) for name, text in texts.items()
    }
    return {name: re.sub(r"\n{3,}", "\n\n", text).strip() + "\n" for name, text in tidy.items()}
