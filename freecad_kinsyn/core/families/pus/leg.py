"""The leg of a 6-PUS or a linear delta: a slider on a straight rail, and a rod from its ball to the platform."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...model.enclosure import LegEnclosure, PoseBoxes, within_range
from ...model.leg import Closure, Drive, rod_axis, subtended
from ...model.limits import Cone, Limit, Range, RodEnd, as_range
from ...model.mates import End, Freedom, Mate, end
from ...model.poses import Pose
from ...numerics.affine import Affine
from ...numerics.linear import frame_about
from ...values import Floats, Triple, as_branch, as_direction, as_length, as_triple, cross, dot
from ..legged.rod_leg import RodLeg
from .parts import SliderParts
from .vertex_space import TubeSpace


@dataclass(frozen=True)
class PusLeg(RodLeg):
    """Its input is the distance of the slider's ball from `rail_origin`, along `rail_axis`.

    Attributes
    ----------
    rail_origin, rail_axis
        The line that the ball's centre runs on. The axis has any length.
    rod_length, platform_point
    branch
        +1 for the larger of the two inputs that close the leg, and -1 for the smaller.
    slider_range
    slider_joint_cone, platform_joint_cone, slider_rod_end, platform_rod_end
        The slider does not turn, so the axes of its limits are in the base frame.
    """

    rail_origin: Triple
    rail_axis: Triple
    rod_length: float
    platform_point: Triple
    branch: int
    slider_range: Range | None = None
    slider_joint_cone: Cone | None = None
    platform_joint_cone: Cone | None = None
    slider_rod_end: RodEnd | None = None
    platform_rod_end: RodEnd | None = None

    FOOT, RANGE, SLIDES = "slider", "slider_range", True
    STOPS = Limit.SLIDER_LOW, Limit.SLIDER_HIGH
    ROLES, PARTS = ("Slider", "Rod"), SliderParts

    def __post_init__(self) -> None:
        self._check(as_triple, "rail_origin", "platform_point")
        self._check(as_direction, "rail_axis")
        self._check(as_length, "rod_length")
        object.__setattr__(self, "branch", as_branch(self.branch))
        if self.slider_range is not None:
            self._check(partial(as_range, slides=True), "slider_range")

    @cached_property
    def rail_frame(self) -> Floats:
        """The rotation whose z column is along the rail, and whose x column leans towards the platform's joint."""
        return frame_about(self.rail_axis, np.subtract(self.platform_point, self.rail_origin))

    @property
    def middle(self) -> float:
        """Of the slider's range."""
        return sum(self.slider_range or ()) / 2

    @property
    def reach(self) -> float:
        low, high = self.slider_range or (0, self.rod_length)
        return self.rod_length + high - low

    @property
    def shortest_link(self) -> float:
        return self.rod_length

    @property
    def anchor(self) -> Floats:
        return np.asarray(self.rail_origin + self.middle * self.rail_frame[:, 2])

    @property
    def across(self) -> Floats:
        return self.rail_frame[:, 1]

    def close(self, joints: Floats, rotation: Floats, inputs: Floats | None = None) -> SliderClosure:
        return SliderClosure(self, joints - self.rail_origin, rotation, inputs)

    def drive(self, inputs: Floats) -> Drive:
        along = self.rail_frame[:, 2]
        return Drive(self.rail_origin + inputs[..., None] * along, along, self.rod_length)

    def vertex_space(self, arm: Floats, rotation: Floats) -> TubeSpace:
        return TubeSpace(self, arm, rotation)

    def foot(self, number: int) -> End:
        return end(f"Slider{number}")

    def drive_mates(self, number: int) -> list[Mate]:
        rail = partial(end, z=self.rail_axis, x=self.rail_frame[:, 0])
        return [Mate(Freedom.SLIDE, rail("Base", self.rail_origin), rail(f"Slider{number}"), True, self.slider_range)]

    def drive_frames(self, number: int, inputs: Floats) -> dict[str, Pose]:
        """A slider's frame is the base's, moved to its ball."""
        return {f"Slider{number}": Pose(self.drive(inputs).foot, np.eye(3))}

    def enclose(self, joint: Affine, poses: PoseBoxes) -> LegEnclosure:
        x, y, z = self.rail_frame.T @ (joint - self.rail_origin) / self.rod_length
        lead_squared = 1 - x.square() - y.square()
        lead = self.branch * lead_squared.sqrt()
        position, direction = self.rod_length * (z + lead), self.rail_frame @ Affine.stack([x, y, -lead])
        margins = [lead_squared, *within_range(position, self.stops, self.reach), *self._cone_margins(direction, poses)]
        return LegEnclosure(margins, position * self.rail_frame[:, 2] + self.rail_origin, direction)

    def travel(self) -> Floats | None:
        return self.drive(np.array(self.slider_range)).foot if self.slider_range else None


class SliderClosure(Closure):
    """A leg whose joint is at ``(..., 3)`` `offsets` from the rail's origin. Its input may be `given`."""

    leg: PusLeg

    def __init__(self, leg: PusLeg, offsets: Floats, rotation: Floats, given: Floats | None = None) -> None:
        self.leg, self._rotation, self._along = leg, rotation, leg.rail_frame[:, 2]
        self._height: Floats = offsets @ self._along
        self._aside = offsets - self._height[..., None] * self._along
        self._radius: Floats = np.sqrt(dot(self._aside, self._aside))
        self._input = self._height + leg.branch * self._lead(self._radius) if given is None else given

    @property
    def input(self) -> Floats:
        return self._input

    def reach_margins(self) -> dict[Limit, Floats]:
        return {Limit.STRETCHED: self.leg.rod_length - self._radius}

    def margins(self) -> dict[Limit, Floats]:
        margins: dict[Limit, Floats] = {}
        if stops := self.leg.stops:
            margins |= {Limit.SLIDER_LOW: self._input - stops[0], Limit.SLIDER_HIGH: stops[1] - self._input}
        for limit, cone in self.leg.cones.items():
            rod = self._aside + (self._height - self._input)[..., None] * self._along
            off_axis = cross(rod, axis := rod_axis(limit, cone, self._rotation))
            margins[limit] = cone.half_angle - np.arctan2(np.sqrt(dot(off_axis, off_axis)), dot(rod, axis))
        return margins

    def drift(self, distance: float) -> dict[Limit, Floats]:
        lead, nearer = self._lead(self._radius), np.maximum(self._radius - distance, 0)
        change = np.maximum(self._lead(nearer) - lead, lead - self._lead(self._radius + distance))
        turn = subtended(np.hypot(distance, change), self.leg.rod_length)
        return dict.fromkeys(self.leg.STOPS, distance + change) | dict.fromkeys(self.leg.cones, turn)

    def gaps(self, steep: bool = True) -> dict[Limit, Floats]:
        """A limit is ``p + q lead``, which changes without bound where the rod stands off the rail at right angles.

        Squaring both terms, with their signs, takes that away and keeps the sign of the sum.
        """
        leg, gaps = self.leg, self.reach_margins()
        lead_squared = leg.rod_length**2 - self._radius**2
        for limit, stop, inwards in zip(leg.STOPS, leg.stops or (), (1, -1), strict=False):
            p = self._height - stop
            scale = np.hypot(p, self._radius) + leg.rod_length
            gaps[limit] = inwards * (p * np.abs(p) + leg.branch * lead_squared) / scale
        for limit, cone in leg.cones.items():
            axis = rod_axis(limit, cone, self._rotation)
            p, q = dot(self._aside, axis) - leg.rod_length * math.cos(cone.half_angle), -leg.branch * axis @ self._along
            scale = np.abs(p) * np.sqrt(np.maximum(1 - q * q, 0)) + q * q * (leg.rod_length + self._radius)
            gaps[limit] = (p * np.abs(p) + q * np.abs(q) * lead_squared) / (1.5 * scale + 1e-100)
        return gaps

    def _lead(self, radius: Floats) -> Floats:
        """Return the rod's length along the rail."""
        return np.asarray(np.sqrt(np.maximum(self.leg.rod_length**2 - radius**2, 0)))
