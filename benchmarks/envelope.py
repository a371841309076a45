"""Make the envelopes of a whole hexapod, and find how near to their surfaces its parts come at random poses."""

from __future__ import annotations

import sys
import time
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from commands import verdict

# isort: split
import freecad_kinsyn as kinsyn  # from the checkout, which `commands` has put on the path
from freecad_kinsyn.core.analysis.clearance.course import Course
from freecad_kinsyn.core.numerics.solids.mesh import Mesh

sys.path.append("/usr/lib/freecad/lib" if sys.prefix == "/usr" else f"{sys.prefix}/lib")

import FreeCAD

from freecad_kinsyn.features.contenders import Contenders

POSES, POINTS, SAMPLES, TESTED = 600, 60, 300, 400


def mesh_of(shape: Any) -> Mesh:
    """Return a shape's facets."""
    points, corners = shape.copy().tessellate(0.2)
    return Mesh(np.array([tuple(each) for each in points]), np.array(corners), np.zeros(len(corners)))


def random_places(poses: Any, random: np.random.Generator) -> Any:
    """Over a requirement, most are near its edges."""
    if isinstance(poses, Course):
        return random.uniform(*poses.knots[[0, -1]], POSES)
    low, high = poses.chart.corners(1.0)
    shape = POSES, len(low)
    return low + (high - low) * np.where(poses.chart.is_round, random.random(shape), random.beta(0.1, 0.1, shape))


def containment(envelope: Any) -> tuple[float, int]:
    """Return about the least distance of the parts from the surface, and how many of the tested points are outside.

    Of each link, those are tested that are nearest to the surface, and as many of the others.
    """
    mesh, random, poses = mesh_of(envelope.Shape), np.random.default_rng(9), envelope.Proxy.poses(envelope)
    tree = cKDTree((random.dirichlet([0.8] * 3, SAMPLES) @ mesh.corners).reshape(-1, 3))
    contenders, least, outside = Contenders(envelope.Mechanism), np.inf, 0
    for solid in map(contenders.carried, contenders.moving):
        own = random.permutation(mesh_of(solid.shape).points)[:POINTS]
        frames = poses.matrices([solid.link], random_places(poses, random))[:, :, 0]
        points = (np.einsum("ijn,pj->pni", frames[:, :3], own) + frames[:, 3].T).reshape(-1, 3)
        gaps = tree.query(points, distance_upper_bound=0.7 * envelope.Within.Value)[0]
        tested = np.append(np.argsort(gaps)[:TESTED], random.integers(len(points), size=TESTED))
        least, outside = min(least, gaps.min()), outside + sum(not mesh.encloses(each) for each in points[tested])
    return least, outside


def main() -> int:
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
        least, outside = containment(made)
        print(f"The parts keep {least:.1f} mm from its surface, and {outside} of the tested points are outside")
        is_met &= not outside
    return verdict(is_met)


if __name__ == "__main__":
    sys.exit(main())
