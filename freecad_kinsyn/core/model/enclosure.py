"""What a proof may ask of a machine: its limits and its wrenches over whole boxes of poses."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.affine import Affine, cross
from ..values import Floats
from .limits import Cone, Range


class PoseBoxes(NamedTuple):
    """The tool point's ``(3,)`` `position`, and the platform's ``(3, 3)`` `axes` as rows, over a batch of boxes."""

    position: Affine
    axes: Affine

    def turned(self, vector: ArrayLike) -> Affine:
        """Return a vector of the platform in the base frame."""
        return self.axes.__rmatmul__(vector)


class Enclosure(NamedTuple):
    """A machine over a batch of boxes of poses.

    Attributes
    ----------
    margins
        Pure numbers of about the order of 1. Where all are positive, the legs close within their limits.
    wrenches
        A square matrix that is singular wherever the machine is at a Type 2 singularity.
    anchors
        Its own anchors for collisions, each of shape ``(3,)``.
    position
        Of the tool point, if the machine does not leave that as it was given.
    """

    margins: list[Affine]
    wrenches: Affine
    anchors: list[Affine]
    position: Affine | None = None

    def all_anchors(self, poses: PoseBoxes) -> Affine:
        """Return the shared anchors, and then its own."""
        return Affine.stack([*np.eye(3), self.position or poses.position, *poses.axes, *self.anchors])


class LegEnclosure(NamedTuple):
    """A leg's `margins`, the centre of its `foot`, and the unit vector along its `rod` from there."""

    margins: list[Affine]
    foot: Affine
    rod: Affine


def within_cone(cone: Cone, cosine: Affine) -> Affine:
    """Return the margin of a direction that has some cosine with a cone's axis."""
    return cosine - math.cos(cone.half_angle)


def within_range(value: Affine, stops: Range | None, size: float) -> list[Affine]:
    """Return the margins of a slide, in a machine of some size."""
    return [(value - stops[0]) / size, (stops[1] - value) / size] if stops else []


def within_arc(direction: Affine, stops: Range | None) -> list[Affine]:
    """Return the margin of a pin whose angle is that of a complex unit vector."""
    if not stops or stops[1] - stops[0] >= math.tau - 1e-9:
        return []
    return [(direction * np.exp(-0.5j * sum(stops))).real - math.cos((stops[1] - stops[0]) / 2)]


def link_towards(normal: Affine, level: Affine, branch: int) -> tuple[list[Affine], Affine]:
    """Find the complex unit vector whose product with a normal is a level, anticlockwise of it in branch +1.

    Return the margins by which there is one, and that.
    """
    inverse = abs(normal).reciprocal()
    cosine = level * inverse
    return [1 - cosine, 1 + cosine], normal * inverse * (cosine + 1j * branch * (1 - cosine.square()).sqrt())


def wrench_rows(forces: Iterable[Affine], arms: Iterable[Affine], radius: float) -> Affine:
    """Return the matrix of forces and their moments, which are divided by a radius."""
    return Affine.stack(
        [Affine.stack([*force, *cross(arm, force) / radius]) for force, arm in zip(forces, arms, strict=True)]
    )


def about_centroid(points: Floats, size: float) -> tuple[Floats, float]:
    """Return ``(n, 3)`` points from their centroid, and their root-mean-square distance from it."""
    offsets = points - points.mean(axis=0)
    return offsets, max(math.sqrt((offsets**2).sum(axis=1).mean()), 1e-9 * size)
