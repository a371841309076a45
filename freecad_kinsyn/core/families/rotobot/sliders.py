"""The Rotobot's inverse kinematics, and the order of its sliders (Bonev 4.4).

Two rods share each platform joint, so their sliders are at the two ends of one arc of the track. The sliders cannot
pass each other: the three arcs must lie apart, and in their order. A pair's branch is -1 if its arc is the side of
the track that is near its joint, and +1 if it is the far side.
"""

from __future__ import annotations

import math
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model.limits import Cause, Limit
from ...numerics.plane.points import as_points, as_rows, heading
from ...values import Booleans, Floats, Integers, cross

if TYPE_CHECKING:
    from .design import Rotobot

MODES = tuple(map("".join, product("-+", repeat=3)))
"""The branches of legs 1, 3 and 5. Each next leg has the other branch."""

FAR = np.array([[sign == "+" for sign in mode] for mode in MODES])

FIRSTS = (1, 3, 5)
"""The legs that stand for the three pairs."""

MEETINGS = tuple(Cause(number + 1, Limit.ORDER) for number in FIRSTS)

SLACK = 1e-9
_NEXT = [1, 2, 0]


class Sliders(NamedTuple):
    """The inverse kinematics of a batch of poses.

    Attributes
    ----------
    angles : (..., 6)
        From +x, from 0 to a whole turn. A pair that cannot reach the track comes as near as it can.
    modes : (...)
        Places in `MODES`. Where no mode keeps the order, it is the one that comes nearest.
    closes, above : (..., 3)
        Whether each pair of rods reaches the track, and has its joint above the track's plane.
    gaps : (..., 3)
        The angles from slider 2 to slider 3, from 4 to 5, and from 6 to 1. They are negative if out of order.
    """

    angles: Floats
    modes: Integers
    closes: Booleans
    above: Booleans
    gaps: Floats

    @property
    def least_gap(self) -> Floats:
        """The least angle between any two sliders, if they are in order."""
        return np.asarray(
            np.minimum(self.gaps, (self.angles[..., 1::2] - self.angles[..., ::2]) % math.tau).min(axis=-1).clip(0)
        )


def arcs(azimuths: Floats, bends: Floats, far: Booleans) -> tuple[Floats, Floats]:
    """Return the middles and the half angles of the pairs' arcs, from their joints' azimuths and their near arcs."""
    return azimuths + np.pi * far, np.where(far, np.pi - bends, bends)


def strides(middles: Floats) -> Floats:
    """Return the ``(..., 3)`` angles from each arc's middle to the next. They add up to one turn.

    If the arcs go round the wrong way, the shortest way back is negative.
    """
    steps = (middles[..., _NEXT] - middles) % math.tau
    wrong = steps.sum(axis=-1, keepdims=True) > 3 * np.pi
    return np.asarray(steps - math.tau * (wrong & (steps == steps.max(axis=-1, keepdims=True))))


def gaps_between(middles: Floats, halves: Floats) -> Floats:
    """Return the ``(..., 3)`` angles from the end of each arc to the start of the next."""
    return np.asarray(strides(middles) - halves - halves[..., _NEXT])


def smooth_gaps(middles: Floats, halves: Floats) -> Floats:
    """Return the `gaps_between` some arcs, times a factor that takes away their steepness where an arc closes up.

    Its half angle is a square root there, and the product has only the square.
    """
    stride, following = strides(middles), halves[..., _NEXT]
    factors = (np.abs(stride - following) + halves) * (np.abs(stride - halves) + following)
    smooth = (stride - halves - following) * factors / (4 * (np.abs(stride) + halves + following) + 1e-100)
    return np.asarray(np.maximum(smooth, -0.05))  # far out of order, the strides jump


def gap_drifts(middles: Floats, drifts: Floats) -> Floats:
    """Bound the change of the `gaps_between` some arcs, from ``(..., 3)`` bounds on each pair's move."""
    drifts = drifts + drifts[..., _NEXT]
    # Where the arcs go round the wrong way and could swap back, there is no telling which of them has passed.
    back = strides(middles).min(axis=-1, keepdims=True)
    return np.where((back < 0) & (-back < drifts.max(axis=-1, keepdims=True)), 4 * np.pi, drifts)


def reduced_determinant(design: Rotobot, joints: Floats) -> Floats:
    """Return the wrenches' determinant at ``(..., 3, 3)`` joints, without its factors that are zero on the tori.

    Each pair of rods is replaced by two lines in its plane: one level, and one to the middle of its sliders. So it is
    the same in all working modes, and is zero only at the Type 2 singularities that are not of Type 1 too.
    """
    azimuths, cosines = design.reaches(joints)
    outward = heading(azimuths)
    rods = as_rows(as_points(joints) - design.track_radius * cosines * outward, joints[..., 2]) / design.rod_length
    forces = np.concatenate([as_rows(1j * outward, 0), rods], axis=-2)
    arms = (joints - joints.mean(axis=-2, keepdims=True)) / design.platform_radius
    return np.asarray(
        np.linalg.det(np.concatenate([forces, cross(np.concatenate([arms] * 2, axis=-2), forces)], axis=-1))
    )
