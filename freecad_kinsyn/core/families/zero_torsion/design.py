"""Platforms on three legs that can tilt and plunge, and that never twist (Bonev 3.4)."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...model.bodies import Model
from ...model.colliders import Hardware
from ...model.enclosure import Enclosure, PoseBoxes, within_arc, within_range, wrench_rows
from ...model.family import Layout
from ...model.limits import Range
from ...model.mates import Mate
from ...model.platform import SAME_POSE, Freedoms, Platform
from ...model.poses import Pose
from ...model.region import Region
from ...model.rotations import (
    matrix_from_tilt_torsion,
    quaternion_from_matrix,
    roll_pitch_yaw_from_quaternion,
    yaw_without_torsion,
)
from ...numerics.affine import Affine
from ...values import Booleans, Floats, Triple, as_branch, as_length, as_number, as_numbers, as_text
from .parts import ZeroTorsionParts
from .planes import SIDES, LegBoxes, Legs
from .stance import Stance


@dataclass(frozen=True, kw_only=True)
class ZeroTorsion(Platform, Layout):
    """What every type has. Angles are radians.

    Attributes
    ----------
    base_radius
        Of the legs' first joints.
    height
        Of the platform's centre at home, where it is level.
    input_range, passive_range
        The lowest and highest values of each leg's actuated joint, and of its passive pin or slide.
    ball_swing
        How far a link can swing in its ball joint, any way from where it is at home.
    SLIDES
        Whether the actuated joint and the passive one are slides.
    """

    base_radius: float
    height: float
    input_range: Range | None = None
    passive_range: Range | None = None
    ball_swing: float | None = None
    name: str = ""
    note: str = ""

    SLIDES: ClassVar[tuple[bool, bool]]
    FREEDOMS = Freedoms.TILT_AND_PLUNGE
    LENGTHS = "platform_radius", "link_length", "proximal", "distal", "base_radius", "home_height"
    ANGLES = "rail_angle", "ball_swing"

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {key: as_text(getattr(self, key), key) for key in ("name", "note")}
        checked |= {key: as_length(getattr(self, key), key) for key in (*self.LENGTHS, "height") if hasattr(self, key)}
        for key, slides in zip(("input_range", "passive_range"), self.SLIDES, strict=True):
            if getattr(self, key) is not None:
                low, high = checked[key] = as_numbers(getattr(self, key), key, 2)
                if not 1e-6 < high - low <= (math.inf if slides else math.tau + 1e-9):
                    raise InputError(
                        f"{key}: expected the low end first{', and at most 360° to the high one' * (not slides)}"
                    )
        if self.ball_swing is not None and not 0 < as_number(self.ball_swing, "ball_swing") <= math.pi:
            raise InputError(
                f"ball_swing: expected more than 0° and at most 180°, got {math.degrees(self.ball_swing):g}°"
            )
        as_branch(getattr(self, "branch", 1))
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        if not self.at_home.closes.all():
            raise InputError(f"height: the legs cannot reach a level platform at {self.height:g} mm")

    @classmethod
    def dimensions(cls) -> tuple[str, ...]:
        """Return the names of what a type adds."""
        return tuple(field.name for field in fields(cls)[len(fields(ZeroTorsion)) :])

    @property
    def size(self) -> float:
        """The longest dimension."""
        return float(max(getattr(self, key, 0.0) for key in (*self.LENGTHS, "height")))

    @property
    def home_position(self) -> Triple:
        return 0.0, 0.0, self.height

    @property
    def slides(self) -> bool:
        return self.SLIDES[0]

    @property
    def input_stops(self) -> list[Range | None]:
        return [self.input_range] * 3

    @property
    def model(self) -> Model:
        return Model.of(mate for number in (1, 2, 3) for mate in self.leg_mates(number))

    @property
    def numbers(self) -> tuple[str, ...]:
        return tuple(name for name in super().numbers if name == "home_height" or hasattr(self, name))

    def design(self) -> ZeroTorsion:
        return self

    def values(self, names: Iterable[str]) -> dict[str, float]:
        return super().values(names) | ({"home_height": self.height} if "home_height" in names else {})

    def varied(self, values: Mapping[str, Any]) -> Layout:
        changes = {name.removeprefix("home_"): value for name, value in values.items()}
        for name, slides in zip(("input_range", "passive_range"), self.SLIDES, strict=True):
            if changes.get(name) is not None and not slides:
                changes[name] = tuple(map(math.radians, as_numbers(changes[name], name, 2)))
        return super().varied(changes)

    @cached_property
    def home_state(self) -> Stance:
        return self.state(np.array(self.home_position), np.eye(3))

    def state(self, positions: Floats, rotations: Floats, inputs: Floats | None = None) -> Stance:
        return Stance(self, positions, rotations, inputs)

    def tilted(self, azimuths: ArrayLike, tilts: ArrayLike, heights: ArrayLike) -> Stance:
        """Return its state at azimuths, tilts and heights that broadcast."""
        azimuths, tilts, heights = np.broadcast_arrays(azimuths, tilts, heights)
        rotations = matrix_from_tilt_torsion(np.stack([azimuths, tilts, 0 * tilts], axis=-1))
        return self.state(self._centres(rotations, heights), rotations)

    def nearest(self, positions: Floats, rotations: Floats) -> tuple[Floats, Floats]:
        """A pose without yaw keeps its roll and its pitch. Any other keeps its azimuth and its tilt."""
        roll, pitch, yaw = np.moveaxis(roll_pitch_yaw_from_quaternion(quaternion_from_matrix(rotations)), -1, 0)
        x, y, z = np.moveaxis(rotations[..., 2], -1, 0)
        azimuths = np.arctan2(y, x) + np.where(np.abs(yaw) < SAME_POSE, yaw_without_torsion(roll, pitch) - yaw, 0)
        stance = self.tilted(azimuths, np.arctan2(np.hypot(x, y), z), positions[..., 2])
        return stance.positions, stance.rotations

    def asks_too_much(self, positions: Floats, rotations: Floats) -> Booleans:
        """An x and a y of zero ask for nothing, and nor does a yaw of zero."""
        centres, tilted = self.nearest(positions, rotations)
        aside = np.minimum(*(np.abs(each[..., :2]).max(axis=-1) for each in (positions, positions - centres)))
        yaw = roll_pitch_yaw_from_quaternion(quaternion_from_matrix(rotations))[..., 2]
        twist = np.minimum(np.abs(yaw), np.abs(rotations - tilted).max(axis=(-2, -1)))
        return np.asarray(np.maximum(aside / self.size, twist) > SAME_POSE)

    def region(self, rotation: Floats, z_min: float | None = None) -> Region:
        raise InputError(
            f"a {self.TYPE} has no workspace of positions: at one orientation it only plunges. "
            "Its data sheet and its tilt map show what it can do"
        )

    def vertex_space(self, leg: int, rotation: Floats) -> Region:
        return self.region(rotation)

    def parts(self, hardware: Hardware) -> ZeroTorsionParts:
        return ZeroTorsionParts(self, hardware)

    def enclose(self, poses: PoseBoxes) -> Enclosure:
        centre = Affine.stack([*self.enclose_sideways(poses), poses.position[2]])
        legs = [self.enclose_leg(PoseBoxes(centre, poses.axes), frame) for frame in SIDES]
        margins = [margin for leg in legs for margin in leg.margins]
        for leg, at_home in zip(legs, self.home_state.ball_directions, strict=True):
            values = zip((leg.input, leg.passive), (self.input_range, self.passive_range), self.SLIDES, strict=True)
            for value, stops, slides in values:
                margins += within_range(value, stops, self.size) if slides else within_arc(value, stops)
            if self.ball_swing:
                margins.append(at_home @ leg.ball_direction - math.cos(self.ball_swing))
        forces, arms = [leg.push for leg in legs] + [leg.hold for leg in legs], [leg.ball - centre for leg in legs] * 2
        anchors = [leg.knee for leg in legs] + [leg.ball for leg in legs]
        return Enclosure(margins, wrench_rows(forces, arms, self.base_radius), anchors, centre)

    @abstractmethod
    def enclose_sideways(self, poses: PoseBoxes) -> tuple[Affine, Affine]:
        """Return the `sideways` motion over boxes of poses."""

    @abstractmethod
    def enclose_leg(self, poses: PoseBoxes, frame: Floats) -> LegBoxes:
        """Close the leg that has one of the `SIDES` over boxes of poses, whose centres go with their rotations."""

    @abstractmethod
    def knees(self, legs: Legs) -> Floats:
        """Return the ``(..., 3, 3)`` far ends of the links that end in the balls, on the side of the base."""

    @cached_property
    def at_home(self) -> Legs:
        """The legs under the level platform."""
        return self.legs(np.array([0, 0, self.height]), np.eye(3))

    @abstractmethod
    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        """Return the ``(..., 2)`` x and y that the legs force on the centre, at rotations without torsion."""

    @abstractmethod
    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        """Solve the inverse kinematics for ``(..., 3)`` centres that go with their rotations."""

    def far_frames(self, centres: Floats, rotations: Floats, legs: Legs) -> Floats:
        """Return the ``(..., 3, 3, 3)`` rotations of the links that hold the balls on the side of the platform."""
        return np.asarray(rotations[..., None, :, :] @ SIDES)

    @abstractmethod
    def leg_frames(self, stance: Stance) -> tuple[Pose, Pose]:
        """Return where the three lower links are, and the three upper ones. A link's z axis runs along it."""

    @abstractmethod
    def leg_mates(self, number: int) -> list[Mate]:
        """Return one leg's three joints, from the base."""

    def _centres(self, rotations: Floats, heights: Floats) -> Floats:
        return np.concatenate([self.sideways(rotations, heights), heights[..., None]], axis=-1)
