"""Read config files, and layer them over the paper's settings."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from harems.errors import InputError, warn
from harems.study.extensions import load_extensions
from harems.study.misread_yaml import refuse_repeated_keys, warn_of_misread_values
from harems.study.schema import Settings as Settings
from harems.study.schema import validated

OWN_CONFIG = Path("config", "config.yaml")
# These say how and where a study is run, and leave no trace in its tables.
EXECUTION_KEYS = ("batch", "results_dir", "figures_dir")


def paper_settings() -> Settings:
    """The paper's study, which no user's config can change."""
    return validated({})


def read_config(path: Path) -> Settings:
    """One YAML or JSON config file, as a layer for `load_settings`.

    Warns:
        InputWarning: Where YAML changes what was typed, as it reads 010 as 8.
    """
    try:
        text = path.read_text(encoding="utf-8-sig")
        if path.suffix == ".json":
            text = text.replace("\t", " ")  # JSON is YAML, except that it allows tabs.
        as_typed = yaml.compose(text, yaml.SafeLoader)
        refuse_repeated_keys(as_typed)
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
    warn_of_misread_values(path, as_typed)
    return layer or {}


def own_config() -> Settings:
    """The config of the study in the working directory, if there is one."""
    return read_config(OWN_CONFIG) if OWN_CONFIG.exists() else {}


def extensions_in(config: Mapping[str, Any]) -> list[str]:
    return list(validated({"extensions": config.get("extensions", [])})["extensions"])


def load_settings(*layers: Mapping[str, Any]) -> Settings:
    """The paper's settings with each layer put over them in turn, checked. Loads `extensions`.

    Raises:
        InputError: Naming the first key that is wrong, and why.
    """
    settings = paper_settings()
    for layer in layers:
        for key, value in layer.items():
            settings[key] = _overlay(key, settings.get(key), value)
    for key in ("results_dir", "figures_dir"):
        if isinstance(settings[key], int | float):
            warn(
                f"{key} was read as a number, so the folder is {settings[key]}, which may not be "
                f"how you spelt it. To keep a name as it is, start it with ./ as in {key}=./1.10"
            )
    # The extensions are loaded before the check, since their parameters are keys too.
    load_extensions(extensions_in(settings))
    return validated(settings)


def scientific(settings: Settings) -> Settings:
    """The settings that can change a result."""

    def without_execution(section: Settings) -> Settings:
        return {key: value for key, value in section.items() if key not in EXECUTION_KEYS}

    scenarios = {name: without_execution(keys) for name, keys in settings["scenarios"].items()}
    return without_execution(settings) | {"scenarios": scenarios}


def _overlay(key: str, old: Any, new: Any) -> Any:
    """The value of a top-level key once a layer's value is put over the old one."""
    if key in ("males", "females"):  # A range is one value, and is replaced whole.
        return new
    if key == "scenarios" and isinstance(old, dict) and isinstance(new, Mapping):
        return _overlay_scenarios(old, new)
    return _merge(old, new)


def _overlay_scenarios(old: Settings, new: Mapping[Any, Any]) -> Settings:
    """Only the scenarios in `new` run, but a known name keeps the settings not given again."""
    known = paper_settings()["scenarios"] | old
    scenarios = {}
    for name, entry in new.items():
        if entry in (None, "", "null"):  # From --config, an empty entry arrives as text.
            entry = {}
        scenarios[str(name)] = _merge(known.get(str(name)), entry)
    return scenarios


def _merge(old: Any, new: Any) -> Any:
    """Two mappings are merged key by key. Any other value replaces the old one."""
    if isinstance(old, dict) and isinstance(new, Mapping):
        return {**old, **new}
    return new
