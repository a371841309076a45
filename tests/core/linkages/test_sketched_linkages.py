"""Planar linkages from the lines of a sketch, and as them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.design import Slide, Turn
from freecad_kinsyn.core.families.linkage.drafting import figure_of
from freecad_kinsyn.core.families.linkage.posture import Drawing
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.core.families.linkage.sketched import Figure, Reading, Roles
from linkages import DRIVES, KINDS, Seeded, four_bar

BAR = [(0j, 40 + 0j), (0j, 10j), (10j, 30 + 25j), (30 + 25j, 40 + 0j)]


def read(lines, contacts=(), names=None, **roles):
    return Reading(Figure(lines, contacts, names or {}), Roles(**{"ground": [0]} | roles)).design()


def assert_moves_alike(design, steps):
    inputs = Drawing(design).drawn_inputs + np.array(steps)[:, None]
    twin = Reading(*figure_of(design)).design()
    own, read_back = (kinsyn.sweep_linkage(each, inputs).joints for each in (design, twin))
    for joint, signal in own.items():
        np.testing.assert_allclose(read_back[joint].value, signal.value, atol=1e-6)


@pytest.mark.parametrize("name", LINKAGE_PRESETS)
def test_a_presets_figure_reads_as_the_preset(name):
    assert_moves_alike(kinsyn.define_linkage(name), [5, 40, 170])


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from(DRIVES[:3]), st.lists(st.sampled_from(KINDS[:5]), min_size=1, max_size=3))
def test_a_seeded_linkages_figure_reads_as_that_linkage(seed, drive, kinds):
    design = kinsyn.define_linkage(**Seeded(seed, [drive], kinds).keys)
    assert_moves_alike(design, [-1, 0.3, 2])


def test_triangles_and_lines_between_fixed_points_are_one_link():
    lines = [*BAR[1:], (10j, 50j + 1e-8), (50j, 30 + 25j), (0j, -9 + 0j), (-9 + 0j, 40 + 0j)]
    design = read(lines, ground=[0j, 40 + 0j], cranks=[0], names={4: "coupler", 50j: "P"})
    assert design.links == {
        "ground": ("J1", "J4", "J5"),
        "link1": ("J1", "J2"),
        "coupler": ("J2", "J3", "P"),
        "link2": ("J3", "J4"),
    }


def test_an_end_on_a_line_slides_and_can_drive():
    design = read([(0j, 200 + 0j), (0j, 30 + 40j), (30 + 40j, 60 + 0j)], [(60 + 0j, 0)], slides=[60 + 0j])
    np.testing.assert_allclose(kinsyn.sweep_linkage(design, 20).joints["J3"].value, [40, 30])


def test_a_lone_point_on_a_line_rides_on_it_and_so_does_a_pinned_end():
    middle, arm = 15 + 17.5j, [(15 + 17.5j, 20 + 60j), (20 + 60j, -30 + 40j)]
    lone = read(BAR, [(middle, 2)], cranks=[1], tracers=[middle])
    pinned = read(BAR + arm, [(middle, 2)], ground=[0, -30 + 40j], cranks=[1], pinned=[middle], tracers=[middle])
    for design in (lone, pinned):
        joints = kinsyn.sweep_linkage(design, 30).joints
        np.testing.assert_allclose(joints[design.tracers[0]].value, (joints["J3"].value + joints["J4"].value) / 2)


def test_a_link_with_two_points_on_a_line_is_its_block():
    lines = [(0j, 200 + 0j), (0j, 30 + 40j), (30 + 40j, 60 + 0j), (60 + 0j, 80 + 0j)]
    design = read(lines, [(60 + 0j, 0), (80 + 0j, 0)], slides=[80 + 0j])
    assert ([slot.block for slot in design.slots], design.inputs) == (["link3"], (Slide("J4"),))


def test_a_cylinder_makes_no_triangle():
    design = read([(0j, 40 + 0j), (0j, 30j), (40 + 0j, 30j)], cylinders=[2])
    assert kinsyn.describe_linkage(design).travel == pytest.approx((10, 70))


def test_a_crank_turns_against_the_link_that_is_nearer_to_the_ground():
    design = read([(20j, 20 + 20j), (20 + 20j, 50 + 9j), (0j, 20j)], ground=[0j], cranks=[2, 0, 1])
    assert design.inputs == (Turn("link3"), Turn("link1", "link3"), Turn("link2", "link1"))


@pytest.mark.parametrize(
    ("lines", "keys", "message"),
    [
        ([], {}, "expected 1 to 1000 lines, got 0"),
        ([*BAR, (5j, 5j)], {}, r"the line at \(0, 5\) has no length"),
        (BAR, {"cranks": []}, "nothing drives it"),
        (BAR, {"cranks": [0]}, "the crank from J1 to J2 is rigid with the ground"),
        ([*BAR, (70j, 80j)], {"cranks": [4]}, "is pinned to nothing that the ground holds"),
        (BAR, {"slides": [10j]}, "J3 cannot be a slide"),
        (BAR, {"cylinders": [1]}, "the line from J1 to J3 is a cylinder, so it is no"),
        (BAR, {"contacts": [(10j, 0)]}, r"the point at \(0, 10\) is off its line from J1 to J2"),
        (BAR, {"tracers": [3j]}, r"the point at \(0, 3\) is on no line"),
        (BAR, {"ground": []}, "nothing is fixed"),
    ],
)
def test_a_bad_sketch_is_refused(lines, keys, message):
    with pytest.raises(kinsyn.InputError, match=message):
        read(lines, **{"cranks": [1]} | keys)


def test_what_a_sketch_would_read_otherwise_is_refused():
    keys = four_bar(4, 3, 1, 3.5, 61)
    with pytest.raises(kinsyn.InputError, match="a crank turns against the link that it is pinned to"):
        figure_of(kinsyn.define_linkage(**keys | {"inputs": [{"link": "coupler"}]}))
    with pytest.raises(kinsyn.InputError, match="joints 'O' and 'Q' are at one place"):
        figure_of(kinsyn.define_linkage(**keys | {"joints": keys["joints"] | {"Q": [0, 0]}}))
