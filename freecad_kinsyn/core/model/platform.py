"""What an analysis may ask of any spatial machine, and of its state at some poses."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ..errors import InputError, UnreachableError
from ..values import Booleans, Floats, Triple
from .bodies import Model
from .colliders import Collider, Hardware
from .enclosure import Enclosure, PoseBoxes
from .limits import Cause, Limit, Range
from .manipulator import Freedoms as Freedoms
from .poses import Pose
from .region import Region
from .rotations import wrap_angle
from .velocities import Velocities

SAME_POSE = 2e-4
"""In radians, or as a share of the size: a pose that is asked for may differ this much from the one that is taken."""


class Platform(ABC):
    """A spatial machine's design, which is a frozen dataclass. Its legs are numbered from 1.

    Attributes
    ----------
    TYPE
        Its name in design files.
    FREEDOMS
    """

    TYPE: ClassVar[str]
    FREEDOMS: ClassVar[Freedoms] = Freedoms.ALL
    name: str
    note: str

    @property
    @abstractmethod
    def size(self) -> float:
        """About the longest reach of a leg, which tolerances are relative to."""

    @property
    @abstractmethod
    def home_position(self) -> Triple:
        """Where the tool point rests, with the platform level."""

    @property
    @abstractmethod
    def slides(self) -> bool:
        """Whether its inputs are lengths, and not angles."""

    @property
    @abstractmethod
    def input_stops(self) -> Sequence[Range | None]:
        """The range of each input, or None where it has no stops."""

    @property
    @abstractmethod
    def model(self) -> Model:
        """Its bodies and joints."""

    @abstractmethod
    def state(self, positions: Floats, rotations: Floats, inputs: Floats | None = None) -> State:
        """Close the legs for ``(..., 3)`` tool positions and ``(..., 3, 3)`` rotations that are their own `nearest`.

        The ``(..., n)`` `inputs` are solved for unless they are given, as for a leg on another branch.
        """

    @abstractmethod
    def region(self, rotation: Floats, z_min: float | None = None) -> Region:
        """Return where the tool point can go at one rotation, above any height."""

    @abstractmethod
    def vertex_space(self, leg: int, rotation: Floats) -> Region:
        """Return where one leg alone lets it go."""

    @abstractmethod
    def parts(self, hardware: Hardware) -> Any:
        """Return the sizes and places of the parts that are shown for it. Their ``colliders()`` hold them."""

    @abstractmethod
    def enclose(self, poses: PoseBoxes) -> Enclosure:
        """Close the legs over boxes of poses, on their branches at home. Only its `FREEDOMS` are read from those."""

    def colliders(self, hardware: Hardware | None) -> list[Collider]:
        """Return those of all the parts that are shown with some `hardware` or, without, its `link_colliders`."""
        return self.link_colliders() if hardware is None else list(self.parts(hardware).colliders())

    def link_colliders(self) -> list[Collider]:
        """Return the links to which the design itself gives a diameter. Those of one leg move together."""
        return []

    @property
    def input_scale(self) -> float:
        """What turns an input into millimetres or degrees."""
        return 1.0 if self.slides else math.degrees(1)

    @property
    def free_inputs(self) -> list[bool]:
        """For each input, whether it is an angle without stops."""
        return [not (self.slides or stops) for stops in self.input_stops]

    @cached_property
    def home_state(self) -> State:
        """Its state at rest."""
        return self.state(np.array(self.home_position), np.eye(3))

    def nearest(self, positions: Floats, rotations: Floats) -> tuple[Floats, Floats]:
        """Return the poses that have the same `FREEDOMS` as some, and whose other coordinates follow from those."""
        return positions, rotations

    def nearest_state(self, positions: Floats, rotations: Floats) -> State:
        """Close the legs at the `nearest` poses to any."""
        return self.state(*self.nearest(positions, rotations))

    def asks_too_much(self, positions: Floats, rotations: Floats) -> Booleans:
        """Tell which poses set a coordinate that is no freedom to what it cannot be."""
        return np.zeros(np.broadcast_shapes(positions.shape[:-1], rotations.shape[:-2]), dtype=bool)

    def inputs_from(self, start: Floats, inputs: Floats) -> Floats:
        """Return ``(n,)`` inputs as a move from `start` comes to them: within their stops, or the short way round.

        Raises
        ------
        UnreachableError
            If one is past a stop.
        """
        stops, scale = self.input_stops, self.input_scale
        if not self.slides:
            middles = [sum(ends) / 2 if ends else at for ends, at in zip(stops, start, strict=True)]
            inputs = middles + wrap_angle(inputs - middles)
        verb, unit, slack = ("moves", "mm", 1e-9 * self.size) if self.slides else ("turns", "degrees", 1e-9)
        faults = {
            number: [f"{verb} only from {ends[0] * scale:g} to {ends[1] * scale:g} {unit}"]
            for number, (ends, value) in enumerate(zip(stops, inputs, strict=True), start=1)
            if ends and not ends[0] - slack <= value <= ends[1] + slack
        }
        if faults:
            raise UnreachableError.of(f"the {self.input_words} are out of range", faults)
        return inputs

    def in_mode(self, mode: str) -> Platform:
        """Return the design with a + or a - for each leg's branch."""
        raise InputError(f"working_mode: a {self.TYPE} has none to choose")

    def other_poses(self, state: State) -> list[Pose] | None:
        """Return all the other poses that have one state's inputs, or None if they are not known."""
        return None

    @property
    def input_words(self) -> str:
        """What messages call its inputs."""
        return "inputs" if self.slides else "motor angles"


@dataclass(frozen=True, eq=False)
class State(ABC):
    """A machine with ``n`` legs at a batch of poses. Each result is worked out when it is asked for."""

    design: Platform
    positions: Floats
    rotations: Floats

    @property
    @abstractmethod
    def inputs(self) -> Floats:
        """Shape ``(..., n)``. A leg that does not close comes as near as it can."""

    @property
    @abstractmethod
    def closes(self) -> Booleans:
        """Whether each leg reaches the platform, whatever its joints' limits: ``(..., n)``."""

    @property
    @abstractmethod
    def broken(self) -> dict[Cause, Booleans]:
        """Where each limit is passed. A leg that does not close is past no other."""

    @property
    @abstractmethod
    def margins(self) -> dict[Cause, Floats]:
        """The radians or millimetres that are left to each limit of a joint, negative where it is passed."""

    @property
    @abstractmethod
    def velocities(self) -> Velocities:
        """The velocity equation."""

    @property
    @abstractmethod
    def anchors(self) -> list[Floats]:
        """The ``(..., 3)`` points of its own from which its colliders are placed."""

    @abstractmethod
    def is_length(self, cause: Cause) -> bool:
        """Tell whether a margin is in millimetres."""

    @abstractmethod
    def faults(self) -> dict[int, list[str]]:
        """Say what is wrong with each leg that fails in one pose, in words that follow the leg's name."""

    @abstractmethod
    def frames(self) -> dict[str, Pose]:
        """Return where each body of the design's `model` is. A leg that does not close is left with a gap."""

    @cached_property
    def reachable(self) -> Booleans:
        """Whether all legs close within their limits."""
        return np.asarray(~np.any(list(self.broken.values()), axis=0))

    @property
    def reach_margins(self) -> dict[Cause, Floats]:
        """The millimetres that are left before a leg fails to close, where those are known."""
        return {}

    @property
    def closing(self) -> dict[Cause, Floats]:
        """Pure numbers that are positive where the legs close, and that come smoothly to zero where they cease to."""
        if margins := self.reach_margins:
            return {cause: margin / self.design.size for cause, margin in margins.items()}
        room = np.moveaxis(np.where(self.closes, self.velocities.leverage**2, -0.1), -1, 0)
        return {Cause(number, Limit.STRETCHED): each for number, each in enumerate(room, start=1)}

    @property
    def mode(self) -> str:
        """The working mode of one pose, for a machine whose poses choose that."""
        return ""

    @property
    def determinant(self) -> Floats:
        """What has one sign on home's side of the Type 2 singularities, and the other beyond them."""
        return self.velocities.determinant

    @property
    def conditioning(self) -> Floats:
        """From 0 at a singularity to 1."""
        return self.velocities.conditioning

    @property
    def singularities(self) -> dict[Limit, Booleans]:
        """What a zero of the determinant beside each pose would be called: the first that is true."""
        return {Limit.TYPE_2: np.ones(self.inputs.shape[:-1], dtype=bool)}

    def check_reachable(self, what: str = "the pose is out of reach") -> None:
        """Raise an `UnreachableError` that names each leg at fault in one pose."""
        if faults := self.faults():
            raise UnreachableError.of(what, faults)

    def remarks(self) -> list[str]:
        """Name the singularities of one pose, and say so if it lies beyond one as seen from home."""
        own, home = self.velocities, self.design.home_state.velocities
        remarks = [f"Type 1 in leg {index + 1}" for index in np.flatnonzero(own.type1)]
        beyond = not home.type2 and home.determinant * own.determinant < 0
        return remarks + (["Type 2"] if own.type2 else ["beyond a Type 2 singularity from home"] * bool(beyond))


class TurningState(State):
    """That of a platform that can turn about its tool point."""

    @abstractmethod
    def moving_gaps(self, leg: int = 0) -> dict[Cause, Floats]:
        """Return for each limit a smooth margin, which is roughly the distance by which the platform can yet move.

        With the number of a `leg`, those of the others may be left out.
        """

    @abstractmethod
    def turning_gaps(self) -> dict[Cause, Floats]:
        """Return for each limit a smooth margin, which is roughly the angle by which the platform can yet turn."""

    @abstractmethod
    def turning_bounds(self, turn: float) -> list[tuple[Floats, Floats | float]]:
        """Return true margins, each with the most that it changes as the platform turns by an angle."""
