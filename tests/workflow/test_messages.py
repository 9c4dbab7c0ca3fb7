"""What a run says at its start and at its end."""

import re

import pytest

from tests.helpers.wording import says


def closing_line(output):
    (line,) = re.findall(r"Done\. .*", output)
    return line


def test_a_run_ends_by_naming_what_to_open_even_with_nothing_to_do(finished, tiny):
    for output in (tiny.output, finished.run()):
        line = closing_line(output)
        assert says(line, "Done. Open results/pages/study.html … to send … results/study.md")
    for targets, opened in [
        (("figures/maps_even.pdf",), "Open figures/maps_even.pdf"),
        (("table1",), "Open results/tables/table1.csv"),
        (("aggregate",), "The results are in results/tables"),
    ]:
        assert closing_line(finished.run(*targets)) == f"Done. {opened}"
    assert "Done." not in finished.run("--dry-run")


def test_her_html_report_has_her_page_and_her_tables_and_none_of_the_papers(finished):
    added = set(re.findall(r"Adding (\w+)\.html", finished.run("--report", "report.html")))
    assert {"study", "appendix_a", "correlations"} <= added
    left_out = {"replication", "supplement", "claims", "mean_field", "riggi", "effects"}
    assert not added & left_out
    assert left_out <= {path.stem for path in finished.root.glob("results/pages/*.html")}
    report = (finished.root / "report.html").read_text()
    assert "tables/cells.csv" in report and "A replication of" not in report
    assert "data:image/png" in (finished.root / "results/pages/study.html").read_text()
    assert "(study.md)" in (finished.root / "results/replication.md").read_text()


def test_a_figure_that_the_config_leaves_out_is_refused_with_the_remedy(fresh):
    fresh.configure(scenarios={"poor_homogeneous": {}, "rich_homogeneous": {}})
    refusal = fresh.refusal("fig05_group_gini", "--dry-run")
    (remedy,) = re.findall(r"--config '(.*)'", refusal)
    assert "rule fig05_group_gini" in fresh.run("fig05_group_gini", "--dry-run", "--config", remedy)


@pytest.mark.parametrize(("typed", "folder"), [("2026_12_25", "20261225"), ("1.10", "1.1")])
def test_a_folder_that_arrives_as_a_number_gets_a_warning_whose_remedy_works(fresh, typed, folder):
    output = fresh.configure().run("appendix_a", "--dry-run", "--config", f"results_dir={typed}")
    assert f"so the folder is {folder}," in output and "start it with ./" in output
    output = fresh.run("appendix_a", "--dry-run", "--config", f"results_dir=./{typed}")
    assert f"output: {typed}/tables/appendix_a.csv" in output and "Warning" not in output


def test_her_page_is_named_as_left_behind_when_the_papers_study_takes_its_folder(finished):
    (finished.root / "config/config.yaml").write_text("batch: scenario")
    assert "results/study.md stays, but" in finished.run("appendix_a", "--dry-run")
