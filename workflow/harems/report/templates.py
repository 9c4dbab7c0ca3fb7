"""Fill in one of this folder's Markdown templates."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from harems.analysis import display
from harems.analysis.claims.base import share
from harems.field.wording.quantities import span
from harems.storage.markup import markdown_table, markdown_text


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _change(ratio: float) -> str:
    """A ratio as a change in percent, such as "+59%" for 1.59."""
    return f"{ratio - 1:+z.0%}"


@cache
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
        "share": share,
        "change": _change,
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


def render(document: str, names: Mapping[str, Any]) -> str:
    return _tidied(_environment().get_template(f"{document}.md.jinja").render(names))
