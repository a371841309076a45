import json
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
import planted
from freecad_kinsyn.core.model.poses import Pose
from freecad_kinsyn.files.design import write_design


@cache
def _found_again(kinds, seed):
    """Return a planted platform's poses and legs, and the candidate that is made of those legs."""
    rows, legs = planted.platform_poses(np.random.default_rng(seed), kinds.split())
    dyads = [dict(zip(("type", "fixed", "moving", "direction"), leg, strict=True)) for leg in legs]
    numbered = list(enumerate(kinsyn.synthesize(rows).dyads, start=1))
    own = [number for dyad in dyads for number, each in numbered if planted.gap(each, dyad) < 1e-4]
    return rows, legs, kinsyn.synthesize(rows, combine=own).candidate(1)


@pytest.mark.parametrize(
    ("kinds", "seed", "description"),
    [
        ("SS SS SS ES SE", 4, "3-SS 1-ES 1-SE, driven by rod 1"),
        ("ES ES ES ES ES", 3, "5-ES, driven by shoe 3"),
        ("SE SE SE SE SE", 3, "5-SE, driven by shoe 1"),
    ],
)
def test_a_planted_platform_is_found_again_and_keeps_its_legs_closed_all_the_way_round(kinds, seed, description):
    rows, legs, found = _found_again(kinds, seed)
    assert (found.description, found.defects, len(found.lengths)) == (description, (), kinds.count("SS"))
    circuit = found.design.circuit
    met = circuit.poses(circuit.stations)
    assert np.array([pose.position for pose in met]) == pytest.approx(rows[:, :3], abs=1e-7)
    poses = circuit.poses(np.linspace(0, 1, 41))
    assert np.abs([planted.leg_gap(*leg, each.position, each.rotation) for leg in legs for each in poses]).max() < 1e-4
    assert max(mate.gap(_link_poses(found.design, poses[9]), 100) for mate in found.design.model.joints) < 1e-8


def _link_poses(design, platform):
    return {"Base": Pose(np.zeros(3), np.eye(3))} | design.link_poses(platform)


def test_a_shoes_inputs_are_its_stroke_on_its_own_pad():
    rows, _, found = _found_again("SE SE SE SE SE", 3)
    places = Rotation.from_quat(rows[:, 3:]).inv().apply(found.dyads[0].fixed - rows[:, :3])
    assert found.inputs == pytest.approx(np.linalg.norm(places - places[0], axis=1), rel=0.02)


def test_plane_guided_platforms_are_ranked_with_the_others_and_chosen_by_their_joints():
    rows, _ = planted.platform_poses(np.random.default_rng(3), ["SS", "SS", "SS", "SS", "ES"])
    shortest = kinsyn.synthesize(rows).dyads[-6].length  # it leaves five rods and the shoe
    every = kinsyn.synthesize(rows, shortest_link=shortest).candidates
    guided = kinsyn.synthesize(rows, shortest_link=shortest, joints="Fixed slide").candidates
    assert sorted(each.joints for each in every) == ["4-SS 1-ES"] * 5 + ["5-SS"]
    assert [each.dyads for each in guided] == [each.dyads for each in every if "ES" in each.joints]
    with pytest.raises(kinsyn.NoAnswerError, match="the choice of joints rejects every linkage"):
        kinsyn.synthesize(rows, joints="Moving slide").candidate(1)


def test_a_design_file_holds_plane_guided_legs(tmp_path):
    design, path = _found_again("SS SS SS ES SE", 4)[2].design, tmp_path / "guided.json"
    write_design(design, path)
    assert kinsyn.read_design(path) == design
    for change, message in (({"normal": [0, 0, 0]}, "normal: expected a direction"), ({"type": "EE"}, "unknown type")):
        content = json.loads(path.read_text())
        content["legs"][4] |= change
        (bad := tmp_path / "bad.json").write_text(json.dumps(content))
        with pytest.raises(kinsyn.InputError, match=f"leg 5: {message}"):
            kinsyn.read_design(bad)
