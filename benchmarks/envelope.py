"""Make the envelopes of a whole hexapod, and find how near to their surfaces its parts come at random poses."""

from __future__ import annotations

import sys
import time

import numpy as np
from scipy.spatial import cKDTree

from commands import verdict

# isort: split
import freecad_kinsyn as kinsyn  # from the checkout, which `commands` has put on the path
from freecad_kinsyn.core.analysis.clearance.course import Course

sys.path.append("/usr/lib/freecad/lib" if sys.prefix == "/usr" else f"{sys.prefix}/lib")

import FreeCAD

from freecad_kinsyn.features.contenders import Contenders

POSES, POINTS, DIVISIONS = 1500, 100, 24


def triangles(shape):
    """Return the corners of a shape's facets."""
    points, corners = shape.copy().tessellate(0.2)
    return np.array([tuple(each) for each in points])[np.array(corners)]


def random_places(poses, random):
    """Over a requirement, most are near its edges."""
    if isinstance(poses, Course):
        return random.uniform(*poses.knots[[0, -1]], POSES)
    low, high = poses.chart.corners(1.0)
    shape = POSES, len(low)
    return low + (high - low) * np.where(poses.chart.is_round, random.random(shape), random.beta(0.1, 0.1, shape))


def least_depth(envelope):
    """Return about how deep inside the shallowest point is, by the nearest of many points of the surface."""
    corners, random = triangles(envelope.Shape), np.random.default_rng(9)
    weights = random.dirichlet([0.8] * 3, DIVISIONS**2)
    tree, poses = cKDTree((weights @ corners).reshape(-1, 3)), envelope.Proxy.poses(envelope)
    normals, least = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), np.inf
    contenders = Contenders(envelope.Mechanism)
    for solid in map(contenders.carried, contenders.moving):
        own = random.permutation(np.unique(triangles(solid.shape).reshape(-1, 3), axis=0))[:POINTS]
        frames = poses.matrices([solid.link], random_places(poses, random))[:, :, 0]
        points = (np.einsum("ijn,pj->pni", frames[:, :3], own) + frames[:, 3].T).reshape(-1, 3)
        gaps, nearest = tree.query(points, distance_upper_bound=envelope.Within.Value)
        near = np.flatnonzero(np.isfinite(gaps))
        heights = ((points[near] - tree.data[nearest[near]]) * normals[nearest[near] // len(weights)]).sum(axis=1)
        least = min(least, (-np.sign(heights) * gaps[near]).min(initial=np.inf))
    return least


def main():
    """Print the figures, and return the exit status."""
    FreeCAD.newDocument()
    machine, is_met = kinsyn.make_machine("Bench positioner"), True
    job = kinsyn.make_requirement(machine, size=(20, 20, 10), tilt_up_to=10, torsion_range=(-15, 15), budget=1)
    for source in (kinsyn.make_trajectory(machine), job):
        start = time.process_time()
        made = kinsyn.make_envelope(source)
        print(
            f"{source.Label}: {time.process_time() - start:.0f} s, {len(made.Shape.Faces)} faces within {made.Within}"
        )
        print(f"The parts stay {(depth := least_depth(made)):.1f} mm inside")
        is_met &= depth > 0
    return verdict(is_met)


if __name__ == "__main__":
    sys.exit(main())
