import doctest
import re

import pytest

from harems.resources import PROJECT

PAGES = [
    PROJECT / "README.md",
    PROJECT / "config/README.md",
    *sorted((PROJECT / "docs").glob("*.md")),
]


@pytest.mark.parametrize(("name", "fewest"), [("python.md", 6), ("replication.md", 3)])
def test_the_python_examples_give_what_they_show(monkeypatch, name, fewest):
    monkeypatch.chdir(PROJECT)
    page = (PROJECT / "docs" / name).read_text()
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(code, {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted >= fewest
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    # Users may delete the outputs, or replace them with their own.
    links = [link for link in links if not re.match(r"(\.\./)?(results|figures)/", link)]
    assert [link for link in links if not (page.parent / link).exists()] == []


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_to_a_heading_find_it(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text())
    targets = [(page.parent / file if file else page, anchor) for file, anchor in links]
    in_docs = [(target, anchor) for target, anchor in targets if target.resolve() in PAGES]
    assert [anchor for target, anchor in in_docs if anchor not in anchors_of(target)] == []


def test_the_architecture_page_names_only_files_that_exist():
    names = re.findall(r"\b\w+/[\w/]+\.(?:py|yaml)", (PROJECT / "docs/architecture.md").read_text())
    homes = (PROJECT, PROJECT / "workflow/harems")
    assert len(names) > 20
    assert [name for name in names if not any((home / name).exists() for home in homes)] == []
