"""Array types, and the checks that turn a caller's values into trusted ones."""

from __future__ import annotations

import difflib
import math
import numbers
import re
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields
from enum import Enum
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
"""With numpy 1 on Windows the default has 32 bits. Name this type for an array that is shifted or packed into codes."""

Booleans = NDArray[np.bool_]
Triple = tuple[float, float, float]

SHORTEST_LENGTH = 1e-3
"""Millimetres. OpenCASCADE cannot tell points apart below 1e-7."""

LONGEST_LENGTH = 1e7
"""Millimetres, for lengths and coordinates alike."""

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""The characters that no document or XML file can hold."""

_Choice = TypeVar("_Choice", bound=Enum)
_Thing = TypeVar("_Thing")
_Item = TypeVar("_Item", bound=np.generic)
_CYCLES = np.array([[1, 2, 0], [2, 0, 1]])


def as_number(value: Any, name: str, limit: float = LONGEST_LENGTH) -> float:
    """Return a finite real number no larger than `limit` in magnitude."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name}: expected a number, got {reprlib.repr(value)}")
    if value != value or value in (math.inf, -math.inf):
        raise InputError(f"{name}: expected a finite number, got {value}")
    if abs(value) > limit:  # type: ignore[operator]
        raise InputError(f"{name}: expected at most {limit:g} in size, got {reprlib.repr(value)}")
    return float(value)


def as_length(value: Any, name: str) -> float:
    """Return a positive length in millimetres."""
    length = as_number(value, name)
    if length < SHORTEST_LENGTH:
        raise InputError(f"{name}: expected a positive length of {SHORTEST_LENGTH:g} mm or more, got {length:g}")
    return length


def as_triple(value: Any, name: str) -> Triple:
    """Return three finite numbers."""
    try:
        x, y, z = () if isinstance(value, (str, bytes, dict, set)) else value  # type: ignore[misc]
    except (TypeError, ValueError):
        raise InputError(f"{name}: expected three numbers, got {reprlib.repr(value)}") from None
    return as_number(x, name), as_number(y, name), as_number(z, name)


def as_point(value: Any, name: str) -> Triple:
    """Return a point from two or three numbers."""
    items = tuple(value) if hasattr(value, "__len__") and not isinstance(value, (str, bytes, dict, set)) else ()
    if len(items) not in (2, 3):
        raise InputError(f"{name}: expected two or three numbers, got {reprlib.repr(value)}")
    return as_triple((*items, 0.0)[:3], name)


def as_choice(kind: type[_Choice], value: Any, name: str) -> _Choice:
    """Return the member of an enumeration whose value is some text, in any letter case."""
    return by_name({member.value: member for member in kind}, value, name)


def as_numbers(value: Any, name: str, count: int, limit: float = LONGEST_LENGTH) -> tuple[float, ...]:
    """Return exactly `count` finite numbers."""
    items = () if isinstance(value, (str, bytes, dict, set)) or not isinstance(value, Iterable) else tuple(value)
    if len(items) != count:
        raise InputError(f"{name}: expected {count} numbers, got {reprlib.repr(value)}")
    return tuple(as_number(item, name, limit) for item in items)


def as_integers(value: Any, name: str) -> tuple[int, ...]:
    """Return any number of whole numbers."""
    items = tuple(value) if isinstance(value, Iterable) else (0.5,)
    if not all(as_number(item, name).is_integer() for item in items):
        raise InputError(f"{name}: expected a list of whole numbers, got {reprlib.repr(value)}")
    return tuple(map(int, items))


def as_branch(value: Any) -> int:
    """Return 1 or -1."""
    if isinstance(value, bool) or value not in (1, -1):
        raise InputError(f"branch: expected 1 or -1, got {reprlib.repr(value)}")
    return int(value)


def as_direction(value: Any, name: str) -> Triple:
    """Return a vector that is not zero, at the length it was given."""
    direction = as_triple(value, name)
    if math.hypot(*direction) < 1e-9:
        raise InputError(f"{name}: expected a direction, got a zero vector")
    return direction


def as_text(value: Any, name: str) -> str:
    """Return text that documents and files can hold."""
    if not isinstance(value, str):
        raise InputError(f"{name}: expected text, got {reprlib.repr(value)}")
    if found := NOT_IN_XML.search(value):
        raise InputError(f"{name}: expected text, got the code U+{ord(found[0]):04X} in it")
    return value


def as_batch(value: ArrayLike, name: str, *shape: int) -> Floats:
    """Return a finite array of shape ``(..., *shape)``."""
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name}: expected an array of numbers, got {reprlib.repr(value)}") from None
    if shape and array.shape[-len(shape) :] != shape:
        raise InputError(f"{name}: expected shape (..., {', '.join(map(str, shape))}), got {array.shape}")
    if not np.isfinite(array).all():
        raise InputError(f"{name}: expected finite numbers, got NaN or infinity")
    return array


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Make the error for a name that is not among `known`, with the nearest one as a hint."""
    lowered = {choice.lower(): choice for choice in known}
    nearest = difflib.get_close_matches(str(name)[:80].lower(), lowered, n=1)
    hint = f"did you mean {lowered[nearest[0]]!r}?" if nearest else f"expected one of {', '.join(lowered.values())}"
    return InputError(f"unknown {kind} {reprlib.repr(name)}; {hint}")


def by_name(things: Mapping[str, _Thing], name: object, kind: str) -> _Thing:
    """Return one of some things by its name, in any letter case."""
    for known, thing in things.items():
        if str(name).lower() == known.lower():
            return thing
    raise unknown_name(kind, name, things)


def by_type(types: Mapping[str, _Thing], name: object) -> _Thing:
    """Return what the name of a type of mechanism stands for. Its letter case counts, as in a design file."""
    if not isinstance(name, str) or name not in types:
        raise unknown_name("type", name, types)
    return types[name]


def keys_of(kind: Any) -> tuple[list[str], list[str]]:
    """Return the keys that a dataclass needs, and those that it may have."""
    needed = [field.name for field in fields(kind) if field.default is MISSING]
    return needed, [field.name for field in fields(kind) if field.name not in needed]


def given_keys(kind: Any, members: Mapping[str, Any]) -> dict[str, Any]:
    """Return the members that are not None, which must be keys of a dataclass and have all that it needs."""
    needed, optional = keys_of(kind)
    for key in members:
        if key not in needed + optional:
            raise unknown_name("key", key, needed + optional)
    given = {key: value for key, value in members.items() if value is not None}
    for key in needed:
        if key not in given:
            raise InputError(f"missing key {key!r}")
    return given


def even_sample(count: int, most: int) -> Integers:
    """Return the places of all of some things or, if they are too many, of the first, the last and others between."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def blocks_of(rows: NDArray[_Item], size: int) -> list[NDArray[_Item]]:
    """Cut an array into runs of at most some size. An empty one gives one empty run."""
    return np.split(rows, range(size, len(rows), size))


def clamp(values: Floats, low: float, high: float) -> Floats:
    """Do what ``np.clip`` does, several times faster than numpy 1 for a few values."""
    return np.asarray(np.minimum(np.maximum(values, low), high))


def unit(vectors: ArrayLike) -> Floats:
    """Scale vectors of shape ``(..., n)`` to length one."""
    array = np.asarray(vectors, dtype=float)
    return np.asarray(array / np.sqrt((array * array).sum(axis=-1, keepdims=True)))


def dot(first: Floats, second: Floats) -> Floats:
    """Return the dot products of ``(..., n)`` vectors."""
    return np.asarray(np.einsum("...i,...i->...", first, second))


def cross(first: Floats, second: Floats) -> Floats:
    """Return the cross products of ``(..., 3)`` vectors, several times faster than numpy for a few."""
    ahead, behind = _CYCLES
    return np.asarray(first.take(ahead, -1) * second.take(behind, -1) - first.take(behind, -1) * second.take(ahead, -1))
