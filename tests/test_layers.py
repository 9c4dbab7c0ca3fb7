"""Imports point one way, and a stage's version holds all the code that the stage can reach."""

import ast
import graphlib
import sys
from importlib.metadata import packages_distributions

import pytest

from harems.fingerprint import STAGE_LIBRARIES, code_of
from harems.resources import PACKAGE, source_files

LAYERS = [
    *("errors", "systems", "resources", "syntax", "compiled", "user_code"),
    *("model", "measures", "storage"),
    *(
        "fingerprint",
        "study",
        "declared",
        "field",
        "analysis",
        "figures",
        "checks",
        "report",
        "pipeline",
    ),
    "cli",
]
# These check, carry or print values, or start jobs. No release of theirs changes a number.
INERT = {"pyarrow", "pydantic", "pydantic_core", "tqdm", "yaml"}
INERT |= {"snakemake", "snakemake_executor_plugin_slurm"}


def file_of(module):
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return next((x for x in (path / "__init__.py", path.with_suffix(".py")) if x.is_file()), None)


def imports_of(path):
    """The package's files and the libraries that a file imports, anywhere in it."""
    found = set()
    for node in ast.walk(ast.parse(path.read_text())):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            module = getattr(node, "module", alias.name)
            if module.partition(".")[0] == "harems":
                found.add(file_of(f"{module}.{alias.name}") or file_of(module))
            else:
                found.add(module.partition(".")[0])
    return found - sys.stdlib_module_names


IMPORTS = {path: imports_of(path) for path in source_files(PACKAGE) if path.suffix == ".py"}


def test_no_imports_go_round_in_a_circle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) >= IMPORTS.keys()


def test_each_layer_imports_only_those_below_it():
    def layer(path):
        name = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        return LAYERS.index("cli" if name in ("__init__", "__main__") else name)

    upward = [
        (path, other)
        for path, imported in IMPORTS.items()
        for other in imported & IMPORTS.keys()
        if layer(other) > layer(path)
    ]
    assert upward == []


@pytest.mark.parametrize(
    ("folder", "unknown"),
    [
        ("model", {"pandas", "pyarrow", "snakemake"}),
        ("measures", {"pandas", "snakemake"}),
        ("analysis", {"matplotlib", "snakemake"}),
        ("figures", {"snakemake"}),
    ],
)
def test_a_layer_knows_no_library_of_a_later_one(folder, unknown):
    assert not unknown & set().union(*map(IMPORTS.get, source_files(PACKAGE / folder)))


def test_a_stage_imports_nothing_that_its_version_lacks():
    distributions, libraries = packages_distributions(), set()
    for stage, added in STAGE_LIBRARIES.items():
        libraries |= set(added)
        files = code_of(stage).files.keys()
        others = set().union(*(IMPORTS[path] for path in files & IMPORTS.keys())) - files - INERT
        others.discard(PACKAGE / "resources.py")  # The next test covers it.
        named = {
            x.lower().replace("_", "-") for n in others for x in distributions.get(n, [str(n)])
        }
        assert named <= libraries, stage


def test_runs_and_measures_take_nothing_from_resources_that_could_change_a_number():
    """That file is in neither's version. These names only find files, or name and label them."""
    taken = {
        alias.name
        for path in code_of("aggregate").files.keys() & IMPORTS.keys()
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module == "harems.resources"
        for alias in node.names
    }
    assert taken == {
        *("CHECKS_FOLDER", "PACKAGE", "PUBLISHED", "RULES", "VERSION", "digest"),
        *("import_folder", "is_check_module", "is_users", "source_files"),
    }
