"""The keys of a planar manipulator in a design file."""

from __future__ import annotations

import math
from typing import Any

from ..core.errors import InputError
from ..core.families.planar.chains import CHAINS
from ..core.families.planar.design import PlanarDesign
from ..core.families.planar.leg import PlanarLeg, as_chain, chain_of, converted_ranges
from ..core.model.rotations import tidy_degrees
from ..core.values import as_number, as_triple
from .members import Members, check_keys

TYPE, KEYS = "3-PPM", ("name", "note", "home")

_ANGLES = ("base_angle", "platform_angle", "slide_angle")
_DIMENSIONS = ("lengths", "length", "offset", "slide_angle")


def read(legs: tuple[PlanarLeg, ...], members: Members) -> PlanarDesign:
    """Return the design that has some legs, and some of `KEYS`."""
    if "home" in members:
        x, y, angle = as_triple(members["home"], "home")
        members = members | {"home": (x, y, math.radians(angle))}
    return PlanarDesign(legs, **members)


def written(design: PlanarDesign) -> Members:
    """Return a design's `KEYS`."""
    home = design.home and (*design.home[:2], tidy_degrees(design.home[2]))
    return {"name": design.name, "note": design.note, "home": home}


def read_leg(members: Any) -> PlanarLeg:
    """Return the leg that an object stands for."""
    check_keys(members, ("chain", "base", "platform"), ("branch", *_DIMENSIONS, *_ANGLES[:2], "ranges"))
    kind = chain_of(as_chain(members["chain"]))
    given = {key: value for key, value in members.items() if value is not None or key in ("base", "platform")}
    for key in _DIMENSIONS:
        if key in given and key not in kind.KEYS:
            owners = " and ".join(name for name, chain in CHAINS.items() if key in chain.KEYS)
            own = f"; {kind.__name__} has {kind.KEYS[0]!r}" if kind.KEYS else ""
            raise InputError(f"{key}: applies only to {owners} chains{own}")
    for key in {"lengths", "length"}.intersection(kind.KEYS).difference(given):
        raise InputError(f"missing key {key!r}")
    if "length" in given:
        given["lengths"] = [given.pop("length")]
    given |= {key: math.radians(as_number(given[key], key, 360)) for key in _ANGLES if key in given}
    ranges = converted_ranges(given.pop("ranges", [None] * 3), kind.__name__, math.radians)
    return PlanarLeg(**given, ranges=ranges)


def written_leg(leg: PlanarLeg) -> Members:
    """Return the object that stands for a leg."""
    dimensions = {"lengths": leg.lengths, "length": sum(leg.lengths), "offset": leg.offset}
    dimensions |= {key: tidy_degrees(getattr(leg, key)) for key in _ANGLES}
    members = {"chain": leg.chain, "base": leg.base, "platform": leg.platform, "branch": leg.branch}
    members |= {key: dimensions[key] for key in (*leg.geometry.KEYS, *_ANGLES[:2]) if dimensions[key]}
    return members | ({"ranges": converted_ranges(leg.ranges, leg.joints, tidy_degrees)} if any(leg.ranges) else {})
