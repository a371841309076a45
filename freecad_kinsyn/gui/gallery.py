"""The gallery: a picture of each kind of mechanism, which opens its panel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import FreeCADGui

from .panels.linkages.five_ss import FiveSsPanel
from .panels.linkages.four_bar import FourBarPanel, OpenChainPanel
from .panels.linkages.linkage import LinkagePanel
from .panels.planar.manipulator import PlanarPanel
from .panels.spatial.legged import LeggedPanel
from .panels.spatial.platforms import RotobotPanel, ZeroTorsionPanel
from .panels.synthesis.path import PathPanel
from .panels.synthesis.poses import SynthesisPanel
from .qt import QtCore, QtGui, QtWidgets
from .resources import gallery_path
from .widgets.dialogs import run_dialog
from .widgets.task_dialog import note
from .words import tr

TILE = 128, 96
"""A picture's width and height on the screen. Its file has twice the pixels."""

_COLUMNS, _ROWS = 7, 3


@dataclass(frozen=True)
class Exhibit:
    """A picture's name, its caption, what the mechanism is good for, and what opens its panel."""

    picture: str
    title: str
    use: str
    open_panel: Callable[[], None]


EXHIBITS = (
    Exhibit(
        "cranks",
        tr("Hexapod on servos"),
        tr("Six rotary motors with cranks and rods move a platform in all six axes (6-RUS)."),
        partial(LeggedPanel.open_on, "Desktop servo"),
    ),
    Exhibit(
        "struts",
        tr("Hexapod on struts"),
        tr("Six linear actuators carry a platform, as in a flight simulator or a positioner (6-UPS)."),
        partial(LeggedPanel.open_on, "Moog"),
    ),
    Exhibit(
        "rails",
        tr("Hexapod on rails"),
        tr("Six sliders on fixed rails push rods, so that no motor rides on a leg (6-PUS)."),
        partial(LeggedPanel.open_on, "Upright rails"),
    ),
    Exhibit(
        "rotobot",
        tr("Hexapod on a ring"),
        tr("Six sliders share a circular track, so that the platform can spin without end (Rotobot)."),
        partial(RotobotPanel.open_on, "Hexel"),
    ),
    Exhibit(
        "rotary-delta",
        tr("Rotary delta"),
        tr("Three arms move a tool that stays level, as in a robot that picks and places."),
        partial(LeggedPanel.open_on, "FirePick"),
    ),
    Exhibit(
        "linear-delta",
        tr("Linear delta"),
        tr("Three carriages on upright rails move a tool that stays level, as in a 3D printer."),
        partial(LeggedPanel.open_on, "FLSUN Q5"),
    ),
    Exhibit(
        "tilting-platform",
        tr("Tilting platform"),
        tr("Three legs tilt and raise a platform without twisting it (3-RPS and other zero-torsion platforms)."),
        partial(ZeroTorsionPanel.open_on, "3-RPS"),
    ),
    Exhibit(
        "planar-cranks",
        tr("Planar stage on cranks"),
        tr("Three cranks shift and turn a platform in a plane (3-RRR)."),
        partial(PlanarPanel.open_on, "3-[R]RR"),
    ),
    Exhibit(
        "planar-struts",
        tr("Planar stage on struts"),
        tr("Three linear actuators shift and turn a platform in a plane (3-RPR)."),
        partial(PlanarPanel.open_on, "3-R[P]R"),
    ),
    Exhibit(
        "arm",
        tr("Planar arm"),
        tr("Three links in a row, posed by their joints or by their tip."),
        OpenChainPanel.open_new,
    ),
    Exhibit(
        "five-bar",
        tr("Five-bar"),
        tr("Two fixed motors move one point in a plane, as in a plotter."),
        partial(LinkagePanel.open_on, "Five-bar"),
    ),
    Exhibit(
        "crank-rocker",
        tr("Four-bar"),
        tr("A turning crank swings a rocker, as in a wiper. Its panel also has the straight-line linkages."),
        partial(FourBarPanel.open_on, "Crank-rocker"),
    ),
    Exhibit(
        "slider-crank",
        tr("Slider-crank"),
        tr("A turning crank drives a slider to and fro, as in a pump."),
        partial(FourBarPanel.open_on, "Slider-crank"),
    ),
    Exhibit(
        "boom",
        tr("Boom with a cylinder"),
        tr("A cylinder raises a boom. Like any linkage, it follows a sketch that you can redraw."),
        partial(LinkagePanel.open_on, "Boom with a cylinder"),
    ),
    Exhibit(
        "walking-leg",
        tr("Walking leg"),
        tr("One crank moves a foot along a flat stride (Jansen's linkage). It follows a sketch that you can redraw."),
        partial(LinkagePanel.open_on, "Jansen leg"),
    ),
    Exhibit(
        "spherical",
        tr("Spherical four-bar"),
        tr("Four hinges whose axes meet in a point turn a body about that point."),
        partial(FourBarPanel.open_on, "Spherical crank-rocker"),
    ),
    Exhibit(
        "spatial",
        tr("Spatial four-bar"),
        tr("A rod with ball ends joins two cranks whose shafts are not parallel (RSSR)."),
        partial(FourBarPanel.open_on, "RSSR"),
    ),
    Exhibit(
        "five-rods",
        tr("Platform on five rods"),
        tr("Five rods with ball ends guide a body along one path in space, as in a suspension (5-SS)."),
        FiveSsPanel.open_new,
    ),
    Exhibit(
        "from-poses",
        tr("Find one from poses"),
        tr("Give the positions that a body must pass through, and get the linkages that carry it there."),
        SynthesisPanel.open_new,
    ),
    Exhibit(
        "from-path",
        tr("Find one from a path"),
        tr("Draw the path that a point must follow, and get the linkages that trace it."),
        PathPanel.open_new,
    ),
)


def open_gallery() -> None:
    """Let the user choose an exhibit, and open its panel."""
    dialog = QtWidgets.QDialog(FreeCADGui.getMainWindow())
    dialog.setObjectName("KinSynGallery")
    dialog.setWindowTitle(tr("Start from a mechanism"))
    tiles, use = _tiles(), note(name="use")
    kinds = QtWidgets.QDialogButtonBox.StandardButton
    answers = QtWidgets.QDialogButtonBox(kinds.Open | kinds.Cancel)
    column = QtWidgets.QVBoxLayout(dialog)
    column.addWidget(tiles, 1)
    column.addWidget(use)
    column.addWidget(answers)

    tiles.currentRowChanged.connect(lambda row: use.setText(EXHIBITS[row].use))
    tiles.setCurrentRow(0)
    tiles.itemDoubleClicked.connect(dialog.accept)
    answers.accepted.connect(dialog.accept)
    answers.rejected.connect(dialog.reject)
    tile = tiles.gridSize()
    dialog.resize(_COLUMNS * tile.width() + 56, _ROWS * tile.height() + 110)
    if run_dialog(dialog):
        EXHIBITS[tiles.currentRow()].open_panel()


def _tiles() -> QtWidgets.QListWidget:
    tiles = QtWidgets.QListWidget()
    tiles.setViewMode(QtWidgets.QListView.ViewMode.IconMode)
    tiles.setMovement(QtWidgets.QListView.Movement.Static)
    tiles.setResizeMode(QtWidgets.QListView.ResizeMode.Adjust)
    tiles.setWordWrap(True)
    tiles.setIconSize(QtCore.QSize(*TILE))
    size = QtCore.QSize(TILE[0] + 16, TILE[1] + 3 * tiles.fontMetrics().height())
    tiles.setGridSize(size)
    for exhibit in EXHIBITS:
        item = QtWidgets.QListWidgetItem(QtGui.QIcon(gallery_path(exhibit.picture)), exhibit.title)
        item.setToolTip(exhibit.use)
        item.setSizeHint(size - QtCore.QSize(4, 4))
        tiles.addItem(item)
    return tiles
