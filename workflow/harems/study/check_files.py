"""Load the files of checks/, and turn a mistake in one into a line that names the file."""

import inspect
import re
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from harems.errors import CheckError, InputError, warn
from harems.fingerprint import CHECK_FILES
from harems.resources import CHECKS_FOLDER, PUBLISHED, import_folder, is_check_module
from harems.study.watching import files_read


def is_of_a_check(function: Callable[..., Any] | None) -> bool:
    return is_check_module(getattr(function, "__module__", ""))


def place_of(function: Callable[..., Any]) -> str:
    code = inspect.unwrap(function).__code__
    return f"{code.co_filename}, line {code.co_firstlineno}, in {function.__name__}"


def refuse_braces(kind: str, name: str) -> None:
    """A check's names become paths, in which Snakemake would read braces as wildcards."""
    if re.search("[{}]", name):
        raise InputError(f"the {kind} {name!r} has braces in its name, which Snakemake cannot take")


def _place_of_failure(error: BaseException, function: Callable[..., Any] | None) -> str | None:
    """The innermost line of a check that led to the error, if a check did."""
    if isinstance(error, SyntaxError) and CHECKS_FOLDER.name in str(error.filename):
        return f"{error.filename}, line {error.lineno}"
    lines = [
        f"{frame.f_code.co_filename}, line {line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if is_check_module(frame.f_globals.get("__name__"))
    ]
    if lines:
        return lines[-1]
    return place_of(function) if function and is_of_a_check(function) else None


def _cause(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, KeyError) and not re.search("not found|not in|None of", str(error)):
        return f"there is no column, row, scenario or key {error} (KeyError)"
    if isinstance(error, FileNotFoundError):
        return f'{error}; a file beside the check is Path(__file__).with_name("its name")'
    text = error.msg if isinstance(error, SyntaxError) else " ".join(str(error).split())
    return f"{type(error).__name__}: {text:.300}"


@contextmanager
def blaming_checks(function: Callable[..., Any] | None = None) -> Iterator[None]:
    """If `function` is a check's, it is blamed for what fails after it has returned, too."""
    try:
        yield
    except CheckError:
        raise
    except (Exception, SystemExit) as error:
        place = _place_of_failure(error, function)
        if place is None or isinstance(error.__cause__, KeyboardInterrupt):
            raise
        raise CheckError(f"{place}: {_cause(error)}") from None


@contextmanager
def warning_of_other_files(in_version: Iterable[Path]) -> Iterator[None]:
    """Warn of each file of the user's that a check reads, and that is not among these."""
    if not CHECK_FILES:
        yield
        return
    started = time.time_ns()
    with files_read(by=lambda frame: is_check_module(frame.f_globals.get("__name__"))) as read:
        yield
    covered = {path.resolve() for path in in_version}
    for path, status in read.items():
        is_its_own_scratch = status is None or status.status_changed > started or not path.exists()
        if path.resolve() not in covered and not is_its_own_scratch:
            warn(
                f"a check reads {path}, and an edit to that file will not rerun it. Keep the file "
                "in checks/ or, if it is one of the study's tables, name it as an argument."
            )


@contextmanager
def running_checks(function: Callable[..., Any] | None = None) -> Iterator[None]:
    """For a check's code that runs before any job."""
    with blaming_checks(function), warning_of_other_files([*CHECK_FILES, PUBLISHED]):
        yield


@cache
def load_checks() -> None:
    for path in sorted(CHECKS_FOLDER.glob("[!.#_]*.py")):
        if path not in CHECK_FILES:
            warn(f"{path} is taken for a stray copy, and is not run; if it is a check, rename it")
    with running_checks():
        import_folder("checks")
