"""The rules, payoffs and measures known by name: ours, and those of a user's extensions."""

import keyword
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeVar, overload

from harems.compiled import jitable
from harems.errors import InputError
from harems.user_code import compiled_copy

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Part:
    """A rule, payoff or measure, with the defaults of the parameters that it declares."""

    kind: str
    function: Callable[..., Any]
    defaults: dict[str, float]

    @property
    def is_built_in(self) -> bool:
        return self.function.__module__ == "harems.model.step"

    def for_numba(self) -> Any:
        return self.function if self.is_built_in else compiled_copy(self.function)

    def __str__(self) -> str:
        return f"{self.function.__code__.co_filename}: the {self.kind} {self.function.__name__}"


@contextmanager
def blaming(*parts: Part) -> Iterator[None]:
    """Turn a failure of these parts into one line that names the user's file."""
    try:
        yield
    except Exception as error:
        culprits = [part for part in parts if not part.is_built_in]
        if not culprits:
            raise
        cause = str(error) if isinstance(error, InputError) else f"failed with {error!r:.300}"
        raise InputError(f"{' or '.join(map(str, culprits))} {cause}") from None


def finite_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def _is_run_again(old: Any, new: Any) -> bool:
    """Whether `new` comes from running the definition of `old` again, and so may replace it.

    That happens to a notebook's cell, and to a module that two extensions import.
    """
    if old.__module__ == new.__module__ == "__main__":
        return True
    same_file = old.__code__.co_filename == new.__code__.co_filename
    return same_file and old.__globals__ is not new.__globals__


class Registry(dict[str, Part]):
    """The rules, the payoffs or the measures, by name.

    It is also the decorator that adds one, used bare or with `parameter=default`.
    """

    def __init__(self, kind: str, arguments: tuple[str, ...]) -> None:
        super().__init__()
        self.kind, self.arguments = kind, arguments

    @overload
    def __call__(self, function: Function, /) -> Function: ...
    @overload
    def __call__(self, /, **defaults: float) -> Callable[[Function], Function]: ...
    def __call__(self, function: Any = None, /, **defaults: float) -> Any:
        if function is None:
            return lambda function: self._add(function, defaults)
        return self._add(function, defaults)

    def _add(self, decorated: Any, defaults: dict[str, float]) -> Any:
        function = getattr(decorated, "py_func", decorated)  # It may be under numba.njit.
        code = getattr(function, "__code__", None)
        if code is None or code.co_argcount != len(self.arguments):
            raise InputError(f"a {self.kind} must be a function of ({', '.join(self.arguments)})")
        name = function.__name__
        if name in self and not _is_run_again(self[name].function, function):
            raise InputError(f"the name {name!r} is already taken by another {self.kind}")
        self.pop(name, None)
        checked = {key: _checked_default(key, value) for key, value in defaults.items()}
        part = Part(self.kind, function, checked)
        self[name] = part
        if part.is_built_in:
            jitable(function)
        return decorated


rule = Registry("rule", ("view", "p"))
payoff = Registry("payoff", ("quality", "females", "bachelors", "p"))
measure = Registry("measure", ("states", "quality", "p"))
REGISTRIES = (rule, payoff, measure)
# Names that no added parameter may have. parameters.py fills in the attributes of Parameters.
RESERVED: set[str] = set()


def added_defaults() -> dict[str, float]:
    """Every parameter that an extension declares."""
    parts = [part for registry in REGISTRIES for part in registry.values()]
    return {name: value for part in parts for name, value in part.defaults.items()}


def _checked_default(name: str, value: object) -> float:
    if not name.isidentifier() or keyword.iskeyword(name) or name.startswith("_"):
        raise InputError(f"{name!r} cannot name a parameter")
    if name in RESERVED:
        raise InputError(f"the parameter name {name!r} is already taken")
    default = finite_number(f"the default of {name}", value)
    if added_defaults().get(name, default) != default:
        raise InputError(f"the parameter name {name!r} is already taken, with another default")
    return default
