"""The dimensions that sites give to planar manipulators and chains, zero-torsion heads, the Rotobot and the 5-SS."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.poses import Pose
from ...model.rotations import matrix_from_quaternion
from ...model.sites import ALIGNED, Site, Sites, even_circle, plane_of, points_of
from ...numerics.linear import frame_about, wrap_angle
from ...values import Floats, Triple, cross, unit
from ..planar.leg import PlanarLeg, chain_of


def sited_legs(legs: tuple[PlanarLeg, ...], base: Sites, platform: Sites = ()) -> tuple[list[PlanarLeg], Pose, Triple]:
    """Return a planar manipulator's legs with their ends at some sites, its frame, and the pose that is drawn.

    A slide's site is its rail, whose middle is its zero, and which keeps as near as it can the sense that it had.
    The platform's origin is in the middle of its sites.
    """
    chains = [chain_of(leg.chain).__name__ for leg in legs]
    kinds = [chain[0] for chain in chains] + [chain[2] for chain in chains]
    pins, rails = (
        tuple(site for site, kind in zip(base + platform, kinds, strict=False) if kind == each) for each in "RP"
    )
    frame = plane_of(pins, rails)
    sites = [site.seen_from(frame) for site in base + platform]
    x, y, _ = points_of(tuple(sites[len(base) :] or sites)).mean(axis=0).tolist()
    sited = list(legs)
    for index, (site, kind) in enumerate(zip(sites, kinds, strict=False)):
        end, origin = ("base", (0, 0)) if index < len(base) else ("platform", (x, y))
        leg = sited[index % len(legs)]
        keys: dict[str, Any] = {end: tuple(np.subtract(site.point[:2], origin).tolist())}
        if kind == "P":
            angle, before = math.atan2(site.axis[1], site.axis[0]), getattr(leg, f"{end}_angle")
            keys[f"{end}_angle"] = before + math.remainder(angle - before, math.pi)
        sited[index % len(legs)] = replace(leg, **keys)
    return sited, frame, (x, y, 0.0)


def sited_chain(pins: Sites) -> tuple[Pose, Floats, Floats]:
    """Return the frame of a chain whose first pin is its origin, its links' lengths, and its joints' angles."""
    plane = plane_of(pins)
    points = plane.unapply(points_of(pins)) @ [1, 1j, 0]
    links = np.diff(points)
    origin = plane.apply((points[0].real, points[0].imag, 0))
    return Pose(origin, plane.rotation), np.abs(links), wrap_angle(np.diff(np.angle(links), prepend=0))


def sited_head(base: Sites, platform: Sites = (), *, is_mirrored: bool) -> tuple[Pose, dict[str, float]]:
    """Return the frame of a zero-torsion head, its base's radius, and perhaps its platform's radius and height.

    Leg 1 is at the first site. The others are alike, so it does not matter which way round they are picked. A
    platform that `is_mirrored` is the image of its base.
    """
    frame, radius = even_circle(base, "base_joints")
    up = points_of(platform).mean(axis=0) - frame.position if platform else np.array([0, 0, 1.0])
    if frame.rotation[:, 2] @ up < 0:
        frame = Pose(frame.position, frame.rotation * [1, -1, -1])
    if not platform:
        return frame, {"base_radius": radius}
    top, platform_radius = even_circle(platform, "platform_joints")
    height, turn = _over(frame, top, radius)
    if abs(math.sin(1.5 * turn)) > ALIGNED:
        raise InputError("platform_joints: expected each straight inwards or outwards from a joint of the base")
    if is_mirrored and abs(platform_radius - radius) > ALIGNED * radius:
        raise InputError(f"platform_joints: expected the base's radius of {radius:.6g} mm, got {platform_radius:.6g}")
    return frame, {"base_radius": radius, "platform_radius": platform_radius, "home_height": height}


def sited_track(track: Site, platform: Sites = ()) -> tuple[Pose, dict[str, float], float]:
    """Return a Rotobot's frame, its track's radius and perhaps its platform's, and the height of that platform."""
    if not track.radius or not any(track.axis):
        raise InputError("base_joints: expected the circle that the sliders' balls run on")
    frame = Pose(np.array(track.point), frame_about(track.axis, (1, 0, 0)))
    if not platform:
        return frame, {"track_radius": track.radius}, 0.0
    top, radius = even_circle(platform, "platform_joints")
    height, _ = _over(frame, top, track.radius)
    up = math.copysign(1, height) * frame.rotation[:, 2]
    frame = Pose(frame.position, frame_about(up, cross(top.rotation[:, 0], up)))  # the first joint is on +y
    return frame, {"track_radius": track.radius, "platform_radius": radius}, abs(height)


def _over(base: Pose, platform: Pose, size: float) -> tuple[float, float]:
    """Return the height of a platform that is level over the middle of a base, and the angle that it is turned by."""
    *aside, height = base.unapply(platform.position).tolist()
    (x, *_, lean_x), (y, *_, lean_y), _ = base.rotation.T @ platform.rotation
    if math.hypot(*aside) > ALIGNED * size or math.hypot(lean_x, lean_y) > ALIGNED:
        raise InputError("platform_joints: expected the platform level, and over the middle of the base")
    return height, math.atan2(y, x)


def sited_rods(position: Floats, quaternion: Floats, base: Sites, platform: Sites = ()) -> list[tuple[Any, ...]]:
    """Return a 5-SS's fixed balls. If its platform is drawn, in some pose, add the moving ones and the lengths."""
    fixed = tuple(site.point for site in base)
    if not platform:
        return [fixed]
    pose = Pose(position, matrix_from_quaternion(unit(quaternion)))
    lengths = tuple(math.dist(foot, site.point) for foot, site in zip(fixed, platform, strict=True))
    return [fixed, tuple(site.seen_from(pose).point for site in platform), lengths]
