"""What the symmetric layouts of all platforms on legs share."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...model.limits import NARROWEST, Cone, RodEnd
from ...numerics.linear import frame_about
from ...values import Floats, Triple, as_length, as_number, as_triple
from .design import LeggedPlatform

UP = np.array([0.0, 0.0, 1.0])

_Design = TypeVar("_Design", bound=LeggedPlatform)


def tidy(vector: ArrayLike) -> Triple:
    """Round away the 1e-17 that sines leave, which people would meet in tables and files."""
    return as_triple(np.round(np.asarray(vector), 13) + 0.0, "vector")


def level(azimuth: float) -> Floats:
    """Return the level unit vector at an azimuth in degrees."""
    return np.array([math.cos(math.radians(azimuth)), math.sin(math.radians(azimuth)), 0.0])


def on_circle(radius: float, spacing: float, azimuth: float, side: int) -> Triple:
    """Return one of two points that are `spacing` apart around an azimuth in degrees. Side 1 is anticlockwise of it."""
    radial = level(azimuth)
    return tidy(math.sqrt(radius**2 - spacing**2 / 4) * radial + side * spacing / 2 * np.cross(UP, radial))


def crossed_pairs(
    base_radius: float, base_spacing: float, platform_radius: float, joint_spacing: float
) -> Iterator[tuple[Triple, Triple, float, int]]:
    """Yield each leg's foot and joint, and the azimuth and the side of its foot's pair.

    The feet are paired at 180, 60 and 300 degrees from +x, and the joints half way between, so that one pair of joints
    is straight ahead on +x. A pair's legs part for the two nearest. Legs are numbered clockwise from above.
    """
    for azimuth, side in product((180, 60, 300), (1, -1)):
        joint = on_circle(platform_radius, joint_spacing, azimuth + 60 * side, -side)
        yield on_circle(base_radius, base_spacing, azimuth, side), joint, azimuth, side


def check_lengths(layout: object, *names: str) -> None:
    """Refuse any of a layout's lengths that is not positive."""
    for name in names:
        as_length(getattr(layout, name), name)


def check_spacing(layout: object, name: str, radius: float) -> None:
    """Refuse a spacing with which three pairs of points would overlap on their circle."""
    spacing, widest = as_number(getattr(layout, name), name), math.sqrt(3) * radius
    if not 0 <= spacing <= widest * (1 + 1e-12):
        raise InputError(f"{name}: expected 0 to {widest:.6g} mm, where neighbouring pairs meet, got {spacing:g}")


def check_swings(layout: Any) -> None:
    """Refuse a travel or a swing that is too small or too large. Each may be None."""
    most = {"_travel": 360, "_joint_swing": 180, "rod_end_swing": 90}
    for name, ending in ((name, ending) for name in layout.ANGLES for ending in most if name.endswith(ending)):
        angle = getattr(layout, name)
        if angle is not None and not NARROWEST <= as_number(angle, name) <= math.radians(most[ending]):
            raise InputError(f"{name}: expected 0.1 to {most[ending]} degrees, got {math.degrees(angle):g}")


def rise(rod_length: float, foot: ArrayLike, joint: ArrayLike, name: str) -> float:
    """Return how far above or below its foot a rod holds its joint. `name` is that of the length."""
    span = math.hypot(*np.subtract(foot, joint)[:2])
    if span >= rod_length:
        raise InputError(f"{name}: expected a leg that is longer than the {span:.6g} mm that it spans from above")
    return math.sqrt(rod_length**2 - span**2)


def with_joint_limits(design: _Design, layout: object) -> _Design:
    """Give the legs the cones and the rod ends whose swings a layout has, set to suit the rods at home.

    A cone is about its rod. A bolt on a crank or in a parallelogram is along the leg's `across`, and any other is level
    and at right angles to its rod.
    """
    frames, foot = design.home_state.frames(), design.LEG.FOOT
    rods, legs = design.home_state.velocities.forces, []
    for number, (leg, rod) in enumerate(zip(design.legs, rods, strict=True), start=1):
        square = frame_about(rod, UP)[:, 1] if math.hypot(*rod[:2]) > 1e-9 else frame_about(UP, leg.anchor)[:, 1]
        is_delta, foot_frame = len(design.legs) == 3, frames[leg.foot(number).link].rotation
        balls = {
            foot: (rod @ foot_frame, (leg.across if is_delta or foot == "crank" else square) @ foot_frame),
            "platform": (-rod, leg.across if is_delta else square),
        }
        limits: dict[str, Cone | RodEnd] = {}
        for ball, (away, bolt) in balls.items():
            if swing := getattr(layout, f"{ball}_joint_swing", None):
                limits[f"{ball}_joint_cone"] = Cone(tidy(away), swing)
            if swing := getattr(layout, "rod_end_swing" if is_delta else f"{ball}_rod_end_swing"):
                limits[f"{ball}_rod_end"] = RodEnd(tidy(bolt), swing)
        legs.append(replace(leg, **limits))
    return replace(design, legs=tuple(legs))
