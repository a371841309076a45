"""The figures are recomputed from the region of Bonev 3.4, for radii of one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.zero_torsion.planes import ACROSS, OUTWARD, UP, centre_between
from freecad_kinsyn.core.families.zero_torsion.types import TYPES, zero_torsion_preset
from freecad_kinsyn.core.model.rotations import matrix_from_tilt_torsion

FAMILY = [
    kinsyn.define_platform(kind, base_radius=2, platform_radius=1, height=3, **keys)
    for kind, keys in {"3-RPS": {}, "3-PRS": {"link_length": 5}, "3-RRS": {"proximal": 3, "distal": 3}}.items()
]
PSP = kinsyn.define_platform("3-PSP", base_radius=1, height=3)
RSR = kinsyn.define_platform("3-RSR", base_radius=1, link_length=2, height=2)
CENTRES = {  # of the 3-[PP]S family, and of the 3-PSP
    (0, 0, 0): (0, 0, 0, 0),
    (0, 30, 0): (-0.0669872981077807, 0, -0.0669872981077807, 0),
    (30, 30, 0): (-0.0334936490538903, 0.0580127018922193, -0.0386751345948128, 0.0669872981077806),
    (20, 45, 0): (-0.112184611349638, 0.0941340660072479, -0.130152040961661, 0.143499173151921),
    (-110, 60, 0): (0.191511110779745, 0.160696902421635, 0.308972688377983, 0.117944384505926),
    (75, 10, 0): (0.00657843591599769, 0.00379806174694799, 0.00665847301708749, 0.00377661587034645),
    (140, 120, 0): (-0.130236133250198, -0.738605814759156, 1.12227226500925, 0.754075568620956),
    (20, 45, 180): (0.112184611349638, -0.0941340660072479, -0.130152040961661, 0.143499173151921),
    (25, 180, 40): (-0.984807753012208, 0.173648177666931, -0.939692620785909, -0.342020143325669),
}
each_type = pytest.mark.parametrize("kind", TYPES)


@pytest.mark.parametrize("angles", CENTRES)
def test_where_the_centre_goes(angles):
    rotation = matrix_from_tilt_torsion(np.radians(angles))
    for design in FAMILY:
        assert [*design.sideways(rotation, 3), *PSP.sideways(rotation, 3)] == pytest.approx(CENTRES[angles], abs=1e-12)


@pytest.mark.parametrize("angles", [*CENTRES, (20, 45, 15)])
def test_any_other_torsion_does_not_assemble(angles):
    arms = OUTWARD @ matrix_from_tilt_torsion(np.radians(angles)).T
    lines = (-arms, ACROSS), (OUTWARD, np.cross(UP, arms))
    misses = [
        np.abs(((centre_between(at, across) - at[:, :2]) * across[:, :2]).sum(axis=1)).max() for at, across in lines
    ]
    assert max(misses) < 1e-12 if angles in CENTRES else min(misses) > 0.1


@pytest.mark.parametrize(
    ("azimuth", "tilt", "centre"),
    [
        (0, 30, (0.258819045102521, 0, 0.965925826289068)),
        (30, 30, (0.224143868042013, 0.12940952255126, 0.965925826289068)),
        (20, 45, (0.359604797490498, 0.130885442385867, 0.923879532511287)),
        (-110, 60, (-0.171010071662834, -0.469846310392954, 0.866025403784439)),
        (75, 10, (0.0225575661131498, 0.0841859828293692, 0.996194698091745)),
        (140, 120, (-0.663413948168938, 0.556670399226419, 0.5)),
    ],
)
def test_the_centre_of_a_3_rsr(azimuth, tilt, centre):
    assert kinsyn.solve_zero_torsion(RSR, azimuth, tilt, centre[2]).centre == pytest.approx(centre, abs=1e-12)


@pytest.mark.parametrize(
    ("tilt", "least", "most"),
    [
        (10, 0.00759612349389599, 0.00771330594287251),
        (30, 0.0669872981077806, 0.0773502691896257),
        (45, 0.146446609406726, 0.207106781186547),
        (60, 0.25, 0.5),
        (120, 0.75, 1.5),
    ],
)
def test_the_extremes_of_sideways_motion(tilt, least, most):
    family, psp = (
        np.hypot(*kinsyn.solve_zero_torsion(design, np.arange(60), tilt).centre.T[:2]) for design in (FAMILY[0], PSP)
    )
    assert family == pytest.approx(least, abs=1e-12)
    assert (psp.min(), psp.argmin(), psp.max(), psp.argmax()) == pytest.approx((least, 0, most, 30), abs=1e-12)


def _loops(design, inputs, centre, rotation):
    """Six lengths that are zero where a platform fits its legs. A 3-RSR's legs are two spheres and a plane each."""
    feet, arms = design.base_radius * OUTWARD, OUTWARD @ rotation.T
    swung = np.cos(inputs)[:, None] * OUTWARD + np.sin(inputs)[:, None] * UP
    if design.TYPE == "3-PSP":
        ways = feet + inputs[:, None] * UP - centre
        return np.r_[ways @ rotation[:, 2], (ways * (ACROSS @ rotation.T)).sum(axis=1)]
    if design.TYPE == "3-RSR":
        ways = feet + design.link_length * swung - centre - design.base_radius * arms
        return np.r_[np.linalg.norm(ways, axis=1) - design.link_length, (ways * (ACROSS @ rotation.T)).sum(axis=1)]
    balls = centre + design.platform_radius * arms
    if design.TYPE == "3-RPS":
        pins, lengths = feet, inputs
    elif design.TYPE == "3-PRS":
        pins, lengths = feet + inputs[:, None] * UP, design.link_length
    else:
        pins, lengths = feet + design.proximal * swung, design.distal
    return np.r_[np.linalg.norm(balls - pins, axis=1) - lengths, (balls * ACROSS).sum(axis=1)]


@each_type
@settings(max_examples=30)
@given(st.floats(-180, 180), st.floats(0, 30), st.floats(-15, 15))
def test_the_loops_close(kind, azimuth, tilt, lift):
    design = zero_torsion_preset(kind)
    found = kinsyn.solve_zero_torsion(design, azimuth, tilt, design.height + lift)
    inputs = found.inputs if design.SLIDES[0] else np.radians(found.inputs)
    rotation = matrix_from_tilt_torsion(np.radians([azimuth, tilt, 0]))
    assert np.abs(_loops(design, inputs, found.centre, rotation)).max() < 1e-12 * design.size


@each_type
def test_the_determinant_is_zero_where_that_of_the_loops_is(kind):
    design, signs = zero_torsion_preset(kind), []
    for azimuth, tilt in np.random.default_rng(0).uniform([0, 0], [7, 2.2], (150, 2)):
        if (stance := design.tilted(azimuth, tilt, design.height)).legs.closes.all():
            moves = [(stance.positions + step, stance.rotations) for step in 1e-6 * np.eye(3)]
            moves += [
                (stance.positions, (np.eye(3) + np.cross(np.eye(3), 1e-8 * each)) @ stance.rotations)
                for each in np.eye(3)
            ]
            rates = [_loops(design, stance.legs.inputs, *move) for move in moves]
            signs.append(np.sign(np.linalg.det(np.divide(rates, 1e-6)) * stance.velocities.determinant))
    assert abs(sum(signs)) == len(signs) > 40


@each_type
def test_the_guaranteed_tilt_is_reached_everywhere_and_no_more(kind):
    design = zero_torsion_preset(kind)
    found = kinsyn.measure_tilt(design)
    tilts = np.linspace(0, found.tilt - 1e-5, 20)[:, None]
    assert kinsyn.solve_zero_torsion(design, np.arange(0, 360, 0.5), tilts).reachable.all()
    assert not kinsyn.solve_zero_torsion(design, found.worst_azimuth, found.tilt + 1e-4).reachable
    assert kinsyn.solve_zero_torsion(design, found.azimuths, found.tilts - 1e-5).reachable.all()
    assert "limit" in found.limited_by


def test_a_ball_joint_limits_a_3_psp_to_its_own_swing():
    found = kinsyn.measure_tilt(kinsyn.define_platform("3-PSP", base_radius=1, height=3, ball_swing=25))
    assert found.tilts == pytest.approx(25, abs=1e-6)
    assert found.limited_by.endswith("is past its ball joint's limit")


def test_a_tilt_ends_where_two_assemblies_meet_unless_it_may_go_on():
    design = kinsyn.define_platform("3-RPS", base_radius=100, platform_radius=100, height=250)
    found = kinsyn.measure_tilt(design)
    beside = design.tilted(np.radians(found.worst_azimuth), np.radians(found.tilt + np.array([-0.01, 0.01])), 250)
    assert (found.limited_by, beside.velocities.determinant.prod() < 0) == ("a Type 2 singularity", True)
    assert kinsyn.measure_tilt(design, stop_at_singularities=False).tilt > found.tilt + 50


def test_a_platform_that_is_nearly_upside_down_is_warned_of():
    remarks = [FAMILY[0].tilted(0.3, np.radians(tilt), 3).remarks() for tilt in (20, 175, 180)]
    assert [" ".join(each)[:30] for each in remarks] == [
        "",
        "near a constraint singularity,",
        "at a constraint singularity, w",
    ]
    assert kinsyn.solve_zero_torsion(FAMILY[0], 0, [0, 180]).constraint_strength == pytest.approx([1, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"height": 9}, "cannot reach a level platform"),
        ({"input_range": (50, 10)}, "input_range: expected the low end first"),
        ({"ball_swing": 0}, "ball_swing"),
        ({"branch": 0}, "branch"),
        ({"proximal": 1}, "proximal"),
    ],
)
def test_bad_dimensions_are_named(keys, words):
    with pytest.raises(kinsyn.InputError, match=words):
        kinsyn.define_platform("3-RSR", **{"base_radius": 1, "link_length": 2, "height": 2} | keys)
