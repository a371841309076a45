"""Fingerprints of the inputs that an object's shapes were made from, which survive the rounding of saving."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

CacheKey = Mapping[str, Any]
"""All that a result depends on, by name: plain values, tuples and dataclasses."""

_LATER = "parts", "demands"  # entries that the keys of KinSyn 0.6 lack


def digest(key: CacheKey, revision: int = 0) -> str:
    """Return a key's fingerprint, after the revision of the method that uses it.

    An entry that is None is left out, and so is a dataclass's field at its default. So a new option outdates no
    saved result, and a new revision outdates them all.
    """
    entries = sorted((name, _plain(value, _by_name)) for name, value in key.items() if value is not None)
    return f"{revision}:{_hash(entries)}"


def matches(saved: str, key: CacheKey, revision: int = 0) -> bool:
    """Tell whether a saved digest is a key's. Up to KinSyn 0.6 they went by position, and had no revision."""
    if ":" in saved:
        return saved == digest(key, revision)
    values = tuple(value for name, value in key.items() if not (name in _LATER and value is None))
    return revision == 0 and saved == _hash(_plain(values, _by_position))


def revision_of(saved: str) -> int:
    """Return the revision that a digest was made with."""
    return int(saved.partition(":")[0]) if ":" in saved else 0


def _by_name(value: Any) -> tuple[Any, ...]:
    entries = ((field.name, getattr(value, field.name), field.default) for field in fields(value))
    return getattr(value, "TYPE", ""), *sorted(entry[:2] for entry in entries if entry[1] != entry[2])


def _by_position(value: Any) -> tuple[Any, ...]:
    items = [getattr(value, field.name) for field in fields(value)]
    while items and items[-1] is None:
        items.pop()
    return tuple(items)


def _plain(value: Any, unpack: Callable[[Any], tuple[Any, ...]]) -> Any:
    """Return nested tuples of rounded numbers and text. `unpack` turns a dataclass into a tuple."""
    if is_dataclass(value) and not isinstance(value, type):
        value = unpack(value)
    if isinstance(value, complex):
        value = value.real, value.imag
    if isinstance(value, tuple):
        return tuple(_plain(item, unpack) for item in value)
    return round(value, 9) + 0.0 if isinstance(value, float) else value


def _hash(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:24]
