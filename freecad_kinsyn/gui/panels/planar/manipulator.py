"""The panel of a planar manipulator."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ....core.errors import KinSynError, NoAnswerError
from ....core.families.planar.design import PlanarDesign
from ....core.families.planar.kinematics import actuated, forward_kinematics, inverse_kinematics
from ....core.families.planar.posed import wrench_lines
from ....core.families.planar.presets import PLANAR_PRESETS
from ....core.families.planar.workspace import Slice
from ....core.numerics.plane.curves import chords
from ....core.numerics.plane.points import as_rows
from ....core.values import Triple
from ....features.base.feature import Values
from ....features.base.mechanism import clear_stale_analyses
from ....features.base.placing import global_placement
from ....features.planar import Planar, pose_from, pose_values
from ....features.tables.planar import BY_INPUTS, BY_POSE, LEG_FIELDS, PLANAR_FIELDS, SYMMETRIC, design_from
from ....files.colours import LEG_COLOURS
from ....files.layers import loci_at, loci_layers
from ...backdrop import legible
from ...preferences import LOCI, WRENCHES, preference
from ...qt import QtCore, QtWidgets
from ...scene.dragger import PlaneDragger
from ...scene.overlay import Overlay
from ...terms import ASSEMBLY, CONDITIONING, WORKING_MODE, conditioning_words, tooltip
from ...widgets.markup import inputs, lines, table
from ...widgets.task_dialog import note, stacked
from ...words import degrees, length, tr
from ..base.mechanism import MechanismPanel
from ..parts import parts_page
from .leg_rows import JOINT_UNITS, drop_outdated_limits, set_limit_units

_STEPS = {
    "mode": (tr("Step mode"), tr("Another working mode, at the same pose")),
    "assembly": (tr("Step assembly"), tr("Another pose, at the same inputs")),
}


class PlanarPanel(MechanismPanel):
    """The legs and the pose on tabs. In the view, a handle moves the platform, and the loci and wrench lines follow."""

    TITLE, ICON = tr("Planar manipulator"), "Planar"
    HELP = "planar.md#planar-manipulator"
    FEATURE, DESIGN, FUNCTION = Planar, PlanarDesign, "make_planar"
    PRESETS = tuple(PLANAR_PRESETS)

    _dragger: PlaneDragger | None = None

    def build(self) -> None:
        super().build()
        self.status.setToolTip(tooltip(WORKING_MODE, ASSEMBLY, CONDITIONING))
        field = {field.keyword: field for field in PLANAR_FIELDS}
        self._leg_tabs = self._by_leg(limits=False), self._by_leg(limits=True)
        legs = stacked(self.rows([field["definition"]]), self._leg_tabs[0])

        pose = self.rows(each for each in PLANAR_FIELDS if each.group == "Pose")
        grid, last = pose.layout(), pose.layout().rowCount() - 1
        grid.setRowStretch(last, 0)
        for row, (name, step) in enumerate({"mode": self._step_mode, "assembly": self._step_assembly}.items(), last):
            grid.addWidget(QtWidgets.QLabel(_STEPS[name][0]), row, 0)
            grid.addLayout(self._arrows(name, step), row, 1)
        self._shown = {option: QtWidgets.QCheckBox(option.label) for option in (LOCI, WRENCHES)}
        for option, box in self._shown.items():
            box.setObjectName(f"show_{option.keyword}")
            box.setChecked(preference(option))
            box.clicked.connect(lambda: self.refresh())
            grid.addWidget(box, grid.rowCount(), 0, 1, 2)
        hint = note(tr("In the 3D view, drag the blue disc to move the platform and the ring to turn it."))
        grid.addWidget(hint, grid.rowCount(), 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignTop)
        grid.setRowStretch(grid.rowCount() - 1, 1)
        self.add_tabs({tr("Legs"): legs, tr("Limits"): stacked(self._leg_tabs[1]), tr("Pose"): pose} | parts_page(self))

    def change(self, keyword: str, value: Any) -> None:
        drop_outdated_limits(self, keyword, value)
        super().change(keyword, value)

    def refresh(self) -> bool:
        good, units = super().refresh(), []
        for leg, fields in LEG_FIELDS.items():
            chain = self.values[fields["chain"].keyword]
            units.append(JOINT_UNITS[chain[chain.index("[") + 1]])
            for tabs in self._leg_tabs:
                tabs.setTabEnabled(leg - 1, leg == 1 or self.values["definition"] != SYMMETRIC)
        self.row["inputs"].set_units(units)
        set_limit_units(self)
        return good

    def preview(self) -> str:
        obj = self.obj
        try:
            obj.Proxy.update(obj)
            clear_stale_analyses(obj)
        finally:
            remarks = self._draw() if obj.BuiltFrom else []
        if obj.DrivenBy == BY_INPUTS[1]:
            pose = length(obj.Position.x), length(obj.Position.y), degrees(obj.Angle.Value)
            text = table([[tr("Pose"), *pose]], [1, 2, 3])
        else:
            text = inputs(obj.Inputs, ["[P]" in fields["chain"].read(obj) for fields in LEG_FIELDS.values()])
        mode = tr("Working mode {}, assembly {} of {}", obj.WorkingMode, obj.Assembly, obj.Assemblies)
        return text + lines(
            mode if obj.Assemblies else tr("Working mode {}", obj.WorkingMode),
            conditioning_words(obj.Conditioning),
            warnings=[obj.Singularity, *remarks],
        )

    def fresh(self) -> Values:
        return {
            field.keyword: field.default
            for fields in LEG_FIELDS.values()
            for field in fields.values()
            if field.default and not field.optional
        }

    def end_preview(self) -> None:
        super().end_preview()
        if self._dragger is not None:
            self._dragger.remove()
        self._dragger = None

    def _by_leg(self, limits: bool) -> QtWidgets.QTabWidget:
        """Return a tab for each leg, with its limits or with all else."""
        tabs = QtWidgets.QTabWidget()
        tabs.setDocumentMode(True)
        for leg, fields in LEG_FIELDS.items():
            tabs.addTab(self.rows(each for each in fields.values() if each.optional == limits), tr("Leg {}", leg))
        return tabs

    def _arrows(self, name: str, step: Callable[[int], None]) -> QtWidgets.QHBoxLayout:
        line, arrows = QtWidgets.QHBoxLayout(), QtCore.Qt.ArrowType
        for word, arrow, by in (("previous", arrows.LeftArrow, -1), ("next", arrows.RightArrow, 1)):
            line.addWidget(button := QtWidgets.QToolButton())
            button.setObjectName(f"{word}_{name}")
            button.setArrowType(arrow)
            button.setToolTip(_STEPS[name][1])
            button.clicked.connect(lambda _=False, by=by: self.attempt(partial(step, by)))
        line.addStretch()
        return line

    def _state(self) -> tuple[PlanarDesign, Triple]:
        values = self.obj.Proxy.values(self.obj)
        return design_from(values), pose_from(values)

    def _draw(self) -> list[str]:
        """Draw the handle, the loci and the wrench lines, also at a pose out of reach. Return what needs saying."""
        (design, pose), where, remarks = self._state(), global_placement(self.obj), []
        self._dragger = self._dragger or PlaneDragger(self.document, where, self._dragged)
        self._dragger.show((*pose[:2], math.degrees(pose[2])), design.size)
        self.overlay, joints = Overlay(self.document, where), inverse_kinematics(design, np.array(pose))
        if self._shown[LOCI].isChecked():
            try:
                for layer in loci_layers(at := Slice(design, pose[2]), {design.mode: design.mode}).values():
                    polylines = [as_rows(chords(curve, 2e-4 * design.size), 0) for curve in layer.curves]
                    self.overlay.add_lines(polylines, legible(layer.colour), 2.5 if design.mode in layer.name else 1.5)
                remarks += [tr("every position is singular at this angle")] * loci_at(at)[design.mode].everywhere
            except KinSynError as error:
                remarks.append(str(error))
        if self._shown[WRENCHES].isChecked() and joints.closes.all():
            for leg, line in wrench_lines(design, joints).items():
                self.overlay.add_lines([as_rows(line, 0)], LEG_COLOURS[leg], 1.5, dashed=True)
        return remarks

    def _dragged(self, pose: Triple) -> None:
        self._move_to({"position": (*pose[:2], 0.0), "angle": pose[2]})

    def _move_to(self, values: Values) -> None:
        self.update(values | {"driven_by": BY_POSE[1]})

    def _step_mode(self, by: int) -> None:
        """Go to the next working mode in which the pose is within the limits."""
        design, pose = self._state()
        modes = np.roll(design.modes[::by], -design.modes[::by].index(design.mode))[1:].tolist()
        for mode in modes:
            if inverse_kinematics(design.in_mode(mode), np.array(pose)).reachable:
                return self._move_to({"working_mode": mode})
        raise NoAnswerError(tr("no other working mode reaches this pose"))

    def _step_assembly(self, by: int) -> None:
        """Go to the next pose that the inputs allow within the limits."""
        if not self.refresh():
            return None
        design, pose = self._state()
        found = forward_kinematics(design, actuated(design, inverse_kinematics(design, np.array(pose)).values))
        for index in ((self.obj.Assembly - 1 + by * step) % len(found) for step in range(1, len(found))):
            if found[index].within_limits and self.obj.DrivenBy == BY_INPUTS[1]:
                return self.update({"assembly": index + 1})
            if found[index].within_limits:
                return self._move_to(pose_values(found[index].pose, found[index].mode))
        if len(found) > 1:
            raise NoAnswerError(tr("these inputs allow no other assembly within the limits"))
        raise NoAnswerError(tr("these inputs allow no other assembly"))
