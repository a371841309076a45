"""The legs of a platform with one freedom. Each keeps one ball on a sphere or on a plane."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.mates import End, Freedom, Mate, end, rod_mates
from ...model.poses import Pose
from ...numerics.linear import frame_about
from ...values import Floats, Triple, as_direction, as_length, as_triple, by_name

ROD, FIXED_PLANE, MOVING_PLANE = LEG_TYPES = "SS", "ES", "SE"
"""A leg's joints, from the base. S is a ball, and E a slide over a plane."""


class Rod(NamedTuple):
    """The centres of its balls, in the base frame and in the platform's, and the distance between them."""

    fixed: Triple
    moving: Triple
    length: float

    @property
    def type(self) -> str:
        """Its joints."""
        return ROD

    def mates(self, link: str) -> list[Mate]:
        """Return the joints of its link."""
        return rod_mates(end("Base", self.fixed), link, self.length, end("Platform", self.moving))

    def link_pose(self, platform: Pose) -> Pose:
        """Return where its link is, whose z axis runs from the fixed ball."""
        return Pose(np.array(self.fixed), frame_about(platform.carry(self.moving) - self.fixed, (1, 0, 0)))


class Shoe(NamedTuple):
    """A leg whose ball sits in a shoe, which slides over a flat pad. The ball's centre keeps to a plane.

    Attributes
    ----------
    type
        ES if the pad is on the base and the ball on the platform, and SE if it is the other way round.
    fixed, moving
        In the base frame and in the platform's. One is the ball's centre, and the other any point of its plane.
    normal
        Of the plane, in the frame that carries it. It points from the pad to the ball.
    """

    type: str
    fixed: Triple
    moving: Triple
    normal: Triple

    @property
    def carriers(self) -> tuple[str, str]:
        """The links that carry the pad and the ball."""
        return ("Base", "Platform") if self.type == FIXED_PLANE else ("Platform", "Base")

    @property
    def ball(self) -> Triple:
        """Its centre, in the frame of the link that carries it."""
        return self.moving if self.type == FIXED_PLANE else self.fixed

    @property
    def plane(self) -> Pose:
        """A frame whose xy plane the ball keeps to, in the frame of the link that carries the pad."""
        origin = self.fixed if self.type == FIXED_PLANE else self.moving
        return Pose(np.array(origin), frame_about(self.normal, (1, 0, 0)))

    def track(self, platform: list[Pose]) -> Floats:
        """Return the ``(n, 2)`` places of the ball in its `plane`, at some poses of the platform."""
        seen = [pose.apply(self.ball) if self.type == FIXED_PLANE else pose.unapply(self.ball) for pose in platform]
        return self.plane.unapply(seen)[:, :2]

    def mates(self, link: str) -> list[Mate]:
        """Return the joints of its link."""
        pad, holder = self.carriers
        slide = Mate(Freedom.PLANE, End(pad, self.plane), end(link))
        return [slide, Mate(Freedom.BALL, end(holder, self.ball), end(link))]

    def link_pose(self, platform: Pose) -> Pose:
        """Return where its link is, whose origin is the ball's centre and whose z axis is the normal."""
        if self.type == FIXED_PLANE:
            return Pose(platform.carry(self.moving), self.plane.rotation)
        return Pose(np.array(self.fixed), platform.rotation @ self.plane.rotation)


PlatformLeg = Rod | Shoe


def checked_rod(fixed: object, moving: object, length: object) -> Rod:
    """Return a rod from a caller's values."""
    return Rod(as_triple(fixed, "fixed"), as_triple(moving, "moving"), as_length(length, "length"))


def checked_shoe(type: object, fixed: object, moving: object, normal: object) -> Shoe:
    """Return a plane-guided leg from a caller's values. Its normal may have any length."""
    kind = by_name({each: each for each in (FIXED_PLANE, MOVING_PLANE)}, type, "type")
    return Shoe(kind, as_triple(fixed, "fixed"), as_triple(moving, "moving"), as_direction(normal, "normal"))
