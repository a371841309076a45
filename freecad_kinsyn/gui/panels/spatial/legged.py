"""The panel of every hexapod and delta."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD
import numpy as np

from ....core.errors import KinSynError
from ....core.families.legged.limit_outlines import limit_outlines
from ....core.families.sited.legged import suited_lengths
from ....core.model.rotations import matrix_from_tilt_torsion
from ....core.values import by_name
from ....features.base.feature import Values
from ....features.base.machine import tilt_torsion
from ....features.base.oriented import LEVEL
from ....features.base.placing import global_placement
from ....features.catalogue import MACHINES
from ....features.legged import LeggedMachine
from ....features.tables.legs import LAYOUT
from ....files.colours import LEG_COLOURS
from ...qt import QtCore, QtWidgets
from ...scene.overlay import Overlay
from ...selection import active_document
from ...widgets.leg_table import LegTable
from ...widgets.task_dialog import narrow_box
from ...words import tr, tr_field
from .machine import MachinePanel

_KINDS = [kind for kind in MACHINES if issubclass(kind, LeggedMachine)]


class LeggedPanel(MachinePanel):
    """Dimensions, limits and the pose on tabs. For a new machine, choosing another `kind` starts the panel afresh."""

    TITLE = tr("Hexapod or delta")
    ICON = "Rus"
    HELP = "hexapods.md#hexapod-or-delta"
    FEATURE: type[LeggedMachine] = LeggedMachine

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        kind: type[LeggedMachine] = _KINDS[0],
    ) -> None:
        self.FEATURE = kind = type(existing.Proxy) if existing else kind
        self.DESIGN, self.PRESETS = kind.FAMILY.design, [preset.name for preset in kind.FAMILY.presets]
        self.FUNCTION = "make_rus" if kind is _KINDS[0] else "make_machine"
        super().__init__(document, existing)

    @classmethod
    def open_on(cls, preset: str) -> None:
        """The preset may be of any kind."""
        starts = {each.name: (kind, index) for kind in _KINDS for index, each in enumerate(kind.FAMILY.presets)}
        kind, index = by_name(starts, preset, "preset")
        cls(active_document(), kind=kind)._open_with(index)

    def build(self) -> None:
        kinds = narrow_box("kind", [tr_field(kind.TITLE) for kind in _KINDS])
        kinds.setCurrentIndex(_KINDS.index(self.FEATURE))
        kinds.setEnabled(self.existing is None)
        kinds.activated.connect(lambda _: self._start_afresh(_KINDS[kinds.currentIndex()]))
        super().build()
        self.top.insertRow(0, QtWidgets.QLabel(tr("Type")), kinds)
        field, lists = {field.keyword: field for field in self.FEATURE.FIELDS}, self.FEATURE.PROPERTIES.lists
        tables = {"legs": lists.dimensions, "leg_limits": lists.limits}
        self._tables = [LegTable(name, each, self.DESIGN.FREEDOMS.count, self.change) for name, each in tables.items()]
        dimensions, limits = self.rows([field["definition"], *self.fields("Layout")]), self.rows(self.fields("Limits"))
        for page, legs in zip((dimensions, limits), self._tables, strict=True):
            page.layout().addWidget(legs.page, page.layout().rowCount() - 1, 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignTop)
        tool_point, *sizes = self.fields("Design")[1:]
        details = self.rows([tool_point, field["home"], *self.fields("Load")])
        pages = {tr("Layout"): dimensions, tr("Limits"): limits, tr("Pose"): self.pose_page()}
        self.add_tabs(pages | {tr("Parts"): self.rows(sizes), tr("Details"): details})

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
        for keyword, value in self._automatic_values().items():
            if keyword in self.row and self.values[keyword] is None:
                self.row[keyword].suggest(round(value, 2))
        return good

    def preview(self) -> str:
        try:
            return super().preview()
        finally:
            self._show_limits()

    def fresh(self) -> Values:
        # A new machine that is defined leg by leg keeps the first preset's layout for later.
        return self.FEATURE.start_values(self.PRESETS[0]) | super().fresh()

    def after_picking(self, values: Values) -> Values:
        """A preset's lengths seldom suit the user's plates, so replace those that the user has not set."""
        changes, table = super().after_picking(values), self.FEATURE.PROPERTIES
        if self.existing is None and len(sites := self.obj.Proxy.sites(self.obj, values)) == 2:
            lengths = suited_lengths(table.kind, table.layout(values | {"sites": ()}), *sites)
            if all(values[keyword] == self.baseline[keyword] for keyword in lengths):
                return changes | lengths
        return changes

    def _automatic_values(self) -> Values:
        """Return what the optional rows come to while they are switched off."""
        automatic, proxy = {"home_height": self.values["home"][2]}, self.obj.Proxy
        if self.obj.BuiltFrom:
            with suppress(KinSynError):
                automatic |= proxy.whole_design(values := proxy.values(self.obj)).parts(proxy.hardware(values)).sizes
        return automatic

    def _show_limits(self) -> None:
        """Draw the actuators' ranges and the joints' cones, also at a pose that is past them."""
        if self.obj.BuiltFrom:
            values = self.obj.Proxy.values(self.obj)
            design, inputs = self.obj.Proxy.bare_design(values), self.FEATURE.INPUTS.read(self.obj)
            pose = np.array(values["tool_position"]), matrix_from_tilt_torsion(tilt_torsion(LEVEL | values))
            frames = design.state(*pose, np.divide(inputs, design.input_scale) if inputs else None).frames()
            if outlines := list(limit_outlines(design, frames)):
                self.overlay = Overlay(self.document, global_placement(self.obj))
                for own, colour in LEG_COLOURS.items():
                    self.overlay.add_lines([line for leg, line in outlines if leg == own], colour, 2)

    def _start_afresh(self, kind: type[LeggedMachine]) -> None:
        def reopen() -> None:
            self.close_dialog()
            LeggedPanel(self.document, kind=kind).open_panel()

        if kind is not self.FEATURE and self.reject():
            QtCore.QTimer.singleShot(0, reopen)  # the list that asks for it must first be done
