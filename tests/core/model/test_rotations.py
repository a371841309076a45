import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import oracle
from freecad_kinsyn import InputError
from freecad_kinsyn.core.model import rotations as r

angle = st.floats(-7, 7)
angles = st.tuples(angle, angle, angle)


@given(angles)
def test_every_form_is_the_zyz_rotation(given_angles):
    expected = oracle.rotation(*given_angles)
    assert r.matrix_from_tilt_torsion(given_angles) == pytest.approx(expected, abs=1e-12)
    quaternion = r.quaternion_from_tilt_torsion(given_angles)
    assert Rotation.from_quat(quaternion).as_matrix() == pytest.approx(expected, abs=1e-12)
    vector = Rotation.from_matrix(expected).as_rotvec()
    assert r.matrix_from_rotation_vector(vector) == pytest.approx(expected, abs=1e-12)


@given(angles)
@example((1.0, 0.0, 2.0))
@example((1.0, np.pi, 2.0))
@example((1.0, 1e-9, np.pi))
def test_angles_from_every_form_give_the_rotation_back(given_angles):
    turn = Rotation.from_matrix(oracle.rotation(*given_angles))
    for found in (
        r.tilt_torsion_from_matrix(turn.as_matrix()),
        r.tilt_torsion_from_quaternion(-3 * turn.as_quat()),
    ):
        assert oracle.rotation(*found) == pytest.approx(turn.as_matrix(), abs=1e-10)
        assert 0 <= found[1] <= np.pi
        assert np.abs(found).max() <= np.pi


def test_a_level_platform_has_no_azimuth():
    assert r.tilt_torsion_from_matrix(oracle.rotation(1.0, 0.0, 0.5)) == pytest.approx([0, 0, 0.5])


def test_the_platform_leans_towards_the_azimuth_whatever_the_torsion():
    assert r.matrix_from_tilt_torsion([np.pi / 2, np.pi / 6, 1.0])[:, 2] == pytest.approx([0, 0.5, 0.75**0.5])


def test_batches_keep_their_shape():
    batch = np.random.default_rng(0).uniform(0.1, 3, (4, 5, 3))
    assert r.tilt_torsion_from_matrix(r.matrix_from_tilt_torsion(batch)) == pytest.approx(batch)


@pytest.mark.parametrize(
    ("convert", "value", "message"),
    [
        (r.tilt_torsion_from_matrix, np.diag([1, 1, -1]), "reflection"),
        (r.tilt_torsion_from_matrix, 2 * np.eye(3), "orthonormal"),
        (r.tilt_torsion_from_quaternion, [0, 0, 0, 0], "zeros"),
        (r.matrix_from_tilt_torsion, [0, np.nan, 0], "finite"),
        (r.matrix_from_tilt_torsion, [0, 1], "shape"),
    ],
)
def test_what_is_no_rotation_is_refused(convert, value, message):
    with pytest.raises(InputError, match=message):
        convert(value)


@given(angles)
@example((0.3, np.pi / 2, -1.1))
@example((0.3, -np.pi / 2, -1.1))
@example((0.3, np.pi / 2 - 1e-9, 2.0))
def test_roll_pitch_and_yaw_turn_about_the_fixed_axes_in_that_order(turns):
    expected = Rotation.from_euler("xyz", turns).as_matrix()
    quaternion = r.quaternion_from_roll_pitch_yaw(turns)
    assert r.matrix_from_quaternion(quaternion) == pytest.approx(expected, abs=1e-12)
    for sign in (1, -3):
        found = r.roll_pitch_yaw_from_quaternion(sign * quaternion)
        assert Rotation.from_euler("xyz", found).as_matrix() == pytest.approx(expected, abs=1e-11)
        assert (np.abs(found) <= np.array([np.pi, np.pi / 2, np.pi]) + 1e-15).all()


@given(st.floats(-1.5, 1.5), st.floats(-1.5, 1.5))
def test_the_yaw_without_torsion_leaves_a_turn_about_a_level_axis(roll, pitch):
    turn = Rotation.from_euler("xyz", [roll, pitch, r.yaw_without_torsion(roll, pitch)])
    assert turn.as_rotvec()[2] == pytest.approx(0, abs=1e-12)
