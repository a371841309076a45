"""A requirement's load, speeds, motors and accuracy in a document, and on the command line."""

import json
import math
from concurrent.futures import ThreadPoolExecutor

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.cli.main import main

pytestmark = pytest.mark.portable

G = 9.80665


@pytest.fixture
def delta(document):
    return kinsyn.make_machine("FLSUN Q5")


def amounts(job):
    return {line.partition(":")[0]: amount for line, amount in zip(job.Demands, job.DemandValues, strict=True)}


def test_an_overloaded_motor_fails_a_job_that_is_reached_in_the_document_and_in_its_file(delta, tmp_path, capsys):
    kinsyn.edit(delta, payload_mass=3)
    job = kinsyn.make_requirement(delta, size=(80, 40, 0), centre=(10, 0, 0))
    assert (job.Verdict, job.Reach, job.Demands) == ("met", "met", [])
    scale = job.Scale
    kinsyn.edit(job, motor_continuous=G, acceleration=500, backlash=0.1)
    assert (job.Verdict, job.Reach, job.Scale, job.Remarks[0]) == ("not met", "met", scale, "not weighed: slider, rod")
    assert job.Cause.endswith("over its continuous effort")
    held = kinsyn.edit(kinsyn.go_to_worst(job), force=(0, 0, -3 * G))
    assert max(getattr(held, held.Proxy.EFFORTS.name)) == pytest.approx(amounts(job)["holding effort"])
    assert ["worst continuous effort", pytest.approx(100 * amounts(job)["holding effort"] / G), "%"] in [
        row[:3] for row in job.Proxy.table(job)[1]
    ]

    kinsyn.save(delta, design := tmp_path / "delta.json")
    kinsyn.save(job, path := tmp_path / "job.json")
    assert main(["check", str(design), str(path), "--json"]) == 1
    result = json.loads(capsys.readouterr().out)
    assert (result["verdict"], result["reach"], result["cause"]) == ("not met", "met", job.Cause)
    assert result["demands"]["effort"]["amount"] == pytest.approx(amounts(job)["effort"])
    assert kinsyn.make_requirement(delta, path).BuiltFrom == job.BuiltFrom
    assert kinsyn.edit(job, payload=0.5).Verdict == "met"


def test_a_density_weighs_the_links_and_follows_their_parts_but_not_the_pose(document, delta):
    job = kinsyn.make_requirement(delta, size=(0, 0, 0), density=2000)
    moving = [link for link in delta.Group if link.LinkName.startswith(("Platform", "Rod", "Slider"))]
    weight = 2e-6 * G * sum(link.Shape.Volume for link in moving)
    assert amounts(job)["holding effort"] == pytest.approx(weight / 3, rel=1e-3)
    built = job.BuiltFrom
    kinsyn.edit(delta, offset=(13, 7, -3))
    assert job.BuiltFrom == built
    kinsyn.edit(delta, offset=(0, 0, 0))

    tool = document.addObject("Part::Sphere", "Tool")
    tool.Placement.Base = delta.ToolPosition
    document.recompute()
    kinsyn.attach(tool, next(link for link in moving if link.LinkName == "Platform"))
    for radius in (5, 20):
        if radius != tool.Radius.Value:
            tool.Radius = radius
        document.recompute()
        extra = 2e-6 * G * 4 / 3 * math.pi * radius**3
        assert amounts(job)["holding effort"] == pytest.approx((weight + extra) / 3, rel=1e-3)


def test_a_planar_manipulator_lies_level_and_a_delta_cannot_turn(delta):
    job = kinsyn.make_requirement(kinsyn.make_planar(), payload=2, acceleration=1000, density=1200, resolution=0.1)
    assert amounts(job)["holding effort"] == 0 < amounts(job)["effort"]
    assert "no speed or gravity is counted" in job.Remarks
    with pytest.raises(kinsyn.InputError, match="angular_speed: does not apply"):
        kinsyn.make_requirement(delta, angular_speed=10)


def test_gravity_is_the_documents_however_the_machine_stands(document):
    import FreeCAD

    robot, frame = kinsyn.make_planar(), document.addObject("App::Part", "Frame")
    frame.addObject(robot)
    job = kinsyn.make_requirement(robot, size=(0, 0, 0), turns="None", payload=2)
    assert amounts(job)["holding effort"] == 0
    frame.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90)
    document.recompute()
    upright = amounts(job)["holding effort"]
    assert upright > 0
    frame.Placement.Rotation = FreeCAD.Rotation()
    assert amounts(kinsyn.edit(job, gravity=(0, -1000 * G, 0)))["holding effort"] == pytest.approx(upright)


def test_a_sized_machine_carries_its_own_payload_and_links_within_the_ratings(delta):
    kinsyn.edit(delta, payload_mass=1)
    job = kinsyn.make_requirement(delta, size=(0, 0, 0), acceleration=5000, density=2700)
    kinsyn.edit(job, motor_peak=0.9 * amounts(job)["effort"])
    assert job.Verdict == "not met"
    with ThreadPoolExecutor(1) as executor:
        (best,) = kinsyn.size_machine(job, {"rod_length": (150, 260)}, count=1, executor=executor)
    kinsyn.edit(delta, **best.values)
    assert (best.check.verdict, job.Verdict) == ("met", "met")
    assert amounts(job)["effort"] == pytest.approx(best.check.demands["effort"].amount)
