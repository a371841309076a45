import pytest

import freecad_kinsyn as kinsyn


def test_a_short_motor_travel_leaves_a_solid_with_the_data_sheets_tilt(document):
    mechanism = kinsyn.make_rus("Hexa", motor_travel=10)
    space = kinsyn.make_orientation_workspace(mechanism)
    assert space.Shape.Volume == pytest.approx(space.Volume * space.Degree.Value**3, rel=0.01)
    assert min(space.Tilts) > 0.99 * kinsyn.measure_ranges(kinsyn.design_of(mechanism)).tilt > 12
