"""The names of the paper's scenarios and rules, and the words that a reader sees for them."""

POOR, RICH = "poor_homogeneous", "rich_homogeneous"
POOR_MIXED, RICH_MIXED = "poor_heterogeneous", "rich_heterogeneous"
POOR_MIXED_20, RICH_MIXED_500 = "poor_heterogeneous_20", "rich_heterogeneous_500"
TABLE1 = (POOR, RICH, POOR_MIXED, RICH_MIXED)
# The captions of Figs. 8 and 10 give other bounds than the text.
CAPTION_BOUNDS = {POOR_MIXED: POOR_MIXED_20, RICH_MIXED: RICH_MIXED_500}
PAPER_SCENARIOS = (*TABLE1, POOR_MIXED_20, RICH_MIXED_500)
NULL_SCENARIO = "random_choice"
OURS = "ours"  # The name of our own model in tables that also have its rivals.
WORDS = {
    **{name: name.replace("_", " ") for name in (*TABLE1, NULL_SCENARIO)},
    POOR_MIXED_20: "poor heterogeneous, R to 20",
    RICH_MIXED_500: "rich heterogeneous, R to 500",
}
MODEL_WORDS = {
    "solitary": "our rule",
    "printed": "Eq. 3 as printed",
    "worst_male": "zero for the worst male",
    "random": "random choice",
    "sequential": "choosing in turn",
}


def panels_among(names: tuple[str, ...], present: set[str]) -> tuple[str, ...]:
    """Figs. 8, 10 and 11 take the captions' bounds in a study that has only those."""
    only_captions = {x: y for x, y in CAPTION_BOUNDS.items() if x not in present and y in present}
    return tuple(only_captions.get(name, name) for name in names)


def title_of(name: str, words: dict[str, str] = WORDS) -> str:
    """One of our names in words, with a capital. A user's own name stays as she wrote it."""
    return words[name][0].upper() + words[name][1:] if name in words else name
