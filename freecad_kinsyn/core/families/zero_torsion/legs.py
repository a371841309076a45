"""The five types of zero-torsion platform, which differ in their legs."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...model.enclosure import PoseBoxes, link_towards
from ...model.mates import End, Freedom, Mate, end
from ...model.poses import Pose
from ...model.rotations import matrix_from_rotation_vector
from ...numerics import affine
from ...numerics.affine import Affine
from ...numerics.plane.points import Points, as_points, heading, inner, wedge
from ...values import Booleans, Floats, as_number, cross, dot
from .design import ZeroTorsion
from .planes import ACROSS, OUTWARD, SIDES, UP, LegBoxes, Legs, centre_between, frames_along, in_plane, in_space
from .stance import Stance

_Reach = tuple[list[Affine], Affine, Affine, Affine, Affine]
_pinned = partial(end, z=(0, -1, 0), x=(0, 0, 1))  # a pin is along a link's y axis, and its angle is that of z


@dataclass(frozen=True, kw_only=True)
class BallsOnPlatform(ZeroTorsion):
    """The 3-[PP]S family: the balls are fixed to the platform, at `platform_radius`."""

    platform_radius: float

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        return centre_between(-self._arms(rotations), ACROSS)

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        balls = centres[..., None, :] + self._arms(rotations)
        inputs, passive, closes, strut = self.reach(dot(balls, OUTWARD) - self.base_radius + 1j * balls[..., 2])
        struts, rates = in_space(strut), in_space(self.ball_rates(inputs, strut))
        return Legs(balls, inputs, passive, closes, struts, struts, np.broadcast_to(ACROSS, balls.shape), rates)

    def enclose_sideways(self, poses: PoseBoxes) -> tuple[Affine, Affine]:
        """The balls' planes leave the centre no choice, and this is it in the entries of the rotation."""
        (xx, yx, _), (_, yy, _), _ = poses.axes
        return self.platform_radius / 2 * (xx - yy), -self.platform_radius * yx

    def enclose_leg(self, poses: PoseBoxes, frame: Floats) -> LegBoxes:
        outward, across, _ = frame.T
        ball = poses.position + poses.turned(self.platform_radius * outward)
        margins, value, passive, knee, link = self.enclose_reach(outward @ ball - self.base_radius + 1j * ball[2])
        strut = in_plane(link, frame)
        seen = frame.T @ (poses.axes * strut).sum(axis=1)
        knee = in_plane(knee + self.base_radius, frame)
        return LegBoxes(margins, value, passive, knee, ball, seen, strut, 0 * strut + across)

    @abstractmethod
    def enclose_reach(self, ball: Affine) -> _Reach:
        """Return what `reach` does over boxes: margins, both joints' values, the knee and the last link's direction."""

    @abstractmethod
    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        """For balls seen from the first joint: both joints' values, where they close, and the last link's direction."""

    @abstractmethod
    def ball_rates(self, inputs: Floats, struts: Points) -> Points:
        """Return the balls' velocities at a unit rate of the inputs, with the last links' directions held."""

    def _ball(self, number: int, reach: float) -> Mate:
        joint = end("Platform", self.platform_radius * OUTWARD[number - 1])
        return Mate(Freedom.BALL, end(f"Upper{number}", (0, 0, reach)), joint)

    def _arms(self, rotations: Floats) -> Floats:
        return np.asarray(self.platform_radius * OUTWARD @ np.swapaxes(rotations, -1, -2))


@dataclass(frozen=True, kw_only=True)
class Rps(BallsOnPlatform):
    """The input is a leg's length. The passive pin's angle is the leg's, up from outwards."""

    TYPE, SLIDES = "3-RPS", (True, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        return np.abs(balls), np.angle(balls), np.abs(balls) > 1e-9 * self.size, heading(np.angle(balls))

    def enclose_reach(self, ball: Affine) -> _Reach:
        span = abs(ball)
        return [span / self.size], span, ball / span, 0 * ball, ball / span

    def knees(self, legs: Legs) -> Floats:
        return np.asarray(self.base_radius * OUTWARD + 0 * legs.balls)

    def ball_rates(self, inputs: Floats, struts: Points) -> Points:
        return struts

    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        along = frames_along(stance.legs.struts)
        return Pose(self.base_radius * OUTWARD, along), Pose(stance.legs.balls, along)

    def leg_mates(self, number: int) -> list[Mate]:
        lower, upper = f"Lower{number}", f"Upper{number}"
        return [
            Mate(Freedom.PIN, _hinge(self, number), _pinned(lower), limits=self.passive_range),
            Mate(Freedom.SLIDE, end(lower), end(upper), True, self.input_range),
            self._ball(number, 0),
        ]


@dataclass(frozen=True, kw_only=True)
class Prs(BallsOnPlatform):
    """A slider runs from the base circle along a rail that rises at `rail_angle` from outwards.

    The passive pin's angle is the link's from the rail. In branch +1 the ball is ahead of the slider.
    """

    link_length: float
    rail_angle: float = math.pi / 2
    branch: int = 1

    TYPE, SLIDES = "3-PRS", (True, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        seen = balls / (rail := heading(as_number(self.rail_angle, "rail_angle")))
        sines = np.clip(seen.imag / self.link_length, -1, 1)
        link = self.branch * np.sqrt(1 - sines**2) + 1j * sines
        closes = np.abs(seen.imag) <= self.link_length * (1 + 1e-12)
        return seen.real - self.link_length * link.real, np.angle(link), closes, link * rail

    def enclose_reach(self, ball: Affine) -> _Reach:
        seen = ball / (rail := heading(self.rail_angle))
        margins, turn = link_towards(0 * ball + 1j, seen.imag / self.link_length, -self.branch)
        position = seen.real - self.link_length * turn.real
        return margins, position, turn, position * rail, turn * rail

    def knees(self, legs: Legs) -> Floats:
        return np.asarray(legs.balls - self.link_length * legs.struts)

    def ball_rates(self, inputs: Floats, struts: Points) -> Points:
        return np.full(struts.shape, heading(self.rail_angle))

    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        rails = stance.legs.rates
        sliders = self.base_radius * OUTWARD + stance.inputs[..., None] * rails
        return Pose(sliders, frames_along(rails)), Pose(sliders, frames_along(stance.legs.struts))

    def leg_mates(self, number: int) -> list[Mate]:
        (outward, _, up), lower, upper = SIDES[number - 1].T, f"Lower{number}", f"Upper{number}"
        cosine, sine = math.cos(self.rail_angle), math.sin(self.rail_angle)
        rail = end("Base", self.base_radius * outward, cosine * outward + sine * up, sine * outward - cosine * up)
        return [
            Mate(Freedom.SLIDE, rail, end(lower), True, self.input_range),
            Mate(Freedom.PIN, _pinned(lower), _pinned(upper), limits=self.passive_range),
            self._ball(number, self.link_length),
        ]


@dataclass(frozen=True, kw_only=True)
class Rrs(BallsOnPlatform):
    """The input is the proximal link's angle, up from outwards, and the passive pin's is the distal link's from that.

    In branch +1 the knee is outside.
    """

    proximal: float
    distal: float
    branch: int = 1

    TYPE, SLIDES = "3-RRS", (False, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        level = (inner(balls, balls) + self.proximal**2 - self.distal**2) / (2 * self.proximal)
        crank, closes = _towards(balls, level, self.branch)
        link = heading(np.angle(balls - self.proximal * crank))
        return np.angle(crank), np.angle(link / crank), closes, link

    def enclose_reach(self, ball: Affine) -> _Reach:
        level = (abs(ball).square() + self.proximal**2 - self.distal**2) / (2 * self.proximal)
        margins, crank = link_towards(ball, level, -self.branch)
        link = (ball - self.proximal * crank) / self.distal
        return margins, crank, link * crank.conjugate(), self.proximal * crank, link

    def knees(self, legs: Legs) -> Floats:
        return np.asarray(legs.balls - self.distal * legs.struts)

    def ball_rates(self, inputs: Floats, struts: Points) -> Points:
        return np.asarray(1j * self.proximal * heading(inputs))

    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        feet, cranks = self.base_radius * OUTWARD, in_space(heading(stance.inputs))
        return Pose(feet, frames_along(cranks)), Pose(feet + self.proximal * cranks, frames_along(stance.legs.struts))

    def leg_mates(self, number: int) -> list[Mate]:
        lower, upper = f"Lower{number}", f"Upper{number}"
        return [
            Mate(Freedom.PIN, _hinge(self, number), _pinned(lower), True, self.input_range),
            Mate(Freedom.PIN, _pinned(lower, (0, 0, self.proximal)), _pinned(upper), limits=self.passive_range),
            self._ball(number, self.distal),
        ]


@dataclass(frozen=True, kw_only=True)
class Rsr(ZeroTorsion):
    """The platform and its links are the mirror image of the base and its own, in the plane of the three balls.

    Both pins' angles are their links', from outwards towards the other side. In branch +1 the balls are outside.
    """

    link_length: float
    branch: int = 1

    TYPE, SLIDES = "3-RSR", (False, False)

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        normals = rotations[..., 2] + [0, 0, 1]
        return np.asarray(np.asarray(heights)[..., None] * normals[..., :2] / (normals[..., 2:] + 1e-30))

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        mirror = _mirror(rotations)[..., None, :]
        normal = dot(mirror, OUTWARD) + 1j * mirror[..., 2]
        level = (dot(mirror, centres[..., None, :]) / 2 - self.base_radius * normal.real) / self.link_length
        link, closes = _towards(normal, level, self.branch)
        struts = in_space(link)
        pushes, holds = 2 * dot(struts, mirror)[..., None] * mirror - struts, cross(mirror, in_space(1j * link))
        holds /= np.sqrt(dot(holds, holds))[..., None] + 1e-100
        balls = self.base_radius * OUTWARD + self.link_length * struts
        rates = in_space(1j * self.link_length * link)
        return Legs(balls, np.angle(link), np.angle(link), closes, struts, pushes, holds, rates)

    def enclose_sideways(self, poses: PoseBoxes) -> tuple[Affine, Affine]:
        x, y, z = poses.axes[2]
        return (scale := poses.position[2] / (z + 1)) * x, scale * y

    def enclose_leg(self, poses: PoseBoxes, frame: Floats) -> LegBoxes:
        mirror = (bisector := poses.axes[2] + UP[0]) / affine.length(bisector)
        normal = frame[:, 0] @ mirror + 1j * mirror[2]
        level = ((mirror * poses.position).sum() / 2 - self.base_radius * normal.real) / self.link_length
        margins, link = link_towards(normal, level, -self.branch)
        strut, foot = in_plane(link, frame), self.base_radius * frame[:, 0]
        outward, across, up = frame.T @ (poses.axes * strut).sum(axis=1)
        seen = (outward - 1j * up) * link.conjugate()  # from the upper link, which is the lower one's mirror image
        push, hold = 2 * (strut * mirror).sum() * mirror - strut, affine.cross(mirror, in_plane(1j * link, frame))
        ball, direction = self.link_length * strut + foot, Affine.stack([seen.imag, across, seen.real])
        return LegBoxes(margins, link, link, 0 * ball + foot, ball, direction, push, hold)

    def knees(self, legs: Legs) -> Floats:
        return np.asarray(self.base_radius * OUTWARD + 0 * legs.balls)

    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        feet, uppers = self.base_radius * OUTWARD, self.far_frames(stance.positions, stance.rotations, stance.legs)
        pins = stance.positions[..., None, :] + feet @ np.swapaxes(stance.rotations, -1, -2)
        return Pose(feet, frames_along(stance.legs.struts)), Pose(pins, uppers)

    def leg_mates(self, number: int) -> list[Mate]:
        (outward, across, _), lower, upper = SIDES[number - 1].T, f"Lower{number}", f"Upper{number}"
        pin, tip = end("Platform", self.base_radius * outward, across, outward), (0, 0, self.link_length)
        return [
            Mate(Freedom.PIN, _hinge(self, number), _pinned(lower), True, self.input_range),
            Mate(Freedom.BALL, end(lower, tip), end(upper, tip)),
            Mate(Freedom.PIN, pin, _pinned(upper, z=(0, 1, 0)), limits=self.passive_range),
        ]

    def far_frames(self, centres: Floats, rotations: Floats, legs: Legs) -> Floats:
        turns = matrix_from_rotation_vector((np.pi / 2 + legs.inputs)[..., None] * [0, 1, 0])
        return np.asarray(super().far_frames(centres, rotations, legs) @ turns)


@dataclass(frozen=True, kw_only=True)
class Psp(ZeroTorsion):
    """The input is a ball's height on a vertical rail. The passive slide is its place along the platform's arm."""

    TYPE, SLIDES = "3-PSP", (True, True)

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        arms = OUTWARD @ np.swapaxes(rotations, -1, -2)
        return centre_between(self.base_radius * OUTWARD + 0 * arms, cross(UP, arms))

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        arms, rails = OUTWARD @ np.swapaxes(rotations, -1, -2), self.base_radius * OUTWARD
        flat, gaps = as_points(arms), as_points(rails - centres[..., None, :])
        places = inner(flat, gaps) / (inner(flat, flat) + 1e-30)
        heights = centres[..., 2:] + places * arms[..., 2]
        closes = (places > 0) & (rotations[..., 2, 2:] > 1e-9) & (np.abs(wedge(flat, gaps)) < 1e-6 * self.size)
        holds = cross(UP, arms) / (np.abs(flat)[..., None] + 1e-100)
        balls = rails + heights[..., None] * UP
        return Legs(balls, heights, places, closes, UP + 0 * arms, cross(arms, holds), holds, UP + 0 * arms)

    def enclose_sideways(self, poses: PoseBoxes) -> tuple[Affine, Affine]:
        """From above, the centre is where the lines of the first two arms meet."""
        (first, second), (one, other) = (
            (x + 1j * y for x, y, _ in map(poses.turned, OUTWARD[:2])),
            as_points(OUTWARD[:2]),
        )
        centre = self.base_radius * (one + first * (wedge(other - one, second) / wedge(first, second)))
        return centre.real, centre.imag

    def enclose_leg(self, poses: PoseBoxes, frame: Floats) -> LegBoxes:
        arm, rail = poses.turned(frame[:, 0]), self.base_radius * frame[:, 0]
        place = (arm * (rail - poses.position))[:2].sum() / arm[:2].square().sum()
        height = poses.position[2] + place * arm[2]
        ball, hold = height * UP[0] + rail, Affine.stack([-arm[1], arm[0], 0])
        margins, seen = [place / self.size, poses.axes[2][2]], frame.T @ poses.axes[:, 2]
        return LegBoxes(margins, height, place, ball, ball, seen, affine.cross(arm, hold), hold)

    def knees(self, legs: Legs) -> Floats:
        return legs.balls

    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        arms = stance.rotations[..., None, :, :] @ SIDES @ matrix_from_rotation_vector([0, np.pi / 2, 0])
        places = stance.positions[..., None, :] + stance.legs.passive[..., None] * arms[..., 2]
        return Pose(stance.legs.balls, frames_along(stance.legs.struts)), Pose(places, arms)

    def leg_mates(self, number: int) -> list[Mate]:
        (outward, _, up), lower, upper = SIDES[number - 1].T, f"Lower{number}", f"Upper{number}"
        return [
            Mate(
                Freedom.SLIDE, end("Base", self.base_radius * outward, up, outward), end(lower), True, self.input_range
            ),
            Mate(Freedom.BALL, end(lower), end(upper)),
            Mate(Freedom.SLIDE, end("Platform", z=outward, x=-up), end(upper), limits=self.passive_range),
        ]


def _hinge(design: ZeroTorsion, number: int) -> End:
    """Return a leg's pin on the base."""
    outward, across, _ = SIDES[number - 1].T
    return end("Base", design.base_radius * outward, -across, outward)


def _mirror(rotations: Floats) -> Floats:
    normals = rotations[..., 2] + [0, 0, 1]
    return np.asarray(normals / (np.sqrt(dot(normals, normals))[..., None] + 1e-100))


def _towards(normal: Points, level: Floats, branch: int) -> tuple[Points, Booleans]:
    """Return the unit vectors whose products with some normals are levels, clockwise of them in branch +1."""
    cosines = level / (np.abs(normal) + 1e-100)
    return heading(np.angle(normal) - branch * np.arccos(np.clip(cosines, -1, 1))), np.abs(cosines) <= 1 + 1e-12
