"""What the panels of all spatial machines share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import ClassVar

from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.base.machine import AT_HOME, BY_MOTORS, Machine
from ...qt import QtCore, QtWidgets
from ...terms import CONDITIONING, SINGULARITY, conditioning_words, tooltip
from ...widgets.markup import by_leg, lines, table
from ...widgets.task_dialog import buttons
from ...words import degrees, figures, finding, length, length_unit, tr
from ..base.mechanism import MechanismPanel


class MachinePanel(MechanismPanel):
    """Tabs of dimensions and one of the pose, under the inputs, the efforts and the conditioning."""

    FEATURE: type[Machine]
    TERMS: ClassVar[tuple[str, ...]] = CONDITIONING, SINGULARITY

    @property
    def slides(self) -> bool:
        """Whether the inputs are lengths."""
        return self.FEATURE.FAMILY.presets[0].design.slides

    def build(self) -> None:
        self.status.setToolTip(tooltip(*self.TERMS))
        super().build()
        self.reserve_lines(3 + self.FEATURE.FAMILY.design.FREEDOMS.count // 3, leading=2)

    def fields(self, *groups: str) -> list[Field]:
        """Return the fields of some groups that a panel shows."""
        return [each for each in self.FEATURE.FIELDS if each.group in groups and each.name != "Note"]

    def pose_page(self) -> QtWidgets.QWidget:
        """Return the rows of the pose, over a button that takes it home."""
        page = self.rows(self.fields("Pose"))
        home = buttons(go_home=(tr("Back to home"), lambda: self.update(self.at_home())))
        page.layout().addLayout(home, page.layout().rowCount() - 1, 1, QtCore.Qt.AlignmentFlag.AlignTop)
        return page

    def at_home(self) -> Values:
        """Return the values of the pose at home."""
        values = AT_HOME | {"height": self.values.get("home_height")}
        return {field.keyword: values[field.keyword] for field in self.fields("Pose") if field.keyword in values}

    def fresh(self) -> Values:
        return self.at_home()

    def refresh(self) -> bool:
        self.row["motors"].set_units(["mm" if self.slides else "deg"] * len(self.row["motors"].field.parts))
        return super().refresh()

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        text = self._pose_table() if obj.DrivenBy == BY_MOTORS[1] else self.inputs_table()
        if any(efforts := self.FEATURE.EFFORTS.read(obj)):
            title = tr("Motor forces, N") if self.slides else tr("Motor torques, N mm")
            text += by_leg(title, (figures(round(effort, 6)) for effort in efforts))
        limit = obj.NearestLimit and tr("Nearest limit: {}", finding(obj.NearestLimit))
        conditioning = conditioning_words(obj.Conditioning)
        return text + lines(
            *self.findings(), conditioning, limit, warnings=[obj.Singularity, _collision_words(obj.Collisions)]
        )

    def inputs_table(self) -> str:
        """Return the actuators' values."""
        values = self.FEATURE.INPUTS.read(self.obj)
        if self.slides:
            return by_leg(tr("Motor positions, {}", length_unit()[0]), (length(each, False) for each in values))
        return by_leg(tr("Motor angles"), map(degrees, values))

    def findings(self) -> Iterable[str]:
        """Return lines about the pose that only this family has."""
        return ()

    def _pose_table(self) -> str:
        values = self.obj.Proxy.values(self.obj)
        rows = [[tr("Position, {}", length_unit()[0]), *(length(each, False) for each in values["tool_position"])]]
        if "roll" in values:
            rows.append([tr("Roll, pitch, yaw"), *(degrees(values[key]) for key in ("roll", "pitch", "yaw"))])
            tilts = (degrees(values.get(key, 0)) for key in ("azimuth", "tilt", "torsion"))
            rows.append([tr("Azimuth, tilt, torsion"), *tilts])
        return table(rows, [1, 2, 3])


def _collision_words(collisions: Sequence[str]) -> str:
    if len(collisions) > 1:
        return tr("collision of {}, and {} more", collisions[0], len(collisions) - 1)
    return "".join(tr("collision of {}", each) for each in collisions)
