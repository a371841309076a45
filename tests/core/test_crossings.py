"""Crossings of meshes, held against the distances between all pairs of triangles."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from freecad_kinsyn.core.numerics.solids.crossings import crossing
from freecad_kinsyn.core.numerics.solids.mesh import Mesh
from freecad_kinsyn.core.numerics.triangles import between_triangles

OCTAHEDRON = np.array([(x, y, z)[:: 1 - 2 * ((x + y + z) % 2)] for x in (0, 3) for y in (1, 4) for z in (2, 5)])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_two_octahedra_cross_where_their_triangles_have_no_gap(seed):
    random, corners = np.random.default_rng(seed), np.vstack([np.eye(3), -np.eye(3)])
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    points = np.vstack([corners, corners @ (turn * np.linalg.det(turn)) + random.uniform(-1, 1, 3)])
    mesh = Mesh(points, np.vstack([OCTAHEDRON, OCTAHEDRON + 6]), np.zeros(16))
    one, other = np.indices((8, 8)).reshape(2, -1) + np.array([[0], [8]])
    ways = between_triangles(*(mesh.corners[each].transpose(1, 2, 0) for each in (one, other)))
    meet = ~ways.any(axis=0)
    assert set(crossing(mesh, np.arange(16)).tolist()) == {*one[meet].tolist(), *other[meet].tolist()}
