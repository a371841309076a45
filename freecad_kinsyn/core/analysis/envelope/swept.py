"""The envelope as closed meshes: cut from a lattice, and thinned so that they only grow, and only within tolerance."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...errors import CheckError, InputError
from ...numerics.graph import component_labels, groups
from ...numerics.solids.crossings import crossing
from ...numerics.solids.mesh import Mesh
from ...numerics.solids.thinning import thinned
from ...values import Floats, Integers
from ..clearance.course import Course
from ..clearance.least import Solid
from ..clearance.pose_set import PoseSet
from .along import CourseSweep
from .budget import FARTHEST
from .cloud import Cloud, box_corners, point_tree
from .grid import Grid
from .within import PoseSetSweep

FINEST = 0.1
"""The least tolerance, in millimetres. It leaves room for the amount by which a course's steps are not straight."""

_SUGGESTED = 1 / 60  # of the diagonal of the box around all that is swept
_DEPTH = 0.2  # of the tolerance: how far one collapse may raise its triangles, on average
_WIDEST_MARGIN = 10  # tolerances. The surface gets there by one layer of the lattice after another
_MOST_HALVINGS = 14


class Envelope(NamedTuple):
    """The `meshes` of its separate pieces, largest first, and the `tolerance` that they keep, in millimetres."""

    meshes: list[Mesh]
    tolerance: float


def envelope(
    poses: Course | PoseSet,
    solids: Sequence[Solid],
    tolerance: float | None,
    margin: float,
    report: Callable[[float, str], None],
) -> Envelope:
    """Return what holds some solids in all their poses, with any closed hollows filled.

    Parameters
    ----------
    poses
        A motion, or those of a requirement.
    solids
        Each in the frame of its link.
    tolerance
        How far the surface may be from all that is swept, in millimetres. None chooses a round one that suits the size.
    margin
        By how many millimetres the solids count as larger all round.
    report
        Is told the share that is done and the present step. It may raise.
    """
    if tolerance is not None and tolerance < FINEST:
        raise InputError(f"tolerance: expected at least {FINEST} mm, got {tolerance:g}")
    if margin < 0:
        raise InputError(f"margin: expected 0 mm or more, got {margin:g}")
    by_link = {solid.link: [each for each in solids if each.link == solid.link] for solid in solids}
    corners = {link: box_corners(own) for link, own in by_link.items()}
    poll = partial(report, 0.2, "Sweeping the parts")
    sweep = CourseSweep(poses, corners, poll) if isinstance(poses, Course) else PoseSetSweep(poses, corners, poll)
    tolerance = tolerance or max(float(f"{_SUGGESTED * math.dist(*sweep.box):.1g}"), FINEST, margin / _WIDEST_MARGIN)
    if tolerance < margin / _WIDEST_MARGIN:
        raise InputError(f"margin: {margin:g} mm needs a tolerance of at least {margin / _WIDEST_MARGIN:g} mm")
    grid, clouds = Grid(sweep.box, tolerance, margin), []
    for own in by_link.values():
        report(0.2, f"Faceting {own[0].label}")
        clouds.append(Cloud(own, tolerance))
    sweep.fill(grid, clouds)
    report(0.5, "Meshing the envelope")
    return Envelope(_thinned_outwards(grid, report), tolerance)


def _thinned_outwards(grid: Grid, report: Callable[[float, str], None]) -> list[Mesh]:
    """Return a grid's pieces with few triangles, none of which crosses another or is too far from what is swept."""
    mesh, tree, tolerance = grid.mesh(), point_tree(grid.swept_points()), grid.tolerance
    farthest = FARTHEST * tolerance + grid.margin

    def veto(trial: Mesh, changed: Integers) -> Integers:
        report(1 - 0.5 * math.log(len(trial.triangles)) / math.log(len(mesh.triangles)), "Thinning the envelope")
        return np.append(changed[_straying(trial.corners[changed], tree, farthest)], crossing(trial, changed))

    # What is inside out grows as it is thinned.
    thin = _inside_out(thinned(_inside_out(mesh), _DEPTH * tolerance, enough=0, most=len(mesh.triangles), veto=veto))
    if len(crossing(thin, np.arange(len(thin.triangles)))):
        raise CheckError("the envelope's surface came to cross itself; try a slightly different tolerance")
    labels = component_labels(len(thin.points), thin.triangles[:, :2].ravel(), thin.triangles[:, 1:].ravel())
    return sorted(map(thin.select, groups(labels[thin.triangles[:, 0]])), key=lambda piece: -piece.volume)


def _inside_out(mesh: Mesh) -> Mesh:
    return Mesh(mesh.points, mesh.triangles[:, ::-1], mesh.walls)


def _straying(triangles: Floats, tree: Any, farthest: float) -> Integers:
    """Return which of ``(n, 3, 3)`` triangles cannot be shown to lie wholly within some distance of a tree's points.

    Each is halved until the corners of every part are that near to one point, and so is all between them.
    """
    owners, strays = np.arange(len(triangles)), np.zeros(len(triangles), dtype=bool)
    for _ in range(_MOST_HALVINGS):
        distances, nearest = tree.query(triangles.sum(axis=1) / 3)
        strays[owners[distances > farthest]] = True
        is_open = (np.linalg.norm(triangles - tree.data[nearest, None], axis=2) > farthest).any(axis=1) & ~strays[
            owners
        ]
        triangles, owners = triangles[is_open], np.tile(owners[is_open], 2)
        if not len(owners):
            break
        opposite = np.linalg.norm(np.roll(triangles, 1, axis=1) - np.roll(triangles, 2, axis=1), axis=2)
        one, other, tip = np.take_along_axis(triangles, np.argsort(opposite, axis=1)[..., None], axis=1).swapaxes(0, 1)
        triangles = np.concatenate([np.stack([end, (one + other) / 2, tip], axis=1) for end in (one, other)])
    strays[owners] = True
    return np.flatnonzero(strays)
