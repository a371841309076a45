"""Trim the horn and spindle tori in OpenCASCADE's STEP text at their axes.

OpenCASCADE writes such a surface as a whole circle revolved about an axis that it meets, even if it was made from an
arc. ISO 10303-42 forbids a surface that crosses itself, and Parasolid a profile that crosses its axis. So each becomes
the one arc that its face lies on, revolved.

The standard counts a trimmed curve's parameter from its start, and OpenCASCADE counts that of the whole circle. They
agree if the circle starts where the arc does, so it is turned, and the curves on the surface are shifted to match.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.errors import CheckError
from ..core.values import Floats, cross

_CLEARANCE = 1e-5  # share of the circle's radius by which the arc ends short of the axis; a bore is twenty times wider
_REAL = "#.14G"  # the standard wants a point in every real, and a capital E
_REALS = re.compile(r"-?\d+\.\d*(?:E[-+]?\d+)?")
_RECORD = re.compile(r"^#(\d+) = ([^;]*);", re.MULTILINE)


def trim_spindles(text: str) -> str:
    """Return the data section of one body, with no revolved circle that meets its axis."""
    if "SURFACE_OF_REVOLUTION" not in text and "TOROIDAL_SURFACE" not in text:
        return text
    records = _Records((int(number), record) for number, record in _RECORD.findall(text))
    curves_on = defaultdict(list)
    for number in records.of_kind("PCURVE"):
        surface, representation = records.references(number)
        curves_on[surface].append(records.references(representation)[0])
    for surface in records.of_kind("SURFACE_OF_REVOLUTION", "TOROIDAL_SURFACE"):
        if (torus := _torus(records, surface)) and torus.major < (1 + _CLEARANCE) * torus.minor:
            _trim(records, surface, torus, curves_on[surface])
    return "\n".join(f"#{number} = {record};" for number, record in records.items())


class _Records(dict[int, str]):
    """Entities by their numbers, as OpenCASCADE words them. None that is read here has a name."""

    def of_kind(self, *kinds: str) -> list[int]:
        starts = tuple(f"{kind}(" for kind in kinds)
        return [number for number, record in self.items() if record.startswith(starts)]

    def references(self, number: int) -> list[int]:
        return list(map(int, re.findall(r"#(\d+)", self[number])))

    def reals(self, number: int) -> list[float]:
        return list(map(float, _REALS.findall(self[number])))

    def placement(self, number: int) -> list[Floats]:
        """Return its point, then its one or two directions."""
        return [np.array(self.reals(each)) for each in self.references(number)]

    def add(self, record: str) -> str:
        self[number := next(reversed(self)) + 1] = record
        return f"#{number}"

    def add_placement(self, kind: str, point: Floats, *directions: Floats) -> str:
        vectors = [("CARTESIAN_POINT", point), *(("DIRECTION", each) for each in directions)]
        parts = [self.add(f"{name}('',({x:{_REAL}},{y:{_REAL}},{z:{_REAL}}))") for name, (x, y, z) in vectors]
        return self.add(f"{kind}('',{','.join(parts)})")


@dataclass(frozen=True)
class _Torus:
    """A circle of radius `minor` about a `centre`, from `x` towards `y`; and an `axis` through an `origin`."""

    origin: Floats
    axis: Floats
    centre: Floats
    x: Floats
    y: Floats
    minor: float

    @property
    def outwards(self) -> Floats:
        """From the axis to the circle's centre."""
        return np.asarray(cross(self.axis, cross(self.centre - self.origin, self.axis)))

    @property
    def major(self) -> float:
        return math.hypot(*self.outwards)

    def arc_around(self, angle: float) -> tuple[float, float]:
        """Return the start and the length of the arc on that side of the axis on which an angle is."""
        farthest = math.atan2(self.outwards @ self.y, self.outwards @ self.x)
        side = math.copysign(1, self.major + self.minor * math.cos(angle - farthest))
        middle = angle + math.remainder(farthest + math.acos(side) - angle, math.tau)
        half = math.acos(_CLEARANCE - side * self.major / self.minor)
        return middle - half, 2 * half


def _torus(records: _Records, surface: int) -> _Torus | None:
    first, *others = records.references(surface)
    if not others:
        (origin, axis, x), (major, minor) = records.placement(first), records.reals(surface)
        return _Torus(origin, axis, origin + major * x, x, axis, minor)
    if not records[first].startswith("CIRCLE("):
        return None
    (origin, axis), (centre, normal, x) = records.placement(others[0]), records.placement(*records.references(first))
    return _Torus(origin, axis, centre, x, cross(normal, x), *records.reals(first))


def _trim(records: _Records, surface: int, torus: _Torus, curves: list[int]) -> None:
    points = {number: records.reals(number) for curve in curves for number in _points(records, curve)}
    # A line along the profile may be given by a point that is far off the face.
    far_off = {records.references(curve)[0] for curve in curves if _is_meridian(records, curve)}
    if not (angles := [v for number, (_, v) in points.items() if number not in far_off]):
        raise CheckError("a face on a spindle torus cannot be written without the curves on it")
    start, length = torus.arc_around((min(angles) + max(angles)) / 2)
    for number, (u, v) in points.items():
        records[number] = f"CARTESIAN_POINT('',({u:{_REAL}},{v - start:{_REAL}}))"

    x = math.cos(start) * torus.x + math.sin(start) * torus.y
    frame = records.add_placement("AXIS2_PLACEMENT_3D", torus.centre, cross(torus.x, torus.y), x)
    circle = records.add(f"CIRCLE('',{frame},{torus.minor:{_REAL}})")
    arc = records.add(
        f"TRIMMED_CURVE('',{circle},(PARAMETER_VALUE(0.)),(PARAMETER_VALUE({length:{_REAL}})),.T.,.PARAMETER.)"
    )
    axis = records.add_placement("AXIS1_PLACEMENT", torus.origin, torus.axis)
    _remove_parts(records, surface)
    records[surface] = f"SURFACE_OF_REVOLUTION('',{arc},{axis})"


def _points(records: _Records, number: int) -> Iterator[int]:
    """Yield the points that place a curve."""
    for part in records.references(number):
        yield from [part] if records[part].startswith("CARTESIAN_POINT(") else _points(records, part)


def _is_meridian(records: _Records, curve: int) -> bool:
    if not records[curve].startswith("LINE("):
        return False
    (direction,) = records.references(records.references(curve)[1])
    return abs(records.reals(direction)[1]) > 1e-9


def _remove_parts(records: _Records, number: int) -> None:
    """OpenCASCADE writes every surface's parts anew, so nothing else refers to them."""
    for part in records.references(number):
        _remove_parts(records, part)
        del records[part]
