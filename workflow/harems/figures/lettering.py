"""A user's labels in a plot, in whatever script they are written."""

import textwrap
from collections.abc import Iterable

from matplotlib.font_manager import FontProperties, findfont, get_font

from harems.errors import warn
from harems.figures.style import clipped, literal

TITLE_WIDTH, TITLE_LINES = 80, 3
MOST_LETTERS_NAMED = 5


def missing_letters(texts: Iterable[str]) -> list[str]:
    """The characters that the plot's font cannot draw."""
    font = get_font(findfont(FontProperties()))
    letters = dict.fromkeys(letter for text in texts for letter in text if not letter.isspace())
    return [letter for letter in letters if not font.get_char_index(ord(letter))]


def _code(letter: str) -> str:
    return f"<U+{ord(letter):04X}>"


def _with_codes(text: str) -> str:
    """matplotlib would draw every missing letter as the same empty box."""
    return text.translate({ord(letter): _code(letter) for letter in missing_letters([text])})


def label(text: str, most: int) -> str:
    """The text on one line of at most so many characters."""
    return literal(clipped(_with_codes(text), most))


def lines(text: str, width: int = TITLE_WIDTH, most: int = TITLE_LINES) -> str:
    """The text on about so many lines of this width."""
    wrapped = textwrap.wrap(clipped(_with_codes(text), width * most), width)
    return "\n".join(map(literal, wrapped))


def warn_of_missing_letters(texts: Iterable[str]) -> None:
    if missing := missing_letters(texts):
        named = ", ".join(map(repr, missing[:MOST_LETTERS_NAMED]))
        if len(missing) > MOST_LETTERS_NAMED:
            named += " and others"
        warn(
            f"the plot's font lacks {named}, so it shows codes such as {_code(missing[0])}; for "
            "a readable plot, write those names in Latin, Greek or Cyrillic letters"
        )
