"""Compile a user's function as it is now, with the helpers that it calls.

numba builds the globals that a function reads into its machine code, and never looks again. So we
compile a copy, and make another whenever one of those values has changed.
"""

import hashlib
import random
from collections.abc import Callable, Hashable, Iterator
from numbers import Number
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import jit

from harems.compiled import OPTIONS
from harems.resources import is_users

_COPIES: dict[Hashable, Any] = {}


def _names(code: CodeType) -> list[str]:
    """Of the globals and attributes that it uses."""
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]


def _is_helper(value: Any) -> bool:
    return isinstance(value, FunctionType) and is_users(value.__code__.co_filename)


def _read(value: Any, names: list[str], seen: set[Hashable]) -> Iterator[Any]:
    """A value, and all that a compiled function could read through it."""
    yield (value := getattr(value, "py_func", value))
    if _is_helper(value):
        names, scope = _names(value.__code__), value.__globals__
        held = [*(x.cell_contents for x in value.__closure__ or ()), *(value.__defaults__ or ())]
    elif isinstance(value, ModuleType):
        scope, held = vars(value), []
    else:
        return
    if (visit := (id(value), *names)) not in seen:
        seen.add(visit)
        for inner in [*held, *(scope[name] for name in names if name in scope)]:
            yield from _read(inner, names, seen)


def _content(value: Any) -> Hashable:
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, tuple | list):
        return tuple(map(_content, value))
    if isinstance(value, Number | str | bytes | None):
        return repr(value)
    if hasattr(type(value), "__array__"):
        array = np.asarray(value)
        if array.dtype == object:
            return _content(array.tolist())
        return str(array.dtype), array.shape, hashlib.sha256(array.tobytes()).hexdigest()
    return type(value).__name__


def values_read(function: Callable[..., Any]) -> Hashable:
    """The numbers, texts and arrays behind its globals, in a form that every process shares."""
    return _content(list(_read(function, [], set())))


def draws_unseeded(function: Callable[..., Any]) -> bool:
    """Whether it uses the random numbers of NumPy or Python, and never seeds them."""
    read = list(_read(function, [], set()))
    draws = [
        value.__name__
        for value in read
        if isinstance(getattr(value, "__self__", None), np.random.RandomState | random.Random)
    ]
    return bool(draws) and not any(getattr(value, "__name__", "") == "seed" for value in read)


def _copy(value: Any, names: list[str], made: dict[int, Any]) -> Any:
    """A helper, compiled; a module of the user's, with such helpers; or any other value itself."""
    if isinstance(value, ModuleType) and is_users(getattr(value, "__file__", None) or __file__):
        module = ModuleType(value.__name__)
        for name in vars(value).keys() & names:
            setattr(module, name, _copy(vars(value)[name], [x for x in names if x != name], made))
        return module
    function = getattr(value, "py_func", value)
    # What the user has compiled herself keeps the types that she gave it.
    if not _is_helper(function) or getattr(value, "signatures", None):
        return value
    if id(function) not in made:
        names, scope = _names(function.__code__), dict(function.__globals__)
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, scope, None, function.__defaults__, cells)
        options = getattr(value, "targetoptions", OPTIONS | {"nopython": True, "boundscheck": True})
        made[id(function)] = jit(**options)(copy)
        scope |= {name: _copy(scope[name], names, made) for name in names if name in scope}
        for cell, source in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = _copy(source.cell_contents, names, made)
    return made[id(function)]


def compiled_copy(function: Callable[..., Any]) -> Any:
    """The same object for as long as the function and all that it reads stay the same."""
    read = list(_read(function, [], set()))
    state = _content(read), *(x for x in read if isinstance(x, FunctionType | np.ufunc))
    if state not in _COPIES:
        _COPIES[state] = _copy(function, [], {})
    return _COPIES[state]
