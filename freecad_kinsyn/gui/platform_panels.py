"""The panels of the Rotobot and the zero-torsion platforms, and of the objects that follow only those."""

from __future__ import annotations

from typing import Any

from ..core.spatial import rotobot, zero_torsion
from ..core.spatial.zero_torsion_types import TYPES, ZERO_TORSION_PRESETS
from ..features.domes import Domes
from ..features.mechanism import ROD_DIAMETER
from ..features.rotobot import Rotobot
from ..features.tilt_map import TiltMap
from ..features.zero_torsion import DESIGN_FIELDS, LIMIT_FIELDS, POSE_FIELDS, ZeroTorsion
from .camera import frame_view
from .console import sentence
from .follower_panels import FollowerPanel
from .markup import by_leg, swatches
from .mechanism_panel import MechanismPanel
from .plot_view import PlotView


class RotobotPanel(MechanismPanel):
    """The dimensions and the pose on tabs, under the sliders' angles."""

    TITLE, ICON = "Rotobot", "Rotobot"
    FEATURE, DESIGN, FUNCTION = Rotobot, rotobot.Rotobot, "make_rotobot"
    PRESETS = tuple(rotobot.ROTOBOT_PRESETS)

    def build(self) -> None:
        super().build()
        design, pose = (
            [each for each in Rotobot.FIELDS if each.group == group and each.name != "Note"]
            for group in ("Design", "Pose")
        )
        self.add_tabs(Dimensions=self.rows(design), Pose=self.rows(pose))

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        lines = [
            f"Working mode {obj.WorkingMode}, least gap {obj.LeastGap.Value:.1f}°",
            f"Conditioning {obj.Conditioning:.3f}",
        ]
        angles = by_leg("Slider angles", (f"{angle:.2f}°" for angle in obj.SliderAngles))
        return angles + "<br>".join(lines + [f"<b>{sentence(obj.Singularity)}</b>"] * bool(obj.Singularity))


class DomesPanel(FollowerPanel):
    """The domes are quick to make, so the preview is the real thing."""

    TITLE, ICON, FEATURE, FUNCTION = "Bohemian domes", "Domes", Domes, "make_domes"
    EXAMPLE = "make_rotobot", "Equal rods"

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        self.details.setText(
            swatches((f"Sliders {name}", colour, "") for name, colour in obj.Proxy.colours(obj).items())
        )
        return "With the tool point on a dome, two neighbouring sliders meet."


class ZeroTorsionPanel(MechanismPanel):
    """The dimensions, the limits and the pose on tabs, under the inputs and the sideways motion."""

    TITLE, ICON = "Zero-torsion platform", "ZeroTorsion"
    FEATURE, DESIGN, FUNCTION = ZeroTorsion, zero_torsion.ZeroTorsion, "make_zero_torsion"
    PRESETS = ZERO_TORSION_PRESETS

    def build(self) -> None:
        super().build()
        self.add_tabs(
            Design=self.rows([*DESIGN_FIELDS, ROD_DIAMETER]),
            Limits=self.rows(LIMIT_FIELDS),
            Pose=self.rows(POSE_FIELDS),
        )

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
        unit = "mm" if TYPES[obj.Type].SLIDES[0] else "degrees"
        x, y, _ = (round(each, 2) + 0.0 for each in obj.ToolPosition)
        lines = [
            f"Sideways <b>{obj.Sideways.Value:.2f} mm</b>, at ({x:g}, {y:g})",
            f"Constraint strength {obj.ConstraintStrength:.2f}",
        ]
        inputs = by_leg(f"Inputs, in {unit}", (f"{round(each, 2) + 0.0:.2f}" for each in obj.Inputs))
        return inputs + "<br>".join(lines + [f"<b>{sentence(obj.Singularity)}</b>"] * bool(obj.Singularity))


class TiltMapPanel(FollowerPanel):
    """The reach and the sideways motion as plots."""

    TITLE, ICON, FEATURE, FUNCTION = "Tilt map", "TiltMap", TiltMap, "make_tilt_map"
    EXAMPLE = "make_zero_torsion", ZERO_TORSION_PRESETS[0]

    def build(self) -> None:
        super().build()
        self._plot = PlotView(440)
        self.column.addWidget(self._plot)
        if self.values["height"] is None:
            self.row["height"].show(self.obj.Mechanism.HomeHeight.Value)  # for when it is switched on
            self.row["height"].show(None)

    def preview(self) -> str:
        self._plot.draw(None)
        (obj := self.obj).Proxy.update(obj)
        self._plot.draw(obj.Proxy.plot(obj))
        return (
            f"It tilts <b>{obj.Tilt.Value:.2f}°</b> every way, and then moves up to "
            f"<b>{obj.Sideways.Value:.2f} mm</b> sideways.<br>Beyond that: {obj.LimitedBy}."
        )
