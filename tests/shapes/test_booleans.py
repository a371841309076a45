"""Booleans make the machines that people build, which are level and symmetric. No time limit applies here."""

from dataclasses import replace

import pytest

import oracle
from freecad_kinsyn import CheckError
from freecad_kinsyn.core.analysis.workspace import boolean_tools, meshed
from freecad_kinsyn.jobs.workspace import PLANS, Method
from freecad_kinsyn.shapes.booleans import boolean_solid
from freecad_kinsyn.shapes.check import check_piece
from machines import (
    BONEV,
    HEXA,
    ODD,
    ONE_TORUS,
    QUICK,
    REFERENCE,
    SERVO,
    SERVO_LIMITED,
    SIMULATOR,
    TEACHING,
    query,
    scaled,
    seeded,
    with_legs,
)

SEEDS = [attempt.seed for attempt in PLANS[Method.BOOLEAN][:3]]
CASES = {
    "Bonev": query(BONEV),
    "Desktop servo": query(SERVO),
    "Simulator": query(SIMULATOR),
    "Hexa": query(HEXA),
    "teaching": query(TEACHING),
    "motor ranges, with a speck below the base": query(SERVO_LIMITED),
    "motor ranges, turned": REFERENCE["limited-general"][0],
    "motor ranges round a pinch": query(with_legs(BONEV, motor_range=(-2.0, 1.5)), (0, 30, 0)),
    "a range across half a turn": ODD["a range across half a turn"],
    "nearly a whole turn": ODD["nearly a whole turn"],
    "a narrow range": ODD["a narrow range"],
    "horn tori": seeded(21),
    "ring tori with sharp tips": seeded(22),
    "one whole ring": query(with_legs(ONE_TORUS, rod_length=60)),
    "one whole spindle": query(ONE_TORUS),
}


def cut_out(workspace, piece):
    """Try the seeds that a command does, and return the solid with what its faces lie on."""
    summary = workspace.summary(piece)
    faults = []
    for seed in SEEDS:
        try:
            tools = boolean_tools(workspace.region, piece, seed)
            solid, causes = boolean_solid(workspace.region, summary, tools)
            assert check_piece(solid, workspace.region, summary) == causes
            return solid, causes
        except CheckError as error:
            faults.append(str(error))
    raise AssertionError(faults)


@pytest.mark.sweep
@pytest.mark.parametrize("name", CASES)
def test_booleans_make_every_piece(name):
    workspace = CASES[name].workspace()
    made = [cut_out(workspace, piece) for piece in workspace.pieces]
    volume = oracle.volume(CASES[name], [piece.mesh.bounds for piece in workspace.pieces])
    assert sum(solid.Volume for solid, _ in made) == pytest.approx(volume, rel=1e-3)
    assert {cause for _, causes in made for cause in causes} >= {c for c, s in workspace.shares.items() if s > 1e-4}


@pytest.mark.sweep
@pytest.mark.parametrize("factor", [1e-2, 1, 100])
def test_booleans_make_the_thesis_workspace_at_any_size(factor):
    asked, volume, _ = REFERENCE["bonev-twisted"]
    workspace = replace(asked, design=scaled(asked.design, factor)).workspace()
    solid, causes = cut_out(workspace, *workspace.pieces)
    assert set(causes) == set(workspace.shares)
    assert solid.Volume == pytest.approx(volume * factor**3, rel=3e-4)


def test_a_piece_that_could_only_be_meshed_guides_them_too():
    asked, volume, _ = REFERENCE["servo-general"]
    workspace = meshed(asked.region)
    assert cut_out(workspace, *workspace.pieces)[0].Volume == pytest.approx(volume, rel=3e-4)


def test_the_solid_comes_from_the_tools_and_not_from_tracing():
    workspace = QUICK.workspace()
    (piece,) = workspace.pieces
    tools = boolean_tools(workspace.region, piece, 0)
    with pytest.raises(CheckError, match="its faces do not close"):
        boolean_solid(workspace.region, workspace.summary(piece), replace(tools, skins=tools.skins[1:]))
