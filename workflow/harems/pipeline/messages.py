"""What a run tells the user of its outputs: which it will replace, which drift, what to open."""

from collections.abc import Sequence
from pathlib import Path

from harems.pipeline.plan import Plan
from harems.pipeline.products import Products
from harems.pipeline.receipts import Receipts
from harems.pipeline.records import MOST_NAMED, OUR_FIGURE, Records, listed_by_name
from harems.report import STUDY_PAGE
from harems.study.scenarios import MAIN

# Of the files of one figure or table, the kind that comes first here is named.
KINDS = (".png", ".gif", ".csv", ".md", ".html", ".pdf", ".tex", ".parquet")


def warning_of_replacing(plan: Plan, products: Products, records: Records) -> str | None:
    """Say what this study would replace, and what it would leave beside its own figures."""

    def stays(name: str) -> bool:
        return bool(OUR_FIGURE.fullmatch(name)) and Path(name).stem not in products.drawings

    tables, _, figures = records.paths  # Earlier releases kept no record of the paper's tables.
    replaced = [
        (str(record.parent), study)
        for record in (tables, figures)
        for study in records.other_studies(record)
        if study["differs_in"] != ["packages"] and not all(map(stays, study["files"]))
    ]
    if not replaced:
        return None
    folders = " and ".join(dict.fromkeys(folder for folder, _ in replaced))
    keys = ", ".join(dict.fromkeys(key for _, study in replaced for key in study["differs_in"]))
    names = plan.study.settings["scenarios"].keys()
    earlier = [study["settings"] for _, study in replaced if study["settings"]]
    if not earlier:
        text = f"some outputs in {folders} are of unknown origin, as after an edit or a git pull"
    elif any(names.isdisjoint(settings.get("scenarios", ())) for settings in earlier):
        text = f"another study's outputs are in {folders} (it differs in {keys})"
    else:
        text = f"outputs of an earlier run are in {folders} (it differs in {keys})"
    text += f", and this {'one' if earlier else 'run'} replaces them."
    text += " To keep them, stop now, and set results_dir and figures_dir to other folders."
    old_page = tables.parents[1] / f"{STUDY_PAGE}.md"
    if old_page.exists() and not plan.study.has_own_scenarios:
        text += f" {old_page} stays, but it describes the earlier study."
    if left := [path for path in figures.parent.glob("*") if stays(path.name)]:
        text += f" These figures in {figures.parent} are not this study's, and it will neither"
        text += f" replace nor delete them: {listed_by_name(left)}."
    return text


def warning_of_drift(plan: Plan, receipts: Receipts) -> str | None:
    """The paper's study gets none, since its report speaks of that itself."""
    if not plan.study.has_own_scenarios:
        return None
    for folder in (plan.layout.tables, plan.layout.paper):
        if receipts.is_current(path := plan.on_disk(f"{folder}/cells.parquet")):
            from harems.report import drift
            from harems.storage.tables import read_table

            cells = read_table(path)
            return drift.warning_of_drift(cells[cells["experiment"] == MAIN])
    return None


def what_to_open(asked_for: Sequence[str], front_page: str, as_web_page: str) -> str | None:
    """`asked_for` are the tables, figures and documents among the run's targets."""
    if as_web_page in asked_for:
        return (
            f"Done. Open {as_web_page} in a browser. It has its figures inside, so it is the one "
            f"file to send. The same page in Markdown is {front_page}"
        )
    if front_page in asked_for:
        return f"Done. Open {front_page}"
    files: dict[Path, str] = {}
    for kind in KINDS:
        for path in sorted(path for path in asked_for if path.endswith(kind)):
            files.setdefault(Path(path).with_suffix(""), path)
    if len(files) > MOST_NAMED:
        folders = sorted({str(path.parent) for path in files})
        return f"Done. The results are in {', '.join(folders)}"
    return f"Done. Open {' and '.join(files.values())}" if files else None
