"""Deal traced curves out to the working modes in whose workspaces they run."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...numerics.graph import groups, runs
from ...numerics.plane.arrangement import distinct
from ...numerics.plane.conics import Conic, recognise
from ...numerics.plane.curves import Arc, Cubic, Curve
from ...numerics.plane.points import as_points
from ...numerics.plane.track import Track
from ...values import Booleans, Floats, Integers
from .design import branches
from .determinant import Determinant

EXACT = 1e-9
"""Of the size: how near the points of a curve are to the locus, and a conic to all of those."""


def deal(determinant: Determinant, track: Track) -> Iterator[tuple[str, Curve]]:
    """Return each mode with each of its curves, which is an arc of a conic if the whole traced curve is one."""
    at, exact = determinant.at, EXACT * determinant.at.design.size
    conics = [recognise(determinant.positions(track.points[rows]), exact / 2) for rows in groups(track.curves)]
    walls = _walls(determinant)

    def sides(unknowns: Floats) -> Floats:
        folds, points = (side for _, side in determinant.stances(unknowns).values()), determinant.positions(unknowns)
        return np.stack([np.ones(points.shape), *folds, *(wall.side(points) / determinant.scale for wall in walls)], -1)

    track = track.cut(sides)
    spans, points = track.spans, determinant.positions(track.points)
    members = np.zeros((len(at.workspaces), len(points)), dtype=bool)
    members[:, spans] = inside(determinant, track.at(spans, 0.5)[0])
    clear, rates = np.abs(sides(track.points)) > EXACT, determinant.scale * as_points(track.tangents)
    lengths = np.append(track.lengths(np.arange(len(points) - 1)), 0)
    for conic, rows in zip(conics, groups(track.curves), strict=True):
        step = track.points[rows[-1]] - track.points[rows[0]]
        closed = np.abs(np.append(step[:2], np.sin(step[2:] / 2))).max() < 1e-6
        for mode, within in zip(at.workspaces, members, strict=True):
            for run in _runs(within[rows[:-1]], closed):
                firsts = rows[run]
                own = np.append(firsts, firsts[-1] + 1)
                speck = np.abs(points[own] - points[own[0]]).max() < exact
                rim = len(own) > 2 and not clear[own].any(axis=0).all()
                if not speck and not rim:
                    knots = np.append(0, lengths[firsts].cumsum())
                    yield mode, Arc.through(conic, points[own]) if conic else Cubic(knots, points[own], rates[own])


def _walls(determinant: Determinant) -> list[Conic]:
    """Return what bounds the workspaces, but for the folds of the lifted legs, which a curve only grazes."""
    at = determinant.at
    folds = [fold for leg in determinant.lifted for fold in at.design.legs[leg].folds(at.angle)]
    bounds = dict.fromkeys(edge.conic for region in at.workspaces.values() for edge in region.edges)
    folds = distinct(folds, at.design.size)
    return distinct([*folds, *bounds], at.design.size)[len(folds) :]


def inside(determinant: Determinant, unknowns: Floats) -> Booleans:
    """Tell ``(modes, n)`` which points of the traced curves lie in each working mode's workspace."""
    at, points, stances = determinant.at, determinant.positions(unknowns), determinant.stances(unknowns)
    by_leg = [
        (stances[number][1] * [[1], [-1]] > 0) & at.allows(leg, stances[number][0])
        if number in stances
        else at.reaches(leg, points)
        for number, leg in enumerate(at.design.legs)
    ]
    framed = at.framed(points)
    return np.array(
        [
            np.all([leg[(1 - sign) // 2] for leg, sign in zip(by_leg, branches(mode), strict=True)], axis=0)
            & (framed | region.bounded)
            & bool(region.edges)
            for mode, region in at.workspaces.items()
        ]
    )


def _runs(flags: Booleans, closed: bool) -> list[Integers]:
    """Return the indices of each run of true flags. On a closed curve, the last may go on into the first."""
    found = runs(flags)
    if closed and len(found) > 1 and flags[0] and flags[-1]:
        return [np.append(found[-1], found[0]), *found[1:-1]]
    return found
