"""The open planar chain of three pins. Each angle is from the link before, and the first is from +x."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model.linkage import Frame, Joint, Linkage, Seat
from ...model.rotations import wrap_angle
from ...numerics.plane.points import as_points, as_rows, heading
from ...values import Booleans, Floats, Triple
from .leg import PlanarLeg


def chain_pose(lengths: Triple, angles: Floats) -> Floats:
    """Return the ``(..., 3)`` pose of the last link's tip."""
    turns = angles.cumsum(axis=-1)
    return as_rows(heading(turns) @ lengths, wrap_angle(turns[..., -1]))


def chain_angles(lengths: Triple, poses: Floats, branch: int) -> tuple[Floats, Booleans]:
    """Return the ``(..., 3)`` angles for poses of the tip, and which are in reach.

    Branch +1 has the elbow left of the line from the origin to the wrist.
    """
    leg = PlanarLeg("[R]RR", (0, 0), (-lengths[2], 0), branch, lengths[:2])
    stance, closes = leg.solve(as_points(poses), poses[..., 2], leg.branch, 1e-9 * sum(lengths))
    return leg.values(stance), np.asarray(closes)


def chain_frames(lengths: Triple, angles: Floats) -> list[Frame]:
    """Return where the three links are."""
    axes = heading(angles.cumsum())
    return list(zip(np.append(0, (axes * lengths).cumsum()[:-1]).tolist(), axes.tolist(), strict=True))


def chain_linkage(names: Sequence[str], lengths: Triple) -> Linkage:
    """Return a ground and the three links, each on top of the one before."""
    joints = (
        Joint(Seat(a, (at + 0j, 1)), Seat(b, (0j, 1)))
        for (a, b), at in zip(pairwise(names), (0, *lengths[:2]), strict=True)
    )
    return Linkage({name: layer for layer, name in enumerate(names)}, tuple(joints), ((names[-1], lengths[2] + 0j),))
