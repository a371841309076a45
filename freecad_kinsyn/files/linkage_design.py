"""The keys of a planar linkage in a design file."""

from __future__ import annotations

import json
import reprlib
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

from ..core.errors import InputError, prefixed
from ..core.families.linkage.design import (
    MOST_LINKS,
    Cylinder,
    Force,
    Mass,
    PlanarLinkage,
    Slide,
    Slot,
    Torque,
    Turn,
    as_listed,
    as_named,
)
from ..core.values import given_keys
from .members import Members

_LISTS: dict[str, dict[str, type]] = {
    "slots": {"joint": Slot},
    "inputs": {"cylinder": Cylinder, "joint": Slide, "link": Turn},
    "loads": {"force": Force, "torque": Torque},
}
"""The kinds of entry in each list, by the key that tells them apart."""


def read(members: Members) -> PlanarLinkage:
    """Return the design that a file's keys stand for, without those of its header."""
    given = given_keys(PlanarLinkage, members)
    for key, kinds in _LISTS.items():
        entries = enumerate(as_listed(given.get(key, ()), key), start=1)
        given[key] = [_entry(entry, kinds, f"{key.removesuffix('s')} {number}") for number, entry in entries]
    masses = as_named(given.get("masses", {}), "masses", MOST_LINKS)
    given["masses"] = {link: _entry(entry, {"mass": Mass}, f"mass of {link!r}") for link, entry in masses.items()}
    return PlanarLinkage(**given)


def members_of(design: PlanarLinkage) -> Members:
    """Return the keys that stand for a design, without those that are empty or at their defaults."""
    members: Members = _plain(design)
    return {key: members.pop(key) for key in ("name", "note") if key in members} | members


def written(design: PlanarLinkage) -> str:
    """Return the lines of a design's keys, with one for each joint, link or other entry."""
    return ",\n".join(f'  "{key}": {_text(key, value)}' for key, value in members_of(design).items())


def _entry(members: Any, kinds: dict[str, type], where: str) -> Any:
    with prefixed(InputError, f"{where}: "):
        if not isinstance(members, dict):
            raise InputError(f"expected an object in braces, got {reprlib.repr(members)}")
        for key, kind in kinds.items():
            if key in members:
                return kind(**given_keys(kind, members))
        raise InputError(f"missing key {' or '.join(map(repr, kinds))}")


def _plain(value: Any) -> Any:
    """Return a value with each dataclass in it as its fields that are not at their defaults."""
    if is_dataclass(value):
        return {each.name: _plain(own) for each in fields(value) if (own := getattr(value, each.name)) != each.default}
    if isinstance(value, dict):
        return {name: _plain(entry) for name, entry in value.items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _text(key: str, value: Any) -> str:
    dump = partial(json.dumps, ensure_ascii=False)
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f"    {dump(name)}: {dump(entry)}" for name, entry in value.items()) + "\n  }"
    if key in _LISTS:
        return "[\n" + ",\n".join(f"    {dump(entry)}" for entry in value) + "\n  ]"
    return dump(value)
