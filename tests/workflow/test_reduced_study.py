import json
import re

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from PIL import Image

from harems import Parameters
from harems.resources import PACKAGE, PROJECT
from harems.storage.pages import MOST_BYTES_IN_REPORT
from harems.storage.tables import read_table
from tests.helpers import reference
from tests.helpers.wording import says
from tests.workflow.project import REDUCED

pytestmark = pytest.mark.xdist_group("reduced")
TEMPLATE = "".join(path.read_text() for path in PACKAGE.glob("report/*.md.jinja"))


def table(project, name):
    path = project.root / "results/ci/tables" / name
    return pd.read_parquet(path) if name.endswith("parquet") else pd.read_csv(path)


def test_every_figure_is_drawn_in_folders_of_its_own(reduced):
    for stem in [f"fig{n:02}" for n in range(1, 13)] + [f"supp{n:02}" for n in range(1, 17)]:
        (png,) = (reduced.root / "figures/ci").glob(f"{stem}_*.png")
        channels = np.array(Image.open(png).split()[:3])
        assert channels.shape[2] >= 1400
        assert (np.ptp(channels, axis=0) > 0.2 * 255).mean() > 0.002, f"{png.name} has no colour"
        assert b"/Type3" not in png.with_suffix(".pdf").read_bytes()
    assert [
        path.name for folder in ("results", "figures") for path in (reduced.root / folder).iterdir()
    ] == ["ci", "ci"]


def test_the_console_shows_a_bar_and_no_job_blocks(reduced):
    assert re.search(r"100%.*jobs, .* left", reduced.output)
    assert not re.search(r"rule simulate_runs|Finished job|Warning", reduced.output)
    assert says(
        reduced.output, "Open results/ci/pages/replication.html … results/ci/replication.md"
    )


def test_each_run_of_the_papers_scenarios_is_a_file(reduced):
    assert (
        len(list((reduced.root / "results/ci/runs/rich_homogeneous").rglob("*.parquet")))
        == 4 * 4 * 4
    )


def test_the_tables_follow_from_the_raw_states(reduced):
    ginis = {}
    for path in (reduced.root / "results/ci/runs/rich_heterogeneous").rglob("*.parquet"):
        (run,) = pq.read_table(path).to_pylist()
        states = np.reshape(run["states"], (40, run["males"]))[10:].tolist()
        ginis[run["males"], run["females"], run["seed"]] = np.mean(
            [reference.gini([n for n in s if n]) for s in states]
        )
    expected = pd.Series(ginis).sort_index()
    runs = table(reduced, "runs.parquet").query("scenario == 'rich_heterogeneous'")
    assert runs["group_gini"].tolist() == pytest.approx(expected.tolist())
    cells = expected.groupby(level=[0, 1]).agg(["mean", "std"])
    row = table(reduced, "table1.csv").set_index("scenario").loc["rich_heterogeneous"]
    for extreme, at in (("g_max", cells["mean"].idxmax()), ("g_min", cells["mean"].idxmin())):
        assert row[[extreme, f"{extreme}_sd"]].tolist() == pytest.approx(cells.loc[at].tolist())
        assert (row[f"{extreme}_males"], row[f"{extreme}_females"]) == at
    for suffix in ("md", "tex"):
        text = (reduced.root / f"results/ci/tables/table1.{suffix}").read_text()
        assert f"{row['g_max']:.3f} ({row['g_max_sd']:.3f})" in text
        assert "0.391 (0.015)" in text


def test_the_smallest_cell_matches_its_exact_stationary_distribution(reduced):
    rows, waiting = {}, [(5, 0, 0, 0, 0)]
    while waiting:
        if (state := waiting.pop()) not in rows:
            rows[state] = {}
            for following, chance in reference.next_states(
                state, [500] * 5, 5, Parameters()
            ).items():
                alike = tuple(sorted(following, reverse=True))
                rows[state][alike] = rows[state].get(alike, 0) + float(chance)
            waiting += rows[state]
    chain = np.array([[rows[a].get(b, 0) for b in rows] for a in rows])
    exact = np.linalg.matrix_power(chain, 200)[0] @ [1 - state.count(0) / 5 for state in rows]
    cell = table(reduced, "cells.parquet").query(
        "scenario == 'rich_homogeneous' and males == females == 5"
    )
    assert cell["harem_fraction"].item() == pytest.approx(exact, abs=0.05)  # Four SE of 120 states.


def test_the_null_map_matches_the_occupancy_formula(reduced):
    null = table(reduced, "cells.parquet").query("scenario == 'random_choice'")
    exact = 1 - (1 - 1 / null["males"]) ** null["females"]
    assert null["harem_fraction"].tolist() == pytest.approx(exact.tolist(), abs=0.05)


def test_table1_is_near_the_papers_even_on_the_coarse_grid(reduced):
    rows = table(reduced, "table1.csv")
    assert len(rows) == 4
    assert rows["g_max"].tolist() == pytest.approx(rows["paper_g_max"].tolist(), abs=0.05)
    assert rows["g_min"].tolist() == pytest.approx(rows["paper_g_min"].tolist(), abs=0.02)


def test_the_readings_and_the_collapse_under_the_printed_rule(reduced):
    readings = table(reduced, "readings.csv")
    assert readings.groupby("choice").size().to_dict() == dict.fromkeys(reference.RULES, 4)
    assert (
        readings.query("choice == 'solitary'")["g_max"].tolist()
        == table(reduced, "table1.csv")["g_max"].tolist()
    )
    last = table(reduced, "mean_series.parquet").query(
        "experiment == 'choice_rules' and step == 300"
    )
    harems = last.set_index("choice")["harems"]
    assert harems["printed"] < harems["solitary"] / 2


def test_a_reduced_study_says_so_and_withholds_its_verdicts(reduced):
    claims = table(reduced, "claims.csv").set_index("id")
    assert set(claims.query("verdict != 'not assessed'").index) == {
        "bachelors_lower_payoff",
        "eq3_zero_for_worst",
        "no_upper_limit",
        "threshold_formula",
        "threshold_formula_any_c",
        "threshold_shape",
        "threshold_shift",
    }
    report = (reduced.root / "results/ci/replication.md").read_text()
    assert "This is not the paper's study" in report[:200]
    assert re.findall(r"\*\*[\w ]*eproduced\.\*\*", report) == ["**Partly reproduced.**"]  # Fig. 9
    for comment in ("What we found", "weak evidence", "such a peak too"):
        assert comment in TEMPLATE and comment not in report
    assert set(table(reduced, "rivals.csv")["verdict"]) == {"not assessed"}


def test_the_tables_behind_the_papers_figures_agree_with_those_of_the_whole_study(reduced):
    paper = reduced.root / "results/ci/paper"
    names = {path.name for path in paper.iterdir()}
    assert names >= {
        "cells.parquet",
        "riggi.csv",
        "correlations.csv",
        "relations.csv",
        "riggi_all.csv",
    }
    for name in names - {"provenance.json"}:
        part, whole = read_table(paper / name), read_table(paper.with_name("tables") / name)
        if name == "sobol_runs.parquet":  # Only our checks have such runs.
            assert part.empty
            continue
        # The whole study has further scenarios, and for Fig. 7 further bases.
        for key in part.columns.intersection(["scenario", "base"]):
            whole = whole[whole[key].isin(part[key])]
        assert len(part) > 0
        pd.testing.assert_frame_equal(
            part, whole.reset_index(drop=True), check_dtype=False, obj=name
        )


def test_the_supplements_figures_come_in_their_order(reduced):
    numbers = re.findall(r"/supp(\d\d)_", (reduced.root / "results/ci/supplement.md").read_text())
    assert len(numbers) > 15 and numbers == sorted(numbers)


def test_the_reports_show_every_figure_once_and_no_code_name(reduced):
    article, supplement = (
        (reduced.root / f"results/ci/{name}.md").read_text()
        for name in ("replication", "supplement")
    )
    assert re.findall(r"/fig(\d\d)_", article) == [f"{n:02}" for n in range(1, 13)]
    shown = re.findall(r"!\[.*?\]\((.*?)\)", article + supplement)
    assert sorted((reduced.root / "results/ci" / path).resolve() for path in shown) == sorted(
        (reduced.root / "figures/ci").glob("*.[pg][ni][gf]")
    )
    words = re.sub(r"\(\.\./.*?\)|Its config changes .*|eta.?_on", "", article + supplement)
    assert re.findall(r"[a-z]{2}\\?_[a-z]{2}\w*", words) == []


def test_the_theory_is_set_beside_the_same_cells(reduced):
    large = table(reduced, "predictions.csv").query("large and scenario.str.contains('homog')")
    assert len(large) == 2 * 3 * 3
    assert large["predicted_group_gini"].tolist() == pytest.approx(
        large["group_gini"].tolist(), abs=0.02
    )


def test_tables_record_their_format_settings_and_packages(reduced):
    folder = reduced.root / "results/ci/tables"
    record = json.loads((folder / "provenance.json").read_text())
    assert (record["format_version"], record["settings"]["steps"], record["packages"]["numpy"]) == (
        1,
        30,
        np.__version__,
    )
    for path in folder.glob("*.parquet"):
        assert json.loads(pq.read_schema(path).metadata[b"harems"]) == record
    assert table(reduced, "table1.csv")["format_version"].tolist() == [1] * 4


def test_a_table_that_a_study_leaves_empty_has_the_columns_of_a_full_one(reduced, tiny):
    def columns(path):
        return {x.name: str(x.type).removeprefix("large_") for x in pq.read_schema(path)}

    for name in ("series", "ecdfs", "example_states", "sobol_runs"):
        full = reduced.root / f"results/ci/tables/{name}.parquet"
        empty = tiny.root / f"results/tables/{name}.parquet"
        assert read_table(empty).empty and not read_table(full).empty
        assert columns(empty) == columns(full)


def test_a_second_run_does_nothing(reduced):
    assert "Nothing to be done" in reduced.run(*REDUCED)


def test_the_html_report_has_every_figure_and_no_list_of_runs(reduced):
    reduced.run("--report", "report.html", *REDUCED)
    page = (reduced.root / "report.html").read_text()
    names = [path.name for path in (reduced.root / "figures/ci").glob("*.png")]
    for name in [*names, "table1.html", "appendix_a.html", "replication.html", "supplement.html"]:
        assert name in page
    assert "Hatched cells do not differ" in page
    assert "A replication of" in page and "scenarios of its own" not in page
    assert '"rule": "simulate_runs"' not in page
    assert not re.search(r"""<(script|link)[^>]*(src|href)=["']http""", page)


def test_every_page_has_room_to_grow_within_what_chromium_shows(reduced):
    sizes = [path.stat().st_size for path in reduced.root.glob("results/ci/pages/*.html")]
    assert len(sizes) > 30 and max(sizes) < 0.7 * MOST_BYTES_IN_REPORT


def test_the_target_study_is_refused_for_a_study_with_no_page(reduced):
    assert "no scenario of its own" in reduced.refusal("study", "--dry-run", *REDUCED)


def test_the_workflow_passes_snakemakes_lint(reduced):
    assert "in a good condition" in reduced.run("--lint", *REDUCED)


def test_the_docs_show_the_rule_graph_as_snakemake_draws_it(reduced):
    def edges(graph):
        names = dict(re.findall(r"(id\d+)\[(\w+)\]", graph))
        return {(names[a], names[b]) for a, b in re.findall(r"(id\d+) --> (id\d+)", graph)}

    drawn = edges(reduced.run("paper", "--rulegraph", "mermaid-js", *REDUCED))
    assert len(drawn) > 20
    assert edges((PROJECT / "docs/running.md").read_text()) == drawn
