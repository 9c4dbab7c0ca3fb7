"""Layer configs over the paper's settings, and check the result against the schema."""

import math
import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from harems.errors import InputError, suggest
from harems.resources import project_yaml

Settings = dict[str, Any]
# These say how and where a study is run, and leave no trace in its tables.
EXECUTION_KEYS = ("batch", "results_dir", "figures_dir")
TYPE_WORDS = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text",
    "array": "a list",
    "object": "a mapping",
    "boolean": "true or false",
}


def _schema() -> dict[str, Any]:
    return project_yaml("workflow/schemas/config.schema.yaml")


def paper_settings() -> Settings:
    """The paper's study, which no user's config can change."""
    return {key: deepcopy(rule["default"]) for key, rule in _schema()["properties"].items()}


def _refuse_repeated_keys(node: yaml.Node | None, visited: set[int]) -> None:
    """YAML readers keep the last of two equal keys, and drop the first in silence."""
    if id(node) in visited or not isinstance(node, yaml.CollectionNode):
        return
    visited.add(id(node))
    children, keys = node.value, set()
    if isinstance(node, yaml.MappingNode):
        children = [value for _, value in node.value]
        for key, _ in node.value:
            if str(key.value) in keys:
                raise InputError(f"line {key.start_mark.line + 1} repeats the key {key.value!r}")
            keys.add(str(key.value))
    for child in children:
        _refuse_repeated_keys(child, visited)


def read_config(path: Path) -> Settings:
    """One YAML or JSON config file, as a layer for `load_settings`."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        if path.suffix == ".json":
            text = text.replace("\t", " ")  # All that keeps JSON from being YAML.
        _refuse_repeated_keys(yaml.compose(text, yaml.SafeLoader), set())
        layer = yaml.safe_load(text)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text; save it as UTF-8") from None
    except (yaml.YAMLError, ValueError) as error:
        cause = " ".join(str(error).replace('in "<unicode string>", ', "at ").split())
        raise InputError(f"{path} is not valid YAML: {cause}") from None
    if not isinstance(layer, dict | None):
        raise InputError(f"{path} must hold keys and values, such as 'steps: 100'")
    return layer or {}


def own_config() -> Settings:
    """The config of the study in the working directory, if there is one."""
    path = Path("config/config.yaml")
    return read_config(path) if path.exists() else {}


def load_settings(*layers: Mapping[str, Any]) -> Settings:
    """The paper's settings with each layer put over them in turn, checked.

    Raises:
        InputError: Naming the first key that is wrong, and why.
    """
    settings = paper_settings()
    for layer in layers:
        for key, value in _typed(layer, _schema()).items():
            settings[key] = _layered(key, settings.get(key), value)
    for scenario in _mapping(settings["scenarios"]).values():
        swept = _mapping(_mapping(scenario).get("sweep")).get("R")
        if swept and isinstance(swept, list):
            scenario.setdefault("R", swept[0])
    _refuse_non_finite(settings, ())
    errors = jsonschema.Draft202012Validator(_schema()).iter_errors(settings)
    # A mistyped key also makes the right one missing, and the first says more.
    error = min(errors, key=lambda e: e.validator != "additionalProperties", default=None)
    if error is not None:
        raise InputError(_explain(error))
    return settings


def scientific(settings: Settings) -> Settings:
    """The settings that can change a result."""
    return {key: value for key, value in settings.items() if key not in EXECUTION_KEYS}


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _layered(key: str, old: Any, new: Any) -> Any:
    if key in ("males", "females") or not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    if key != "scenarios":
        return old | new
    # Only the scenarios named run, but a known name keeps the settings not given again.
    known = paper_settings()["scenarios"] | old
    return {
        name: _mapping(known.get(name)) | (given or {}) if isinstance(given, dict | None) else given
        for name, given in new.items()
    }


def _typed(value: Any, rule: Any) -> Any:
    """Give values the types that the schema asks for.

    Values nested in --config arrive as text, as does 1e3 in YAML; labels may arrive as numbers.
    """
    rule = _mapping(rule)
    if "$ref" in rule:
        rule = _schema()["$defs"][rule["$ref"].rpartition("/")[2]] | rule
    if isinstance(value, Mapping):
        known, other = rule.get("properties", {}), rule.get("additionalProperties")
        return {str(key): _typed(item, known.get(key, other)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_typed(item, rule.get("items")) for item in value]
    kinds = rule.get("type", "number")
    if "string" in kinds or "enum" in rule:
        return value if isinstance(value, bool | None) else str(value)
    if isinstance(value, str):
        if kinds == "boolean":
            return {"true": True, "false": False}.get(value.lower(), value)
        if kinds == "object" and value in ("", "null"):
            return None
        try:
            value = int(value) if re.fullmatch(r"[+-]?\d+", value) else float(value)
        except ValueError:
            return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value


def _key_name(path: Sequence[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(
        "."
    )


def _refuse_non_finite(value: object, path: tuple[str | int, ...]) -> None:
    """NaN passes every bound of a JSON schema."""
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{_key_name(path)}: must be a finite number, not {value}")
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            _refuse_non_finite(item, (*path, key))


def _explain(error: Any) -> str:
    path, value, limit = list(error.absolute_path), error.instance, error.validator_value
    shown = "an empty value" if value is None else f"{value!r:.60}"
    match error.validator:
        case "additionalProperties":
            known = error.schema["properties"]
            unknown = next(key for key in value if key not in known)
            if not path and unknown in _schema()["properties"]["parameters"]["properties"]:
                return f"{unknown}: unknown key; it belongs under 'parameters' or in a scenario"
            return f"{_key_name([*path, unknown])}: unknown key; {suggest(unknown, known)}"
        case "required":
            path.append(next(key for key in limit if key not in value))
            cause = "is missing"
        case "type":
            kinds = [limit] if isinstance(limit, str) else limit
            cause = f"must be {' or '.join(TYPE_WORDS[kind] for kind in kinds)}, not {shown}"
        case "enum":
            cause = f"must be one of {', '.join(limit)}, not {shown}"
        case "minimum":
            cause = f"must {f'be at least {limit}' if limit else 'not be negative'}, but is {shown}"
        case "exclusiveMinimum":
            cause = f"must be above {limit}, not {shown}"
        case "maximum":
            cause = f"{shown} is past the limit of {limit:,.0f}; use a smaller value"
        case "minItems" | "minProperties" | "minLength":
            cause = "must not be empty" if limit == 1 else f"needs {limit} values, not {shown}"
        case "maxItems":
            cause = f"takes at most {limit} values, not {shown}"
        case "uniqueItems":
            cause = f"lists a value twice: {shown}"
        case _:
            cause = error.message
    return f"{_key_name(path)}: {cause}"
