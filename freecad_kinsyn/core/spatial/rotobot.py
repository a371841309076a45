"""The Rotobot: a 6-RUS whose six cranks are sliders on one circular track (Bonev 4.4).

Two rods share each platform joint, so their sliders are at the two ends of one arc of the track. The sliders cannot
pass each other: the three arcs must lie apart, and in their order. A pair's branch is -1 if its arc is the side of
the track that is near its joint, and +1 if it is the far side.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ..errors import InputError, UnreachableError
from ..motion.poses import Pose
from ..motion.rotations import frame_about, matrix_from_rotation_vector
from ..numerics.plane import as_points, as_rows, heading
from ..values import Booleans, Floats, Integers, Triple, as_length, as_text, as_triple, cross
from .rus import RusDesign, RusLeg

MODES = tuple(map("".join, product("-+", repeat=3)))
"""The branches of legs 1, 3 and 5. Each next leg has the other branch."""

FAR = np.array([[sign == "+" for sign in mode] for mode in MODES])
_SLACK = 1e-9
_NEXT = [1, 2, 0]


@dataclass(frozen=True)
class Rotobot:
    """The track is about the origin in z = 0. The platform's joints are at 90°, 210° and 330° from its x axis.

    `tool_point` is in the platform's frame. Positions and workspaces are that point's.
    """

    track_radius: float
    rod_length: float
    platform_radius: float
    tool_point: Triple = (0.0, 0.0, 0.0)
    name: str = ""
    note: str = ""

    TYPE = "rotobot"

    def __post_init__(self) -> None:
        for key in ("track_radius", "rod_length", "platform_radius"):
            object.__setattr__(self, key, as_length(getattr(self, key), key))
        object.__setattr__(self, "tool_point", as_triple(self.tool_point, "tool_point"))
        for key in ("name", "note"):
            as_text(getattr(self, key), key)
        if self.rod_length <= (gap := abs(self.track_radius - self.platform_radius)) * (1 + 1e-9):
            raise InputError(
                f"rod_length: expected more than the {gap:g} mm from the track to the platform's joints, "
                f"got {self.rod_length:g}"
            )

    @property
    def size(self) -> float:
        """The reach of a leg, which tolerances are relative to."""
        return self.track_radius + self.rod_length

    @cached_property
    def joints(self) -> Floats:
        """The ``(3, 3)`` centres of the platform's joints, in its frame."""
        return as_rows(self.platform_radius * heading(np.radians([90, 210, 330])), 0)

    @property
    def arms(self) -> Floats:
        """The vectors from the tool point to those."""
        return self.joints - self.tool_point

    @property
    def home(self) -> Triple:
        """Level over the middle, with the sliders evenly spaced unless the rods are too short for that."""
        track, rod, radius = self.track_radius, self.rod_length, self.platform_radius
        widest = math.acos(max((track**2 + radius**2 - rod**2) / (2 * track * radius), -1))
        square = rod**2 - abs(track * heading(min(math.pi / 6, 0.6 * widest)) - radius) ** 2
        x, y, z = self.tool_point
        return x, y, z + math.sqrt(square)

    def as_rus(self, mode: str = MODES[0]) -> RusDesign:
        """Return the same as a 6-RUS in one working mode, which knows nothing of the sliders' order."""
        legs = (
            RusLeg((0, 0, 0), (0, 0, 1), (1, 0, 0), self.track_radius, self.rod_length, joint, side * int(f"{sign}1"))
            for joint, sign in zip(self.joints.tolist(), mode, strict=True)
            for side in (1, -1)
        )
        return RusDesign(tuple(legs), self.home, self.tool_point)

    def reaches(self, joints: Floats) -> tuple[Floats, Floats]:
        """Return the azimuths of ``(..., 3)`` joints, and the cosines of the angles from there to their sliders."""
        x, y, z = joints[..., 0], joints[..., 1], joints[..., 2]
        square = x * x + y * y
        along = (square + z * z + self.track_radius**2 - self.rod_length**2) / (2 * self.track_radius)
        return np.arctan2(y, x), along / (np.sqrt(square) + 1e-100)


class Sliders(NamedTuple):
    """The inverse kinematics of a batch of poses.

    Attributes
    ----------
    angles : (..., 6)
        From +x, from 0 to a whole turn. A pair that cannot reach the track comes as near as it can.
    modes : (...)
        Places in `MODES`. Where no mode keeps the order, it is the one that comes nearest.
    closes, above : (..., 3)
        Whether each pair of rods reaches the track, and has its joint above the track's plane.
    gaps : (..., 3)
        The angles from slider 2 to slider 3, from 4 to 5, and from 6 to 1. They are negative if out of order.
    """

    angles: Floats
    modes: Integers
    closes: Booleans
    above: Booleans
    gaps: Floats

    @property
    def least_gap(self) -> Floats:
        """The least angle between any two sliders, if they are in order."""
        return np.asarray(
            np.minimum(self.gaps, (self.angles[..., 1::2] - self.angles[..., ::2]) % math.tau).min(axis=-1).clip(0)
        )

    @property
    def reachable(self) -> Booleans:
        """Whether all is well."""
        return np.asarray((self.closes & self.above & (self.gaps > -_SLACK)).all(axis=-1))


def arcs(azimuths: Floats, bends: Floats, far: Booleans) -> tuple[Floats, Floats]:
    """Return the middles and the half angles of the pairs' arcs, from their joints' azimuths and their near arcs."""
    return azimuths + np.pi * far, np.where(far, np.pi - bends, bends)


def strides(middles: Floats) -> Floats:
    """Return the ``(..., 3)`` angles from each arc's middle to the next. They add up to one turn.

    If the arcs go round the wrong way, the shortest way back is negative.
    """
    steps = (middles[..., _NEXT] - middles) % math.tau
    wrong = steps.sum(axis=-1, keepdims=True) > 3 * np.pi
    return np.asarray(steps - math.tau * (wrong & (steps == steps.max(axis=-1, keepdims=True))))


def gaps_between(middles: Floats, halves: Floats) -> Floats:
    """Return the ``(..., 3)`` angles from the end of each arc to the start of the next."""
    return np.asarray(strides(middles) - halves - halves[..., _NEXT])


def solve_sliders(design: Rotobot, positions: Floats, rotations: Floats) -> Sliders:
    """Solve ``(..., 3)`` positions with ``(..., 3, 3)`` rotations. At most one working mode keeps the order."""
    joints = positions[..., None, :] + np.swapaxes(rotations @ design.arms.T, -1, -2)
    azimuths, cosines = design.reaches(joints)
    middles, halves = arcs(azimuths[..., None, :], np.arccos(np.clip(cosines, -1, 1))[..., None, :], FAR)
    gaps = gaps_between(middles, halves)
    modes = np.minimum(gaps + _SLACK, 0).sum(axis=-1).argmax(axis=-1)
    middles, halves, gaps = (
        np.take_along_axis(each, modes[..., None, None], -2)[..., 0, :] for each in (middles, halves, gaps)
    )
    angles = np.stack([middles - halves, middles + halves], axis=-1).reshape(*modes.shape, 6)
    angles = np.maximum((angles + 1e-14) % math.tau - 1e-14, 0)  # a slider on +x is at 0 however it is rounded
    return Sliders(angles, modes, np.abs(cosines) <= 1 + 1e-12, joints[..., 2] > -_SLACK * design.size, gaps)


def check_reachable(sliders: Sliders) -> None:
    """Raise an `UnreachableError` that names each leg at fault in one pose."""
    faults = {}
    for pair, number in enumerate((1, 3, 5)):
        if not sliders.closes[pair]:
            faults[number] = [f"and leg {number + 1} cannot reach the track"]
        elif not sliders.above[pair]:
            faults[number] = [f"and leg {number + 1} have their joint below the track"]
        elif sliders.closes.all() and sliders.gaps[pair] <= -_SLACK:
            faults[number + 1] = [f"has its slider {math.degrees(-sliders.gaps[pair]):.3g} degrees past the next"]
    if faults:
        raise UnreachableError.of("the pose is out of reach", faults)


def link_poses(design: Rotobot, tool: Pose, angles: Floats) -> dict[str, Pose]:
    """Return where the links are. A slider has its ball on its x axis, and a rod runs along its z axis from there."""
    poses = {"Platform": (platform := Pose(tool.apply(np.negative(design.tool_point)), tool.rotation))}
    balls, joints = as_rows(design.track_radius * heading(angles), 0), platform.apply(design.joints).repeat(2, axis=0)
    for number, (angle, ball, joint) in enumerate(zip(angles, balls, joints, strict=True), start=1):
        poses[f"Slider{number}"] = Pose(np.zeros(3), matrix_from_rotation_vector([0, 0, angle]))
        poses[f"Rod{number}"] = Pose(ball, frame_about(joint - ball + [0, 0, 1e-100], ball))
    return poses


def reduced_determinant(design: Rotobot, joints: Floats) -> Floats:
    """Return the wrenches' determinant at ``(..., 3, 3)`` joints, without its factors that are zero on the tori.

    Each pair of rods is replaced by two lines in its plane: one level, and one to the middle of its sliders. So it is
    the same in all working modes, and is zero only at the Type 2 singularities that are not of Type 1 too.
    """
    azimuths, cosines = design.reaches(joints)
    outward = heading(azimuths)
    rods = as_rows(as_points(joints) - design.track_radius * cosines * outward, joints[..., 2]) / design.rod_length
    forces = np.concatenate([as_rows(1j * outward, 0), rods], axis=-2)
    arms = (joints - joints.mean(axis=-2, keepdims=True)) / design.platform_radius
    return np.asarray(
        np.linalg.det(np.concatenate([forces, cross(np.concatenate([arms] * 2, axis=-2), forces)], axis=-1))
    )


ROTOBOT_PRESETS = {
    design.name: design
    for design in (
        Rotobot(500, 433, 500, name="Hexel"),
        Rotobot(500, 500, 450, name="Equal rods"),
        Rotobot(500, 650, 300, name="Long rods"),
    )
}
"""Bonev's figures 4.29, 4.31 and 4.30."""
