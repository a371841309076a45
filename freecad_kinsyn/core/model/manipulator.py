"""What a requirement may ask of any machine that poses a platform. Spatial machines answer it, and planar ones."""

from __future__ import annotations

from enum import Enum
from typing import ClassVar, Protocol

from ..values import Booleans, Floats, Triple
from .colliders import Collider, Hardware
from .enclosure import Enclosure, PoseBoxes
from .limits import Cause
from .poses import Pose


class Freedoms(Enum):
    """The coordinates of its pose that a platform can choose."""

    ALL = "x", "y", "z", "roll", "pitch", "yaw"
    TRANSLATION = "x", "y", "z"
    PLANAR = "x", "y", "yaw"
    TILT_AND_PLUNGE = "z", "roll", "pitch"

    def has(self, coordinate: str) -> bool:
        """Tell whether a coordinate is among them."""
        return coordinate in self.value

    @property
    def count(self) -> int:
        """How many there are, and so how many legs."""
        return len(self.value)


class Posed(Protocol):
    """The part of a `State` that a planar manipulator has too."""

    @property
    def positions(self) -> Floats: ...
    @property
    def rotations(self) -> Floats: ...
    @property
    def closes(self) -> Booleans: ...
    @property
    def closing(self) -> dict[Cause, Floats]: ...
    @property
    def reach_margins(self) -> dict[Cause, Floats]: ...
    @property
    def margins(self) -> dict[Cause, Floats]: ...
    @property
    def anchors(self) -> list[Floats]: ...
    @property
    def determinant(self) -> Floats: ...
    @property
    def conditioning(self) -> Floats: ...
    def is_length(self, cause: Cause) -> bool: ...
    def frames(self) -> dict[str, Pose]: ...


class Manipulator(Protocol):
    """The part of a `Platform` that a planar manipulator has too."""

    TYPE: ClassVar[str]
    FREEDOMS: ClassVar[Freedoms]

    @property
    def size(self) -> float: ...
    @property
    def home_position(self) -> Triple: ...
    @property
    def home_state(self) -> Posed: ...
    def __hash__(self) -> int: ...
    def state(self, positions: Floats, rotations: Floats) -> Posed: ...
    def nearest(self, positions: Floats, rotations: Floats) -> tuple[Floats, Floats]: ...
    def asks_too_much(self, positions: Floats, rotations: Floats) -> Booleans: ...
    def enclose(self, poses: PoseBoxes) -> Enclosure: ...
    def colliders(self, hardware: Hardware | None) -> list[Collider]: ...
