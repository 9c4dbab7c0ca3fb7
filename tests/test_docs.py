import ast
import doctest
import re

import pytest

from harems import declared
from harems.resources import PACKAGE, PROJECT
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
    monkeypatch.setattr(declared, "_FIGURES", dict(declared.all_figures()))
    blocks = re.findall(
        r"```python\n(.*?)```", (PROJECT / "docs/extending.md").read_text(), re.DOTALL
    )
    exec(blocks[-1], {"__name__": "sizes"})
    (added,) = [x for x in design_study(load_settings()).figures if x.name.startswith("supp15")]
    assert added.figure.function(ideal_results().cells).axes[0].has_data()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    # Users may delete the outputs, or replace them with their own.
    links = [link for link in links if not re.match(r"(\.\./)?(results|figures)/", link)]
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    ("layer", "may_not_import"),
    [
        (
            "model",
            r"pandas|pyarrow|snakemake|pathlib|harems\.(?!model|errors|compiled|fingerprint|resources)",
        ),
        ("measures", r"pandas|snakemake|harems\.(?!model|measures|errors|compiled)"),
        ("analysis", r"matplotlib|snakemake|harems\.(figures|pipeline|cli)"),
        ("figures", r"snakemake|harems\.(pipeline|cli)"),
    ],
)
def test_imports_point_the_way_that_the_docs_say(layer, may_not_import):
    nodes = [
        node
        for path in (PACKAGE / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
    ]
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    ]
    assert modules
    assert [module for module in modules if re.match(may_not_import, module)] == []
