"""Compile a user's function as it is now, with the helpers that it calls.

numba builds the globals that a function reads into its machine code, and never looks again. So we
compile a copy, and make another whenever one of those values has changed.
"""

import hashlib
import random
from collections.abc import Callable, Hashable, Iterator
from enum import Enum
from numbers import Number
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import jit

from harems.compiled import OPTIONS
from harems.resources import is_users

_COPIES: dict[Hashable, tuple[Any, list[Any]]] = {}


def _names_used(code: CodeType) -> list[str]:
    """The names of the globals and attributes that this code uses, inner functions included."""
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names += _names_used(constant)
    return names


def _is_users_function(value: Any) -> bool:
    return isinstance(value, FunctionType) and is_users(value.__code__.co_filename)


def _is_users_module(value: Any) -> bool:
    if not isinstance(value, ModuleType):
        return False
    file = getattr(value, "__file__", None)
    return isinstance(file, str) and is_users(file)


def _walk(value: Any, names: list[str], visited: set[Hashable]) -> Iterator[Any]:
    """Yield a value, and all that compiled code could read through it.

    Of a module, only the attributes in `names` can be read.
    """
    value = getattr(value, "py_func", value)  # It may be under numba.njit.
    yield value
    if _is_users_function(value):
        names, scope = _names_used(value.__code__), value.__globals__
        inner_values = [cell.cell_contents for cell in value.__closure__ or ()]
        inner_values += value.__defaults__ or ()
    elif isinstance(value, ModuleType):
        scope, inner_values = vars(value), []
    else:
        return
    visit = (id(value), *names)
    if visit in visited:
        return
    visited.add(visit)
    inner_values += [scope[name] for name in names if name in scope]
    for inner in inner_values:
        yield from _walk(inner, names, visited)


def _reachable_from(function: Callable[..., Any]) -> list[Any]:
    return list(_walk(function, [], set()))


def _content(value: Any, of_other: Callable[[Any], Hashable]) -> Hashable:
    """A hashable form of numbers, texts and arrays. `of_other` gives that of any other value."""
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, tuple | list):
        return tuple(_content(each, of_other) for each in value)
    if isinstance(value, Number | str | bytes | None):
        return repr(value)
    if hasattr(type(value), "__array__"):
        array = np.asarray(value)
        if array.dtype == object:
            return _content(array.tolist(), of_other)
        return str(array.dtype), array.shape, hashlib.sha256(array.tobytes()).hexdigest()
    return of_other(value)


def _type_name(value: Any) -> str:
    return type(value).__name__


def _own_name(value: Any) -> str:
    if isinstance(value, Enum | np.dtype | slice):
        return str(value)
    return str(getattr(value, "__name__", _type_name(value)))


def values_read(function: Callable[..., Any], names_others: bool = False) -> Hashable:
    """The numbers, texts and arrays behind its globals, in a form that every process shares.

    Any other value counts by its type. With `names_others` it counts by its own name if it has one,
    as a function or the member of an Enum does.
    """
    return _content(_reachable_from(function), _own_name if names_others else _type_name)


def draws_unseeded(function: Callable[..., Any]) -> bool:
    """Whether it uses the random numbers of NumPy or Python, and never seeds them."""
    values = _reachable_from(function)
    draws = any(
        isinstance(getattr(value, "__self__", None), np.random.RandomState | random.Random)
        for value in values
    )
    seeds = any(getattr(value, "__name__", "") == "seed" for value in values)
    return draws and not seeds


def _copy_for_numba(value: Any, names: list[str], copies: dict[int, Any]) -> Any:
    """A user's function or module, with each function compiled. Other values stay as they are.

    `copies` holds the functions copied so far, so that recursion ends.
    """
    if _is_users_module(value):
        module = ModuleType(value.__name__)
        for name in vars(value).keys() & names:
            other_names = [other for other in names if other != name]
            setattr(module, name, _copy_for_numba(vars(value)[name], other_names, copies))
        return module
    function = getattr(value, "py_func", value)
    # What the user has compiled herself keeps the types that she gave it.
    if not _is_users_function(function) or getattr(value, "signatures", None):
        return value
    if id(function) not in copies:
        names, scope = _names_used(function.__code__), dict(function.__globals__)
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, scope, None, function.__defaults__, cells)
        options = getattr(value, "targetoptions", OPTIONS | {"nopython": True, "boundscheck": True})
        copies[id(function)] = jit(**options)(copy)
        scope |= {
            name: _copy_for_numba(scope[name], names, copies) for name in names if name in scope
        }
        for cell, source in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = _copy_for_numba(source.cell_contents, names, copies)
    return copies[id(function)]


def compiled_copy(function: Callable[..., Any]) -> Any:
    """A compiled copy, which is the same object until the function or what it reads changes."""
    values = _reachable_from(function)
    key = _content(values, id)
    if key not in _COPIES:
        # The values are kept, so that no later object can get one of their ids.
        _COPIES[key] = _copy_for_numba(function, [], {}), values
    return _COPIES[key][0]
