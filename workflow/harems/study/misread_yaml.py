"""Warn where YAML changes what was typed: 2:6 becomes 126, 010 becomes 8, and off becomes False."""

import re
from collections.abc import Iterator
from pathlib import Path

import yaml
from yaml.constructor import SafeConstructor

from harems.errors import warn
from harems.study.schema import FieldRecord

Keys = tuple[str, ...]  # The keys that lead to a value, from the top of the config.

CONVERTED = {f"tag:yaml.org,2002:{kind}" for kind in ("int", "float", "bool", "null")}
# Only under these keys does a yes or a no mean true or false.
FLAGS = {name for name, field in FieldRecord.model_fields.items() if field.annotation is bool}


def _scalars(
    node: yaml.Node | None, keys: Keys, visited: set[int]
) -> Iterator[tuple[yaml.ScalarNode, Keys | None]]:
    """Each single value with the keys that lead to it, and each key with None."""
    if id(node) in visited:
        return
    visited.add(id(node))
    if isinstance(node, yaml.ScalarNode):
        yield node, keys
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _scalars(item, keys, visited)
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            yield key, None
            yield from _scalars(value, (*keys, key.value), visited)


def _instead_of_colons(typed: str, keys: Keys) -> str:
    key, (low, high, *more) = keys[-1], typed.split(":")
    if not more and not {"sweep", "mean_field"} & set(keys):
        if key in ("males", "females"):
            return f"for a range, write {key}: {{from: {low}, to: {high}}}"
        if key in ("R", "sigma"):
            return f"for males who differ in it, write {key}: {{uniform: [{low}, {high}]}}"
    return (
        "write a single number or, where a list is allowed (as in a sweep), every value with "
        "commas between them"
    )


def _remedy(typed: str, value: object, keys: Keys | None) -> str | None:
    """How to write it, or None if it was read as it is meant."""
    in_quotes = f'to keep it as it is, put it in quotes: "{typed}"'
    if keys is None:
        return in_quotes if str(value) != typed else None
    if value is None or keys[-1] in FLAGS:
        return None
    is_label = keys[0] == "field_data" and keys[-1] not in ("mean", "sd")
    if is_label or isinstance(value, bool):
        return in_quotes if str(value).casefold() != typed.casefold() else None
    if ":" in typed:
        return _instead_of_colons(typed, keys)
    if re.fullmatch(r"[+-]?0\d+", typed) and int(typed) != value:
        return f"leave out the leading zero, and write {int(typed)}"
    return None


def warn_of_misread_values(path: Path, config: yaml.Node | None) -> None:
    for node, keys in _scalars(config, (), set()):
        if node.tag in CONVERTED:
            value = SafeConstructor().construct_object(node)
            if remedy := _remedy(node.value, value, keys):
                place = f"{path}, line {node.start_mark.line + 1}"
                warn(f"{place}: you wrote {node.value}, which YAML reads as {value}; {remedy}")
