"""The workspace and loci of linkages with two inputs: closed forms, and an independent loop closure."""

import math
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn import find_linkage_loci
from freecad_kinsyn.core.errors import CheckError, InputError
from freecad_kinsyn.core.families.linkage.configurations import ConfigurationSpace
from freecad_kinsyn.core.families.linkage.tracing import Tracer
from freecad_kinsyn.core.families.linkage.workspace import Reach
from freecad_kinsyn.core.numerics.plane.curves import chords, ends
from freecad_kinsyn.core.numerics.plane.points import segment_gaps
from freecad_kinsyn.files.drawing import write_drawing
from freecad_kinsyn.files.linkage_layers import linkage_layers
from two_legs import LEG_KINDS, Leg, TwoLegs, apex, linkage

FIVE_BAR = kinsyn.define_linkage("Five-bar")
CRANKS = [{"link": "left"}, {"link": "right"}]
ARM = linkage(
    {"O": 0, "A": 100, "T": 100 + 100j},
    {"ground": "O", "upper": "OA", "fore": "AT"},
    [{"link": "upper"}, {"link": "fore", "relative_to": "upper"}],
)
PRRRP = TwoLegs((Leg("slider", 1j, 0, ends=(-100, 100)), Leg("slider", 80 + 1j, 80, ends=(-100, 100))), *[40 + 30j] * 2)
BOOM = linkage(
    {"O": 0, "C": -300j, "A": 400, "E": 600, "K": 1000, "F": 1000 + 300j, "T": 1000 - 700j},
    {"ground": "OC", "boom": "OAEK", "stick": "KFT"},
    [{"cylinder": ["C", "A"]}, {"cylinder": ["E", "F"]}],
)


def lens(first, second, apart):
    """Return the area that two discs share."""
    corner = apex(0, first, apart, second)
    return first**2 * np.angle(corner) + second**2 * np.angle(apart - corner.conjugate()) - apart * corner.imag


def circles(curves):
    return sorted({(*np.round([c.conic.origin.real, c.conic.origin.imag, c.conic.a], 6).tolist(),) for c in curves})


def length(curves):
    return sum(np.abs(np.diff(chords(curve, 1e-5))).sum() for curve in curves)


@cache
def polyline(curve):
    return chords(curve, 0.01)


def segments(curves):
    lines = [polyline(curve) for curve in curves] or [np.array([1e9, 1e9 + 0j])]
    return np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])


def distances(points, curves):
    return np.abs(segment_gaps(points[:, None], *segments(curves))).min(axis=1)


def windings(points, curves):
    starts, stops = (each - points[:, None] for each in segments(curves))
    return np.round(np.angle(stops * starts.conj()).sum(axis=1) / math.tau)


def astride(curve, offset):
    """Return points to the left of a curve, and to its right."""
    places, way = curve.start + (curve.stop - curve.start) * np.linspace(0.1, 0.9, 7), curve.stop - curve.start
    steps = curve.at(places + 1e-5 * way) - curve.at(places - 1e-5 * way)
    return curve.at(places) + offset * 1j * steps / np.abs(steps) * [[1], [-1]]


def check_against_closure(machine, loci, flooded, count=18):
    size = machine.design.size
    corners = np.concatenate(segments(loci.workspace.edges))
    x, y = (np.linspace(each.min() - 3, each.max() + 4, count) for each in (corners.real, corners.imag))
    grid = x[:, None] + 1j * y
    points, anywhere = grid.ravel(), np.zeros(grid.size, dtype=bool)
    for name, mode in loci.modes.items():
        edges, type1 = mode.workspace.edges, mode.workspace.type1
        reached, clear = machine.reaches(points, name, flooded), distances(points, edges) > 0.02
        assert (windings(points, edges) == reached)[clear].all(), "inside"
        anywhere |= reached
        for edge in edges:
            left, right = astride(edge, 1e-6 * size)
            apart = distances(left, [other for other in edges if other is not edge]) > 0.02
            assert (machine.allows(left, name) & ~machine.allows(right, name))[apart].all(), "edge"
            assert not apart.all() or np.isnan(machine.inverse(right, name)[1]).all() == (edge in type1), "kind"
        if mode.singular_everywhere:
            continue
        for curve in mode.type2:
            left, right = astride(curve, 1e-6 * size)
            apart = distances(left, [*edges, *(other for other in mode.type2 if other is not curve)]) > 0.5
            assert (machine.determinant(left, name) * machine.determinant(right, name) < 0)[apart].all(), "false locus"
            assert machine.reaches(left, name, flooded)[apart].all(), "locus outside"
        check_sign_changes(machine, name, mode, grid, reached.reshape(grid.shape))
    clear = distances(points, loci.workspace.edges) > 0.02
    assert (windings(points, loci.workspace.edges) == anywhere)[clear].all(), "union"


def check_sign_changes(machine, name, mode, grid, reached):
    """Halve each step of the grid over which the determinant changes sign: it must end on a locus, or on an edge."""
    signs = np.where(reached, np.sign(machine.determinant(grid.ravel(), name)).reshape(grid.shape), 0)
    across, along = signs[1:] * signs[:-1] < 0, signs[:, 1:] * signs[:, :-1] < 0
    low, high = np.append(grid[1:][across], grid[:, 1:][along]), np.append(grid[:-1][across], grid[:, :-1][along])
    own = np.sign(machine.determinant(low, name))
    for _ in range(14):
        middle = (low + high) / 2
        same = (machine.determinant(middle, name) * own > 0) & machine.allows(middle, name)
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    at_pinch = np.abs(low[:, None] - mode.workspace.pinches).min(axis=1, initial=1) < 0.02
    assert (at_pinch | (distances(low, [*mode.type2, *mode.workspace.edges]) < 0.02)).all(), "missing locus"


@pytest.fixture(scope="module")
def five_bar():
    return find_linkage_loci(FIVE_BAR)


def test_a_five_bar_reaches_what_two_annuli_share(five_bar):
    workspace = five_bar.workspace
    assert workspace.area == pytest.approx(lens(160, 160, 38) - 2 * math.pi * 20**2 + lens(20, 20, 38), rel=1e-10)
    assert circles(workspace.type1) == [(0, 0, 20), (0, 0, 160), (38, 0, 20), (38, 0, 160)]
    assert (len(workspace.type1), workspace.limits, workspace.pinches) == (4, (), ())
    assert (five_bar.tool, five_bar.elbows, five_bar.drawn_mode) == ("P", ("A", "B"), "+-")


def test_equal_rods_swing_about_the_places_where_the_cranks_meet(five_bar):
    loci, height = [curve for mode in five_bar.modes.values() for curve in mode.type2], round(math.sqrt(4539), 6)
    assert circles(loci) == [(19, -height, 90), (19, height, 90)]
    assert length(loci) == pytest.approx(2 * math.tau * 90)


def test_the_drawn_mode_does_not_depend_on_the_order_of_the_links():
    backwards = kinsyn.define_linkage("Five-bar", links=dict(reversed(FIVE_BAR.links.items())))
    assert find_linkage_loci(backwards).drawn_mode == "+-"


def test_bonevs_prrrp_has_a_straight_locus_in_two_modes():
    loci = find_linkage_loci(*PRRRP.question)
    assert loci.drawn_mode == "--"
    assert [len(mode.type2) for mode in loci.modes.values()] == [0, 1, 1, 0]
    for name in ("+-", "-+"):
        (line,) = loci.modes[name].type2
        assert line.form == "line"
        assert sorted(ends(line), key=np.imag) == pytest.approx([40 - 70j, 40 + 70j])
    assert sorted(ends(edge)[0].real for edge in loci.workspace.type1) == pytest.approx([30, 50])
    assert circles(loci.workspace.limits) == [(0, -100, 50), (0, 100, 50), (80, -100, 50), (80, 100, 50)]
    check_against_closure(PRRRP, loci, PRRRP.flood())


def test_a_parallelogram_arm_is_a_serial_arm_that_is_singular_when_flat():
    joints = {"O": 0, "A": 100j, "B": -40, "P": -40 + 100j, "T": 150 + 100j}
    design = linkage(joints, {"ground": "O", "left": "OA", "right": "OB", "rod": "BP", "fore": "APT"}, CRANKS)
    free = find_linkage_loci(design, "T")
    assert [set(joints) for joints in free.parallelograms] == [set("OAPB")]
    assert free.workspace.area == pytest.approx(math.pi * (250**2 - 50**2))
    assert circles(free.modes["+"].type2) == circles(free.workspace.type1) == [(0, 0, 50), (0, 0, 250)]
    limited = find_linkage_loci(design, "T", [(-30, 30), (-30, 30)])
    # The Jacobian is 100 * 150 * cos(left - right).
    assert limited.workspace.area == pytest.approx(100 * 150 * 2 * (1 - math.cos(math.pi / 3)))
    assert (limited.modes["+"].type2, limited.modes["-"].workspace.edges) == ((), ())


def test_an_arm_changes_its_mode_through_a_pinch_however_narrow():
    loci = find_linkage_loci(ARM, "T", [(0, 0.2), (0, 150)])
    areas = {name: mode.workspace.area / (100**2 * math.radians(0.2)) for name, mode in loci.modes.items()}
    assert areas == pytest.approx({"-": 1, "+": 0.5})
    assert loci.workspace.pinches == pytest.approx([0], abs=1e-6)
    assert not any(mode.type2 for mode in loci.modes.values())


def test_a_boom_and_stick_do_not_reach_the_mirror_images_of_their_cylinders():
    loci = find_linkage_loci(BOOM, "T", [(400, 600), (350, 650)])
    boom, stick = (np.arccos((300**2 + 400**2 - np.square(ends)) / 240_000) for ends in ([400, 600], [350, 650]))
    assert loci.workspace.area == pytest.approx(1000 * 700 * np.ptp(boom) * np.ptp(np.cos(stick)))
    assert [edge.form for edge in loci.workspace.limits] == ["circle"] * 4
    assert (loci.workspace.type1, loci.modes["+"].type2, loci.modes["-"].workspace.edges) == ((), (), ())


def test_an_endless_cylinder_is_singular_at_its_dead_centres():
    loci = find_linkage_loci(BOOM, "T")
    assert loci.workspace.area == pytest.approx(math.pi * (1700**2 - 300**2))
    assert circles(loci.modes["+"].type2) == [(0, -1000, 700), (0, 0, 300), (0, 0, 1700), (0, 1000, 700)]


@pytest.mark.parametrize(
    ("inputs", "ends"),
    [
        ([{"cylinder": ["M", "P"]}, {"cylinder": ["N", "P"]}], (30, 130)),
        ([{"joint": "P", "along": "left"}, {"joint": "P", "along": "right"}], (-70, 30)),
    ],
)
def test_rprpr_is_singular_between_its_pivots(inputs, ends):
    slots = [("P", "left", 60 + 80j, "rod"), ("P", "right", -60 + 80j)]
    links = {"ground": "MN", "left": "M", "right": "N", "rod": "P"}
    loci = find_linkage_loci(linkage({"M": 0, "N": 120, "P": 60 + 80j}, links, inputs, slots), "P", [ends, ends])
    assert loci.workspace.area == pytest.approx(lens(130, 130, 120) - 2 * lens(130, 30, 120))
    (line,) = loci.modes[loci.drawn_mode].type2
    assert sorted(line.at([line.start, line.stop]), key=np.real) == pytest.approx([30, 90])
    assert sum(bool(mode.workspace.edges) for mode in loci.modes.values()) == 1


def test_a_gantry_has_one_mode_and_a_rectangle():
    inputs, slots = [{"joint": "Y"}, {"joint": "T", "along": "car"}], [("Y", "ground", 1, "car"), ("T", "car", 1j, "z")]
    design = linkage({"Y": 0, "T": 50 + 50j}, {"ground": "", "car": "Y", "z": "T"}, inputs, slots)
    loci = find_linkage_loci(design, "T", [(0, 300), (-10, 100)])
    assert (list(loci.modes), loci.elbows, loci.workspace.area) == (["+"], (), pytest.approx(33_000))


def test_a_coaxial_five_bar_is_singular_everywhere_with_its_legs_on_each_other():
    loci = find_linkage_loci(*TwoLegs((Leg("crank", 0, -80 + 60j), Leg("crank", 0, 80 + 60j)), 120j, 120j).question)
    assert [mode.singular_everywhere for mode in loci.modes.values()] == [True, False, False, True]
    assert linkage_layers(loci)["++"].name == "Type 2 ++ everywhere"


@settings(max_examples=2)
@given(st.integers(0, 10_000), st.tuples(*[st.sampled_from(LEG_KINDS)] * 2), st.booleans(), st.booleans())
@example(2, ("cylinder", "slider"), False, True)
def test_any_five_bar_agrees_with_its_own_loop_closure(seed, kinds, on_pin, limited):
    machine = TwoLegs.seeded(seed, kinds, on_pin, limited)
    check_against_closure(machine, find_linkage_loci(*machine.question), machine.flood())


def test_a_locus_is_found_though_the_tool_is_close_to_a_knee():
    legs = Leg("crank", 70 + 77j, 53 - 94j), Leg("crank", 75 + 90j, 7 + 57j)
    machine = TwoLegs(legs, -65 + 4j, 24 - 97j)
    loci = find_linkage_loci(*machine.question)
    assert any(mode.type2 for mode in loci.modes.values())
    check_against_closure(machine, loci, machine.flood(), count=10)


def test_a_boundary_with_a_curve_missing_is_withheld(monkeypatch):
    paths = Tracer.paths
    monkeypatch.setattr(Tracer, "paths", lambda self: (paths(self).pieces[1:], []))
    with pytest.raises(CheckError, match="part of its boundary was not found"):
        Reach(ConfigurationSpace(FIVE_BAR, "P"))


def test_layers_have_stable_keys_and_can_be_drawn(five_bar, tmp_path):
    layers = linkage_layers(five_bar)
    assert list(layers) == ["Type 1", "Limits", "++", "+-", "-+", "--"]
    assert (layers["+-"].name, layers["+-"].curves) == ("Type 2 +-", five_bar.modes["+-"].type2)
    assert len({layer.colour for layer in layers.values()}) == 6
    assert linkage_layers(five_bar, "--")["Type 1"].curves == five_bar.modes["--"].workspace.type1
    with pytest.raises(InputError, match="unknown working mode"):
        linkage_layers(five_bar, "+")
    write_drawing(list(layers.values()), tmp_path / "loci.dxf")
    assert (tmp_path / "loci.dxf").read_text().count("\nARC\n") == sum(len(each.curves) for each in layers.values())


@pytest.mark.parametrize(
    ("design", "tool", "ranges", "message"),
    [
        (kinsyn.define_linkage("Watt I"), None, None, "two inputs, and this has 1"),
        (ARM, None, None, "has no tracer"),
        (FIVE_BAR, "Q", None, "unknown joint 'Q'"),
        (FIVE_BAR, "M", None, "point of the ground"),
        (FIVE_BAR, "A", None, "no dyad places links 'right', 'left_rod' and 'right_rod'"),
        (FIVE_BAR, "P", [(0, 10)], "for each of two inputs"),
        (FIVE_BAR, "P", (0, 10), "range of input 1: expected 2 numbers"),
        (FIVE_BAR, "P", [None, (10, -10)], "range of input 2: expected the high end"),
        (FIVE_BAR, "P", [(10, 20), None], "hold the drawn value, 0,"),
        (FIVE_BAR, "P", [(-180, 180), None], "no range if it turns fully"),
        (BOOM, "T", [(-100, 600), None], "positive lengths"),
        (PRRRP.design, "P", [(0, 1e6), None], "expected ends within"),
        (PRRRP.design, "P", None, "endless"),
    ],
)
def test_what_cannot_be_answered_is_refused(design, tool, ranges, message):
    with pytest.raises(InputError, match=message):
        find_linkage_loci(design, tool, ranges)
