"""Hold a planar workspace and its loci up against the oracle."""

import numpy as np

import planar_oracle
from freecad_kinsyn.core.families.planar.loci import type2_loci
from freecad_kinsyn.core.families.planar.regions import region_faces
from freecad_kinsyn.core.numerics.plane.curves import Cubic, chords, distance, ends


def points_of(curve):
    return curve.points if isinstance(curve, Cubic) else curve.at(np.linspace(curve.start, curve.stop, 9))


def gap(point, curves, size):
    return min((distance(point, chords(curve, 1e-8 * size)) for curve in curves), default=np.inf)


def check_loci(at, count=120):
    """Check every working mode, and return the loci."""
    loci = type2_loci(at)
    for mode, region in at.workspaces.items():
        if region.edges and not loci[mode].everywhere:
            _check_mode(at, mode, region, loci[mode], count)
    return loci


def _check_mode(at, mode, region, locus, count):
    design, size = at.design, at.design.size
    outline = np.concatenate([chords(edge, 1e-5 * size) for edge in region.edges])
    sides = [np.linspace(part.min(), part.max(), count + 2)[1:-1] for part in (outline.real, outline.imag)]
    grid = np.add.outer(sides[0], 1j * sides[1]) + 1.234e-5 * size * (1 + 2j)

    # The area, against a count of grid points.
    inside = np.isfinite(planar_oracle.determinant(design, grid, at.angle, mode)) & (at.framed(grid) | region.bounded)
    box = np.ptp(outline.real) * np.ptp(outline.imag)
    assert abs(inside.mean() * box - region.area) < 3 * box / count

    # No branch is lost.
    lines = [chords(curve, 1e-6 * size) for curve in (*locus.curves, *locus.rims)]
    for point in planar_oracle.scan(design, at.angle, mode, np.where(inside, grid, np.nan))[::3]:
        assert min((distance(point, line) for line in lines), default=np.inf) < 1e-5 * size, (mode, point)

    # The determinant changes sign within 1e-9 of every point. Beside a bound, the oracle may have no value.
    ring = 1e-9 * size * np.exp(2j * np.pi * np.arange(8) / 8)
    for curve in locus.curves:
        points = points_of(curve)[1:-1]
        around = planar_oracle.determinant(design, points[:, None] + ring, at.angle, mode)
        on_bound = np.min([np.abs(edge.conic.side(points)) for edge in region.edges], axis=0) < 2e-9 * size
        assert np.all(((around.min(axis=1) < 1e-13 * size) & (around.max(axis=1) > -1e-13 * size)) | on_bound), mode

        # It is closed, or runs right to a bound or a pinch.
        tips = ends(curve)
        stops = [np.abs(edge.conic.side(tips)) for edge in region.edges] + [
            np.abs(tips - each) for _, each in at.pinches
        ]
        assert abs(tips[0] - tips[1]) < 1e-9 * size or np.min(stops, axis=0).max() < 1e-9 * size, (mode, tips)

    assert region_faces(at, region, locus)


def check_shared_elbows(at, loci):
    """Check the circles on which two equal RRR legs with one platform point have one elbow, and so one line of force.

    If the elbows' circles only touch, the determinant keeps its sign there, and no scan would see them.
    """
    first, second, _ = at.design.legs
    (proximal, distal), bases = first.lengths, (complex(*first.base), complex(*second.base))
    half = (bases[1] - bases[0]) / 2
    for side in (1j, -1j) if abs(half) <= proximal else ():
        elbow = bases[0] + half + side * half / abs(half) * np.sqrt(proximal**2 - abs(half) ** 2)
        for joint in elbow + distal * np.exp(1j * np.linspace(0.05, 6.25, 40)):
            point = joint - np.exp(1j * at.angle) * complex(*first.platform)
            signs = "".join("+" if ((elbow - base) / (joint - base)).imag > 0 else "-" for base in bases)
            for mode in (signs + "+", signs + "-"):
                if np.isfinite(planar_oracle.determinant(at.design, np.array(point), at.angle, mode)):
                    lines = (chords(curve, 1e-5 * at.design.size) for curve in loci[mode].curves)
                    assert any(distance(point, line) < 3e-5 * at.design.size for line in lines), (mode, point)
