"""Each tutorial, step by step, with the figures that it quotes."""

import os

import FreeCADGui
import Part
import pytest

from driving import (
    choose,
    choose_type,
    click,
    double_click,
    pick_file,
    press,
    settle,
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets
from machines import ROOT
from native_assembly import HAS_ASSEMBLY


def enter(**values):
    for name, value in values.items():
        if (tick := widget(f"use_{name}")) is not None:
            tick.click()
            settle(0.1)
        type_into(name, str(value))


def export(command, objects, path):
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)
    pick_file(path)
    press(command)
    return os.fspath(path)


@pytest.mark.portable
def test_from_a_requirement_to_a_proved_machine(document, tmp_path):
    press("Rus")
    choose_type("6-UPS")
    choose(widget("start"), "Bench positioner")
    click("Ok")
    press("Requirement")
    for axis in range(3):
        type_into("size", "30", axis)
    enter(tilt_up_to=6, torsion_min=-3, torsion_max=3)
    wait_until(lambda: "proved at 0.7" in status() and "Not met" in status())
    click("Ok")

    press("Sizing")
    for name in ("base_radius", "retracted_length", "platform_radius"):
        widget(f"vary_{name}").click()
    widget("run").click()
    wait_until(lambda: "OK applies" in status())
    click("Ok")
    assert (document.Requirement.Verdict, document.Ups.Stroke.Value) == ("met", 70)

    press("Workspace")
    choose(widget("turns", QtWidgets.QComboBox), "Tilt and torsion")
    enter(tilt_up_to=6, torsion_min=-3, torsion_max=3)
    click("Ok")
    assert document.Workspace.Volume.Value > 30**3
    assert len(Part.read(export("ExportStep", [document.Ups, document.Workspace], tmp_path / "a.step")).Solids) == 15

    double_click(job := document.Requirement)
    enter(payload=5, acceleration=1000, speed=20, motor_peak=15, motor_speed=25)
    wait_until(lambda: "Not met" in status() and "motor 1 needs 125 % of its peak effort" in status())
    assert ">18.7<" in widget("demands").text()
    widget("go_to_worst").click()
    assert abs(document.Ups.Offset.x) == pytest.approx(15)
    type_into("motor_peak", "30 N")
    click("Ok")
    assert (job.Verdict, job.MotorPeak, document.Ups.Offset.Length) == ("met", 30, 0)


def test_a_hexapods_workspace(document, tmp_path):
    press("Rus")
    enter(crank_length=30)
    wait_until(lambda: "collision of crank" in status().lower())
    enter(motor_spacing=80, motor_travel=140, platform_joint_swing=25, pitch=10)
    click("Ok")
    press("Workspace")
    for pitch, volume in ((0, "363 100"), (10, "223 500")):
        enter(pitch=pitch)
        wait_until(lambda volume=volume: volume in " ".join(status().split()))
    click("Ok")
    press("DataSheet")
    click("Ok")
    assert document.DataSheet.Tilt.Value == pytest.approx(21.9, abs=0.05)
    assert len(Part.read(export("ExportStep", [document.Rus, document.Workspace], tmp_path / "a.step")).Solids) == 21


def test_singularity_loci(document, tmp_path):
    press("Planar")
    enter(angle=20)
    click("Ok")
    press("Loci")
    click("Ok")
    assert [name for name in ("Type 2 +++", "Type 2 ---") if name in document.Loci.LayerNames] == ["Type 2 +++"]
    press("FreeRegion")
    assert "92.0%" in status()
    click("Ok")
    export("ExportDrawing", [document.Loci, document.FreeRegion], tmp_path / "a.dxf")
    assert "PPP" in (tmp_path / "a.dxf").read_text()


def test_a_four_bar(document):
    press("FourBar")
    enter(ground=120, input=40, coupler=110, output=80, coupler_point=55)
    type_into("coupler_point", "40", index=1)
    assert "Grashof crank-rocker" in widget("details").text()
    click("Ok")
    press("CouplerCurves")
    widget("points", QtWidgets.QPlainTextEdit).setPlainText("55 40\n110 50\n55 -35")
    choose(widget("circuits", QtWidgets.QComboBox), "Own")
    click("Ok")
    press("Motion")
    enter(speed=360)
    click("Ok")
    assert (len(document.CouplerCurves.Shape.Wires), document.Motion.Speed) == (3, 360)
    assert document.Motion.TimeRatio == pytest.approx(1.09, abs=0.005)
    if HAS_ASSEMBLY:
        press("SendToAssembly")
        click("Ok")
        assert document.getObjectsByLabel("Coupler part")


def test_synthesis(document):
    press("Synthesis")
    pick_file(ROOT / "examples/four_poses.csv")
    widget("load").click()
    wait_until(lambda: "4 planar poses" in status())
    click("Ok")
    assert "triple rocker" in document.FourBar.Classification
