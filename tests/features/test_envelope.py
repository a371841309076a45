"""Envelopes, held against swept volumes that are known, and against the posed parts at times that they never saw."""

import math
from contextlib import nullcontext

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.errors import CancelledError
from freecad_kinsyn.core.numerics.solids.mesh import Mesh
from freecad_kinsyn.features.base import hooks
from freecad_kinsyn.features.base.riders import shape_in_document
from freecad_kinsyn.jobs.worker import Monitor

pytestmark = pytest.mark.portable

LEVEL = (0, 0, 0, 1)


def riding(mechanism, name, shape):
    part = mechanism.Document.addObject("Part::Feature", "Part")
    part.Shape = shape
    return kinsyn.attach(part, mechanism.Proxy.links(mechanism)[name]) and part


def mesh_of(shape, deflection=0.05):
    points, triangles = shape.copy().tessellate(deflection)
    return Mesh(np.array([tuple(each) for each in points]), np.array(triangles), np.zeros(len(triangles)))


def surface_points(envelope):
    weights = np.vstack([np.eye(3), np.random.default_rng(1).dirichlet([0.7] * 3, 40)])
    return (weights @ mesh_of(envelope.Shape).corners).reshape(-1, 3)


def holds(envelope, parts):
    """Tell whether the vertices of some parts, as they are posed now, are all inside."""
    mesh = mesh_of(envelope.Shape)
    return all(mesh.encloses(tuple(each.Point)) for part in parts for each in shape_in_document(part).Vertexes)


def test_a_sphere_with_a_margin_on_a_line_sweeps_a_capsule(document, tmp_path):
    machine = kinsyn.make_machine("linear-delta")
    ball = riding(machine, "Platform", Part.makeSphere(3, home := machine.ToolPosition))
    path = kinsyn.make_trajectory(machine, positions=[(-20, 0, 0), (20, 0, 0)], quaternions=LEVEL * 2, from_home=True)
    envelope = kinsyn.make_envelope(path, parts=[ball], tolerance=2.5, margin=2)
    (solid,), points = envelope.Shape.Solids, surface_points(envelope) - tuple(home)
    beyond = np.linalg.norm(points - np.clip(points, [-20, 0, 0], [20, 0, 0]), axis=1) - 3 - 2
    assert 0 < beyond.min() < beyond.max() <= 2.5
    least, most = (math.pi * radius**2 * (40 + 4 * radius / 3) for radius in (5, 7.5))
    assert least < solid.Volume == pytest.approx(envelope.Volume.Value)
    assert solid.Volume < most
    assert (envelope.Containment, envelope.Within.Value) == ("bounded", 2.5)
    assert len(solid.Faces) < 300
    housing = Part.makeBox(80, 40, 40, home - Vector(40, 20, 20)).cut(solid)
    assert housing.isValid()
    assert housing.Volume == pytest.approx(80 * 40 * 40 - solid.Volume)
    kinsyn.export(envelope, file := tmp_path / "envelope.step")
    assert Part.read(str(file)).Solids[0].Volume == pytest.approx(solid.Volume)


def test_a_box_that_turns_about_an_axis_sweeps_a_ring_with_its_hole(document):
    bar = kinsyn.make_four_bar(input_angle=0)
    box = riding(bar, "Input", Part.makeBox(6, 8, 5, Vector(12, -4, 50)))
    envelope = kinsyn.make_envelope(kinsyn.make_motion(bar), parts=[box], tolerance=3)
    x, y, z = surface_points(envelope).T
    section = np.column_stack([np.hypot(x, y), z])
    beyond = np.linalg.norm(section - np.clip(section, [12, 50], [math.hypot(18, 4), 55]), axis=1)
    assert 0 < beyond.min() < beyond.max() <= 3
    assert envelope.Shape.isInside(Vector(-15, 0, 52), 1e-6, False)
    assert not envelope.Shape.isInside(Vector(0, 0, 52), 1e-6, False)


def test_parts_far_apart_get_a_solid_each_and_a_closed_hollow_is_filled(document):
    machine = kinsyn.make_machine("linear-delta")
    home = machine.ToolPosition
    hollow = Part.makeBox(30, 30, 30, home).cut(Part.makeBox(28, 28, 28, home + Vector(1, 1, 1)))
    speck = Part.makeBox(0.01, 0.01, 0.01, home - Vector(30, 0, 0))
    parts = [riding(machine, "Platform", shape) for shape in (hollow, speck)]
    path = kinsyn.make_trajectory(machine, positions=[(0, 0, 0)], quaternions=LEVEL, from_home=True)
    large, small = kinsyn.make_envelope(path, parts=parts, tolerance=7).Shape.Solids
    assert large.Volume > 30**3
    assert small.isInside(speck.CenterOfMass, 1e-6, False)


def test_a_spike_in_one_row_of_many_is_held(document):
    machine = kinsyn.make_machine("linear-delta")
    cube = riding(machine, "Platform", Part.makeBox(2, 2, 2, machine.ToolPosition))
    positions = [(row / 100, 25 * (row == 617), 0) for row in range(1000)]
    path = kinsyn.make_trajectory(machine, positions=positions, quaternions=LEVEL * 1000, from_home=True)
    envelope = kinsyn.make_envelope(path, parts=[cube], tolerance=2)
    for row in (618, 617.3, 618.55):
        kinsyn.go_to(path, row)
        assert holds(envelope, [cube])


def test_a_requirement_with_a_torsion_sweeps_a_known_solid(document):
    """A thin pin turns right round, anywhere in a box: that is the box, grown by a disc."""
    machine = kinsyn.make_machine("Bench positioner")
    home = machine.ToolPosition
    pin = riding(machine, "Platform", Part.makeCylinder(0.2, 5, home, Vector(1, 0, 0)))
    job = kinsyn.make_requirement(machine, size=(12, 8, 4), tilt_up_to=0, torsion_range=(-180, 180), budget=1)
    envelope = kinsyn.make_envelope(job, parts=[pin], tolerance=2, margin=1)
    outside = np.maximum(np.abs(surface_points(envelope) - tuple(home)) - [6, 4, 2], 0)
    beyond = np.hypot(np.maximum(np.hypot(*outside.T[:2]) - 5, 0), outside[:, 2])
    assert 1.21 < beyond.min() < beyond.max() <= 3.21
    assert envelope.Containment == "sampled"


@pytest.mark.parametrize(
    ("make", "start", "link"),
    [
        ("make_machine", "Bench positioner", "Piston2"),
        ("make_rotobot", "Hexel", "Slider3"),
        ("make_zero_torsion", "3-RPS", "Upper1"),
        ("make_planar", "3-R[R]R", "Distal2"),
    ],
)
def test_every_family_holds_its_parts_at_random_poses_of_a_requirement(document, make, start, link):
    machine = getattr(kinsyn, make)(start)
    job = kinsyn.make_requirement(machine, budget=1)
    size = (trial := job.Proxy.trial(job)).machine.size / 20
    corner = machine.Proxy.links(machine)[link].Shape.BoundBox.Center
    cube = riding(machine, link, Part.makeBox(size, size, size, corner))
    envelope = kinsyn.make_envelope(job, parts=[cube], tolerance=size)
    low, high = trial.requirement.chart.corners(1.0)
    for shares in np.random.default_rng(2).beta(0.2, 0.2, (5, len(low))):
        pose = trial.machine.nearest(*trial.asked(low + shares * (high - low)))
        machine.Proxy.store(machine, job.Proxy.values_at(job, *pose))
        document.recompute()
        assert holds(envelope, [cube])


def test_a_linkage_is_held_at_random_inputs(document):
    linkage = kinsyn.make_linkage("Watt I")
    motion, last = kinsyn.make_motion(linkage), list(linkage.Proxy.links(linkage).values())[3]
    envelope = kinsyn.make_envelope(motion, parts=[last], tolerance=last.Shape.BoundBox.DiagonalLength / 10)
    for place in np.random.default_rng(3).uniform(*motion.Proxy.course(motion).knots, 6):
        kinsyn.edit(linkage, **motion.Proxy.pose_values(motion, place))
        assert holds(envelope, [last])


def test_bad_input_is_refused_and_cancel_leaves_nothing(document, monkeypatch):
    bar = kinsyn.make_four_bar()
    motion, stranger = kinsyn.make_motion(bar), document.addObject("Part::Box", "Stranger")
    before = document.Objects
    for source, values, words in [
        (bar, {}, "expected a trajectory"),
        (motion, {"parts": [stranger]}, "Stranger does not ride on"),
        (motion, {"tolerance": 0.01}, "expected at least 0.1 mm"),
        (motion, {"tolerance": 0.1}, "too fine for a sweep this large; try"),
        (motion, {"margin": -1}, "margin: expected 0 mm or more"),
        (motion, {"margin": 50, "tolerance": 2}, "needs a tolerance of at least 5 mm"),
        (motion, {"tolerance": -1}, "tolerance"),
    ]:
        with pytest.raises(kinsyn.KinSynError, match=words):
            kinsyn.make_envelope(source, **values)

    class Impatient(Monitor):
        def report(self, done, step):
            if step.startswith("Thinning"):
                raise CancelledError("cancelled")

    monkeypatch.setattr(hooks, "watch", lambda _: nullcontext(Impatient()))
    with pytest.raises(CancelledError):
        kinsyn.make_envelope(motion, tolerance=40)
    assert document.Objects == before
