"""The keys of a planar linkage in a design file."""

from __future__ import annotations

import json
import reprlib
from dataclasses import fields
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
    "inputs": {"link": Turn, "joint": Slide, "cylinder": Cylinder},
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


def written(design: PlanarLinkage) -> str:
    """Return the lines of a design's keys, with one for each joint, link or other entry."""
    members = {"name": design.name, "note": design.note} | _members(design)
    return ",\n".join(f'  "{key}": {_text(key, value)}' for key, value in members.items() if value)


def _entry(members: Any, kinds: dict[str, type], where: str) -> Any:
    with prefixed(InputError, f"{where}: "):
        if not isinstance(members, dict):
            raise InputError(f"expected an object in braces, got {reprlib.repr(members)}")
        for key, kind in kinds.items():
            if key in members:
                return kind(**given_keys(kind, members))
        raise InputError(f"missing key {' or '.join(map(repr, kinds))}")


def _members(entry: Any) -> Members:
    """Return the fields of a dataclass that are not at their defaults."""
    return {each.name: value for each in fields(entry) if (value := getattr(entry, each.name)) != each.default}


def _text(key: str, value: Any) -> str:
    dump = partial(json.dumps, ensure_ascii=False, default=_members)
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f"    {dump(name)}: {dump(entry)}" for name, entry in value.items()) + "\n  }"
    if key in _LISTS:
        return "[\n" + ",\n".join(f"    {dump(entry)}" for entry in value) + "\n  ]"
    return dump(value)
