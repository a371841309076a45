"""The panel of a 6-RUS."""

from __future__ import annotations

import FreeCAD
import numpy as np

from ..core.errors import InputError
from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion
from ..core.spatial.limit_outlines import limit_outlines
from ..core.spatial.rus_kinematics import link_poses
from ..core.spatial.rus_presets import PRESETS
from ..features.feature import Values, global_placement
from ..features.rus import Rus, tilt_torsion
from ..features.rus_fields import (
    BY_MOTORS,
    BY_POSE,
    LAYOUT,
    LAYOUT_FIELDS,
    LEG_FIELDS,
    LEG_LIMIT_FIELDS,
    LIMIT_FIELDS,
    RUS_FIELDS,
    design_from,
    design_values,
    preset_values,
)
from ..files.design import DESIGN_FILES, read_design
from ..jobs.colours import LEG_COLOURS
from .camera import frame_view
from .console import Code, call, sentence
from .dialogs import ask_to_open
from .leg_table import LegTable
from .markup import by_leg, figures, table
from .overlay import Overlay
from .panel import Panel
from .qt import QtCore, QtWidgets

_AS_IT_WAS = "This design"
_AT_HOME: Values = {"driven_by": BY_POSE[1], "offset": (0.0, 0.0, 0.0), "azimuth": 0.0, "tilt": 0.0, "torsion": 0.0}


class RusPanel(Panel):
    """Dimensions, limits and the pose on tabs, under the motor angles."""

    TITLE = "6-RUS"
    ICON = "Rus"

    _overlay: Overlay | None = None

    def build(self) -> None:
        self._start = "make_rus", PRESETS[0].name
        self._starts = QtWidgets.QComboBox()
        self._starts.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self._starts.setObjectName("start")
        self._starts.addItems([*(preset.name for preset in PRESETS), "Design file…"])
        if self.existing:
            self._starts.addItem(_AS_IT_WAS)
            self._starts.setCurrentText(_AS_IT_WAS)
        self._starts.activated.connect(lambda _: self._start_from(self._starts.currentIndex()))
        top = QtWidgets.QHBoxLayout()
        top.addWidget(QtWidgets.QLabel("Start from"))
        top.addWidget(self._starts, 1)
        self.column.addLayout(top)

        field = {field.keyword: field for field in RUS_FIELDS}
        self._tables = LegTable("legs", LEG_FIELDS, self.change), LegTable("leg_limits", LEG_LIMIT_FIELDS, self.change)
        dimensions, limits = self.rows([field["definition"], *LAYOUT_FIELDS]), self.rows(LIMIT_FIELDS)
        pose, at_top = self.rows(each for each in RUS_FIELDS if each.group == "Pose"), QtCore.Qt.AlignmentFlag.AlignTop
        for page, legs in zip((dimensions, limits), self._tables, strict=True):
            page.layout().addWidget(legs.widget, page.layout().rowCount() - 1, 0, 1, 2, at_top)
        home = self.buttons(go_home=("Back to home", self._go_home))
        pose.layout().addLayout(home, pose.layout().rowCount() - 1, 1, at_top)
        details = self.rows(field[name] for name in ("tool_point", "home", "rod_diameter", "force", "moment"))
        tabs = QtWidgets.QTabWidget()
        for title, page in {"Dimensions": dimensions, "Limits": limits, "Pose": pose, "Details": details}.items():
            tabs.addTab(page, title)
        self.column.addWidget(tabs)

    def create(self) -> FreeCAD.DocumentObject:
        return Rus.create(self.document)

    def show_values(self) -> None:
        super().show_values()
        for legs in self._tables:
            legs.show(self.values)

    def refresh(self) -> bool:
        self.end_preview()
        good, by_layout = super().refresh(), self.values["definition"] == LAYOUT
        # What follows from the inputs is where the other definition, or the other way to drive, starts from.
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        for field in (each for each in RUS_FIELDS if each.only_if and each not in inputs):
            self.values[field.keyword] = field.read(self.obj)
            if field.keyword in self.row:
                self.row[field.keyword].show(self.values[field.keyword])
        for legs in self._tables:
            legs.widget.setVisible(not by_layout)
            if by_layout:
                legs.show(self.values)
        return good

    def preview(self) -> str:
        obj = self.obj
        try:
            obj.Proxy.update(obj)
        finally:
            self._show_limits()
        if obj.DrivenBy == BY_MOTORS[1]:
            position = [f"{round(value, 2) + 0.0:.2f}" for value in obj.ToolPosition]
            angles = [f"{round(each.Value, 2) + 0.0:.2f}°" for each in (obj.Azimuth, obj.Tilt, obj.Torsion)]
            text = table([["Position, mm", *position], ["Azimuth, tilt, torsion", *angles]], [1, 2, 3])
        else:
            text = by_leg("Motor angles", (f"{round(angle, 2) + 0.0:.2f}°" for angle in obj.MotorAngles))
        if any(obj.MotorTorques):
            text += by_leg("Motor torques, N mm", (figures(round(torque, 6)) for torque in obj.MotorTorques))
        lines = [
            f"Conditioning {obj.Conditioning:.3f}",
            *[f"Nearest limit: {obj.NearestLimit}"] * bool(obj.NearestLimit),
        ]
        return text + "<br>".join(lines + [f"<b>{sentence(obj.Singularity)}</b>"] * bool(obj.Singularity))

    def end_preview(self) -> None:
        if self._overlay is not None:
            self._overlay.remove()

    def _show_limits(self) -> None:
        """Draw the motors' ranges and the joints' cones, also at a pose that is past them."""
        if self.obj.BuiltFrom:
            values = self.obj.Proxy.values(self.obj)
            design = design_from(values)
            pose = Pose(np.array(values["tool_position"]), matrix_from_tilt_torsion(tilt_torsion(values)))
            links = link_poses(design, pose, np.radians(values["motor_angles"]) if values["motor_angles"] else None)
            if outlines := list(limit_outlines(design, links)):
                self._overlay = Overlay(self.document, global_placement(self.obj))
                for number, colour in LEG_COLOURS.items():
                    self._overlay.add_lines([line for leg, line in outlines if leg == number], colour, 2)

    def making(self, changes: Values) -> Code:
        return call(*self._start, **changes)

    def _go_home(self) -> None:
        self.values |= _AT_HOME
        self.show_values()
        self.refresh()

    def _start_from(self, index: int) -> None:
        if index < len(PRESETS):
            self._start, values = ("make_rus", PRESETS[index].name), preset_values(PRESETS[index])
        elif self._starts.itemText(index) == _AS_IT_WAS:
            self.restart(self.baseline)
            return
        elif path := ask_to_open("Load a design", DESIGN_FILES):
            try:
                values = design_values(read_design(path))
            except InputError as error:
                self.say(sentence(error), problem=True)
                return
            self._start = "load", path
        else:
            return
        # A new mechanism that is defined leg by leg keeps the default layout for later.
        self.restart(preset_values(PRESETS[0]) | values | _AT_HOME | {"rod_diameter": None})
        frame_view(self.document)
