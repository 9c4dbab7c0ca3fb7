"""Load a user's own rules, payoffs and measures. An extension is code, and is run as such."""

import sys
import traceback
from collections.abc import Sequence
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import FunctionType

import numpy as np

from harems import fingerprint
from harems.compiled import jitable
from harems.errors import InputError
from harems.model import registry
from harems.model.parameters import DECLARED, Parameters
from harems.model.registry import Part

PREFIX = "harems_extension_"
_loaded: dict[Path, bytes] = {}


def _parts() -> list[Part]:
    return [part for known in registry.REGISTRIES for part in known.values()]


def own_measures(files: Sequence[str]) -> list[Part]:
    """The measures of the loaded extensions, for a study that lists any."""
    return list(registry.measure.values()) if files else []


def _taken_names() -> set[str]:
    """The columns of the tables and the keys of a scenario."""
    from harems.measures.summary import summarize
    from harems.study.schema import Scenario

    measures = summarize(np.ones((1, 1), np.int32), np.ones(1), Parameters())
    others = ("scenario", "base", "experiment", "seed", "changing_male")
    return {*measures, *others, *Scenario.model_fields, *(field.name for field in DECLARED)}


def _run(index: int, path: Path, source: bytes) -> None:
    spec = spec_from_file_location(f"{PREFIX}{index}", path)
    if spec is None:
        raise InputError("it must be a Python file, ending in .py")
    module = sys.modules[spec.name] = module_from_spec(spec)
    before = _parts()
    # From the source, since a .pyc can miss an edit made within a second.
    exec(compile(source, str(path), "exec"), vars(module))
    added = [part for part in _parts() if part not in before]
    if not added:
        raise InputError("it has no function under @harems.rule, @harems.payoff or @harems.measure")
    for helper in list(vars(module).values()):
        is_own = isinstance(helper, FunctionType) and helper.__module__ == spec.name
        if is_own and all(helper is not part.function for part in added):
            jitable(helper, boundscheck=True)
    columns = [*registry.own_defaults(), *registry.measure]
    taken = _taken_names() if columns else set()
    for name in columns:
        stem = name.removesuffix("_sd").removesuffix("_n")
        if {name, stem} & taken or columns.count(name) > 1 or (stem != name and stem in columns):
            raise InputError(f"the name {name!r} is already taken by a column or a config key")


def load_extensions(files: Sequence[str]) -> None:
    """Run these files, in place of any loaded before, unless they are those already.

    Raises:
        InputError: Naming the file, and the line if there is one.
    """
    sources = {}
    for path in (Path(file).expanduser().resolve() for file in files):
        try:
            fingerprint.note_loading(path)
            sources[path] = path.read_bytes()
        except OSError as error:
            raise InputError(f"extensions: cannot read {path}: {error.strerror}") from None
    if not sources or sources == _loaded:
        return
    _loaded.clear()
    for known in registry.REGISTRIES:
        for name, part in list(known.items()):
            is_listed = Path(part.function.__code__.co_filename).resolve() in sources
            if is_listed or part.function.__module__.startswith(PREFIX):
                del known[name]
    for index, (path, source) in enumerate(sources.items()):
        try:
            _run(index, path, source)
        except SyntaxError as error:
            raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
            cause = error if isinstance(error, InputError) else f"{error!r:.300}"
            raise InputError(f"{path}{''.join(lines[-1:])}: {cause}") from None
    _loaded.update(sources)
