"""A mechanism's panel draws the dimension that has the focus, numbers the legs, and states the size."""

import math

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from pivy import coin

import freecad_kinsyn as kinsyn
from driving import click, double_click, previews, set_unit_system, type_into, wait_until, widget
from freecad_kinsyn.gui.panels.linkages.five_ss import FiveSsPanel
from freecad_kinsyn.gui.panels.spatial.legged import LeggedPanel
from freecad_kinsyn.gui.qt import QtGui, QtWidgets


def focus(target):
    """A window without a manager may never be active, so say what Qt would."""
    QtWidgets.QApplication.instance().focusChanged.emit(None, target)


def found(name):
    """Return the nodes of a name, each with the placement of its overlay."""
    overlays = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren()
    ours = [each for each in overlays if each.getName() == "KinSynHighlight"]
    return [(child, each.getChild(0)) for each in ours for child in each.getChildren() if child.getName() == name]


def ends():
    """Return where the two dots of the dimension on show are in the document, or nothing."""
    for dimension, frame in found("KinSynDimension"):
        dots = next(each for each in dimension.getChildren() if isinstance([*each.getChildren()][-1], coin.SoPointSet))
        where = FreeCAD.Placement(
            FreeCAD.Vector(*frame.translation.getValue()), FreeCAD.Rotation(*frame.rotation.getValue().getValue())
        )
        return [tuple(where.multVec(FreeCAD.Vector(*each))) for each in dots.getChild(0).point.getValues()]
    return []


def spans(length):
    return bool(ends()) and math.dist(*ends()) == pytest.approx(length, abs=1e-3)


def test_the_dimension_follows_the_focus_the_edits_the_pose_and_the_placement(document):
    obj = kinsyn.make_rus()
    obj.Placement = FreeCAD.Placement(FreeCAD.Vector(30, 0, 10), FreeCAD.Rotation(40, 0, 90))
    document.recompute()
    double_click(obj)
    assert [len(found(f"KinSynLeg{number}")) for number in range(1, 8)] == [1] * 6 + [0]
    assert widget("shown_home_height").text().startswith("132.94")
    assert widget("overall_size").text().split()[::2] == ["201", "177", "167"]

    focus(widget("rod_length", QtWidgets.QAbstractSpinBox))
    assert spans(140)
    type_into("rod_length", "150")
    type_into("offset", "5", 2)
    wait_until(lambda: spans(150) and obj.Offset.z == 5)
    rod = obj.Placement * obj.Proxy.links(obj)["Rod1"].Placement
    assert np.allclose(ends(), [tuple(rod.Base), tuple(rod.multVec(FreeCAD.Vector(0, 0, 150)))], atol=1e-3)

    focus(widget("offset").findChildren(QtWidgets.QAbstractSpinBox)[2])
    assert spans(5)
    focus(FreeCADGui.getMainWindow().centralWidget())
    assert spans(5)
    focus(widget("start"))
    assert not ends()

    height = widget("overall_size").parentWidget().sizeHint().height()
    type_into("motor_spacing", "900")
    wait_until(lambda: not previews("KinSynHighlight"))
    assert widget("overall_size").text() == widget("shown_home_height").text() == "\N{EM DASH}"
    assert widget("overall_size").parentWidget().sizeHint().height() == height
    type_into("motor_spacing", "60")
    wait_until(lambda: previews("KinSynHighlight") == 1)
    click("Cancel")
    assert not previews("KinSynHighlight")


def test_a_cell_of_the_table_of_legs_is_drawn_on_its_leg(document):
    LeggedPanel.open_on("Middlesex")
    obj, table = document.getObject("Pus"), widget("legs")
    focus(table)
    titles = [table.verticalHeaderItem(row).text() for row in range(table.rowCount())]
    table.setCurrentCell(titles.index("Rod length"), 3)
    assert spans(400)
    assert np.allclose(ends()[0], tuple(obj.Proxy.links(obj)["Rod4"].Placement.Base), atol=1e-3)
    table.setCurrentCell(titles.index("Rail origin y"), 1)
    assert spans(abs(obj.RailOrigins[1].y))
    click("Ok")
    assert not previews("KinSynHighlight")


def test_the_coordinate_at_the_cursor_is_drawn_and_the_size_is_in_the_users_units():
    set_unit_system(3)
    try:
        document = FreeCAD.newDocument()
        FiveSsPanel.open_on("Example")
        focus(text := widget("fixed_pivots", QtWidgets.QPlainTextEdit))
        for step in (QtGui.QTextCursor.MoveOperation.NextBlock, QtGui.QTextCursor.MoveOperation.EndOfBlock):
            text.moveCursor(step)
        ball = document.getObject("FiveSS").FixedPivots[1]
        assert np.allclose(ends(), [(ball.x, ball.y, 0), tuple(ball)], atol=1e-3)
        assert widget("overall_size").text().split()[::2] == ["10.5", "10.1", "7.82"]
        assert widget("shown_home_height") is None
        click("Cancel")
    finally:
        set_unit_system(0)
