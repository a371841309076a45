"""A platform on legs of one kind, which may all differ in their dimensions."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...errors import InputError
from ...model.bodies import Inertia, Model
from ...model.colliders import Capsule, Collider, Hardware, Spots, bar
from ...model.enclosure import Enclosure, PoseBoxes, about_centroid, wrench_rows
from ...model.leg import Leg
from ...model.limits import Range
from ...model.mates import Mate
from ...model.platform import Platform
from ...model.poses import Pose
from ...model.region import HalfSpace
from ...numerics.affine import Affine
from ...values import Floats, Triple, as_length, as_text, as_triple
from .region import LegRegion
from .state import LeggedState


@dataclass(frozen=True)
class LinkDiameters:
    """Of every rod and every crank, each of which counts as a capsule between the centres of its joints."""

    rod: float | None = None
    crank: float | None = None

    def __post_init__(self) -> None:
        for name in ("rod", "crank"):
            if (diameter := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_length(diameter, name))


@dataclass(frozen=True)
class LeggedPlatform(Platform):
    """Its fields are its keys in a design file. `LEG` is the class of its legs.

    Attributes
    ----------
    legs
    home
        The tool point's rest position, at zero rotation. If None, `home_position` chooses one.
    tool_point
        In the platform frame. Positions and workspaces are this point's, and rotations are about it.
    name, note
        Free text.
    link_diameters
    payload
        In the platform frame.
    gravity
        In the base frame, in mm/s².
    """

    legs: tuple[Any, ...]
    home: Triple | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)
    name: str = ""
    note: str = ""
    link_diameters: LinkDiameters | None = None
    payload: Inertia | None = None
    gravity: Triple | None = None

    LEG: ClassVar[type[Leg]]

    def __post_init__(self) -> None:
        object.__setattr__(self, "legs", tuple(self.legs))
        if len(self.legs) != self.FREEDOMS.count:
            raise InputError(f"legs: expected {self.FREEDOMS.count}, got {len(self.legs)}")
        for name in ("home", "gravity"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, as_triple(getattr(self, name), name))
        object.__setattr__(self, "tool_point", as_triple(self.tool_point, "tool_point"))
        for name in ("name", "note"):
            as_text(getattr(self, name), name)

    @cached_property
    def size(self) -> float:
        return float(max(leg.reach for leg in self.legs))

    @cached_property
    def arms(self) -> Floats:
        """The vectors from the tool point to the platform joints, in the platform frame, ``(n, 3)``."""
        return np.asarray(np.subtract([leg.platform_point for leg in self.legs], self.tool_point))

    @cached_property
    def home_position(self) -> Triple:
        return self.roomiest_position(self.usual_side) if self.home is None else self.home

    @property
    def usual_side(self) -> int:
        """1 if such a platform is expected above its legs' feet, and -1 if below."""
        return 1

    @property
    def slides(self) -> bool:
        return self.LEG.SLIDES

    @property
    def input_stops(self) -> list[Range | None]:
        return [leg.stops for leg in self.legs]

    @property
    def model(self) -> Model:
        joints = (mate for number in range(1, len(self.legs) + 1) for mate in self.leg_mates(number))
        return Model.of(joints, {"Platform": self.payload})

    def parts(self, hardware: Hardware) -> Any:
        return self.LEG.PARTS(self, hardware)

    def link_colliders(self) -> list[Collider]:
        sizes, spots, colliders = self.link_diameters or LinkDiameters(), Spots(len(self.legs), self.tool_point), []
        for number, (leg, foot) in enumerate(zip(self.legs, spots.own, strict=True), start=1):
            name, carrier = f"{leg.PARTS.ROD} {number}", f"Leg{number}"
            sharing = (f"{leg.PARTS.ROD} {other}" for other, each in enumerate(self.legs, 1) if leg.shares_ball(each))
            if sizes.rod:
                ends = (
                    (foot + spots.on_base(o), spots.on_platform(leg.platform_point + o)) for o in self.rod_offsets(leg)
                )
                rods = tuple(Capsule(start, stop, sizes.rod / 2) for start, stop in ends)
                colliders.append(Collider(name, carrier, rods, number, excused=tuple(sharing)))
            if sizes.crank and leg.FOOT == "crank":
                colliders.append(
                    bar(f"crank {number}", carrier, spots.on_base(leg.anchor), foot, sizes.crank / 2, number)
                )
        return colliders

    def rod_offsets(self, leg: Any) -> list[Floats]:
        """Return the vector from the line between a leg's foot and its joint to each of its rods."""
        return [np.zeros(3)]

    def enclose(self, poses: PoseBoxes) -> Enclosure:
        joints = (poses.position + poses.turned(arm) for arm in self.arms)
        legs = [leg.enclose(joint, poses) for leg, joint in zip(self.legs, joints, strict=True)]
        rods, (arms, radius) = [leg.rod for leg in legs], about_centroid(self.arms, self.size)
        wrenches = wrench_rows(rods, map(poses.turned, arms), radius) if len(legs) == 6 else Affine.stack(rods)
        return Enclosure([margin for leg in legs for margin in leg.margins], wrenches, [leg.foot for leg in legs])

    @classmethod
    def body_names(cls) -> tuple[str, ...]:
        """Return those of the bodies of its `model`."""
        numbers = range(1, cls.FREEDOMS.count + 1)
        return "Base", "Platform", *(f"{role}{number}" for number in numbers for role in cls.LEG.ROLES)

    def leg_mates(self, number: int) -> list[Mate]:
        """Return one leg's joints."""
        mates: list[Mate] = self.legs[number - 1].mates(number)
        return mates

    def leg_frames(self, number: int, inputs: Floats, joints: Floats) -> dict[str, Pose]:
        """Return where one leg's bodies are."""
        frames: dict[str, Pose] = self.legs[number - 1].frames(number, inputs, joints)
        return frames

    def in_mode(self, mode: str) -> Platform:
        if not hasattr(self.legs[0], "branch"):
            return super().in_mode(mode)
        if len(mode) != len(self.legs) or mode.strip("+-"):
            count = "six signs such as '+-+-+-'" if len(self.legs) == 6 else "three signs such as '+--'"
            raise InputError(f"working_mode: expected {count}, got {mode[:40]!r}")
        return replace(
            self, legs=tuple(replace(leg, branch=int(f"{s}1")) for leg, s in zip(self.legs, mode, strict=True))
        )

    def state(self, positions: Floats, rotations: Floats, inputs: Floats | None = None) -> LeggedState:
        return LeggedState(self, positions, rotations, inputs)

    def region(self, rotation: Floats, z_min: float | None = None) -> LegRegion:
        return LegRegion(self, rotation, [] if z_min is None else [HalfSpace.above(z_min)])

    def vertex_space(self, leg: int, rotation: Floats) -> LegRegion:
        return LegRegion(self, rotation, legs=[leg])

    def roomiest_position(self, side: int) -> Triple:
        """Return the level position with most room around it, above the feet or below as `side` is 1 or -1.

        Points on the machine's centre line are preferred. If none is reachable, it is the nearest to being so.
        """
        middle = np.mean([leg.anchor for leg in self.legs] - self.arms, axis=0)
        line = np.linspace((0, 0, 0), (0, 0, side), 2001)
        grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, 41)] * 3), axis=-1).reshape(-1, 3)
        points = middle + self.size * np.vstack([line, grid])
        closures = self.state(points, np.eye(3)).closures
        room = np.min([gap for each in closures for gap in each.gaps(steep=False).values()], axis=0)
        best = room[: len(line)].argmax() if room[: len(line)].max() > 0 else room.argmax()
        return as_triple(np.round(points[best], 6 - math.ceil(math.log10(self.size))) + 0.0, "home")
