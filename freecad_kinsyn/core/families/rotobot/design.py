"""The Rotobot: a 6-RUS whose six cranks are sliders on one circular track (Bonev 4.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...errors import InputError, UnreachableError
from ...model.bodies import Model
from ...model.colliders import Hardware
from ...model.enclosure import Enclosure, PoseBoxes
from ...model.family import Family, Layout, Preset
from ...model.mates import Freedom, Mate, end, rod_mates
from ...model.platform import Platform
from ...model.region import Region
from ...numerics.affine import Affine
from ...numerics.plane.points import as_rows, heading
from ...values import Floats, Triple, as_length, as_text, as_triple
from ..rus.design import RusDesign
from ..rus.leg import RusLeg
from .parts import TrackParts
from .region import TrackRegion
from .slices import Slicer
from .sliders import MODES, SLACK
from .state import TrackState


@dataclass(frozen=True)
class Rotobot(Platform, Layout):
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
    LENGTHS, ANGLES = ("rod_length", "platform_radius", "track_radius"), ()

    def __post_init__(self) -> None:
        for key in self.LENGTHS:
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

    @property
    def home_position(self) -> Triple:
        return self.home

    @property
    def slides(self) -> bool:
        return False

    @property
    def input_stops(self) -> list[None]:
        return [None] * 6

    @property
    def input_words(self) -> str:
        return "slider angles"

    @property
    def model(self) -> Model:
        """A slider on the circular track turns about the track's axis."""
        mates = []
        for number, joint in enumerate(self.joints.repeat(2, axis=0), start=1):
            slider = f"Slider{number}"
            ball = end(slider, (self.track_radius, 0, 0))
            mates += [
                Mate(Freedom.PIN, end("Base"), end(slider), True),
                *rod_mates(ball, f"Rod{number}", self.rod_length, end("Platform", joint)),
            ]
        return Model.of(mates)

    def design(self) -> Rotobot:
        return self

    def state(self, positions: Floats, rotations: Floats, inputs: Floats | None = None) -> TrackState:
        return TrackState(self, positions, rotations, inputs)

    def region(self, rotation: Floats, z_min: float | None = None) -> TrackRegion:
        return TrackRegion(Slicer(self, rotation, z_min))

    def vertex_space(self, leg: int, rotation: Floats) -> Region:
        return self.as_rus().vertex_space(leg, rotation)

    def parts(self, hardware: Hardware) -> TrackParts:
        return TrackParts(self, hardware)

    def enclose(self, poses: PoseBoxes) -> Enclosure:
        """The sliders are in order if the angles from each to the next are positive, and add up to one turn."""
        legs = self.as_rus(self.home_state.mode).enclose(poses)
        heights = [(poses.position + poses.turned(arm))[2] / self.size for arm in self.arms]
        feet = [x + 1j * y for x, y, _ in legs.anchors]
        steps = [np.pi + (-feet[(index + 1) % 6] * feet[index].conjugate()).angle() for index in range(6)]
        unwrapped = [math.tau - step for step in steps]
        return legs._replace(
            margins=[*legs.margins, *heights, *steps, *unwrapped, 3 * np.pi - Affine.stack(steps).sum()]
        )

    def inputs_from(self, start: Floats, inputs: Floats) -> Floats:
        """The sliders keep their order, and go the way that moves them least on the whole."""
        angles = inputs[0] + np.append(0, np.cumsum(np.diff(inputs) % math.tau))
        if angles[-1] - angles[0] > math.tau + SLACK:
            raise UnreachableError("the slider angles are out of order: they must follow each other anticlockwise")
        ordered = start[0] + np.append(0, np.cumsum(np.diff(start) % math.tau))
        angles += math.tau * round((ordered - angles).mean() / math.tau)
        return np.asarray(angles + start - ordered)

    def as_rus(self, mode: str = MODES[0]) -> RusDesign:
        """Return the same as a 6-RUS in one working mode, which knows nothing of the sliders' order."""
        return _as_rus(self, mode)

    def reaches(self, joints: Floats) -> tuple[Floats, Floats]:
        """Return the azimuths of ``(..., 3)`` joints, and the cosines of the angles from there to their sliders."""
        x, y, z = joints[..., 0], joints[..., 1], joints[..., 2]
        square = x * x + y * y
        along = (square + z * z + self.track_radius**2 - self.rod_length**2) / (2 * self.track_radius)
        return np.arctan2(y, x), along / (np.sqrt(square) + 1e-100)


@lru_cache(maxsize=16)
def _as_rus(design: Rotobot, mode: str) -> RusDesign:
    legs = (
        RusLeg((0, 0, 0), (0, 0, 1), (1, 0, 0), design.track_radius, design.rod_length, joint, side * int(f"{sign}1"))
        for joint, sign in zip(design.joints.tolist(), mode, strict=True)
        for side in (1, -1)
    )
    return RusDesign(tuple(legs), design.home, design.tool_point)


ROTOBOT_PRESETS = {
    design.name: design
    for design in (
        Rotobot(500, 433, 500, name="Hexel"),
        Rotobot(500, 500, 450, name="Equal rods"),
        Rotobot(500, 650, 300, name="Long rods"),
    )
}
"""Bonev's figures 4.29, 4.31 and 4.30."""

ROTOBOT = Family(Rotobot, Rotobot, tuple(Preset(name, "", each) for name, each in ROTOBOT_PRESETS.items()))
