"""The tools lie on the vertex spaces' true surfaces, and reach over the whole boundary."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

import oracle
from freecad_kinsyn.core.analysis.workspace import boolean_tools
from machines import limited, with_legs


def sampled(patch, count=120):
    """Return points all over a patch, whose profile is drawn through its points without KinSyn's help."""
    runs = []
    for points in patch.profile:
        a, *middle, c = (complex(*each) for each in points)
        if middle:
            ratio = (c - a) / (middle[0] - a)
            centre = a + (middle[0] - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
            sweep = np.angle((middle[0] - centre) / (a - centre)) + np.angle((c - centre) / (middle[0] - centre))
            runs.append(centre + (a - centre) * np.exp(1j * np.linspace(0, sweep, count)))
        else:
            runs.append(np.linspace(a, c, count))
    profile = np.outer(np.concatenate(runs).real, patch.start) + np.outer(np.concatenate(runs).imag, patch.axis)
    turns = Rotation.from_rotvec(np.outer(np.linspace(0, patch.angle, count), patch.axis)).as_matrix()
    return patch.origin + np.einsum("tij,pj->tpi", turns, profile)


@settings(max_examples=12)
@given(st.integers(0, 200), st.integers(0, 3))
def test_the_patches_hold_every_face(case, seed):
    asked = limited(case)
    asked = replace(asked, design=with_legs(asked.design, crank_joint_cone=None, platform_joint_cone=None))
    workspace = asked.workspace()
    for piece in workspace.pieces:
        grids = [sampled(patch) for skin in boolean_tools(workspace.region, piece, seed).skins for patch in skin]
        # A point on a patch is within one cell of its grid.
        reaches = [max(np.linalg.norm(np.diff(grid, axis=n), axis=-1).max() for n in (0, 1)) for grid in grids]
        misses = [cKDTree(grid.reshape(-1, 3)).query(piece.mesh.points[::7])[0] for grid in grids]
        assert (reaches > np.array(misses).T).any(axis=1).all()


def test_a_legs_patches_are_where_it_is_straight_or_at_a_stop():
    asked = replace(asked := limited(5), z_min=None)
    workspace, turn = asked.workspace(), oracle.rotation(*asked.tilt_torsion)
    skins = boolean_tools(workspace.region, workspace.pieces[0], 0).skins
    points = np.vstack([sampled(patch, 9).reshape(-1, 3) for skin in skins for patch in skin])
    on_a_leg = []
    for leg in asked.design.legs:
        joints = points + turn @ leg.platform_point
        angles = oracle.motor_angle(leg, joints)[0]
        rods = np.linalg.norm(joints - oracle.crank_tip(leg, angles), axis=1)
        middle, half = np.mean(leg.motor_range), np.ptp(leg.motor_range) / 2
        beyond = np.abs(np.angle(np.exp(1j * (angles - middle)))) - half
        straight = np.abs(np.sin(angles - oracle.motor_angle(replace(leg, branch=-leg.branch), joints)[0])) < 1e-2
        on_a_leg.append((np.abs(rods / leg.rod_length - 1) < 1e-6) & (beyond < 1e-2) & (straight | (beyond > -1e-2)))
    assert np.any(on_a_leg, axis=0).all()
