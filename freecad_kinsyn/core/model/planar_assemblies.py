"""Every pose of a body in the plane that meets three constraints, from their quadrics in the image space."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..numerics.plane.conics import meetings
from ..numerics.plane.points import as_points, as_rows, heading
from ..numerics.zeros import ANGLES, trigonometric_roots
from ..values import Floats, dot
from .planar_constraints import Constraint, Guide, image_points
from .rotations import wrap_angle

_NODES = np.cos(np.pi * np.arange(7) / 6)
_CLOSES = 1e-12  # of the size; two poses are one if all between them close as well


class Assemblies(NamedTuple):
    """The ``(n, 3)`` isolated `poses` by rising angle, and what finite motion the constraints allow, in words."""

    poses: Floats
    self_motion: str = ""


def assemblies(constraints: Sequence[Constraint]) -> Assemblies:
    """Find all real poses. A repeated root is listed once."""
    held = [each for each in constraints if each.guide is not Guide.ORIENTATION]
    fixed, moving = (sum(getattr(each, end) for each in held) / len(held) for end in ("fixed", "moving"))
    size = max(max(abs(each.fixed - fixed), abs(each.moving - moving), each.radius) for each in held) or 1.0
    poses, self_motion = _solve([each.rescaled(fixed, moving, size) for each in constraints])
    angles = np.where(np.abs(np.abs(wrap_angle(poses[:, 2])) - np.pi) < 1e-11, np.pi, wrap_angle(poses[:, 2]))
    order = np.lexsort(np.round([poses[:, 1], poses[:, 0], angles], 9))
    poses = as_rows(fixed + size * as_points(poses) - heading(angles) * moving, angles)
    return Assemblies(poses[order], self_motion)


def eliminant(constraints: Sequence[Constraint], angles: Floats) -> Floats:
    """Return a trigonometric polynomial in the angle that is zero where three quadrics have a point in common.

    At one angle each quadric is linear in ``(X1² + X2², X1, X2, 1)``. The minors of those three rows are that
    vector, whose entries must agree with each other: Hayes's sextic. Three lines need only meet.
    """
    rows = _rows(constraints, angles)
    square, first, second, one = ((-1) ** k * np.linalg.det(np.delete(rows, k, axis=-1)) for k in range(4))
    circles = any(each.guide is Guide.CIRCLE for each in constraints)
    return np.asarray(first**2 + second**2 - square * one if circles else square)


def _rows(constraints: Sequence[Constraint], angles: Floats) -> Floats:
    turns, quadrics = image_points(as_rows(0j, angles))[:, 2:], np.array([each.quadric() for each in constraints])
    linear = 2 * np.einsum("cij,aj->aci", quadrics[:, :2, 2:], turns)
    constant = np.einsum("ai,cij,aj->ac", turns, quadrics[:, 2:, 2:], turns)
    return np.dstack([quadrics[:, 0, 0] + 0 * constant, linear, constant])


def _solve(constraints: list[Constraint]) -> Assemblies:
    exact: list[float] = [np.angle(each.direction) for each in constraints if each.guide is Guide.ORIENTATION]
    rough: list[float] = []
    if not exact:
        polynomials = [eliminant(constraints, ANGLES)]
        if np.abs(polynomials[0]).max() < 1e-13 and _turns_freely(constraints, polynomials := _pair_tests(constraints)):
            return Assemblies(np.empty((0, 3)), "the platform can turn through a finite angle")
        # A repeated root is known far better as a simple root of a derivative.
        exact = [root for order in (5, 4, 3, 2, 1) for each in polynomials for root in trigonometric_roots(each, order)]
        rough = [root for each in polynomials for root in trigonometric_roots(each)]
        rough += _closer(constraints, np.array(rough), 1.0)
    sliding = [angle for angle in exact + rough if _slides(constraints, angle)][:1]
    poses = np.vstack([_guesses(constraints, exact), _polished(constraints, _guesses(constraints, rough), 1e-10)])
    kept: list[Floats] = []
    for pose in poses[_misses(constraints, poses) < _CLOSES]:
        on_slide = any(abs(wrap_angle(pose[2] - angle)) < 1e-5 for angle in sliding)
        if not on_slide and not any(_same(constraints, pose, other) for other in kept):
            kept.append(pose)
    self_motion = ""
    for angle in sliding:
        path = next(conic for each in constraints for conic in each.positions(angle)).form.value
        self_motion = f"the platform can move along a {path} at {round(math.degrees(wrap_angle(angle)), 6) + 0.0:g}°"
    return Assemblies(np.reshape(kept, (-1, 3)), self_motion)


def _closer(constraints: Sequence[Constraint], roots: Floats, width: float) -> list[float]:
    """Find clustered roots again from values close by. Near a self-motion, those keep digits that far ones lose."""
    found: list[float] = []
    near = np.abs(wrap_angle(roots[:, None] - roots)) < width / 100
    for centre in roots[(near.sum(axis=1) > 1) & ~np.tril(near, -1).any(axis=1)] if width > 1e-6 else ():
        tangents = width / 100 * _NODES
        values = eliminant(constraints, centre + 2 * np.arctan(tangents)) * (1 + tangents**2) ** 3
        places = np.roots(np.polyfit(_NODES, values, 6))
        own = centre + 2 * np.arctan(width / 100 * places[np.abs(places) < 1].real)
        found += [*own.tolist(), *_closer(constraints, own, width / 30)]
    return found


def _pair_tests(constraints: Sequence[Constraint]) -> list[Floats]:
    """Return polynomials that are zero where two of the constraints touch, and where they are the same."""
    tests = []
    inversive = np.array([[0, 0, 0, -2], [0, 1, 0, 0], [0, 0, 1, 0], [-2, 0, 0, 0]])
    for first, second in combinations(_rows(constraints, ANGLES).transpose(1, 0, 2), 2):
        for form in (inversive, np.eye(4)):
            tests.append(dot(first @ form, second) ** 2 - dot(first @ form, first) * dot(second @ form, second))
    return tests


def _turns_freely(constraints: Sequence[Constraint], tests: list[Floats]) -> bool:
    """Tell whether there are poses at angles between the roots of the tests."""
    angles = np.sort([-3.0, 0.1, *(root for each in tests for root in trigonometric_roots(each))])
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    between = (angles + 0.43 * gaps)[gaps > 1e-3]
    return any(_slides(constraints, angle) for angle in between) or bool(
        np.any(_misses(constraints, _guesses(constraints, between)) < 1e-10)
    )


def _slides(constraints: Sequence[Constraint], angle: float) -> bool:
    first, *others = (conic for each in constraints for conic in each.positions(angle))
    return (not first.closed or first.a > 1e-9) and all(first.coincides(other, 1e-10) for other in others)


def _guesses(constraints: Sequence[Constraint], angles: Iterable[float]) -> Floats:
    """Return the poses at which any two constraints are met. One angle can have two assemblies."""
    poses = []
    for angle in angles:
        conics = [conic for each in constraints for conic in each.positions(angle)]
        points = [point for pair in combinations(conics, 2) for point in meetings(*pair, _CLOSES / 10, 1e-2)]
        poses += [(each.real, each.imag, angle) for each in points + [c.origin for c in conics if c.closed and not c.a]]
    return np.reshape(poses, (-1, 3))


def _misses(constraints: Sequence[Constraint], poses: Floats) -> Floats:
    """Return the worst of each pose's misses, relative to its distance if it is far out."""
    worst = np.abs([each.miss(poses)[0] for each in constraints]).max(axis=0)
    return np.asarray(worst / np.maximum(np.abs(as_points(poses)), 1))


def _polished(constraints: Sequence[Constraint], poses: Floats, weakest: float) -> Floats:
    """Apply Newton's method to the poses that are near, but not in directions held less than `weakest`."""
    poses = poses[_misses(constraints, poses) < 1e-2]
    for _ in range(12):
        busy = _misses(constraints, poses) > 1e-15
        if not busy.any():
            break
        misses, gradients = (
            np.stack(part, axis=1) for part in zip(*(c.miss(poses[busy]) for c in constraints), strict=True)
        )
        moved = poses[busy] - (np.linalg.pinv(gradients, weakest) @ misses[..., None])[..., 0]
        better = _misses(constraints, moved) < np.maximum(_misses(constraints, poses[busy]), _CLOSES / 10)
        if not better.any():
            break
        poses[np.flatnonzero(busy)[better]] = moved[better]
    return poses


def _same(constraints: Sequence[Constraint], first: Floats, second: Floats) -> bool:
    step = np.append((second - first)[:2], wrap_angle(second[2] - first[2]))
    apart = np.abs(step).max() / max(abs(as_points(first)), 1)
    if not 1e-8 < apart < 1e-2:
        return bool(apart < 1e-2)
    return bool(np.any(_misses(constraints, _polished(constraints, (first + step / 2)[None], 1e-3)) < 2 * _CLOSES))
