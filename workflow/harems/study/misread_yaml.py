"""Notice where YAML reads a config otherwise than it was typed.

It drops the first of two equal keys. It also turns 2:6 into 126, 010 into 8, and off into False.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import yaml
from yaml.constructor import SafeConstructor

from harems.errors import InputError, warn
from harems.study.schema import FieldRecord

Keys = tuple[str, ...]  # The keys that lead to a value, from the top of the config.

CONVERTED = {f"tag:yaml.org,2002:{kind}" for kind in ("int", "float", "bool", "null")}
# Only under these keys does a yes or a no mean true or false.
FLAGS = {name for name, field in FieldRecord.model_fields.items() if field.annotation is bool}


def _nodes(
    node: yaml.Node | None, keys: Keys, visited: set[int]
) -> Iterator[tuple[yaml.Node, Keys | None]]:
    """Each value with the keys that lead to it, and each key with None."""
    if node is None or id(node) in visited:
        return
    visited.add(id(node))
    yield node, keys
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _nodes(item, keys, visited)
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            yield key, None
            yield from _nodes(value, (*keys, key.value), visited)


def refuse_repeated_keys(config: yaml.Node | None) -> None:
    mappings = (node for node, _ in _nodes(config, (), set()) if isinstance(node, yaml.MappingNode))
    for mapping in mappings:
        seen = set()
        for key, _ in mapping.value:
            if str(key.value) in seen:
                raise InputError(f"line {key.start_mark.line + 1} repeats the key {key.value!r}")
            seen.add(str(key.value))


def _instead_of_colons(typed: str, keys: Keys) -> str:
    key, (low, high, *more) = keys[-1], typed.split(":")
    if not more and not {"sweep", "mean_field"} & set(keys):
        if key in ("males", "females"):
            return f"for a range, write {key}: {{from: {low}, to: {high}}}"
        if key in ("R", "sigma"):
            return (
                "to try several values in turn, list them in a sweep; or to give each male his own "
                f"random value from that range, write {key}: {{uniform: [{low}, {high}]}}"
            )
    return (
        "write a single number or, where a list is allowed (as in a sweep), every value in "
        "square brackets, with commas between them"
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
    for node, keys in _nodes(config, (), set()):
        if node.tag in CONVERTED:
            value = SafeConstructor().construct_object(node)
            if remedy := _remedy(node.value, value, keys):
                place = f"{path}, line {node.start_mark.line + 1}"
                warn(f"{place}: you wrote {node.value}, which YAML reads as {value}; {remedy}")
