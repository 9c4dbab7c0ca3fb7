import doctest
import re

import pytest

from harems.resources import PROJECT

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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    # Users may delete the outputs, or replace them with their own.
    links = [link for link in links if not re.match(r"(\.\./)?(results|figures)/", link)]
    assert [link for link in links if not (page.parent / link).exists()] == []
