"""A planar four-bar from four lines that are drawn end to end."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

from ...errors import InputError
from ...model.linkage import Frame
from ...numerics.plane.points import wedge
from .planar_bars import Planar4R


def from_lines(lines: Sequence[tuple[complex, complex]], point: complex | None = None) -> tuple[Planar4R, Frame]:
    """Return the linkage, at home as it is drawn, and its frame.

    The first line is the ground, and starts at the input's pivot. A `point` is the coupler's.
    """
    if len(lines) != 4:
        raise InputError(f"expected four lines, got {len(lines)}")
    near = 1e-6 * max(abs(stop - start) for start, stop in lines)
    corners, rest = list(lines[0][::-1]), list(lines[1:])
    while rest:
        following = [line for line in rest if min(abs(end - corners[-1]) for end in line) < near]
        if len(following) != 1:
            raise InputError(
                f"expected two lines to end at ({corners[-1].real:g}, {corners[-1].imag:g}), got {len(following) + 1}"
            )
        rest.remove(following[0])
        corners.append(max(following[0], key=lambda end: abs(end - corners[-1])))
    if abs(corners[-1] - corners[0]) > near:
        raise InputError("expected four lines that close into a loop, got a gap at the ground's end")
    origin, axis = corners[1], cmath.rect(1, cmath.phase(corners[0] - corners[1]))
    pivot, _, first, second = ((each - origin) / axis for each in corners[:4])
    mark = (second - first) / 2 if point is None else (point - origin) / axis - first
    mark *= abs(second - first) / (second - first or 1)
    design = Planar4R(
        ground=abs(pivot),
        input=abs(first),
        coupler=abs(second - first),
        output=abs(second - pivot),
        coupler_point=(mark.real, mark.imag, 0.0),
        branch=1 if wedge(pivot - first, second - first) >= 0 else -1,
        home=cmath.phase(first),
    )
    return design, (origin, axis)
