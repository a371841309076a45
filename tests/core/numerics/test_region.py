from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull

from freecad_kinsyn.core.numerics.graph import component_labels
from freecad_kinsyn.core.numerics.plane.hull import convex_hull
from freecad_kinsyn.core.numerics.solids.meshing import find_pieces


@dataclass
class Ball:
    centre: tuple
    radius: float
    side: int = 1

    def margin(self, points):
        return self.side * (self.radius - np.linalg.norm(points - self.centre, axis=-1))


def pieces(*walls):
    return find_pieces(lambda points: np.stack([wall.margin(points) for wall in walls], axis=-1), np.zeros(3), 1.0)


@pytest.mark.parametrize("overlap", [1.0, 0.1, 1e-3])
def test_a_lens_has_its_known_volume_however_thin(overlap):
    (lens,) = pieces(Ball((0, 0, 0), 1), Ball((2 - overlap, 0, 0), 1))
    assert lens.volume == pytest.approx(np.pi * overlap**2 * (6 - overlap) / 12, rel=2e-4)
    assert lens.mesh.centroid == pytest.approx([1 - overlap / 2, 0, 0], abs=1e-3)


@pytest.mark.parametrize("gap", [0.0, 1e-4])
def test_balls_that_touch_or_just_miss_share_nothing(gap):
    assert pieces(Ball((0, 0, 0), 1), Ball((2 + gap, 0, 0), 1)) == []


@pytest.mark.parametrize(("radius", "count"), [(1.0049, 1), (1.0051, 2)])
def test_a_narrow_neck_is_told_from_a_narrow_gap(radius, count):
    cigar = [Ball((0, 0, 0), 1), Ball((0, 0.9, 0), 1), Ball((0, -0.9, 0), 1)]
    # The cigar is 0.1 wide each way, and the jaws overlap to sqrt(radius**2 - 1).
    jaws = [Ball((0, 0, side), radius, -1) for side in (-1, 1)]
    assert len(pieces(*cigar, *jaws)) == count


def test_the_mesh_is_closed_and_knows_its_inside():
    (piece,) = pieces(Ball((0, 0, 0), 1), Ball((1, 0, 0), 0.5, -1))
    triangles = piece.mesh.triangles
    sides = set(zip(triangles.ravel(), np.roll(triangles, 1, axis=1).ravel(), strict=True))
    assert len(sides) == triangles.size
    assert sides == {(b, a) for a, b in sides}
    assert piece.mesh.encloses(np.array([0.4, 0, 0]))
    assert not piece.mesh.encloses(np.array([0.6, 0, 0]))


@given(st.lists(st.tuples(st.integers(0, 29), st.integers(0, 29)), min_size=1, max_size=40))
def test_components_are_scipys(edges):
    first, second = np.array(edges).T
    ours = component_labels(30, first, second)
    theirs = connected_components(coo_matrix((np.ones(len(edges)), (first, second)), (30, 30)), directed=False)[1]
    assert np.array_equal(ours[:, None] == ours, theirs[:, None] == theirs)


@pytest.mark.parametrize("seed", range(5))
def test_the_hull_is_scipys(seed):
    points = np.random.default_rng(seed).normal(size=(20, 2))
    theirs = points[ConvexHull(points).vertices]
    assert convex_hull(points, 1e-9) == pytest.approx(np.roll(theirs, -theirs[:, 0].argmin(), axis=0), abs=1e-8)


def test_a_hull_without_area_is_its_ends():
    assert convex_hull(np.array([[0, 0], [1, 1], [2, 2.0]]), 0.5).tolist() == [[0, 0], [2, 2]]
    assert convex_hull(np.ones((3, 2)), 0.5).tolist() == [[1, 1]]
