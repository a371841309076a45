"""Linkages that fold, and those that all but do."""

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from four_bars import planar
from freecad_kinsyn.core.families.four_bar.summary import headlines
from freecad_kinsyn.core.numerics.plane.curves import distance
from freecad_kinsyn.files.motion import Run


def spherical(*arcs):
    keys = dict(zip(("ground_arc", "input_arc", "coupler_arc", "output_arc"), arcs, strict=True))
    return kinsyn.define_four_bar("spherical-4R", **keys)


def followed(design, low, high):
    """Return inputs and unwrapped outputs, halving the steps until the output moves under a degree in each."""
    inputs = np.linspace(low, high, 721)
    for _ in range(45):
        outputs = kinsyn.sweep_four_bar(design, inputs).output.value
        outputs = outputs if design.slides[1] else np.unwrap(outputs, period=360)
        if not (long := np.abs(np.diff(outputs)) > 1).any():
            return inputs, outputs
        inputs = np.union1d(inputs, (inputs[1:] + inputs[:-1])[long] / 2)
    pytest.fail(f"the output jumps at {inputs[np.flatnonzero(long)[0]]}")


def output_by_cosines(design, inputs):
    """Solve the triangle of the coupler, the output and the diagonal."""
    diagonal = design.input * np.exp(1j * np.radians(inputs)) - design.ground
    excess = (design.output - design.coupler) * (design.output + design.coupler)
    cosine = (np.abs(diagonal) ** 2 + excess) / (2 * np.abs(diagonal) * design.output)
    return np.angle(diagonal) - design.branch * np.arccos(np.clip(cosine, -1, 1))


FOLDING = {
    "kite": planar(40, 40, 100, 100),
    "rocking kite": planar(100, 100, 40, 40),
    "kite about the other diagonal": planar(40, 100, 100, 40),
    "kite with a dwell": planar(100, 40, 40, 100),
    "parallelogram": planar(100, 40, 100, 40),
    "rhombus": planar(50, 50, 50, 50),
    "spherical kite": spherical(30, 30, 70, 70),
    "spherical kite on the far pole": spherical(150, 30, 70, 110),
    "spherical rhombus": spherical(50, 50, 50, 50),
    "right angles": spherical(90, 90, 90, 90),
    "isosceles slider-crank": kinsyn.define_four_bar("slider-crank", crank=50, coupler=50),
    "the same, pushed": kinsyn.define_four_bar("slider-crank", crank=50, coupler=50, driver="slider"),
    "pin through the lever's pivot": kinsyn.define_four_bar("inverted-slider-crank", crank=50, ground=50),
}
NEAR = [
    planar(*np.add(lengths, change * np.eye(4)[link]), coupler_point=(50, 33.333), branch=branch)
    for lengths in ((40, 40, 100, 100), (100, 40, 100, 40))
    for link, branch in ((0, 1), (1, -1), (2, 1))
    for change in (-1e-3, 1e-4)
]


def check_report(design):
    report = kinsyn.describe_four_bar(design)
    inputs, outputs = followed(design, *report.travel)
    if not report.input_ranges:
        followed(design, inputs[0] - 1, inputs[0] + 1)
        assert (outputs[-1] - outputs[0] + 180) % 360 == pytest.approx(180)
    if not report.input_ranges and abs(outputs[-1] - outputs[0]) > 180:
        assert (report.output_range, report.output_mobility) == (None, "crank")
    else:
        assert np.ptp(report.output_range) == pytest.approx(np.ptp(outputs), abs=0.1)
    (_, lowest), (_, highest), _ = report.extremes["output velocity"]
    rates = np.diff(outputs) / np.diff(inputs)
    assert lowest - 1e-3 <= rates.min() <= rates.max() <= highest + 1e-3
    return inputs, outputs


@pytest.mark.parametrize("name", FOLDING)
@pytest.mark.parametrize("branch", [1, -1])
def test_the_output_never_jumps_at_a_fold_and_moves_as_reported(name, branch):
    check_report(FOLDING[name].assembled(branch))


def test_a_kite_turns_its_output_once_in_two_turns():
    inputs, outputs = followed(FOLDING["kite"], 0, 720)
    half = np.radians(inputs) / 2  # the output's pin lies on the line that halves the input angle
    assert outputs == pytest.approx(np.degrees(half + np.arcsin(0.4 * np.sin(half))), abs=1e-9)
    assert dict(headlines(kinsyn.describe_four_bar(FOLDING["kite"])))["Cycle"] == "two turns of the input"


@pytest.mark.parametrize("design", NEAR)
def test_a_linkage_that_all_but_folds_has_its_report_and_its_coupler_curve(design):
    inputs, outputs = (each[1:-1] for each in check_report(design))
    turns = np.exp(1j * output_by_cosines(design, inputs))
    assert np.exp(1j * np.radians(outputs)) == pytest.approx(turns, abs=1e-6)

    first, second = design.input * np.exp(1j * np.radians(inputs)), design.ground + design.output * turns
    points = first + (second - first) / design.coupler * complex(*design.coupler_point[:2])
    lines = [line[:, :2] @ [1, 1j] for line in kinsyn.find_coupler_curve(design).circuits]
    assert max(min(distance(point, line) for line in lines) for point in points[::20]) < 0.01


@pytest.mark.parametrize(("crank", "turned"), [(40.001, 360), (39.999, 0)])
def test_a_table_counts_the_turns_of_a_swing_between_two_of_its_rows(crank, turned):
    outputs = Run(planar(40, crank, 100, 100), (-0.3, 2 * np.pi - 0.3), 1, steps=7).signals()["output"][0].value
    assert outputs[-1] - outputs[0] == pytest.approx(turned, abs=1e-9)
