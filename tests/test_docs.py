import doctest
import re

import pytest

from harems import declared, figures
from harems.resources import PROJECT
from harems.study.design import design_study
from harems.study.settings import load_settings
from tests.ideal_world import ideal_results

PAGES = [
    PROJECT / "README.md",
    PROJECT / "config/README.md",
    *sorted((PROJECT / "docs").glob("*.md")),
]


def test_the_python_example_gives_what_it_shows(monkeypatch):
    monkeypatch.chdir(PROJECT)
    code = "\n".join(
        re.findall(r"```pycon\n(.*?)```", (PROJECT / "docs/python.md").read_text(), re.DOTALL)
    )
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(code, {}, "python.md", None, 0)
    )
    assert outcome.attempted > 5
    assert outcome.failed == 0


def test_the_figure_of_extending_md_is_declared_and_drawn(monkeypatch):
    declared.import_all(figures)
    monkeypatch.setattr(declared, "FIGURES", {})
    blocks = re.findall(
        r"```python\n(.*?)```", (PROJECT / "docs/extending.md").read_text(), re.DOTALL
    )
    exec(blocks[-1], {"__name__": "sizes"})
    (added,) = declared.drawings(design_study(load_settings()))
    assert declared.tables_of(added.function) == ["cells"]
    assert added.function(ideal_results().cells).axes[0].has_data()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    # Users may delete the outputs, or replace them with their own.
    links = [link for link in links if not re.match(r"(\.\./)?(results|figures)/", link)]
    assert [link for link in links if not (page.parent / link).exists()] == []
