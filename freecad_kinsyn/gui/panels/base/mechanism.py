"""What the panels of all mechanisms share."""

from __future__ import annotations

import html
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import FreeCAD

from ....core.errors import InputError, KinSynError
from ....core.values import by_name
from ....features.base.feature import Values
from ....features.base.fields import Role
from ....features.base.labels import set_label
from ....features.base.mechanism import Mechanism
from ....features.base.sited import Sited
from ....features.plated import PlatedMechanism
from ....files.design import of_kind, read_design
from ...console import Code, call
from ...qt import QtWidgets
from ...scene.camera import frame_view
from ...scene.overlay import Overlay
from ...selection import active_document
from ...widgets.dialogs import DESIGN_FILES, ask_to_open
from ...widgets.leg_table import LegTable
from ...widgets.task_dialog import narrow_box
from ...words import sentence, tr, tr_field
from .highlight import Highlight
from .joints import JointsPage
from .panel import Panel

_AS_IT_WAS = tr("This design")


class MechanismPanel(Panel):
    """Starts from a preset or a design file.

    Attributes
    ----------
    FEATURE, DESIGN
        The proxy's class, and the design's.
    FUNCTION
        What makes one from a preset.
    PRESETS
        Their names. A new mechanism starts from the first.
    """

    FEATURE: type[Mechanism]
    DESIGN: Any
    FUNCTION: str
    PRESETS: Sequence[str]

    overlay: Overlay | None = None
    _joints: JointsPage | None = None
    _tables: Sequence[LegTable] = ()

    @classmethod
    def open_on(cls, preset: str) -> None:
        """Open it for a new mechanism, with a preset chosen in "Start from"."""
        index = by_name({name: index for index, name in enumerate(cls.PRESETS)}, preset, "preset")
        cls(active_document())._open_with(index)

    def build(self) -> None:
        self._offered: tuple[tuple[str, Any], Values] | None = None
        self._start: tuple[str, Any] = self.FUNCTION, self.PRESETS[0]
        self._start_label = self.obj.Label  # any other is the user's
        self._starts = narrow_box("start", [*map(tr_field, self.PRESETS), tr("Design file…")])
        if self.existing:
            self._starts.addItem(_AS_IT_WAS)
            self._starts.setCurrentText(_AS_IT_WAS)
        self._started_from = self._starts.currentIndex()
        self._starts.activated.connect(lambda _: self._start_from(self._starts.currentIndex()))
        self.top = QtWidgets.QFormLayout()
        self.top.setFieldGrowthPolicy(QtWidgets.QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.top.addRow(QtWidgets.QLabel(tr("Start from")), self._starts)
        self.column.addLayout(self.top)

    def create(self) -> FreeCAD.DocumentObject:
        return self.FEATURE.create_with(self.document, self.FEATURE.start_values(self.PRESETS[0]))

    def add_tabs(self, pages: dict[str, QtWidgets.QWidget]) -> QtWidgets.QTabWidget:
        """The mechanism's size stands over them. The page on which to pick the joints comes second."""
        self._highlight = Highlight(self.obj.Proxy, self.row, self._tables)
        self.column.addWidget(self._highlight.sizes)
        tabs = super().add_tabs(pages)
        if isinstance(self.obj.Proxy, Sited):
            self._joints = joints = JointsPage(self, self.after_picking)
            tabs.insertTab(1, joints.widget, tr("Joints"))
            tabs.currentChanged.connect(lambda _: joints.leave())
        return tabs

    def after_picking(self, values: Values) -> Values:
        """Return what else changes with the new picks among some values."""
        pose: Values = self.obj.Proxy.drawn_pose(self.obj, values)
        return pose

    def refresh(self) -> bool:
        self.clear_overlay()
        good = super().refresh()
        if self._is_free():
            self._highlight.show(self.obj)
            if self._joints is not None:
                self._show_picking(self._joints)
        # What follows from the inputs is where the other definition, or the other way to drive, starts from.
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        for field in (each for each in self.FEATURE.FIELDS if each.role is Role.INPUT and each not in inputs):
            self.values[field.keyword] = field.read(self.obj)
            if field.keyword in self.row:
                self.row[field.keyword].show(self.values[field.keyword])
        if good and isinstance(self.obj.Proxy, PlatedMechanism):
            self._suggest_part_sizes()
        return good

    def _show_picking(self, joints: JointsPage) -> None:
        joints.show()
        if joints.prompt:
            self.clear_overlay()
            self.say(joints.prompt)
        elif lost := self.obj.LostJoints:
            self.remark(html.escape(tr("{} Pick again, or clear the row.", sentence(lost[0]))))

    def _suggest_part_sizes(self) -> None:
        """Show in each size that is switched off what the parts really have."""
        with suppress(InputError):  # a spatial four-bar has no plates
            for keyword, size in self.obj.Proxy.part_sizes(self.obj).items():
                if self.values[keyword] is None:
                    self.row[keyword].suggest(round(size, 2))

    def clear_overlay(self) -> None:
        """Take away what was drawn for the last preview."""
        self._highlight.clear()
        if self.overlay is not None:
            self.overlay.remove()

    def end_preview(self) -> None:
        self.clear_overlay()
        if self._joints is not None:
            self._joints.clear()

    def _focus_moved(self, left: QtWidgets.QWidget | None, focused: QtWidgets.QWidget | None) -> None:
        """The last dimension stays while the user is outside the panel, perhaps turning the view to see it."""
        super()._focus_moved(left, focused)
        if focused is not None and self.form.isAncestorOf(focused):
            self._highlight.follow(focused)

    def _stop(self) -> None:
        super()._stop()
        if self._joints is not None:
            self._joints.picker.use(None)

    def making(self, changes: Values) -> Code:
        return call(*self._start, **changes)

    def offer_start(self, title: str, start: tuple[str, Any], values: Values) -> None:
        """Add another start to the list, by the function and the argument that make it, and take it."""
        self._offered = start, values
        self._starts.addItem(title)
        self._starts.setCurrentIndex(self._starts.count() - 1)
        self._start_from(self._starts.currentIndex())

    def _open_with(self, index: int) -> None:
        """Take a preset before the user has seen the first."""
        if index:
            self._start_from(index)
        self.open_panel()

    def _start_from(self, index: int) -> None:
        if self.existing and index > len(self.PRESETS):
            self._started_from = index
            self.restart(self.baseline)
            return
        try:
            if index < len(self.PRESETS):
                start, values = (self.FUNCTION, self.PRESETS[index]), self.FEATURE.start_values(self.PRESETS[index])
            elif index > len(self.PRESETS) and self._offered:
                start, values = self._offered
            elif path := ask_to_open(tr("Load a design"), DESIGN_FILES):
                start, values = ("load", path), self.FEATURE.start_values(of_kind(self.DESIGN, read_design(path), path))
            else:
                return
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            return
        finally:
            self._starts.setCurrentIndex(self._started_from)
        if self.admits(values):
            self._start, self._started_from = start, index
            self._starts.setCurrentIndex(index)
            self.restart(self.fresh() | values)
            if self.existing is None and self.obj.Label == self._start_label and "label" in values:
                set_label(self.obj, values["label"])
                self._start_label = self.obj.Label
            frame_view(self.document)

    def fresh(self) -> Values:
        """Return what a new start resets."""
        return {}
