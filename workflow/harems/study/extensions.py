"""Load a user's own rules, payoffs and measures. An extension is code, and is run as such."""

import inspect
import os
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import NamedTuple

import numpy as np

from harems.errors import InputError, warn
from harems.fingerprint import Code, Stamp, libraries_named_in, stamp
from harems.measures.columns import MEASURES, PAPERS_MEASURES
from harems.model import registry
from harems.model.parameters import Parameters
from harems.model.registry import Part
from harems.model.with_parts import UNSEEDED
from harems.resources import digest
from harems.storage.provenance import LIBRARIES
from harems.study.fresh_imports import importing_from_source
from harems.study.schema import ScenarioKeys
from harems.study.watching import files_read
from harems.user_code import values_read


@dataclass(frozen=True)
class Extension:
    """One loaded file of the user's.

    `files` are all the files that loading it read. `values` has a digest for each of its `parts`,
    of the defaults that it declares and the globals that it reads. `recorded_values` is a coarser
    form of those, which must stay as it is so that stored records can be compared with new ones.
    """

    parts: list[Part]
    files: dict[Path, Stamp]
    values: list[str]
    recorded_values: list[str]

    @cached_property
    def code(self) -> Code:
        return Code(self.files, libraries_named_in(self.files))

    @property
    def fingerprint(self) -> str:
        return digest(self.code.digest, self.values)

    @cached_property
    def recorded_hash(self) -> str:
        """Without the libraries that a record lists, whose upgrade is no edit to the model."""
        unlisted = self.code.libraries.difference(LIBRARIES)
        return digest(Code(self.files, unlisted).digest, self.recorded_values)


_loaded: dict[Path, Extension] = {}


def loaded(files: Sequence[str]) -> list[Extension]:
    """The extensions of a study that lists these files."""
    return list(_loaded.values()) if files else []


def added_measures(files: Sequence[str]) -> list[Part]:
    return [part for each in loaded(files) for part in each.parts if part.kind == "measure"]


def _path_of(file: str) -> Path:
    return Path(file).expanduser().resolve()


def fingerprints(files: Sequence[str]) -> dict[str, str]:
    """Of each of a study's extensions and all that it loads, by the name that the config gives."""
    return {file: _loaded[_path_of(file)].recorded_hash for file in files}


class DescribedPart(NamedTuple):
    """What a reader is told of a user's rule, payoff or measure."""

    kind: str
    name: str
    file: str
    docstring: str
    defaults: dict[str, float]


def described_parts(files: Sequence[str]) -> list[DescribedPart]:
    """A part may lie in a file that the extension imports, which is then named from there."""
    described = []
    for path, file in {_path_of(file): file for file in files}.items():
        for part in _loaded[path].parts:
            function = part.function
            way_there = os.path.relpath(function.__code__.co_filename, path.parent)
            place, docstring = str(Path(file).parent / way_there), inspect.getdoc(function) or ""
            described.append(
                DescribedPart(part.kind, function.__name__, place, docstring, part.defaults)
            )
    return described


def _registered_parts() -> list[Part]:
    return [part for known in registry.REGISTRIES for part in known.values()]


def _parts_added_since(before: list[Part]) -> list[Part]:
    return [part for part in _registered_parts() if part not in before]


def refuse_taken_names() -> None:
    """Each added parameter and measure becomes a column, so it needs a name of its own.

    Our further measures give way to a user's, so that a later release cannot take her name.
    """
    columns = [*registry.added_defaults(), *registry.measure]
    taken = {"scenario", "base", "experiment", "seed", "changing_male", *ScenarioKeys.model_fields}
    taken.update(PAPERS_MEASURES, MEASURES.keys() - registry.measure)
    for name in columns:
        # A measure's column may have others beside it, with these endings.
        stem = name.removesuffix("_sd").removesuffix("_n")
        clashes_with_added = columns.count(name) > 1 or (stem != name and stem in columns)
        if name in taken or stem in taken or clashes_with_added:
            raise InputError(f"the name {name!r} is already taken by a column or a config key")


def _try_measure(measure: Part) -> None:
    """Call it once, since it may import or open more files then. A failure is reported later."""
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        measure.function(np.array([[2, 1, 0], [1, 1, 1]]), np.ones(3), Parameters())


def _run_extension(module_name: str, path: Path) -> Extension:
    spec = spec_from_file_location(module_name, path)
    if spec is None:
        raise InputError("it must be a Python file, ending in .py")
    parts_before = _registered_parts()
    stamp_before = stamp(path)
    with importing_from_source(path.parent), files_read() as files:
        module = sys.modules[module_name] = module_from_spec(spec)
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
        added = _parts_added_since(parts_before)
        for part in added:
            if part.kind == "measure":
                _try_measure(part)
    if not added:
        raise InputError("it has no function under @harems.rule, @harems.payoff or @harems.measure")
    refuse_taken_names()
    for part in added:
        if part.kind == "measure" and part.function.__name__ in MEASURES:
            warn(
                f"{part} replaces ours of that name, so no claim gets a verdict; rename it for both"
            )
    values = [digest(values_read(x.function, names_others=True), x.defaults) for x in added]
    recorded_values = [digest(values_read(x.function), x.defaults) for x in added]
    return Extension(added, files | {path: stamp_before}, values, recorded_values)


def _describe_failure(path: Path, error: BaseException) -> str:
    """One line that names the file, the line if there is one, and the cause."""
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.msg}"
    cause = error if isinstance(error, InputError) else f"{error!r:.300}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    if lines:
        return f"{path}, line {lines[-1]}: {cause}"
    return f"{path}: {cause}"


def _unregister(parts: list[Part]) -> None:
    for known in registry.REGISTRIES:
        for name in [name for name, part in known.items() if part in parts]:
            del known[name]


def _forget() -> None:
    """Unload every extension."""
    for extension in _loaded.values():
        _unregister(extension.parts)
    _loaded.clear()


def _are_loaded_and_unedited(paths: list[Path]) -> bool:
    return paths == list(_loaded) and all(
        stamp(file) == stamp_at_loading
        for extension in _loaded.values()
        for file, stamp_at_loading in extension.files.items()
    )


def load_extensions(files: Sequence[str]) -> None:
    """Run these files, in place of any loaded before. Loading the same ones again does nothing.

    Raises:
        InputError: Naming the file, and the line if there is one.
    """
    paths = list(dict.fromkeys(map(_path_of, files)))
    if not paths or _are_loaded_and_unedited(paths):
        return
    _forget()
    for index, path in enumerate(paths):
        try:
            path.read_bytes()
        except OSError as error:
            raise InputError(f"extensions: cannot read {path}: {error.strerror}") from None
        parts_before = _registered_parts()
        try:
            _loaded[path] = _run_extension(f"harems_extension_{index}", path)
        except (Exception, SystemExit) as error:
            _unregister(_parts_added_since(parts_before))
            _forget()
            raise InputError(_describe_failure(path, error)) from None


def refuse_unrepeatable(files: Sequence[str]) -> None:
    """Load them again, as each worker will, and see that rules and payoffs find the same values."""
    first_values = [value for extension in loaded(files) for value in extension.values]
    _forget()
    load_extensions(files)
    parts = [part for extension in loaded(files) for part in extension.parts]
    second_values = [value for extension in loaded(files) for value in extension.values]
    for part, first, second in zip(parts, first_values, second_values, strict=False):
        if first != second and part.kind != "measure":
            raise InputError(f"{part} reads a value that changes each time it loads: it {UNSEEDED}")


@contextmanager
def reading_nothing_new(files: Sequence[str]) -> Iterator[None]:
    """Refuse a result that rests on a file which no extension's fingerprint holds."""
    if not files:
        yield
        return
    with files_read() as read:
        yield
    fingerprinted = {path for extension in loaded(files) for path in extension.files}
    unseen = sorted(read.keys() - fingerprinted)
    if unseen:
        raise InputError(
            f"an extension read {unseen[0]} only once the study ran, so an edit to it would go "
            "unseen; import or open it at the top of the extension"
        )
