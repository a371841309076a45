"""The keys of a 5-SS platform in a design file."""

from __future__ import annotations

from typing import Any

from ..core.errors import InputError
from ..core.families.five_ss.design import FiveSs, Rod, checked_rod
from .members import Members, check_keys

TYPE, KEYS = "5-SS", ("name", "note", "poses")


def read(legs: tuple[Rod, ...], members: Members) -> FiveSs:
    """Return the design that has some legs, and some of `KEYS`."""
    if "poses" not in members:
        raise InputError("missing key 'poses'")
    return FiveSs(legs, **members)


def written(design: FiveSs) -> Members:
    """Return a design's `KEYS`."""
    return {key: getattr(design, key) for key in KEYS}


def read_leg(members: Any) -> Rod:
    """Return the leg that an object stands for."""
    check_keys(members, Rod._fields, ())
    return checked_rod(**members)


def written_leg(leg: Rod) -> Members:
    """Return the object that stands for a leg."""
    return leg._asdict()
