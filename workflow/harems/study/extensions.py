"""Load a user's own rules, payoffs and measures. An extension is code, and is run as such."""

import re
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import metadata
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import numpy as np

from harems.errors import InputError
from harems.fingerprint import Code, Stamp, stamp
from harems.measures.summary import summarize
from harems.model import registry
from harems.model.engine import UNSEEDED
from harems.model.parameters import DECLARED, Parameters
from harems.model.registry import Part
from harems.resources import digest
from harems.study.schema import ScenarioKeys
from harems.study.watching import files_read, from_source
from harems.user_code import values_read

_distributions = cache(metadata.packages_distributions)


@dataclass(frozen=True)
class Extension:
    """`files` are all that loading it read, and `values` what its functions found in globals."""

    parts: list[Part]
    files: dict[Path, Stamp]
    values: list[str]

    @cached_property
    def code(self) -> Code:
        sources = (path.read_text(errors="replace") for path in self.files if path.suffix == ".py")
        words = set(re.findall(r"\w+", re.sub("#.*", "", "\n".join(sources))))
        named = [name for word in words for name in _distributions().get(word, ())]
        return Code(self.files, set(named))

    @property
    def fingerprint(self) -> str:
        return digest(self.code.digest, self.values)


_loaded: dict[Path, Extension] = {}


def loaded(files: Sequence[str]) -> list[Extension]:
    """The extensions of a study that lists these files."""
    return list(_loaded.values()) if files else []


def added_measures(files: Sequence[str]) -> list[Part]:
    return [part for each in loaded(files) for part in each.parts if part.kind == "measure"]


def _parts() -> list[Part]:
    return [part for known in registry.REGISTRIES for part in known.values()]


def _refuse_taken_names() -> None:
    if not (columns := [*registry.added_defaults(), *registry.measure]):
        return
    ours = summarize(np.ones((1, 1), np.int32), np.ones(1), Parameters())
    others = ("scenario", "base", "experiment", "seed", "changing_male")
    taken = {*ours, *others, *ScenarioKeys.model_fields, *(field.name for field in DECLARED)}
    for name in columns:
        stem = name.removesuffix("_sd").removesuffix("_n")
        if {name, stem} & taken or columns.count(name) > 1 or (stem != name and stem in columns):
            raise InputError(f"the name {name!r} is already taken by a column or a config key")


def _run(name: str, path: Path) -> Extension:
    if (spec := spec_from_file_location(name, path)) is None:
        raise InputError("it must be a Python file, ending in .py")
    before, first = _parts(), {path: stamp(path)}
    with from_source(path.parent), files_read() as files:
        module = sys.modules[name] = module_from_spec(spec)
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
        added = [part for part in _parts() if part not in before]
        for part in added:
            # A measure may import or open more when it is first called.
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                if part.kind == "measure":
                    part.function(np.array([[2, 1, 0], [1, 1, 1]]), np.ones(3), Parameters())
    if not added:
        raise InputError("it has no function under @harems.rule, @harems.payoff or @harems.measure")
    _refuse_taken_names()
    values = [digest(values_read(part.function), part.defaults) for part in added]
    return Extension(added, files | first, values)


def _forget() -> None:
    parts = [part for extension in _loaded.values() for part in extension.parts]
    for known in registry.REGISTRIES:
        for name in [name for name, part in known.items() if part in parts]:
            del known[name]
    _loaded.clear()


def load_extensions(files: Sequence[str]) -> None:
    """Run these files, in place of any loaded before, unless they are those, unchanged.

    Raises:
        InputError: Naming the file, and the line if there is one.
    """
    paths = list(dict.fromkeys(Path(file).expanduser().resolve() for file in files))
    stamps = (item for extension in _loaded.values() for item in extension.files.items())
    if not paths or (paths == list(_loaded) and all(stamp(file) == was for file, was in stamps)):
        return
    _forget()
    for index, path in enumerate(paths):
        try:
            path.read_bytes()
        except OSError as error:
            raise InputError(f"extensions: cannot read {path}: {error.strerror}") from None
        before = _parts()
        try:
            _loaded[path] = _run(f"harems_extension_{index}", path)
        except (Exception, SystemExit) as error:
            _loaded[path] = Extension([part for part in _parts() if part not in before], {}, [])
            _forget()
            if isinstance(error, SyntaxError):
                raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
            frames = traceback.extract_tb(error.__traceback__)
            lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
            cause = error if isinstance(error, InputError) else f"{error!r:.300}"
            raise InputError(f"{path}{''.join(lines[-1:])}: {cause}") from None


def refuse_unrepeatable(files: Sequence[str]) -> None:
    """Load them again, as each worker will, and see that rules and payoffs find the same values."""
    first = [value for extension in loaded(files) for value in extension.values]
    _forget()
    load_extensions(files)
    second = (pair for x in loaded(files) for pair in zip(x.parts, x.values, strict=True))
    for value, (part, again) in zip(first, second, strict=False):
        if value != again and part.kind != "measure":
            raise InputError(f"{part} reads a value that changes each time it loads: it {UNSEEDED}")


@contextmanager
def reading_nothing_new(files: Sequence[str]) -> Iterator[None]:
    """Refuse a result that rests on a file which no extension's fingerprint holds."""
    if not files:
        yield
        return
    with files_read() as read:
        yield
    for path in read.keys() - {path for extension in loaded(files) for path in extension.files}:
        raise InputError(
            f"an extension read {path} only once the study ran, so an edit to it would go unseen; "
            "import or open it at the top of the extension"
        )
