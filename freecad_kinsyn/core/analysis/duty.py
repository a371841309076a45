"""What a requirement asks of a machine besides reach: to carry a load at some speed, on given motors, accurately."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import NamedTuple

from ..errors import InputError
from ..model.bodies import Inertia
from ..model.manipulator import Freedoms
from ..values import Triple, as_number
from .loads.accuracy import Slack
from .loads.motors import Motor

RATES = "speed", "angular_speed", "acceleration", "angular_acceleration"

_LARGEST = 1e9


class Drive(NamedTuple):
    """One kind of motor, as it drives an input that is `turning` or `sliding`. A screw has a `lead`."""

    turning: Motor
    sliding: Motor
    lead: float | None = None

    @property
    def rates_effort(self) -> bool:
        """Whether it has a rating of its torque or force."""
        return bool(self.turning.peak or self.turning.continuous or self.turning.stall)


@dataclass(frozen=True)
class Duty:
    """All of it is asked for in every pose. What is None is not given.

    Attributes
    ----------
    payload, gravity
        In place of the machine's own.
    masses
        Each with the name or the role of the links that have it.
    density
        In kg/m³. Only a document has solids, from which it works out the `masses`.
    unweighed
        Notes on the parts that it could not weigh.
    speed, angular_speed, acceleration, angular_acceleration
        The most, in any direction that the machine can choose, in millimetres, radians and seconds.
    drive
        Of every input.
    slack
    """

    payload: Inertia | None = None
    gravity: Triple | None = None
    masses: tuple[tuple[str, Inertia], ...] = ()
    density: float | None = None
    unweighed: tuple[str, ...] = ()
    speed: float | None = None
    angular_speed: float | None = None
    acceleration: float | None = None
    angular_acceleration: float | None = None
    drive: Drive | None = None
    slack: Slack = field(default_factory=Slack)

    def __post_init__(self) -> None:
        for name in RATES:
            if (value := getattr(self, name)) is not None and as_number(value, name, _LARGEST) < 0:
                raise InputError(f"{name}: expected 0 or more, since it counts in every direction")

    def check(self, freedoms: Freedoms) -> None:
        """Make sure that a machine with some freedoms can move as it asks."""
        if freedoms is Freedoms.TRANSLATION and (self.angular_speed or self.angular_acceleration):
            raise InputError("angular_speed and angular_acceleration: do not apply to a platform that stays level")

    @property
    def loads_motors(self) -> bool:
        """Whether it gives anything besides the slack."""
        return any(getattr(self, each.name) != each.default for each in fields(self) if each.name != "slack")

    @property
    def is_rated(self) -> bool:
        """Whether the motors have any rating to keep."""
        return bool(self.drive and (self.drive.rates_effort or self.drive.turning.speed))
