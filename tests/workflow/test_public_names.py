"""tests/data/public_names.yaml lists what users may rely on. Add to it, and never take from it."""

import dataclasses
import inspect
import json
import re
from pathlib import Path
from pkgutil import resolve_name

import pandas as pd
import pytest
import yaml

import harems
from harems.study.schema import Config
from tests.workflow.project import REDUCED

pytestmark = pytest.mark.xdist_group("reduced")
PUBLIC = yaml.safe_load((Path(__file__).parents[1] / "data/public_names.yaml").read_text())


def listed(section):
    return {key: text.split() for key, text in PUBLIC[section].items()}


def arguments_of(name):
    """In order, with their defaults, and with * before those that must be named."""
    signature = inspect.signature(resolve_name(name))
    return [
        "*" * (x.kind is x.KEYWORD_ONLY)
        + "**" * (x.kind is x.VAR_KEYWORD)
        + x.name
        + f"={x.default!r}".replace(" ", "") * (x.default is not x.empty)
        for x in signature.parameters.values()
    ]


def attributes_of(name):
    kind = resolve_name(name)
    fields = [x.name for x in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return sorted({*fields, *(x for x in dir(kind) if x[0] != "_")} - set(dir(tuple)))


def flags_of(command, name):
    return sorted(set(re.findall(r"^  (--[\w-]+)", command(name, "--help")[1], re.MULTILINE)))


def json_keys_of(command, words):
    Path("c.csv").write_text("n\n4\n2\n")
    answer = json.loads(command(*words.split(), "--json")[1])
    return sorted(answer[0] if isinstance(answer, list) else answer)


def config_keys():
    schema = Config.model_json_schema()
    sections = {"Config": schema} | schema["$defs"]
    return {name: sorted(x["properties"]) for name, x in sections.items() if "properties" in x}


def columns_in(tables):
    read = {".csv": pd.read_csv, ".parquet": pd.read_parquet}
    return {x.name: list(read[x.suffix](x)) for x in sorted(tables.iterdir()) if x.suffix in read}


def test_functions_keep_their_arguments_and_classes_their_attributes():
    assert {name: arguments_of(name) for name in PUBLIC["functions"]} == listed("functions")
    assert {name: attributes_of(name) for name in PUBLIC["classes"]} == listed("classes")
    assert None not in map(resolve_name, PUBLIC["others"].split())
    named = {*PUBLIC["functions"], *PUBLIC["others"].split()}
    assert {f"harems.{name}" for name in harems.__all__} <= named


def test_commands_keep_their_flags_and_json_keys(command):
    assert re.findall(r"^    (\w+) ", command("--help")[1], re.MULTILINE) == [
        *("init", "run", "schema", "simulate", "gini", "compare", "seeds")
    ]
    assert {name: flags_of(command, name) for name in PUBLIC["flags"]} == listed("flags")
    assert {words: json_keys_of(command, words) for words in PUBLIC["json"]} == listed("json")


def test_the_config_keeps_its_keys():
    assert config_keys() == listed("config")


def test_the_workflow_keeps_its_rules(reduced):
    rules = re.findall(r"^(\w+)(?: \(.*)?$", reduced.run("--list-rules", *REDUCED), re.MULTILINE)
    assert rules == PUBLIC["rules"].split()


def test_the_study_keeps_its_files_and_columns(reduced):
    columns = columns_in(reduced.root / "results/ci/tables")
    assert columns == listed("columns")
    others = reduced.contents("results/ci", "results/ci/tables", "figures/ci").keys() - columns
    assert sorted(others) == PUBLIC["files"].split()
