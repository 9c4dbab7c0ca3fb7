"""Tables of text as Markdown and LaTeX, with every cell kept literal."""

import re

import pandas as pd
from tabulate import tabulate

LATEX_ESCAPES = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After the \\ that ends a row, these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "σ": r"$\sigma$",
    "μ": r"$\mu$",
}
LATEX_HEADERS = {"G max": r"$G_\mathrm{max}$", "G min": r"$G_\mathrm{min}$"}
MARKDOWN_SPECIAL = re.compile(
    r"""
    [\\`*\[\]|$~]
    | <(?!\s)          # The start of a tag.
    | &(?=\#?\w+;)     # The start of an entity.
    | (?<![^\W_])_     # An underscore at the start of a word,
    | _(?![^\W_])      # or at its end. One inside a word, as in a scenario's name, is harmless.
    """,
    re.VERBOSE,
)


def _on_one_line(text: object) -> str:
    return " ".join(str(text).split())


def markdown_text(text: object) -> str:
    return MARKDOWN_SPECIAL.sub(r"\\\g<0>", _on_one_line(text))


def latex_text(text: object) -> str:
    return "".join(LATEX_ESCAPES.get(character, character) for character in _on_one_line(text))


def markdown_table(frame: pd.DataFrame) -> str:
    lines = [map(markdown_text, row) for row in frame.itertuples(index=False)]
    header = [map(markdown_text, frame.columns), ["---"] * frame.shape[1]]
    return "".join(f"| {' | '.join(line)} |\n" for line in header + lines)


def latex_table(frame: pd.DataFrame) -> str:
    """A tabular that needs no package."""
    headers = [latex_text(column) for column in frame.columns]
    for plain, typeset in LATEX_HEADERS.items():
        headers = [header.replace(plain, typeset) for header in headers]
    rows = [[latex_text(cell) for cell in row] for row in frame.itertuples(index=False)]
    return str(tabulate(rows, headers, tablefmt="latex_raw", disable_numparse=True)) + "\n"
