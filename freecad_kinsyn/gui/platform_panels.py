"""The panels of the Rotobot and the zero-torsion platforms, and of the objects that follow only those."""

from __future__ import annotations

from typing import Any

from ..core.spatial import rotobot, zero_torsion
from ..core.spatial.zero_torsion_types import TYPES, ZERO_TORSION_PRESETS
from ..features.domes import Domes
from ..features.fields import Field
from ..features.mechanism import ROD_DIAMETER
from ..features.rotobot import Rotobot
from ..features.tilt_map import TiltMap
from ..features.zero_torsion import DESIGN_FIELDS, LIMIT_FIELDS, POSE_FIELDS, ZeroTorsion
from .camera import frame_view
from .follower_panels import FollowerPanel
from .markup import by_leg, inputs, lines, swatches
from .mechanism_panel import MechanismPanel
from .plot_view import PlotView
from .sheet import stacked
from .words import degrees, length, number, place, tr, tr_field


class RotobotPanel(MechanismPanel):
    """The dimensions and the pose on tabs, under the sliders' angles."""

    TITLE, ICON = tr("Rotobot"), "Rotobot"
    FEATURE, DESIGN, FUNCTION = Rotobot, rotobot.Rotobot, "make_rotobot"
    PRESETS = tuple(rotobot.ROTOBOT_PRESETS)

    def build(self) -> None:
        super().build()
        design, pose = (
            [each for each in Rotobot.FIELDS if each.group == group and each.name != "Note"]
            for group in ("Design", "Pose")
        )
        self.add_tabs({tr("Design"): self.rows(design), tr("Pose"): self.rows(pose)})

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        return by_leg(tr("Slider angles"), map(degrees, obj.SliderAngles)) + lines(
            tr("Mode {}, least gap {}", obj.WorkingMode, degrees(obj.LeastGap.Value, 1)),
            tr("Conditioning {}", number(obj.Conditioning, 3)),
            warnings=[obj.Singularity],
        )


class DomesPanel(FollowerPanel):
    """The domes are quick to make, so the preview is the real thing."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Bohemian domes"), "Domes", Domes, "make_domes"
    EXAMPLE = "make_rotobot", "Equal rods"

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        self.details.setText(
            swatches((tr("Sliders {}", tr_field(name)), colour, "") for name, colour in obj.Proxy.colours(obj).items())
        )
        return tr("With the tool point on a dome, two neighbouring sliders meet.")


class ZeroTorsionPanel(MechanismPanel):
    """The dimensions, the limits and the pose on tabs, under the inputs and the sideways motion."""

    TITLE, ICON = tr("Zero-torsion platform"), "ZeroTorsion"
    FEATURE, DESIGN, FUNCTION = ZeroTorsion, zero_torsion.ZeroTorsion, "make_zero_torsion"
    PRESETS = ZERO_TORSION_PRESETS

    def build(self) -> None:
        super().build()
        pages = {tr("Design"): [*DESIGN_FIELDS, ROD_DIAMETER], tr("Limits"): LIMIT_FIELDS, tr("Pose"): POSE_FIELDS}
        self.add_tabs({title: self.rows(fields) for title, fields in pages.items()})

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
        return {field.keyword: field.default for field in DESIGN_FIELDS if field.default}

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        return inputs(obj.Inputs, [TYPES[obj.Type].SLIDES[0]] * 3) + lines(
            tr("Sideways <b>{}</b>, at {}", length(obj.Sideways.Value), place(tuple(obj.ToolPosition)[:2])),
            tr("Yaw {}, constraint strength {}", degrees(obj.Yaw.Value), number(obj.ConstraintStrength)),
            warnings=[obj.Singularity],
        )


class TiltMapPanel(FollowerPanel):
    """The reach and the sideways motion as plots."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Tilt map"), "TiltMap", TiltMap, "make_tilt_map"
    EXAMPLE = "make_zero_torsion", ZERO_TORSION_PRESETS[0]

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(370)
        self.add_tabs({tr("Map"): stacked(self._plot), tr("Options"): self.rows(fields)})
        if self.values["height"] is None:
            self.row["height"].show(self.obj.Mechanism.HomeHeight.Value)  # for when it is switched on
            self.row["height"].show(None)

    def preview(self) -> str:
        self._plot.draw(None)
        (obj := self.obj).Proxy.update(obj)
        self._plot.draw(obj.Proxy.plot(obj))
        tilt, sideways = degrees(obj.Tilt.Value), length(obj.Sideways.Value)
        return lines(
            tr("It tilts <b>{}</b> every way, and then moves up to <b>{}</b> sideways.", tilt, sideways),
            tr("Beyond that: {}.", obj.LimitedBy),
        )
