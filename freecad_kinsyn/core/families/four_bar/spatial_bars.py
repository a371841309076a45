"""The spherical four-bar, Bennett's and the RSSR. The input turns about +z, and its angle is measured from +x."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.poses import Pose, plane_poses
from ...model.rotations import rotation_about
from ...numerics.jets import Jet
from ...values import Booleans, Floats, Triple, as_length, as_number, unit
from .design import ARCS, FourBar, Posture
from .loop import Loop, Row
from .relation import Relation, Variable

_LEAST_ANGLE = math.radians(0.1)


@dataclass(frozen=True, kw_only=True)
class SpatialBar(FourBar):
    """Two links that turn about the z axes of their `bases`, and a coupler between their pins."""

    @property
    @abstractmethod
    def output_base(self) -> Pose:
        """The output link's frame at an output of zero."""

    @property
    @abstractmethod
    def arms(self) -> tuple[Floats, Floats]:
        """The pins of the input and the output link, in their own frames."""

    @property
    @abstractmethod
    def span(self) -> float:
        """The straight distance between the pins."""

    def gap(self, first: float, second: float) -> float:
        start, stop = rotation_about(2, first) @ self.arms[0], rotation_about(2, second) @ self.arms[1]
        step = self.output_base.apply(stop) - start
        return float(step @ step - self.span**2)


class SpatialPosture(Posture):
    """Knows the coupler's frame by its `axes`."""

    def __init__(self, design: SpatialBar, first: Jet, second: Jet, reachable: Booleans) -> None:
        super().__init__(first, second, reachable)
        self.design = design

    def carried(self, side: int, vector: Any) -> Jet:
        """Return a direction of the input link, which is side 0, or of the output link."""
        flat = (self.first, self.second)[side] * complex(vector[0], vector[1])
        turned = Jet(
            [np.array([t.real, t.imag, np.full(t.shape, vector[2] * (k == 0))]) for k, t in enumerate(flat.terms)]
        )
        return turned.mapped(lambda term: self.design.output_base.rotation @ term) if side else turned

    @cached_property
    def pins(self) -> tuple[Jet, Jet]:
        first, second = self.design.arms
        return self.carried(0, first), self.carried(1, second) + self.design.output_base.position[:, None]

    @property
    @abstractmethod
    def axes(self) -> tuple[Jet, Jet]:
        """The coupler's x and z."""

    def point(self, point: Triple) -> Jet:
        x, z = self.axes
        return self.pins[0] + x * point[0] + z.cross(x) * point[1] + z * point[2]

    def ends(self) -> tuple[Jet, Jet]:
        """Return the relative angles of the two joints on the ground."""
        return (-self.first).angle(), -self.output

    @cached_property
    def link_poses(self) -> dict[str, Pose]:
        x, z = (each.value.T for each in self.axes)
        y, base = unit(np.cross(z, x)), self.design.output_base
        first, second = (plane_poses(0j, each.value) for each in (self.first, self.second))
        return {
            "Ground": Pose(np.zeros(3), np.eye(3)),
            "Input": first,
            "Coupler": Pose(self.pins[0].value.T, np.stack([unit(x), y, np.cross(unit(x), y)], axis=-1)),
            "Output": Pose(base.position, base.rotation @ second.rotation),
        }


def _angle(first: Jet, second: Jet, axis: Jet) -> Jet:
    return (first.dot(second) + first.cross(second).dot(axis) * 1j).angle()


@dataclass(frozen=True, kw_only=True)
class Spherical4R(SpatialBar):
    """All axes meet at the origin; the output's leans from +z towards +x. Seen from outside, it is like `Planar4R`.

    The pins are at `radius`. The coupler's z axis points outwards.
    """

    ground_arc: float
    input_arc: float
    coupler_arc: float
    output_arc: float
    radius: float = 100.0

    TYPE = "spherical-4R"

    @property
    def output_base(self) -> Pose:
        return Pose(np.zeros(3), rotation_about(1, self.ground_arc))

    @property
    def arms(self) -> tuple[Floats, Floats]:
        first, second = (self.radius * rotation_about(1, arc)[:, 2] for arc in (self.input_arc, self.output_arc))
        return first, second

    @property
    def span(self) -> float:
        return 2 * self.radius * math.sin(self.coupler_arc / 2)

    @property
    def loop(self) -> Loop:
        arcs = self.input_arc, self.coupler_arc, self.output_arc, self.ground_arc
        return Loop([Row(0, arc) for arc in arcs], 1.0, planar=False)

    def fault(self) -> str:
        arcs = {key: getattr(self, key) for key in ARCS}
        for key, arc in arcs.items():
            others = sum(arcs.values()) - arc
            if reason := _angle_fault(self, key):
                return reason
            if others < arc + 1e-9:
                return f"{key}: expected less than the other three arcs together, {math.degrees(others):g}°"
            if others > arc + 2 * math.pi - 1e-9:
                return f"{key}: too short to close the other three arcs, which are {math.degrees(others):g}° together"
        return ""

    def postured(self, first: Jet, second: Jet, reachable: Booleans) -> Posture:
        return _SphericalPosture(self, first, second, reachable)


class _SphericalPosture(SpatialPosture):
    design: Spherical4R

    @cached_property
    def axes(self) -> tuple[Jet, Jet]:
        first, second = (pin / self.design.radius for pin in self.pins)
        return (second - first * first.dot(second)) / math.sin(self.design.coupler_arc), first

    @cached_property
    def relative(self) -> list[Jet]:
        (x, z), (first, last) = self.axes, self.ends()
        poles = self.carried(0, (0, 1, 0)), z.cross(x), self.carried(1, (0, -1, 0))
        return [first, _angle(*poles[:2], z), _angle(*poles[1:], self.pins[1] / self.design.radius), last]

    @cached_property
    def transmission(self) -> Jet:
        return self.axes[1].cross(self.axes[0]).dot(self.carried(1, (0, 1, 0)))


@dataclass(frozen=True, kw_only=True)
class Bennett(SpatialBar):
    """Opposite links are alike, and each link's length is in proportion to the sine of its twist.

    The output's axis passes through ``(ground, 0, 0)``, turned about +x by `ground_twist`. Without `ground`, it is
    worked out. There is one branch. The coupler's z is the axis of its first pin.
    """

    input: float
    input_twist: float
    ground_twist: float
    ground: float = None  # type: ignore[assignment]

    TYPE = "Bennett"
    HAS_TRANSMISSION = False

    def __post_init__(self) -> None:
        for key in ("input_twist", "ground_twist"):
            if reason := _angle_fault(self, key):
                raise InputError(reason)
        needed = as_length(self.input, "input") * math.sin(self.ground_twist) / math.sin(self.input_twist)
        if self.ground is not None and abs(as_length(self.ground, "ground") / needed - 1) > 1e-6:
            raise InputError(
                f"ground: Bennett's condition needs {needed:.9g} mm with these twists, got {self.ground:.9g}; "
                "leave it out to have it worked out"
            )
        object.__setattr__(self, "ground", needed)
        super().__post_init__()

    @property
    def output_base(self) -> Pose:
        return Pose(np.array([self.ground, 0, 0]), rotation_about(0, self.ground_twist))

    @property
    def arms(self) -> tuple[Floats, Floats]:
        return np.array([self.input, 0, 0]), np.array([self.input, 0, 0])

    @property
    def span(self) -> float:
        return self.ground

    @property
    def loop(self) -> Loop:
        return Loop([Row(self.input, self.input_twist), Row(self.ground, self.ground_twist)] * 2, self.size, False)

    @property
    def _halves(self) -> tuple[float, float]:
        return math.sin((self.input_twist - self.ground_twist) / 2), math.sin(
            (self.input_twist + self.ground_twist) / 2
        )

    def fault(self) -> str:
        same = abs(self.input_twist - self.ground_twist) < _LEAST_ANGLE
        return "ground_twist: with equal twists the input does not move the output" * same

    def gap(self, first: float, second: float) -> float:
        """Return the square of Hayes's equation 6.161, in absolute angles."""
        less, more = self._halves
        return (
            less * math.cos(first / 2) * math.sin(second / 2) - more * math.sin(first / 2) * math.cos(second / 2)
        ) ** 2

    @cached_property
    def relations(self) -> dict[tuple[int, int], Relation]:
        less, more = self._halves
        opposite, along, back = [[0, 1], [1, 0]], [[more, 0], [0, less]], [[-more, 0], [0, less]]
        factors = {(1, 2): along, (1, 3): opposite, (1, 4): back, (2, 3): back, (2, 4): opposite, (3, 4): along}
        return {pair: Relation.bilinear(each) for pair, each in factors.items()}

    def postured(self, first: Jet, second: Jet, reachable: Booleans) -> Posture:
        return _BennettPosture(self, first, second, reachable)


class _BennettPosture(SpatialPosture):
    design: Bennett

    @cached_property
    def axes(self) -> tuple[Jet, Jet]:
        x = (self.pins[1] - self.pins[0]) / self.design.ground
        return x, self.carried(0, rotation_about(0, self.design.input_twist)[:, 2])

    @cached_property
    def relative(self) -> list[Jet]:
        first, last = self.ends()
        return [first, -last, -first, last]


@dataclass(frozen=True, kw_only=True)
class Rssr(SpatialBar):
    """Two cranks and a rod with a ball at each end.

    The output's axis passes through ``(ground, 0, 0)``, turned about +x by `ground_twist`. Each offset is along a
    crank's axis, from the x axis to the plane that its ball turns in. In branch +1, turning the output further
    would bring the balls nearer. The rod is free to spin, so its points lie on its axis.
    """

    ground: float
    input: float
    coupler: float
    output: float
    ground_twist: float = math.pi / 2
    input_offset: float = 0.0
    output_offset: float = 0.0

    TYPE = "RSSR"
    MAY_BE_ZERO = ("ground",)

    def checked_point(self, point: Any, name: str) -> Triple:
        if any((checked := super().checked_point(point, name))[1:]):
            raise InputError(f"{name}: an RSSR's rod is free to spin, so expected a point on its axis, with y = z = 0")
        return checked

    @property
    def output_base(self) -> Pose:
        return Pose(np.array([self.ground, 0, 0]), rotation_about(0, self.ground_twist))

    @property
    def arms(self) -> tuple[Floats, Floats]:
        return np.array([self.input, 0, self.input_offset]), np.array([self.output, 0, self.output_offset])

    @property
    def span(self) -> float:
        return self.coupler

    @cached_property
    def relations(self) -> dict[tuple[int, int], Relation]:
        return {(1, 2): Relation.of(lambda first, last: self.gap(first - math.pi, -last), Variable(), Variable())}

    def postured(self, first: Jet, second: Jet, reachable: Booleans) -> Posture:
        return _RssrPosture(self, first, second, reachable)


class _RssrPosture(SpatialPosture):
    @cached_property
    def axes(self) -> tuple[Jet, Jet]:
        """The rod's z leans as little as it can from the input's axis."""
        x = (self.pins[1] - self.pins[0]) / self.design.span
        return x, self.carried(0, (1e-9, 0, 1))

    @cached_property
    def relative(self) -> list[Jet]:
        return list(self.ends())

    @cached_property
    def transmission(self) -> Jet:
        push = self.axes[0].dot(self.carried(1, (0, 1, 0)))
        return (1 - push * push).sqrt()


def _angle_fault(design: FourBar, key: str) -> str:
    angle = as_number(getattr(design, key), key)
    return f"{key}: expected 0.1° to 179.9°, got {math.degrees(angle):g}°" * (
        not _LEAST_ANGLE * 0.999 < angle < math.pi - _LEAST_ANGLE * 0.999
    )
