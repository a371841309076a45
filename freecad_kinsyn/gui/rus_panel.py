"""The panel of a 6-RUS."""

from __future__ import annotations

import numpy as np

from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion
from ..core.spatial.limit_outlines import limit_outlines
from ..core.spatial.rus import RusDesign
from ..core.spatial.rus_kinematics import link_poses
from ..core.spatial.rus_presets import PRESETS
from ..features.feature import Values, global_placement
from ..features.hexapod import tilt_torsion
from ..features.oriented import LEVEL
from ..features.rus import Rus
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
    preset_values,
)
from ..jobs.colours import LEG_COLOURS
from .leg_table import LegTable
from .markup import by_leg, lines, table
from .mechanism_panel import MechanismPanel
from .overlay import Overlay
from .qt import QtCore
from .sheet import buttons
from .words import degrees, figures, finding, length, length_unit, number, tr

_AT_HOME: Values = LEVEL | {"driven_by": BY_POSE[1], "offset": (0.0, 0.0, 0.0)}


class RusPanel(MechanismPanel):
    """Dimensions, limits and the pose on tabs, under the motor angles."""

    TITLE = tr("6-RUS")
    ICON = "Rus"
    FEATURE, DESIGN, FUNCTION = Rus, RusDesign, "make_rus"
    PRESETS = tuple(preset.name for preset in PRESETS)

    def build(self) -> None:
        super().build()
        field = {field.keyword: field for field in RUS_FIELDS}
        self._tables = LegTable("legs", LEG_FIELDS, self.change), LegTable("leg_limits", LEG_LIMIT_FIELDS, self.change)
        dimensions, limits = self.rows([field["definition"], *LAYOUT_FIELDS]), self.rows(LIMIT_FIELDS)
        pose, at_top = self.rows(each for each in RUS_FIELDS if each.group == "Pose"), QtCore.Qt.AlignmentFlag.AlignTop
        for page, legs in zip((dimensions, limits), self._tables, strict=True):
            page.layout().addWidget(legs.page, page.layout().rowCount() - 1, 0, 1, 2, at_top)
        home = buttons(go_home=(tr("Back to home"), lambda: self.update(_AT_HOME)))
        pose.layout().addLayout(home, pose.layout().rowCount() - 1, 1, at_top)
        details = self.rows(field[name] for name in ("tool_point", "home", "rod_diameter", "force", "moment"))
        self.add_tabs({tr("Layout"): dimensions, tr("Limits"): limits, tr("Pose"): pose, tr("Details"): details})

    def show_values(self) -> None:
        super().show_values()
        for legs in self._tables:
            legs.show(self.values)

    def refresh(self) -> bool:
        good, by_layout = super().refresh(), self.values["definition"] == LAYOUT
        for legs in self._tables:
            legs.page.setVisible(not by_layout)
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
            turns = [tr("Roll, pitch, yaw"), *(degrees(each.Value) for each in (obj.Roll, obj.Pitch, obj.Yaw))]
            tilts = (degrees(each.Value) for each in (obj.Azimuth, obj.Tilt, obj.Torsion))
            position = [tr("Position, {}", length_unit()[0]), *(length(each, False) for each in obj.ToolPosition)]
            text = table([position, turns, [tr("Azimuth, tilt, torsion"), *tilts]], [1, 2, 3])
        else:
            text = by_leg(tr("Motor angles"), map(degrees, obj.MotorAngles))
        if any(obj.MotorTorques):
            text += by_leg(tr("Motor torques, N mm"), (figures(round(torque, 6)) for torque in obj.MotorTorques))
        limit = obj.NearestLimit and tr("Nearest limit: {}", finding(obj.NearestLimit))
        return text + lines(tr("Conditioning {}", number(obj.Conditioning, 3)), limit, warnings=[obj.Singularity])

    def _show_limits(self) -> None:
        """Draw the motors' ranges and the joints' cones, also at a pose that is past them."""
        if self.obj.BuiltFrom:
            values = self.obj.Proxy.values(self.obj)
            design = design_from(values)
            pose = Pose(np.array(values["tool_position"]), matrix_from_tilt_torsion(tilt_torsion(values)))
            links = link_poses(design, pose, np.radians(values["motor_angles"]) if values["motor_angles"] else None)
            if outlines := list(limit_outlines(design, links)):
                self.overlay = Overlay(self.document, global_placement(self.obj))
                for own, colour in LEG_COLOURS.items():
                    self.overlay.add_lines([line for leg, line in outlines if leg == own], colour, 2)

    def fresh(self) -> Values:
        # A new mechanism that is defined leg by leg keeps the default layout for later.
        return preset_values(PRESETS[0]) | _AT_HOME | {"rod_diameter": None}
