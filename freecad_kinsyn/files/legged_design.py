"""The keys of a platform on legs in a design file. They are the fields of its classes, with angles in degrees."""

from __future__ import annotations

import math
from dataclasses import asdict, fields
from typing import Any

from ..core.errors import InputError, prefixed
from ..core.families.legged.design import LeggedPlatform, LinkDiameters
from ..core.model.bodies import Inertia
from ..core.model.leg import Leg
from ..core.model.limits import Cone, RodEnd
from ..core.model.rotations import tidy_degrees
from ..core.values import as_number, given_keys, keys_of
from .members import Members, check_keys

_PARTS = {"_joint_cone": Cone, "_rod_end": RodEnd, "link_diameters": LinkDiameters, "payload": Inertia}
"""The classes of the values that are objects, by how their keys end."""

_ANGLES = ("half_angle", "swing")


class LeggedKeys:
    """Reads and writes one `kind` of design, as the modules of the other types with legs do."""

    def __init__(self, kind: type[LeggedPlatform]) -> None:
        self._kind, self.TYPE = kind, kind.TYPE
        self.KEYS = ("name", "note", *(each.name for each in fields(kind) if each.name not in ("legs", "name", "note")))

    def read(self, legs: tuple[Leg, ...], members: Members) -> LeggedPlatform:
        """Return the design that has some legs, and some of `KEYS`."""
        return self._kind(legs, **_read_parts(members))

    def written(self, design: LeggedPlatform) -> Members:
        """Return a design's `KEYS`."""
        members = _written(design)
        return {key: members.get(key) for key in self.KEYS}

    def read_leg(self, members: Any) -> Leg:
        """Return the leg that an object stands for."""
        kind = self._kind.LEG
        check_keys(members, *keys_of(kind))
        members = _read_parts(members)
        if not kind.SLIDES and isinstance(ends := members.get(kind.RANGE), (list, tuple)) and len(ends) == 2:
            members[kind.RANGE] = [math.radians(as_number(end, kind.RANGE)) for end in ends]
        return kind(**members)

    def written_leg(self, leg: Leg) -> Members:
        """Return the object that stands for a leg."""
        members = _written(leg)
        if not leg.SLIDES and leg.RANGE in members:
            members[leg.RANGE] = list(map(tidy_degrees, members[leg.RANGE]))
        return members


def _read_parts(members: Members) -> Members:
    read = dict(members)
    for key, kind in ((key, kind) for key in members for ending, kind in _PARTS.items() if key.endswith(ending)):
        if (part := members[key]) is not None:
            with prefixed(InputError, f"{key}: "):
                check_keys(part, *keys_of(kind))
                angles = {name: math.radians(as_number(part[name], name)) for name in _ANGLES if name in part}
                read[key] = kind(**given_keys(kind, part) | angles)
    return read


def _written(design: Any) -> Members:
    def members(pairs: list[tuple[str, Any]]) -> Members:
        return {key: tidy_degrees(value) if key in _ANGLES else value for key, value in pairs if value is not None}

    return asdict(design, dict_factory=members)
