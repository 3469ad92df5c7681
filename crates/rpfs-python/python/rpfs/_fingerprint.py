"""Checksums of what a function's result may depend on, the same in every process.

That is its code, and whatever it carries: a partial's arguments, defaults, the variables of a
closure, an object's attributes, and the globals that it names.
"""

from __future__ import annotations

import functools
import hashlib
import inspect
import site
import sys
import sysconfig
import types
from collections.abc import Iterator
from typing import Any

from ._instance import Instance
from ._labels import is_labelled

#: Between the names of a path, as in `self > size`.
STEP = " > "
#: Before the name of a global.
GLOBAL = "global "
#: A dict with more keys gets one checksum, and what lies deeper is not looked at.
MOST_KEYS, DEEPEST = 100, 40

ATOMS = (type(None), bool, int, float, complex, str, bytes, range)


def fingerprint(function: object) -> dict[str, str]:
    """A checksum for each part of `function`, by its path. The function's own path is empty."""
    return dict(_walk(function, (), {}))


def _walk(value: Any, path: tuple[str, ...], seen: dict[int, Any]) -> Iterator[tuple[str, str]]:
    own = ""
    parts: dict[Any, Any] = {}
    if _is_plain(value):
        own = hex(value) if type(value) is int else repr(value)
    elif id(value) in seen:
        own = seen[id(value)][1]
    elif len(path) < DEEPEST:
        # The value is kept, so that no other gets its id.
        seen[id(value)] = value, STEP.join(path)
        try:
            own, parts = _parts(value)
        except Exception:
            # As a lock or an open file, which has no value to compare.
            own = type(value).__qualname__
    for name, part in parts.items():
        found = _walk(part, (*path, str(name)), seen)
        if isinstance(name, str):
            yield from found
        else:
            own = _checksum(own + "".join(checksum for _, checksum in found))
    yield STEP.join(path), _checksum(own)


def _is_plain(value: Any) -> bool:
    """Whether its `repr` says all, and is the same in every process."""
    kind = type(value)
    return kind in ATOMS or (kind in (list, tuple) and all(type(it) in ATOMS for it in value))


def _parts(value: Any) -> tuple[str, dict[Any, Any]]:
    """A text for the value itself, and its parts. Those under a number are not listed singly."""
    kind = type(value)
    if kind in (list, tuple):
        return kind.__name__, dict(enumerate(value))
    if isinstance(value, set | frozenset):
        return str(sorted(sorted(fingerprint(it).items()) for it in value)), {}
    if kind is dict:
        if len(value) <= MOST_KEYS and all(type(key) is str for key in value):
            return str(sorted(value)), dict(sorted(value.items()))
        return "dict", dict(enumerate(value.items()))
    if isinstance(value, types.ModuleType):
        return value.__name__, {}
    if isinstance(value, functools.partial):
        arguments = {f"argument {at}": it for at, it in enumerate(value.args, 1)}
        return "partial", {**arguments, **dict(sorted(value.keywords.items())), "func": value.func}
    if isinstance(value, types.MethodType):
        return "method", {"self": value.__self__, "method": value.__func__}
    if isinstance(value, types.FunctionType):
        return _function(value)
    if isinstance(value, staticmethod | classmethod):
        return "method", {0: value.__func__}
    if isinstance(value, property):
        return "property", {0: value.fget}
    if isinstance(value, type):
        if not _is_users(value.__module__):
            return value.__qualname__, {}
        members = {name: it for name, it in vars(value).items() if callable(it) or name[:2] != "__"}
        return value.__qualname__, {**members, 0: value.__bases__}
    if isinstance(value, Instance):
        return repr(value), {0: value._shop.json()}
    if is_labelled(value):
        return kind.__name__, {0: [list(it) for it in value.axes], 1: value.to_numpy().tolist()}
    return _object(value)


def _function(function: types.FunctionType) -> tuple[str, dict[Any, Any]]:
    code, defaults = function.__code__, function.__defaults__ or ()
    parts = dict(zip(code.co_varnames[: code.co_argcount][::-1], defaults[::-1], strict=False))
    parts |= function.__kwdefaults__ or {}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        try:
            parts[name] = cell.cell_contents
        except ValueError:
            continue  # It has not been assigned yet.
    parts |= {name: it for name, it in vars(function).items() if name[:2] != "__"}
    if not _is_users(function.__globals__.get("__name__")):
        return function.__qualname__, parts
    codes = list(_codes(code))
    names = sorted({name for it in codes for name in it.co_names} & function.__globals__.keys())
    parts |= {GLOBAL + name: function.__globals__[name] for name in names}
    try:
        return inspect.getsource(code), parts
    except OSError:
        texts = [[it for it in each.co_consts if _is_plain(it)] for each in codes]
        return str([(it.co_code, it.co_names) for it in codes]) + str(texts), parts


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


def _object(value: Any) -> tuple[str, dict[Any, Any]]:
    """By what `pickle` would store of it."""
    reduced = value.__reduce_ex__(4)
    if isinstance(reduced, str):
        return reduced, {0: getattr(value, "__wrapped__", None)}
    arguments, state, items, pairs = (list(reduced) + [None] * 3)[1:5]
    if type(state) is tuple and len(state) == 2 and type(state[1]) is dict and not state[0]:
        state = state[1]  # Its slots.
    named = dict(state) if type(state) is dict else {} if state is None else {0: state}
    rest = [it for it in arguments if it is not type(value)], list(items or ()), list(pairs or ())
    return type(value).__qualname__, {**named, "class": type(value), 1: rest}


def _is_users(module: str | None) -> bool:
    """Whether a module is neither Python's nor an installed package's."""
    if module in sys.builtin_module_names:
        return False
    file = getattr(sys.modules.get(module or ""), "__file__", None) or ""
    libraries = sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()
    return not file.startswith(libraries)


def _checksum(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="backslashreplace"), digest_size=8).hexdigest()
