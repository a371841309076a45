"""The panels of the Rotobot and the zero-torsion platforms, and of the objects that follow only those."""

from __future__ import annotations

from typing import Any

from ....core.families.rotobot import design as rotobot
from ....core.families.zero_torsion import design as zero_torsion
from ....core.families.zero_torsion.types import TYPES, ZERO_TORSION_PRESETS
from ....features.base.fields import Field
from ....features.domes import Domes
from ....features.rotobot import Rotobot
from ....features.tilt_map import TiltMap
from ....features.zero_torsion import DESIGN_FIELDS, LIMIT_FIELDS, ZeroTorsion
from ...scene.camera import frame_view
from ...terms import CONSTRAINT, WORKING_MODE
from ...widgets.markup import by_leg, inputs, lines, swatches
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import stacked
from ...words import degrees, length, number, place, tr, tr_field
from ..base.analysis import AnalysisPanel
from .machine import MachinePanel


class RotobotPanel(MachinePanel):
    """It adds the working mode, and how near the sliders come."""

    TITLE, ICON = tr("Rotobot"), "Rotobot"
    HELP = "platforms.md#rotobot"
    FEATURE, DESIGN, FUNCTION = Rotobot, rotobot.Rotobot, "make_rotobot"
    PRESETS = tuple(rotobot.ROTOBOT_PRESETS)
    TERMS = *MachinePanel.TERMS, WORKING_MODE

    def build(self) -> None:
        super().build()
        design, load = (self.rows(self.fields(group)) for group in ("Design", "Load"))
        self.add_tabs({tr("Design"): design, tr("Pose"): self.pose_page(), tr("Load"): load})

    def inputs_table(self) -> str:
        return by_leg(tr("Slider angles"), map(degrees, self.obj.SliderAngles))

    def findings(self) -> list[str]:
        return [
            tr("Working mode {}; nearest sliders {} apart", self.obj.WorkingMode, degrees(self.obj.LeastGap.Value, 1))
        ]


class DomesPanel(AnalysisPanel):
    """The domes are quick to make, so the preview is the real thing."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Bohemian domes"), "Domes", Domes, "make_domes"
    HELP = "platforms.md#bohemian-domes"
    EXAMPLE = "make_rotobot", "Equal rods"

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        self.details.setText(
            swatches((tr("Sliders {}", tr_field(name)), colour, "") for name, colour in obj.Proxy.colours(obj).items())
        )
        return tr("With the tool point on a dome, two neighbouring sliders meet.")


class ZeroTorsionPanel(MachinePanel):
    """The dimensions, the limits and the pose on tabs, under the inputs and the sideways motion."""

    TITLE, ICON = tr("Zero-torsion platform"), "ZeroTorsion"
    HELP = "platforms.md#zero-torsion-platforms"
    FEATURE, DESIGN, FUNCTION = ZeroTorsion, zero_torsion.ZeroTorsion, "make_zero_torsion"
    PRESETS = ZERO_TORSION_PRESETS
    TERMS = *MachinePanel.TERMS, CONSTRAINT

    def build(self) -> None:
        super().build()
        design, limits, load = (self.rows(self.fields(group)) for group in ("Design", "Limits", "Load"))
        self.add_tabs({tr("Design"): design, tr("Limits"): limits, tr("Pose"): self.pose_page(), tr("Load"): load})

    @property
    def slides(self) -> bool:
        return TYPES[self.values["type"]].SLIDES[0]

    def change(self, keyword: str, value: Any) -> None:
        if keyword == "type":  # one type's dimensions and limits seldom suit another
            self.update(ZeroTorsion.start_values(value) | {"note": self.values["note"]})
            frame_view(self.document)
            return
        if keyword == "home_height" and self.values["height"] == self.values[keyword]:
            self.values["height"] = value
            self.row["height"].show(value)
        super().change(keyword, value)

    def refresh(self) -> bool:
        for field, slides in zip(LIMIT_FIELDS, TYPES[self.values["type"]].SLIDES, strict=False):
            self.row[field.keyword].set_units(["mm" if slides else "deg"] * 2)
        return super().refresh()

    def fresh(self) -> dict[str, Any]:
        return super().fresh() | {field.keyword: field.default for field in DESIGN_FIELDS if field.default}

    def inputs_table(self) -> str:
        return inputs(self.obj.Inputs, [self.slides] * 3)

    def findings(self) -> list[str]:
        obj = self.obj
        return [
            tr("Sideways drift <b>{}</b>, to {}", length(obj.Sideways.Value), place(tuple(obj.ToolPosition)[:2])),
            tr("Yaw {}, constraint strength {}", degrees(obj.Yaw.Value), number(obj.ConstraintStrength)),
        ]


class TiltMapPanel(AnalysisPanel):
    """The reach and the sideways motion as plots."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Tilt map"), "TiltMap", TiltMap, "make_tilt_map"
    HELP = "platforms.md#tilt-map"
    EXAMPLE = "make_zero_torsion", ZERO_TORSION_PRESETS[0]

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(390)
        self.add_tabs({tr("Map"): stacked(self._plot), tr("Options"): self.rows(fields)})
        if self.values["height"] is None:
            self.row["height"].suggest(self.obj.Mechanism.HomeHeight.Value)

    def preview(self) -> str:
        self._plot.draw(None)
        (obj := self.obj).Proxy.update(obj)
        self._plot.draw(obj.Proxy.plot(obj))
        tilt, sideways = degrees(obj.Tilt.Value), length(obj.Sideways.Value)
        return lines(
            tr("It tilts <b>{}</b> every way, and then moves up to <b>{}</b> sideways.", tilt, sideways),
            tr("Beyond that: {}.", obj.LimitedBy),
        )
