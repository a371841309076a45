"""The keys of a 5-SS platform in a design file."""

from __future__ import annotations

from typing import Any

from ..core.errors import InputError
from ..core.families.five_ss.design import FiveSs
from ..core.families.five_ss.legs import ROD, PlatformLeg, Rod, Shoe, checked_rod, checked_shoe
from .members import Members, check_keys

TYPE, KEYS = "5-SS", ("name", "note", "poses")


def read(legs: tuple[PlatformLeg, ...], members: Members) -> FiveSs:
    """Return the design that has some legs, and some of `KEYS`."""
    if "poses" not in members:
        raise InputError("missing key 'poses'")
    return FiveSs(legs, **members)


def written(design: FiveSs) -> Members:
    """Return a design's `KEYS`."""
    return {key: getattr(design, key) for key in KEYS}


def read_leg(members: Any) -> PlatformLeg:
    """Return the leg that an object stands for. One without a ``type`` is a rod."""
    if isinstance(members, dict) and members.get("type", ROD) != ROD:
        check_keys(members, Shoe._fields, ())
        return checked_shoe(**members)
    check_keys(members, Rod._fields, ("type",))
    return checked_rod(*(members[key] for key in Rod._fields))


def written_leg(leg: PlatformLeg) -> Members:
    """Return the object that stands for a leg."""
    return leg._asdict()
