import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import burmester
import freecad_kinsyn as kinsyn
import planted
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset
from freecad_kinsyn.core.numerics.plane.points import winding
from freecad_kinsyn.core.numerics.plane.polygons import Polygons
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES

POSES = np.array([[0, 0, 0], [40, 30, 10], [90, 40, 25], [130, 20, 50]], dtype=float)
FLAT = np.multiply(burmester.FIVE_FLAT_POSES, [1, 1, 180 / np.pi])
PUBLISHED = np.array(burmester.FOUR_FLAT_DYADS)


def _box(x, y, width, height=None):
    return [x, y] + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width / 2, (height or width) / 2]


def _pivots(found, end):
    return np.array([complex(*getattr(each, end)[:2]) for each in found.dyads])


def _places(moving, poses):
    return (poses[:, :2] @ [1, 1j])[:, None] + np.exp(1j * np.radians(poses[:, 2:])) * moving


def _is_exact(found, poses):
    lengths = np.abs(_places(_pivots(found, "moving"), poses) - _pivots(found, "fixed"))
    return np.ptp(lengths, axis=0).max() < 1e-7


def _centres(moving, poses):
    """Return the centres of the circles through the three places of some points of the body."""
    a, b, c = _places(moving, poses)
    ratio = (c - a) / (b - a)
    return a + (b - a) * (ratio - np.abs(ratio) ** 2) / (2j * ratio.imag)


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_polygons_agree_with_the_angle_that_they_wind_round_a_point(seed):
    rng = np.random.default_rng(seed)
    one, other, third = (rng.integers(-4, 5, (rng.integers(3, 9), 2)) @ [1, 1j] for _ in range(3))
    points = rng.uniform(-4, 4, 200) + 1j * rng.integers(-9, 9, 200) / 2.0  # many are level with a corner
    polygons = Polygons([[one, other], [third]])
    points = points[~np.isin(points.imag, [a.imag for each in (one, other, third) for a in each[_level(each)]])]
    a, b, c = (np.abs(winding(each[:, None] - points)) > 1 for each in (one, other, third))
    assert polygons.contains(points).tolist() == ((a ^ b) | c).tolist()


def _level(corners):
    """Tell which sides are level, so that a point at their height may be on them."""
    return corners.imag == np.roll(corners, -1).imag


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from([3, 4, 5]), st.sampled_from([(1e-3, 3), (3, 1e-3), (0.05, 0.05)]))
def test_a_planted_dyad_is_found_in_two_regions_however_unlike_in_size(seed, count, sides):
    rows, dyad = planted.poses(np.random.default_rng(seed), "planar", "RR")
    regions = {
        f"{end}_region": _box(*dyad[end][:2] + 0.3 * side, side)
        for end, side in zip(("fixed", "moving"), sides, strict=True)
    }
    found = kinsyn.synthesize(rows[:count], **regions)
    assert _is_exact(found, rows[:count])
    for end, side in zip(("fixed", "moving"), sides, strict=True):
        offsets = _pivots(found, end) - complex(*dyad[end][:2] + 0.3 * side)
        assert np.abs([offsets.real, offsets.imag]).max() <= side / 2


@pytest.mark.parametrize(("overlap", "is_found"), [(0.02, True), (-0.02, False)])
def test_regions_that_barely_overlap_are_told_from_those_that_do_not(overlap, is_found):
    moving = _box(20, -60, 30)
    outline = np.append(moving, moving[:1], axis=0) @ [1, 1j]
    centres = _centres(np.interp(np.linspace(0, 4, 4001), range(5), outline), POSES[:3])
    tip = centres[centres.real.argmax()]
    fixed = _box(tip.real - overlap + 50, tip.imag, 100)
    found = kinsyn.synthesize(POSES[:3], fixed_region=fixed, moving_region=moving)
    assert (bool(found.dyads), bool(found.rejected)) == (is_found, not is_found)


def test_a_burmester_curve_that_only_crosses_a_thin_strip_is_found():
    found = kinsyn.synthesize(POSES, fixed_region=_box(0, -80, 8000, 0.5))
    on_line = kinsyn.synthesize(POSES, first=kinsyn.hold_pivot("Line", [(0, -80), (1, -80)])).sides[0]
    crossings = np.array([complex(*each.fixed[:2]) for each in on_line])
    assert _is_exact(found, POSES)
    assert np.abs(_pivots(found, "fixed")[:, None] - crossings).min(axis=0).max() < 2


def test_sharma_and_purwars_dyads_are_sorted_by_a_region_with_a_hole_and_an_island():
    fixed = [_box(0, 0, 20), _box(0, -2, 2.5), _box(*PUBLISHED[1, :2], 0.1)]  # the hole takes the first
    moving = _box(5, 5, 20)  # this takes the third
    found = kinsyn.synthesize(FLAT, fixed_region=fixed, moving_region=moving)
    assert [each.length for each in found.dyads] == pytest.approx(PUBLISHED[[3, 1], 4])
    assert [each.length for each in found.rejected] == pytest.approx(PUBLISHED[[2, 0], 4])
    ground, coupler = np.linalg.norm((PUBLISHED[3] - PUBLISHED[1])[:4].reshape(2, 2), axis=1)
    lengths = {"input": PUBLISHED[3, 4], "coupler": coupler, "output": PUBLISHED[1, 4], "ground": ground}
    assert found.candidate(1).lengths == pytest.approx(lengths)


def test_a_region_may_lie_in_any_plane_parallel_to_that_of_the_poses():
    turn = Rotation.from_rotvec([0.4, -0.9, 0.3])
    turns = turn * Rotation.from_rotvec(np.radians(POSES[:3]) * [0, 0, 1])
    rows = np.hstack([turn.apply(POSES[:3] * [1, 1, 0]), turns.as_quat()])
    fixed, moving = (np.insert(box, 2, z, axis=1) for box, z in ((_box(60, -90, 80), 35), (_box(0, -20, 60), -8)))
    found = kinsyn.synthesize(rows, fixed_region=turn.apply(fixed), moving_region=moving)
    pivots = turn.inv().apply([each.fixed for each in found.dyads])
    assert np.abs(pivots[:, :2] - [60, -90]).max() <= 40
    assert pivots[:, :2] @ [1, 1j] == pytest.approx(_centres(_pivots(found, "moving"), POSES[:3]))
    with pytest.raises(kinsyn.InputError, match=r"fixed_region: expected a region parallel .* tilted by 56"):
        kinsyn.synthesize(rows, fixed_region=fixed)


@pytest.mark.parametrize("count", [3, 4])
def test_holds_give_way_to_a_region_for_the_other_pivot(count):
    def side(how, *points):
        hold = kinsyn.hold_pivot(how, points)
        return kinsyn.synthesize(POSES[:count], first=hold, second=hold, moving_region=_box(0, 0, 200))

    free = kinsyn.synthesize(POSES[:count], moving_region=_box(0, 0, 200))
    fixed = _pivots(free, "fixed")[[each.type == "RR" for each in free.dyads]]
    near, line = side("Near", (900, 900)), side("Line", (-500, fixed[3].imag), (500, fixed[3].imag))
    assert np.abs([each.moving for each in near.dyads + line.dyads]).max() <= 100
    assert abs(_pivots(near, "fixed")[0] - (900 + 900j)) <= np.abs(fixed - (900 + 900j)).min()
    assert _pivots(line, "fixed").imag == pytest.approx(fixed[3].imag)
    assert side("Point", (900, 900)).dyads == []


@pytest.mark.parametrize(
    ("joints", "types"),
    [
        ("No slide", {"planar-4R"}),
        ("Fixed slide", {"slider-crank", "trammel"}),
        ("Moving slide", {"inverted-slider-crank"}),
    ],
)
def test_joints_are_chosen_before_a_family_is_sifted(joints, types):
    candidates = kinsyn.synthesize(POSES[:3], joints=joints).candidates
    assert len(candidates) > 50
    assert {each.design.TYPE for each in candidates} <= types


def test_the_shortest_link_counts_the_coupler_and_the_ground():
    rows = planted.coupler_poses(design := four_bar_preset("Drag link"), [20, 80, 140, 200, 260])
    own = {name: getattr(design, name) for name in ("input", "coupler", "output", "ground")}
    assert min(own, key=own.get) == "ground"
    for shortest, is_kept in ((design.ground, True), (design.ground + 0.01, False)):
        found = kinsyn.synthesize(rows, shortest_link=shortest)
        assert any(each.lengths == pytest.approx(own) for each in found.candidates) == is_kept
    family = kinsyn.synthesize(POSES, joints="No slide", shortest_link=150).candidates
    assert len(family) == 60
    assert min(getattr(each.design, name) for each in family for name in own) >= 150


def test_published_spherical_and_spatial_links_are_filtered_by_length():
    found = kinsyn.synthesize(burmester.ORIENTATIONS, combine=[1, 2])
    chords = 200 * np.sin(np.radians([30, 60, 75, 90]) / 2)
    assert list(found.candidate(1).lengths.values()) == pytest.approx(chords, abs=0.3)
    assert min(each.angle for each in kinsyn.synthesize(burmester.ORIENTATIONS, shortest_link=53).dyads) > 31
    found = kinsyn.synthesize(burmester.SEVEN_POSES, shortest_link=4.3, combine=range(1, 6))
    assert list(found.candidate(1).lengths.values()) == pytest.approx(burmester.TWENTY_RADII[1])


_FIRST_TWO, _LAST_TWO = (
    [_box(*each[:2], 0.1) for each in PUBLISHED[:2]],
    [_box(*each[2:4], 0.1) for each in PUBLISHED[2:]],
)


@pytest.mark.parametrize(
    ("conditions", "reason"),
    [
        ({"fixed_region": _box(50, 50, 1)}, "the fixed region rejects every linkage: it leaves no dyad"),
        (
            {"fixed_region": _box(0, 0, 99), "moving_region": _LAST_TWO[0]},
            "the moving region rejects every linkage: it leaves 1 of the 2 dyads that a linkage takes",
        ),
        (
            {"fixed_region": _FIRST_TWO, "moving_region": _LAST_TWO, "joints": "No slide"},
            "the fixed region and the moving region together reject every linkage; ease one of them",
        ),
        (
            {"joints": "Moving slide", "shortest_link": 20, "fixed_region": _FIRST_TWO},
            "the choice of joints and the limit on the shortest link each reject every linkage",
        ),
        (
            {
                "first": kinsyn.hold_pivot("Point", [(5, 5)]),
                "second": kinsyn.hold_pivot("Point", [(6, 5)]),
                "fixed_region": _box(5, 5, 3),  # it holds both points, but none of the exact dyads
                "shortest_link": 1.1,
            },
            "the limit on the shortest link rejects every linkage that is otherwise allowed",
        ),
        ({"joints": "Fixed slide"}, "the choice of joints rejects every linkage: no dyad has such a slide"),
        (
            {"shortest_link": 4},
            "the limit on the shortest link rejects every linkage: the coupler or the ground would be shorter",
        ),
        (
            {"shortest_link": 1.2, "combine": [3, 4], "first": kinsyn.hold_pivot("Near", [PUBLISHED[3, :2]])},
            "the dyads that are combined (3, 4) make no linkage that is allowed, though others do",
        ),
    ],
)
def test_it_says_what_rejects_every_linkage(conditions, reason):
    with pytest.raises(kinsyn.NoAnswerError) as raised:
        kinsyn.synthesize(FLAT, **conditions).candidate(1)
    assert str(raised.value) == reason


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"fixed_region": [(0, 0), (1, 1)]}, "fixed_region: expected three corners or more, got 2"),
        ({"moving_region": [(0, 0), (1, 1), (2, 2)]}, "moving_region: .* corners are in one line"),
        ({"fixed_region": "Sketch"}, "fixed_region: expected corners, or a list of outlines"),
        ({"fixed_region": [(0, 0, 0), (900, 0, 0), (900, 0, 1), (0, 0, 1)]}, "tilted by 90°"),
        ({"fixed_region": [(0, 0, 0), (9, 0, 0), (9, 9, 2), (0, 9, 0)]}, "out of flat"),
        ({"joints": "No slides"}, "did you mean 'No slide'"),
        ({"shortest_link": -1}, "shortest_link: expected a positive length"),
        ({"poses": POSE_EXAMPLES["Five orientations"], "moving_region": _box(0, 0, 1)}, "only with planar poses"),
    ],
)
def test_bad_conditions_are_refused(conditions, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.synthesize(**{"poses": POSES} | conditions)
