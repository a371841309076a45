import math

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.base.quantities import KNOWN_UNITS, in_unit, one_of


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("45 rpm", "deg/s", 270),
        ("-45RPM", "deg/s", -270),
        ("1.5 rev/s", "deg/s", 540),
        ("30 r/min", "deg/s", 180),
        ("2 rad/s", "deg/s", 360 / math.pi),
        ("90 °/s", "deg/s", 90),
        ("90", "deg/s", 90),
        ("3 m/min", "mm/s", 50),
        ("1 ft 2 in", "mm", 355.6),
        ("\N{MINUS SIGN}2*3 cm", "mm", -60),
        ("2 kN", "N", 2000),
        ("20", "N", 20),
        ("0.5 Nm", "N mm", 500),
        ("7 N mm", "N mm", 7),
        ("40 %", "%", 40),
    ],
)
def test_a_unit_is_converted(text, unit, expected):
    assert in_unit(text, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *((text, "deg/s") for text in ["45 mm/s", "45 deg", "3 Hz", "45 1/min", "45 [rpm]", "45 転/分", "rpm", ""]),
        *((text, "mm") for text in ["45 kg", "1 rad", "5 %", "45 furlongs", "1/0"]),
        ("45 rpm", "mm/s"),
        ("2 in", ""),
        ("2 kg", "N"),
    ],
)
def test_a_unit_that_is_unknown_or_measures_something_else_is_refused(text, unit):
    with pytest.raises(kinsyn.InputError, match="expected a"):
        in_unit(text, unit)


def test_a_motions_speed_takes_the_units_of_its_input(document):
    motion = kinsyn.make_motion(kinsyn.make_four_bar(), speed="45 rpm")
    assert motion.Speed == 270
    assert kinsyn.edit(motion, speed=FreeCAD.Units.Quantity("1 rad/s")).Speed == pytest.approx(180 / math.pi)
    slider = kinsyn.make_four_bar("Slider-crank", driver="slider", input_position=150)
    assert kinsyn.make_motion(slider, speed=FreeCAD.Units.Quantity("0.1 m/s")).Speed == 100
    with pytest.raises(kinsyn.InputError, match=r"speed: expected a sliding speed, .* got '45 rpm'"):
        kinsyn.make_motion(slider, speed="45 rpm")


@pytest.mark.parametrize(
    ("path", "text", "words"),
    [
        ("MotorPeak", "15 N", "divide the expression by (1 N)"),
        ("Density", "2700 kg/m^3", "divide the expression by (1 kg / 1 m^3)"),
        ("MotorPeak", "15 kg", "expected a force"),
        ("MotorPeak", "15 kg * 1 cm", "expected a force"),
        ("MotorSpeed", "45 / (1 min)", "expected a sliding speed"),
        ("MotorSpeed", "45 deg / (1 s)", "expected a sliding speed"),
        ("Backlash", "0.1 deg", "expected a length"),
        ("Payload", "5 mm", "expected a mass"),
    ],
)
def test_an_expression_that_freecad_would_store_wrongly_gives_no_verdict(document, path, text, words):
    machine = kinsyn.make_machine("Bench positioner")
    job = kinsyn.make_requirement(machine, size=(5, 5, 5), payload=5, motor_peak=15)
    job.setExpression(path, text)
    document.recompute()
    assert (job.Verdict, "Invalid" in job.State) == ("", True)
    assert str(job.Proxy.error).startswith(f"{path} = ")
    assert words in str(job.Proxy.error)


def test_a_screw_makes_the_motor_of_a_slide_turn(document):
    job = kinsyn.make_requirement(kinsyn.make_machine("Bench positioner"), size=(5, 5, 5), payload=1, motor_speed=1)
    job.setExpression("MotorSpeed", "360 deg / (1 s)")
    assert kinsyn.edit(job, motor_lead=2).MotorSpeed == 360
    with pytest.raises(kinsyn.InputError, match="expected a sliding speed"):
        kinsyn.edit(job, motor_lead=None)


def test_the_inputs_of_linkages_take_expressions_in_their_own_units(document):
    linkage, motion = kinsyn.make_linkage(), kinsyn.make_motion(kinsyn.make_four_bar())
    for obj, path, right, wrong in [(linkage, "Input1", "5 deg", "5 mm"), (motion, "Speed", "5 deg/s", "5 mm/s")]:
        obj.setExpression(path, right)
        assert getattr(kinsyn.edit(obj), path) == 5
        obj.setExpression(path, wrong)
        with pytest.raises(kinsyn.InputError, match=f"{path} = 5 ?mm.*: expected an? (angle|turning speed)"):
            kinsyn.edit(obj)


@pytest.mark.parametrize(
    ("path", "form"),
    [(".Force.z", "{}"), ("Force", "create(<<vector>>; 0; 0; {})")]
    + [("Force", "vector(0; 0; {})")] * (FreeCAD.Version()[0] != "0"),
)
def test_newtons_in_a_vector_are_not_taken_for_a_thousand_times_as_many(document, path, form):
    rus = kinsyn.make_rus()
    rus.setExpression(path, form.format("20 N / (1 N)"))
    assert kinsyn.edit(rus).Force.z == 20
    rus.setExpression(path, form.format("20 N"))
    with pytest.raises(kinsyn.InputError, match=r"divide the expression by \(1 N\)"):
        kinsyn.edit(rus)


def test_expressions_in_the_units_that_are_stored_are_taken(document):
    job = kinsyn.make_requirement(kinsyn.make_machine("Bench positioner"), size=(5, 5, 5), payload=1, motor_peak=100)
    job.setExpression("Payload", "5000 g")
    job.setExpression("MotorPeak", "0.005 kN / (1 N)")
    document.recompute()
    assert (job.Payload, job.MotorPeak, job.Verdict) == (pytest.approx(5), pytest.approx(5), "not met")


@pytest.mark.parametrize("unit", [unit for unit in KNOWN_UNITS if unit not in ("", "%")])
def test_the_divisor_that_a_panel_advises_is_an_expression_for_one_of_the_unit(document, unit):
    assert in_unit(document.addObject("App::FeaturePython").evalExpression(one_of(unit)), unit) == pytest.approx(1)
