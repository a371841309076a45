"""The Type 2 singularity loci of a planar manipulator at one orientation, for every working mode."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...errors import CheckError, prefixed
from ...numerics.plane.curves import Arc, Curve, chords, distance, ends
from ...numerics.plane.implicit import check_passed, deflated, trace
from ...numerics.plane.points import as_rows
from ...numerics.plane.track import Track
from ...values import Floats
from .dealing import EXACT, deal, inside
from .determinant import Determinant
from .seeds import Survey, pinch_seeds
from .workspace import Region, Slice

SMOOTH = 1e-6
"""Of the size: how near a spline stays to the locus between its points."""

_STRIDES = 0.3, 0.07, 0.02
_BOUNDS = 1.2  # of the tracing, in half widths of the workspace
_MOST_TOUCHES = 3  # more than these may be the beads of a curve


@dataclass(frozen=True)
class Locus:
    """The Type 2 singularities of one working mode inside its workspace.

    Attributes
    ----------
    curves
        Each is closed, or ends where the workspace does or on a leg's pinch.
    rims
        The edges of the workspace that are singular all along.
    points
        Those that stand alone.
    everywhere
        The whole workspace is singular, so that there is nothing to list.
    """

    curves: list[Curve] = field(default_factory=list)
    rims: list[Arc] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    everywhere: bool = False


def type2_loci(at: Slice, sag: float = math.inf) -> dict[str, Locus]:
    """Return the loci by working mode. The chords between a spline's points stay within `sag` of it.

    Raises
    ------
    CheckError
        If the loci cannot be resolved, which takes a very special design or angle.
    """
    surveys = _surveys(at)
    everywhere = _singular(surveys)
    loci = {mode: Locus(everywhere=mode in everywhere) for mode in at.workspaces}
    if not (modes := [mode for shared in surveys.values() for mode in shared if mode not in everywhere]):
        return loci
    determinant = next(iter(surveys)).determinant
    seeds, touches = map(np.vstack, zip(*(survey.seeds() for survey in surveys), strict=True))
    with prefixed(CheckError, f"the Type 2 loci at {math.degrees(at.angle):.6g}° are too near degenerate to resolve: "):
        curves = _follow(determinant, np.vstack([seeds, pinch_seeds(determinant)]), touches, modes, sag)
        rims = {mode: edges for survey, shared in surveys.items() for mode, edges in _rims(survey, shared)}
        touched = dict(zip(at.workspaces, inside(determinant, touches), strict=True)) if len(touches) else {}
        for mode in modes:
            points = determinant.positions(touches[touched.get(mode, slice(0))]).tolist()
            loci[mode] = Locus(curves[mode], rims[mode], _apart(points, [*curves[mode], *rims[mode]], at.design.size))
    return loci


def wholly_singular_modes(at: Slice) -> list[str]:
    """Return the working modes whose workspace is not empty, and is all at a Type 2 singularity."""
    return _singular(_surveys(at))


def _surveys(at: Slice) -> dict[Survey, list[str]]:
    """Survey each workspace once, for all the working modes that share it."""
    regions: dict[Region, list[str]] = defaultdict(list)
    for mode, region in at.workspaces.items():
        if region.edges:
            regions[region].append(mode)
    if not regions:
        return {}
    corners = as_rows(np.concatenate([edge.at(edge.knots) for region in regions for edge in region.edges]))
    low, high = corners.min(axis=0), corners.max(axis=0)
    scale = max(0.55 * (high - low).max(), at.design.size / 100)
    determinant = Determinant(at, complex(*(low + high) / 2), scale)
    sheets = {region: sorted(set(map(determinant.signs, modes))) for region, modes in regions.items()}
    return {Survey.of(determinant, region, sheets[region]): modes for region, modes in regions.items()}


def _singular(surveys: dict[Survey, list[str]]) -> list[str]:
    return [mode for survey, modes in surveys.items() for mode in modes if survey.vanishes(mode)]


def _follow(
    determinant: Determinant,
    seeds: Floats,
    touches: Floats,
    modes: list[str],
    sag: float,
    strides: Sequence[float] = _STRIDES,
) -> dict[str, list[Curve]]:
    """Return the curves by working mode. After any sign of a false step, start again with shorter ones."""
    at, scale = determinant.at, determinant.scale
    try:
        tracks = _tracks(determinant, seeds, touches, strides[0])
        refined = (track.refined(SMOOTH * min(at.design.size / scale, 1), sag / scale) for track in tracks)
        dealt = [pair for track in refined for pair in deal(determinant, track)]
        return {mode: _ended(at, mode, [curve for own, curve in dealt if own == mode]) for mode in modes}
    except CheckError:
        if not strides[1:]:
            raise
    return _follow(determinant, seeds, touches, modes, sag, strides[1:])


def _tracks(determinant: Determinant, seeds: Floats, touches: Floats, stride: float) -> Iterator[Track]:
    """Follow the curves across which the determinant changes sign, and those along which it only touches zero.

    Rounding can change the sign on a curve of the second kind, so a seed may lie on either.
    """
    crossed, missed = trace(determinant, seeds, _BOUNDS, stride)
    if crossed:
        yield Track.of(determinant, crossed)
    touched = []
    if len(touches) > _MOST_TOUCHES:
        paths, left = trace(slope := deflated(determinant), touches, _BOUNDS, stride)
        if touched := [path for path in paths if np.abs(determinant(path[0])[0]).max() < EXACT]:
            yield Track.of(slope, touched)
        missed = np.vstack([missed, left])
    check_passed(missed, crossed + touched, stride)


def _ended(at: Slice, mode: str, curves: list[Curve]) -> list[Curve]:
    """Make sure that each end of a curve is on a bound, on a pinch, or on another end."""
    if curves:
        tips = np.concatenate([ends(curve) for curve in curves])
        gaps = [np.abs(edge.conic.side(tips)) for edge in at.workspaces[mode].edges]
        gaps += [*(np.abs(tips - pinch) for _, pinch in at.pinches), np.sort(np.abs(tips[:, None] - tips))[:, 1]]
        if np.min(gaps, axis=0).max() > 10 * EXACT * at.design.size:
            raise CheckError("a curve could not be followed to its end")
    return curves


def _rims(survey: Survey, modes: list[str]) -> Iterator[tuple[str, list[Arc]]]:
    edges = survey.determinant.at.workspaces[modes[0]].edges
    points = np.array([edge.at(edge.start + (edge.stop - edge.start) * np.arange(1, 6) / 6) for edge in edges])
    signs = np.array([survey.determinant.signs(mode) for mode in modes]).T[..., None, None]
    long = np.abs(points[:, 0] - points[:, -1]) > 1e-4 * survey.determinant.scale
    zero = np.abs(survey.determinant.values(points, list(signs))).max(axis=-1) < 1e-6 * np.abs(survey.values).max()
    for mode, row in zip(modes, zero & long, strict=True):
        yield mode, [edges[each] for each in np.flatnonzero(row)]


def _apart(touches: list[complex], curves: list[Curve], size: float) -> list[complex]:
    """Return the touches that stand apart from the curves and from each other."""
    points: list[complex] = []
    lines = [chords(curve, 1e-4 * size) for curve in curves] if touches else []
    for point in touches:
        if all(distance(point, line) > 1e-3 * size for line in lines):
            points.append(point)
            lines.append(np.array([point, point]))
    if len(points) > 2 * _MOST_TOUCHES:
        raise CheckError("the determinant touches zero along a curve without changing sign")
    return points
