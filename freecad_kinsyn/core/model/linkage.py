"""A planar mechanism as rigid links on layers and the joints between them, which its parts are made from."""

from __future__ import annotations

from typing import NamedTuple

Frame = tuple[complex, complex]
"""An origin, and a unit x axis."""


class Seat(NamedTuple):
    """Where a joint is on one of its two links, in that link's frame."""

    link: str
    frame: Frame


class Joint(NamedTuple):
    """A pin, or a slide if it has a `travel`.

    Attributes
    ----------
    carrier
        The seat of the pin, or of the rail, which lies along its x axis.
    rider
        The seat of the bore, or of the carriage.
    travel
        Between which values of x the carriage runs on the rail.
    actuator
        The name of the part that drives the joint, if one does. It is fixed to the carrier's link.
    """

    carrier: Seat
    rider: Seat
    travel: tuple[float, float] | None = None
    actuator: str = ""


class Linkage(NamedTuple):
    """Each link's layer, from 0 at the bottom, and the joints. A pin's carrier is the lower link.

    `marks` are other points that links must reach to, each with its link.
    """

    layers: dict[str, int]
    joints: tuple[Joint, ...]
    marks: tuple[tuple[str, complex], ...] = ()
