"""The panels of a four-bar and of an open chain."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCADGui

from ....core.errors import KinSynError
from ....core.families.four_bar import design as four_bar
from ....core.families.four_bar.circuits import own_circuits
from ....core.families.four_bar.summary import summary
from ....core.families.four_bar.types import FOUR_BAR_PRESETS, four_bar_preset
from ....features.base.feature import Values
from ....features.base.mechanism import clear_stale_analyses
from ....features.base.placing import global_placement
from ....features.four_bar import FourBar
from ....features.open_chain import OpenChain
from ....features.tables.four_bar import DIMENSION_FIELDS, POINT, POSE_FIELDS, design_from, design_values, input_from
from ....files.colours import SINGULAR_COLOUR
from ...console import Code, call, reference
from ...scene.camera import frame_view
from ...scene.overlay import Overlay
from ...selection import active_document
from ...terms import ADVANTAGE, FOUR_BAR, TRANSMISSION, tooltip, transmission_words
from ...widgets.markup import lines, table
from ...words import degrees, figures, joint_value, length, tr
from ..base.mechanism import MechanismPanel
from ..parts import parts_page
from .four_bar_facts import four_bar_facts
from .quick_return import QuickReturnPage


class FourBarPanel(MechanismPanel):
    """The links and the pose on tabs, over what kind of linkage they make. The coupler curve follows in the view."""

    TITLE, ICON = tr("Four-bar"), "FourBar"
    HELP = "four-bars.md#four-bar"
    FEATURE, DESIGN, FUNCTION = FourBar, four_bar.FourBar, "make_four_bar"
    PRESETS = FOUR_BAR_PRESETS

    def build(self) -> None:
        super().build()
        links = self.rows([FourBar.FIELDS[0], *DIMENSION_FIELDS, POINT])
        self._quick_return = QuickReturnPage(self)
        pages = {
            tr("Links"): links,
            tr("Pose"): self.rows(POSE_FIELDS),
            tr("Quick return"): self._quick_return.widget,
        }
        self.add_tabs(pages | parts_page(self))
        self.column.addWidget(self.details)
        self.status.setToolTip(tooltip(TRANSMISSION, ADVANTAGE))
        self.details.setToolTip(tooltip(FOUR_BAR, TRANSMISSION))

    @classmethod
    def open_new(cls) -> None:
        """It starts from the selected sketch, if there is one. A sketch that will not do opens no panel."""
        sketches = [obj for obj in FreeCADGui.Selection.getSelection() if obj.TypeId == "Sketcher::SketchObject"]
        values = FourBar.start_values(sketches[0]) if sketches else None
        (panel := cls(active_document())).open_panel()
        if values:
            panel.offer_start(sketches[0].Label, (cls.FUNCTION, reference(sketches[0])), values)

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
        self.details.clear()
        try:
            obj.Proxy.update(obj)
            clear_stale_analyses(obj)
        finally:
            design = self._draw() if obj.BuiltFrom else None
        assert design is not None
        advantage = "∞" if abs(obj.MechanicalAdvantage) > 1e9 else figures(round(obj.MechanicalAdvantage, 9), 3)
        return lines(
            tr("Output <b>{}</b>", joint_value(obj.OutputValue, design.slides[1])),
            transmission_words(obj.TransmissionAngle.Value) * design.HAS_TRANSMISSION,
            tr("Mechanical advantage {}", advantage),
        )

    def fresh(self) -> Values:
        return {field.keyword: field.default or (field.choices or [0.0])[0] for field in DIMENSION_FIELDS}

    def _draw(self) -> four_bar.FourBar:
        """Show the coupler curve and the facts, also at an input out of reach."""
        design, value = design_from(values := self.obj.Proxy.values(self.obj)), input_from(values)
        self.details.setText(four_bar_facts(summary(design, design.travel(value), 1.0)))
        self.overlay = Overlay(self.document, global_placement(self.obj))
        curves = [each.trace(design.coupler_point).points(4) for each in own_circuits(design, value)]
        self.overlay.add_lines(curves, SINGULAR_COLOUR, 2)
        return design


class OpenChainPanel(MechanismPanel):
    """The lengths, and the joints or the tip."""

    TITLE, ICON, FEATURE, PRESETS = tr("Open chain"), "OpenChain", OpenChain, ("",)
    HELP = "four-bars.md#open-chain"

    def build(self) -> None:
        parts = parts_page(self)
        chain = self.rows(
            [field for field in OpenChain.FIELDS if field.group in ("Design", "Pose") and field.keyword not in self.row]
        )
        self.add_tabs({tr("Chain"): chain} | parts)

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        joints = (degrees(each.Value) for each in (obj.Shoulder, obj.Elbow, obj.Wrist))
        tip = length(obj.Position.x), length(obj.Position.y), degrees(obj.Angle.Value)
        return table([[tr("Joint angles"), *joints], [tr("Tip x, y, angle"), *tip]], [1, 2, 3])

    def making(self, changes: Values) -> Code:
        if self.values["driven_by"] == "Pose":  # what followed from the joints is no default of the call's
            changes = {key: self.values[key] for key in ("position", "angle", "branch")} | changes
        return call("make_open_chain", **changes)
