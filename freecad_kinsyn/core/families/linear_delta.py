"""The linear delta: three carriages on rails, and parallelograms to a level platform."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..model.family import Family, Layout, Preset
from ..values import Triple, as_number
from .legged.delta import Delta
from .legged.layout import check_lengths, check_swings, level, rise, tidy, with_joint_limits
from .pus.leg import PusLeg


@dataclass(frozen=True)
class LinearDelta(Delta):
    """A parallelogram's short sides are normal to the plane of its rail and of its `platform_point`."""

    legs: tuple[PusLeg, ...]

    TYPE, LEG = "linear-delta", PusLeg


@dataclass(frozen=True)
class LinearDeltaLayout(Layout):
    """Vertical rails at 210, 330 and 90 degrees from +x, as a printer's towers A, B and C. The bed is at z = 0.

    Attributes
    ----------
    rod_length, delta_radius
        As in a printer's firmware: the delta radius is the rods' span from above, with the platform in the middle.
    effector_radius
        From the platform's middle to that of a parallelogram's lower end.
    print_height
        Of the tool point in the middle, with the carriages at their top stops.
    lowest_carriage
        The height of their balls at their bottom stops.
    home_height
        Of the tool point at home; None for half the print height.
    rod_end_swing
        How far a parallelogram can lean sideways; None for no limit.
    tool_point
    """

    rod_length: float
    delta_radius: float
    effector_radius: float
    print_height: float
    lowest_carriage: float = 0.0
    home_height: float | None = None
    rod_end_swing: float | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)

    LENGTHS = "rod_length", "delta_radius", "effector_radius", "print_height", "lowest_carriage", "home_height"
    ANGLES = ("rod_end_swing",)

    def __post_init__(self) -> None:
        check_lengths(self, "rod_length", "delta_radius", "effector_radius", "print_height")
        check_swings(self)

    def design(self) -> LinearDelta:
        x, y, z = self.tool_point
        top = self.print_height - z + rise(self.rod_length, (self.delta_radius, 0), (0, 0), "rod_length")
        if as_number(self.lowest_carriage, "lowest_carriage") >= top:
            raise InputError(f"lowest_carriage: expected less than the {top:.6g} mm of the top stops")
        legs = tuple(self._leg(azimuth, top) for azimuth in (210, 330, 90))
        height = self.print_height / 2 if self.home_height is None else self.home_height
        return with_joint_limits(LinearDelta(legs, (x, y, height), self.tool_point), self)

    def _leg(self, azimuth: float, top: float) -> PusLeg:
        rail, joint = (tidy((self.effector_radius + span) * level(azimuth)) for span in (self.delta_radius, 0))
        return PusLeg(rail, (0, 0, 1), self.rod_length, joint, 1, (self.lowest_carriage, top))


PRESETS = (
    Preset(
        "FLSUN Q5",
        "Rod, radius and height: Klipper's printer-flsun-q5-2020.cfg. The other dimensions are assumed.",
        LinearDeltaLayout(215, 107.5, 30, print_height=220, lowest_carriage=30, home_height=50),
    ),
)

LINEAR_DELTA = Family(LinearDelta, LinearDeltaLayout, PRESETS)
