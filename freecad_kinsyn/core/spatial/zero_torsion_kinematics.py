"""A zero-torsion platform at some poses: its joints, its limits, its singularities, and how far it can tilt."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..errors import UnreachableError
from ..motion.poses import Pose
from ..motion.rotations import matrix_from_rotation_vector, matrix_from_tilt_torsion
from ..numerics.plane import heading
from ..values import Booleans, Floats, cross, dot
from .zero_torsion import ACROSS, OUTWARD, SIDES, Legs, Prs, Psp, Rps, Rrs, Rsr, ZeroTorsion, in_space, near_range

NEAR_CONSTRAINT_SINGULARITY = 0.2
"""A `constraint_strength` under this is worth a warning."""

_SLACK, _SINGULAR = 1e-9, 1e-6
_TILT_STEPS = np.radians(np.arange(0, 180.1, 0.25))


@dataclass(frozen=True, eq=False)
class Stance:
    """A design at `azimuths`, `tilts` and `heights` that broadcast. Each result is worked out when it is asked for."""

    design: ZeroTorsion
    azimuths: Any
    tilts: Any
    heights: Any

    @cached_property
    def rotations(self) -> Floats:
        """The platform's."""
        azimuths, tilts, _ = np.broadcast_arrays(self.azimuths, self.tilts, self.heights)
        return matrix_from_tilt_torsion(np.stack([azimuths, tilts, 0 * tilts], axis=-1))

    @cached_property
    def centres(self) -> Floats:
        """The ``(..., 3)`` centres of the platform. Their x and y are its unwanted sideways motion."""
        heights = np.broadcast_to(self.heights, self.rotations.shape[:-2])
        return np.concatenate([self.design.sideways(self.rotations, heights), heights[..., None]], axis=-1)

    @cached_property
    def legs(self) -> Legs:
        """With each angle as near as can be to its range."""
        design, legs = self.design, self.design.legs(self.centres, self.rotations)
        values = zip(legs[1:3], (design.input_range, design.passive_range), design.SLIDES, strict=True)
        inputs, passive = (each if slides else near_range(each, limits) for each, limits, slides in values)
        return legs._replace(inputs=inputs, passive=passive)

    @cached_property
    def swings(self) -> Floats:
        """The ``(..., 3)`` angles by which the ball joints are turned from home."""
        design, level = self.design, (np.array([0, 0, self.design.height]), np.eye(3))
        now = (self.legs.struts[..., None, :] @ design.far_frames(self.centres, self.rotations, self.legs))[..., 0, :]
        home = (design.at_home.struts[:, None] @ design.far_frames(*level, design.at_home))[:, 0]
        sines = cross(now, home)
        return np.asarray(np.arctan2(np.sqrt(dot(sines, sines)), dot(now, home)))

    @cached_property
    def broken(self) -> dict[str, Booleans]:
        """Where each leg fails, by the words for why. One that does not close is past no limit."""
        design, closes, past = self.design, self.legs.closes, {}
        for joint, values, limits, slides in (
            ("actuator", self.legs.inputs, design.input_range, design.SLIDES[0]),
            ("passive joint", self.legs.passive, design.passive_range, design.SLIDES[1]),
        ):
            if limits:
                slack = _SLACK * (design.size if slides else 1)
                past[f"is past its {joint}'s lower limit"] = values < limits[0] - slack
                past[f"is past its {joint}'s upper limit"] = values > limits[1] + slack
        if design.ball_swing:
            past["is past its ball joint's limit"] = self.swings > design.ball_swing + _SLACK
        return {"cannot close": ~closes} | {words: each & closes for words, each in past.items()}

    @property
    def reachable(self) -> Booleans:
        """Whether all legs close within their limits."""
        return np.asarray(~np.any(list(self.broken.values()), axis=(0, -1)))

    @cached_property
    def constraint_strength(self) -> Floats:
        """It is 1 when level and 0 at a constraint singularity, where the platform gains a fourth freedom.

        It is the least singular value of the three constraint wrenches, over what that is when level.
        """
        return np.asarray(np.linalg.svd(self._wrenches[..., 3:, :], compute_uv=False)[..., -1] / math.sqrt(1.5))

    @cached_property
    def determinant(self) -> Floats:
        """Of all six wrenches. It is zero where locked actuators do not hold the platform."""
        return np.asarray(np.linalg.det(self._wrenches))

    def remarks(self) -> list[str]:
        """Say what is singular, or nearly so, about one pose."""
        if (strength := float(self.constraint_strength)) < NEAR_CONSTRAINT_SINGULARITY:
            where = "at" if strength < _SINGULAR else "near"
            return [f"{where} a constraint singularity, where the platform gains a freedom"]
        home, own = float(Stance(self.design, 0.0, 0.0, self.design.height).determinant), float(self.determinant)
        if abs(own) < _SINGULAR:
            return ["Type 2"]
        return ["beyond a Type 2 singularity from home"] if home * own < -(_SINGULAR**2) else []

    def check_reachable(self) -> None:
        """Raise an `UnreachableError` that names each leg at fault in one pose."""
        faults = {leg + 1: [words for words, each in self.broken.items() if each[leg]] for leg in range(3)}
        if faults := {number: words for number, words in faults.items() if words}:
            raise UnreachableError.of("the pose is out of reach", faults)

    def link_poses(self) -> dict[str, Pose]:
        """Return where the links are in one pose. A link's z axis runs along it, and a pin's axis is its y axis."""
        design, legs, poses = self.design, self.legs, {"Platform": Pose(self.centres, self.rotations)}
        feet, along = design.base_radius * OUTWARD, _frames(legs.struts)
        lower, upper = (feet, along), (legs.balls, along)
        if isinstance(design, Prs):
            rails = in_space(np.full(3, heading(design.rail_angle)))
            sliders = feet + legs.inputs[:, None] * rails
            lower, upper = (sliders, _frames(rails)), (sliders, along)
        elif isinstance(design, Rrs):
            cranks = in_space(heading(legs.inputs))
            lower, upper = (feet, _frames(cranks)), (feet + design.proximal * cranks, along)
        elif isinstance(design, Rsr):
            upper = poses["Platform"].apply(feet), design.far_frames(self.centres, self.rotations, legs)
        elif isinstance(design, Psp):
            arms = self.rotations @ SIDES @ matrix_from_rotation_vector([0, np.pi / 2, 0])
            lower, upper = (legs.balls, along), (self.centres + legs.passive[:, None] * arms[..., 2], arms)
        else:
            assert isinstance(design, Rps)
        for name, (origins, frames) in {"Lower": lower, "Upper": upper}.items():
            poses |= {f"{name}{k + 1}": Pose(origins[k], frames[k]) for k in range(3)}
        return poses

    @cached_property
    def _wrenches(self) -> Floats:
        """The unit forces, actuation first, with moments about the middle of the balls and over their radius."""
        arms = self.legs.balls - self.legs.balls.mean(axis=-2, keepdims=True)
        arms /= np.sqrt(dot(arms, arms).mean(axis=-1))[..., None, None] + 1e-100
        return np.concatenate([np.concatenate([each, cross(arms, each)], axis=-1) for each in self.legs[5:]], axis=-2)


class Reach(NamedTuple):
    """For each of some azimuths, the tilt that can be reached from level, and what ends it."""

    tilts: Floats
    limits: list[str]


def reachable_tilts(design: ZeroTorsion, azimuths: Floats, height: float, stop_at_singularities: bool = True) -> Reach:
    """Tilt from level in steps of a quarter of a degree, and close in on the first that fails.

    Raises
    ------
    UnreachableError
        If the level platform is out of reach.
    """
    (level := Stance(design, 0.0, 0.0, height)).check_reachable()
    sense = np.sign(level.determinant) if abs(level.determinant) > _SINGULAR else 0.0

    def good(stance: Stance) -> Booleans:
        return stance.reachable & (stance.determinant * sense > 0) if stop_at_singularities else stance.reachable

    steps = good(Stance(design, azimuths[:, None], _TILT_STEPS[:-1], height))
    first = np.append(steps, np.zeros((len(azimuths), 1), dtype=bool), axis=1).argmin(axis=1)
    low, high = _TILT_STEPS[np.maximum(first - 1, 0)], _TILT_STEPS[first]
    for _ in range(30):
        fine = good(Stance(design, azimuths, middle := (low + high) / 2, height))
        low, high = np.where(fine, middle, low), np.where(fine, high, middle)
    end, limits = Stance(design, azimuths, np.minimum(high + 1e-8, np.pi), height), []
    for row, tilt in enumerate(high):
        causes = [f"leg {each[row].argmax() + 1} {words}" for words, each in end.broken.items() if each[row].any()]
        constraint = end.constraint_strength[row] < 1e-4 or tilt == np.pi
        limits.append(causes[0] if causes else "a constraint singularity" if constraint else "a Type 2 singularity")
    return Reach(low, limits)


def guaranteed_tilt(design: ZeroTorsion, height: float, stop_at_singularities: bool = True) -> tuple[float, float, str]:
    """Return the tilt that can be reached at every azimuth, the azimuth that allows no more, and what ends it there."""
    low, high = 0.0, np.pi / 3  # the rest are its mirror images
    for count in (31, 11, 11, 11):
        azimuths = np.linspace(low, high, count)
        tilts, limits = reachable_tilts(design, azimuths, height, stop_at_singularities)
        worst = int(np.argmax(tilts < tilts.min() + 1e-10))
        low, high = azimuths[max(worst - 1, 0)], azimuths[min(worst + 1, count - 1)]
    return float(tilts[worst]), float(azimuths[worst]), limits[worst]


def _frames(directions: Floats) -> Floats:
    return np.stack([cross(ACROSS, directions), ACROSS, directions], axis=-1)
