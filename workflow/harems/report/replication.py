"""results/replication.md, filled in from the tables."""

import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

import jinja2
import pandas as pd

from harems.analysis import claims, display, precision, sensitivity
from harems.analysis.claims.support import changed_keys
from harems.report import outline
from harems.report.verdicts import Verdicts
from harems.storage.markup import markdown_table, markdown_text
from harems.study import catalog
from harems.study.design import Study

CAPTIONS = {
    "replication": "Which of the paper's conclusions hold, and the paper rebuilt, figure by figure."
}
TABLES = [
    *("cells", "claims", "rivals", "table1", "readings", "appendix_a", "null_summary", "schedules"),
    *(
        "sensitivity",
        "predictions",
        "chance_curve",
        "field_and_chance",
        "convergence",
        "monte_carlo",
    ),
]


def _pictures(captions: Mapping[str, str], folder: str) -> dict[str, str]:
    """Each numbered figure as Markdown, by its number."""
    found = {}
    for name, caption in captions.items():
        if numbered := re.match(r"(fig|supp)(\d+)|field(?=_)", name):
            kind, number = numbered.groups()
            title = f"Fig. {'S' * (kind == 'supp')}{int(number)}" if kind else "Field and model"
            image = f"![{title}]({quote(f'{folder}/{name}.png')})"
            found[numbered[0]] = f"{image}\n\n**{title}.** {markdown_text(caption)}\n"
    return found


def replication_report(
    study: Study,
    captions: Mapping[str, str] | None = None,
    folder: str = "../figures",
    **tables: pd.DataFrame,
) -> str:
    """`captions` are those of the study's figures, and `folder` is where the report finds them."""
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "table": markdown_table,
        "text": markdown_text,
        "number": display.number,
        "percent": "{:z.0%}".format,
        "words": lambda name: markdown_text(catalog.WORDS.get(name, name)),
    }
    parts = [part for section in outline.SECTIONS.values() for part in section]
    placed = " ".join(
        [outline.OPENING_FIGURE, outline.CONVERGENCE_FIGURE, *(x.figures for x in parts)]
    )
    pictures = _pictures(captions or {}, folder)
    template = Path(__file__).with_name("replication.md.jinja").read_text(encoding="utf-8")
    text = environment.from_string(template).render(
        **tables,
        verdicts=Verdicts(tables["claims"], tables["rivals"]),
        pictures=pictures,
        other_pictures=[shown for key, shown in pictures.items() if key not in placed.split()],
        outline=outline,
        settings=study.settings,
        changed=changed_keys(study),
        runs=sum(scenario.runs for scenario in study.scenarios),
        display=display,
        catalog=catalog,
        sobol_ours=catalog.OURS,
        factor_words=sensitivity.FACTOR_WORDS,
        settled_within=precision.SETTLED_WITHIN,
        narrow=claims.NARROW,
    )
    return re.sub(r"\n{3,}", "\n\n", text).lstrip()
