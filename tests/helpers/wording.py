"""Match a sentence by its numbers and a few key words, so that it can be reworded."""

import re

NUMBER = r"(?<![\w.])[-+]?\d+(?:,\d{3})*(?:\.\d+)?%?"


def numbers_in(text):
    return re.findall(NUMBER, text)


def says(text, outline):
    """Whether the pieces of `outline`, which " … " separates, are in the text in that order.

    A number must be there whole: "0.2" is not found in "0.25", "-0.2" or "0.2%".
    """
    pieces = [rf"(?<![\d.-]){re.escape(piece)}(?![\d%]|[.,]\d)" for piece in outline.split(" … ")]
    return re.search(".*?".join(pieces), text, re.DOTALL) is not None


def paragraph_with(text, words):
    """The one paragraph or table that has these words."""
    (found,) = [paragraph for paragraph in text.split("\n\n") if words in paragraph]
    return found


def rows_of(table):
    """The cells of a Markdown table, without its heading."""
    return [line[2:-2].split(" | ") for line in table.strip().splitlines()[2:]]
