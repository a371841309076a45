"""A panel's rows, made from the property table."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD
import FreeCADGui

from ..core.values import LONGEST_LENGTH
from ..features.fields import UNITS, Field, Kind
from .qt import QtCore, QtWidgets
from .sheet import metric_note, narrow_box
from .words import marked, tr, tr_field, typed_number

Changed = Callable[[Any], None]


class Row:
    """A field's `label` and `widget`. It calls `changed` with the new value when the user edits it."""

    def __init__(self, field: Field, changed: Changed) -> None:
        self.field, self._changed = field, changed
        self.label: QtWidgets.QWidget = QtWidgets.QLabel(tr_field(field.title))
        self.widget = QtWidgets.QWidget()
        self.widget.setObjectName(field.keyword)
        self.box = QtWidgets.QHBoxLayout(self.widget)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.build()
        for widget in (self.label, self.widget):
            widget.setToolTip(tr_field(field.tooltip))

    def build(self) -> None:
        """Put the editors in `box`."""

    def show(self, value: Any) -> None:
        """Show a value, without calling `changed`."""

    def offer_switch(self, switched: Callable[[bool], None]) -> None:
        """Make the label of an optional field a check box."""
        self.label = QtWidgets.QCheckBox(tr_field(self.field.title))
        self.label.setToolTip(tr_field(self.field.tooltip))
        self.label.setObjectName(f"use_{self.field.keyword}")
        self.label.clicked.connect(lambda: switched(self.label.isChecked()))

    def set_units(self, units: Sequence[str]) -> None:
        """Give each entry of a list its unit."""

    def set_state(self, visible: bool, driven: bool) -> None:
        """Hide a row that does not apply, and lock one that an expression drives."""
        for widget in (self.label, self.widget):
            widget.setVisible(visible)
            widget.setEnabled(not driven)
            if driven:
                widget.setToolTip(tr("Set by an expression, which the property editor can change"))


class Spin:
    """FreeCAD's unit-aware field. It rounds what it shows, so only a changed text counts as a new value."""

    def __init__(self, unit: str, changed: Changed) -> None:
        self.widget, self._changed = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox"), changed
        self.value = 0.0
        self.set_unit(unit)
        self.widget.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        metrics = self.widget.fontMetrics()  # a field that scrolls would show 177 mm as 77 mm
        self.widget.setMinimumWidth(metrics.horizontalAdvance("1000.00 mm") + 2 * metrics.height())
        QtCore.QObject.connect(self.widget, QtCore.SIGNAL("valueChanged(double)"), self._edited)
        QtCore.QObject.connect(self.widget, QtCore.SIGNAL("editingFinished()"), self._finished)

    def set_unit(self, unit: str) -> None:
        limit = 360.0 if unit == "deg" else LONGEST_LENGTH
        self.widget.blockSignals(True)
        for name, value in (("unit", unit), ("minimum", -limit), ("maximum", limit)):
            self.widget.setProperty(name, value)
        self.widget.setProperty("singleStep", 1.0 if unit else 0.05)
        self.unit = unit
        self.show(self.value)

    def show(self, value: float) -> None:
        self.widget.blockSignals(True)
        self.widget.setProperty("rawValue", float(value))
        self.widget.blockSignals(False)
        self.value, self._text, self._misread = value, self.widget.property("text"), False

    def follow(self, value: float) -> None:
        """Show a value, unless it is the one that is being typed."""
        if not math.isclose(value, self.value, rel_tol=1e-13, abs_tol=1e-13):
            self.show(value)

    def _edited(self, value: float) -> None:
        if (text := self.widget.property("text")) != self._text:
            shown = self.widget.property("unit")
            self._misread = self.unit == "mm" != shown and typed_number(text) == value
            if self._misread:  # FreeCAD 26.3 takes a bare number for millimetres, whatever unit the field shows
                value *= FreeCAD.Units.Quantity(f"1 {shown}").Value
            self.value, self._text = value, text
            self._changed(value)

    def _finished(self) -> None:
        if self._misread:
            self.show(self.value)


class _QuantityRow(Row):
    def build(self) -> None:
        self._spin = Spin(UNITS.get(self.field.kind, ""), self._typed)
        self.box.addWidget(self._spin.widget)
        self._slider = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
        if self.field.slider:
            self._slider.setRange(*self.field.slider)
            self._slider.valueChanged.connect(self._slid)
            self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
            self.box.setSpacing(0)
            self.box.addWidget(self._slider)
        if self.field.optional:
            self._spin.show(self.field.default or 0.0)
            self.offer_switch(lambda on: self._slid(self._spin.value if on else None))

    def show(self, value: float | None) -> None:
        if self.field.optional:
            self.label.setChecked(value is not None)
            self._spin.widget.setEnabled(value is not None)
        if value is not None:
            self._spin.follow(value)
            self._follow(value)

    def _follow(self, value: float) -> None:
        self._slider.blockSignals(True)
        self._slider.setValue(round(min(max(value, -360), 360)))
        self._slider.blockSignals(False)

    def _typed(self, value: float) -> None:
        self._follow(value)
        self._changed(value)

    def _slid(self, value: float | None) -> None:
        self.show(value)
        self._changed(value)


class _TupleRow(Row):
    """A point, a vector without a unit, or a list with a fixed number of entries."""

    def build(self) -> None:
        self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
        self.box.setSpacing(2)
        unit, names = (
            {Kind.POINT: "mm", Kind.VECTOR: "", Kind.NUMBERS: "deg"}[self.field.kind],
            self.field.parts or "xyz",
        )
        self._spins, self._entries = [Spin(unit, lambda _: self._emit(True)) for _ in names], QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(self._entries)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for index, (name, spin) in enumerate(zip(names, self._spins, strict=True)):
            grid.addWidget(QtWidgets.QLabel(name), index, 0)
            grid.addWidget(spin.widget, index, 1)
        self.box.addWidget(self._entries)
        if self.field.optional:
            self.offer_switch(self._emit)
            self.show(self.field.default)

    def show(self, value: tuple[float, ...] | None) -> None:
        if self.field.optional:
            self.label.setChecked(value is not None)
            self._entries.setVisible(value is not None)
        for spin, coordinate in zip(self._spins, value or (), strict=False):
            spin.follow(coordinate)

    def set_units(self, units: Sequence[str]) -> None:
        for spin, unit in zip(self._spins, units, strict=True):
            if unit != spin.unit:
                spin.set_unit(unit)

    def _emit(self, used: bool) -> None:
        self._entries.setVisible(used)
        self._changed(tuple(spin.value for spin in self._spins) if used else None)


class _ChoiceRow(Row):
    def build(self) -> None:
        self._choices = narrow_box("", list(map(tr_field, self.field.choices)))
        self._choices.activated.connect(lambda _: self._changed(self.field.choices[self._choices.currentIndex()]))
        self.box.addWidget(self._choices)

    def show(self, value: str) -> None:
        self._choices.setCurrentIndex(self.field.choices.index(value))


class _SwitchRow(Row):
    def build(self) -> None:
        self._check = QtWidgets.QCheckBox()
        self._check.clicked.connect(lambda: self._changed(self._check.isChecked()))
        self.box.addWidget(self._check)

    def show(self, value: bool) -> None:
        self._check.setChecked(value)


class _CountRow(Row):
    def build(self) -> None:
        self._count = QtWidgets.QSpinBox()
        self._count.setRange(*self.field.slider or (0, 1000))
        self._count.valueChanged.connect(self._changed)
        self.box.addWidget(self._count)

    def show(self, value: int) -> None:
        self._count.blockSignals(True)
        self._count.setValue(value)
        self._count.blockSignals(False)


class _TextRow(Row):
    def build(self) -> None:
        self._text = QtWidgets.QLineEdit()
        self._text.setPlaceholderText(tr_field(self.field.hint))
        self._text.textEdited.connect(self._changed)
        self.box.addWidget(self._text)

    def show(self, value: str) -> None:
        self._text.setText(value)


class _PointsRow(Row):
    """One point on each line."""

    def build(self) -> None:
        self._text = QtWidgets.QPlainTextEdit()
        self._text.setPlaceholderText(tr("x y, or x y z, in mm; one point on each line"))
        self._text.setLineWrapMode(QtWidgets.QPlainTextEdit.LineWrapMode.NoWrap)
        self._text.setFixedHeight(7 * self._text.fontMetrics().lineSpacing())
        self._text.textChanged.connect(self._edited)
        self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
        self.box.addWidget(self._text)
        self.box.addWidget(metric_note())

    def show(self, value: tuple[tuple[float, ...], ...]) -> None:
        self._text.blockSignals(True)
        self._text.setPlainText("\n".join(" ".join(marked(f"{each:.12g}") for each in point) for point in value))
        self._text.blockSignals(False)

    def _edited(self) -> None:
        """A comma is a decimal one unless a space follows it or there is no other separator."""
        lines = (line.strip(" \t()[]") for line in self._text.toPlainText().splitlines())
        rows = (re.split(r"[,;]?\s+|;" if re.search(r"[\s;]", line) else ",", line) for line in lines if line)
        self._changed(tuple(tuple(map(typed_number, row)) for row in rows))


class _LegsRow(Row):
    def build(self) -> None:
        self._checks = {number: QtWidgets.QCheckBox(str(number)) for number in self.field.default}
        grid = QtWidgets.QGridLayout()
        for index, check in enumerate(self._checks.values()):
            check.clicked.connect(lambda: self._changed(tuple(n for n, c in self._checks.items() if c.isChecked())))
            grid.addWidget(check, *divmod(index, 3))
        self.box.addLayout(grid)

    def show(self, value: tuple[int, ...]) -> None:
        for number, check in self._checks.items():
            check.setChecked(number in value)


_ROWS: dict[Kind, type[Row]] = dict.fromkeys([*UNITS, Kind.NUMBER], _QuantityRow) | {
    Kind.POINT: _TupleRow,
    Kind.VECTOR: _TupleRow,
    Kind.NUMBERS: _TupleRow,
    Kind.INTEGER: _CountRow,
    Kind.TEXT: _TextRow,
    Kind.CHOICE: _ChoiceRow,
    Kind.SWITCH: _SwitchRow,
    Kind.INTEGERS: _LegsRow,
    Kind.VECTORS: _PointsRow,
}


def make_row(field: Field, changed: Changed) -> Row:
    """Return the row that suits a field."""
    return _ROWS[field.kind](field, changed)
