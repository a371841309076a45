"""The panels of a four-bar and of an open chain."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCAD

from ..core.errors import KinSynError
from ..core.linkages import four_bar
from ..core.linkages.circuits import own_circuits
from ..core.linkages.summary import figure, headlines, summary
from ..core.linkages.types import FOUR_BAR_PRESETS, four_bar_preset
from ..features.feature import Values, global_placement
from ..features.fields import Role
from ..features.four_bar import FourBar
from ..features.four_bar_fields import DIMENSION_FIELDS, POINT, POSE_FIELDS, design_from, design_values, input_from
from ..features.mechanism import LINK_WIDTH, tell_followers
from ..features.open_chain import OpenChain
from ..jobs.colours import SINGULAR_COLOUR
from .camera import frame_view
from .console import Code, call, reference
from .markup import table
from .mechanism_panel import MechanismPanel
from .overlay import Overlay
from .qt import QtWidgets


class FourBarPanel(MechanismPanel):
    """The links and the pose on tabs, over what kind of linkage they make. The coupler curve follows in the view."""

    TITLE, ICON = "Four-bar", "FourBar"
    FEATURE, DESIGN, FUNCTION = FourBar, four_bar.FourBar, "make_four_bar"
    PRESETS = FOUR_BAR_PRESETS

    def build(self) -> None:
        super().build()
        links = self.rows([FourBar.FIELDS[0], *DIMENSION_FIELDS, POINT])
        self.add_tabs(Links=links, Pose=self.rows(POSE_FIELDS), Details=self.rows([LINK_WIDTH]))
        self._facts = QtWidgets.QLabel()
        self._facts.setObjectName("details")
        self._facts.setWordWrap(True)
        self.column.addWidget(self._facts)

    def start_from_sketch(self, sketch: FreeCAD.DocumentObject, values: Values) -> None:
        """Take the `start_values` of a sketch."""
        self.offer_start(sketch.Label, (self.FUNCTION, reference(sketch)), values)

    def change(self, keyword: str, value: Any) -> None:
        if keyword == "type":  # one type's dimensions seldom make a linkage of another
            self.update(design_values(next(d for d in map(four_bar_preset, self.PRESETS) if value == d.TYPE)))
            frame_view(self.document)
            return
        super().change(keyword, value)
        if keyword == "driver":
            with suppress(KinSynError):
                self.update(design_values(design_from(self.values)) | {"note": self.values["note"]})

    def preview(self) -> str:
        obj = self.obj
        self._facts.clear()
        try:
            obj.Proxy.update(obj)
            tell_followers(obj)
        finally:
            design = self._draw() if obj.BuiltFrom else None
        assert design is not None
        angle = f"<br>Transmission angle {obj.TransmissionAngle.Value:.2f}°" * design.HAS_TRANSMISSION
        advantage = "infinite" if abs(obj.MechanicalAdvantage) > 1e9 else f"{obj.MechanicalAdvantage:.4g}"
        output = f"{figure(obj.OutputValue)}{' mm' if design.slides[1] else '°'}"
        return f"Output <b>{output}</b>{angle}<br>Mechanical advantage {advantage}"

    def fresh(self) -> Values:
        return {field.keyword: field.default or (field.choices or [0.0])[0] for field in DIMENSION_FIELDS}

    def _draw(self) -> four_bar.FourBar:
        """Show the coupler curve and the facts, also at an input out of reach."""
        design, value = design_from(values := self.obj.Proxy.values(self.obj)), input_from(values)
        self._facts.setText(table(headlines(summary(design, design.travel(value), 1.0))))
        self.overlay = Overlay(self.document, global_placement(self.obj))
        curves = [each.trace(design.coupler_point).points(4) for each in own_circuits(design, value)]
        self.overlay.add_lines(curves, SINGULAR_COLOUR, 2)
        return design


class OpenChainPanel(MechanismPanel):
    """The lengths, and the joints or the tip."""

    TITLE, ICON, FEATURE, PRESETS = "Open chain", "OpenChain", OpenChain, ("",)

    def build(self) -> None:
        self.column.addWidget(self.rows(field for field in OpenChain.FIELDS if field.role is Role.INPUT))

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        joints = [f"{round(each.Value, 2) + 0.0:g}°" for each in (obj.Shoulder, obj.Elbow, obj.Wrist)]
        x, y, angle = (f"{round(each, 2) + 0.0:g}" for each in (obj.Position.x, obj.Position.y, obj.Angle.Value))
        return table([["Joints", *joints], ["Tip", f"{x} mm", f"{y} mm", f"{angle}°"]], [1, 2, 3])

    def making(self, changes: Values) -> Code:
        if self.values["driven_by"] == "Pose":  # what followed from the joints is no default of the call's
            changes = {key: self.values[key] for key in ("position", "angle", "branch")} | changes
        return call("make_open_chain", **changes)
