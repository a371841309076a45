import numpy as np
import pytest

from freecad_kinsyn.core.model.poses import Pose
from freecad_kinsyn.core.model.rotations import rotation_about


def test_a_frame_of_a_body_is_placed_in_the_world_and_seen_from_the_body_again():
    body = Pose(np.array([10.0, 0, 0]), rotation_about(2, np.pi / 2))
    frame = Pose(np.array([1.0, 2, 3]), rotation_about(0, np.pi / 2))
    placed = body.place(frame)
    assert placed.position == pytest.approx([8, 1, 3])
    assert placed.rotation == pytest.approx(np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]]))
    assert placed.seen_from(body).position == pytest.approx(frame.position)
    assert placed.seen_from(body).rotation == pytest.approx(frame.rotation)
