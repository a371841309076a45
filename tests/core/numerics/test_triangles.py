import numpy as np
import pytest

from freecad_kinsyn.core.numerics.box_tree import box_tree, parting
from freecad_kinsyn.core.numerics.triangles import between_triangles

FLOOR = [(0, 0, 0), (9, 0, 0), (0, 9, 0)]


@pytest.mark.parametrize(
    ("other", "way"),
    [
        ([(1, 1, 2), (2, 1, 5), (1, 2, 5)], (0, 0, 2)),
        ([(3, -1, -4), (3, -1, 4), (3, -7, 0)], (0, -1, 0)),
        ([(1, 1, -1), (2, 1, 5), (1, 2, 5)], (0, 0, 0)),
        ([(-3, -4, 0)] * 3, (-3, -4, 0)),
    ],
)
def test_a_corner_a_side_a_crossing_and_a_point(other, way):
    one, other = (np.array(each, dtype=float)[..., None] for each in (FLOOR, other))
    assert between_triangles(one, other)[:, 0] == pytest.approx(way)
    assert -between_triangles(other, one)[:, 0] == pytest.approx(way)


def test_the_shortest_way_parts_two_triangles_by_its_length_and_their_boxes_by_no_more():
    rng = np.random.default_rng(0)
    tree = box_tree([rng.normal(size=(1, 3, 3)) + rng.normal(size=3) for _ in range(1000)])
    first, second = np.arange(500), np.arange(500, 1000)
    one, other = tree.triangles[..., first], tree.triangles[..., second]
    gaps = np.linalg.norm(ways := between_triangles(one, other), axis=0)
    assert (other * ways).sum(axis=1).min(axis=0) - (one * ways).sum(axis=1).max(axis=0) == pytest.approx(gaps**2)
    assert 0 < (gaps == 0).sum() < 100
    assert (parting(tree.boxes.take(first), tree.boxes.take(second))[1] <= gaps + 1e-12).all()
