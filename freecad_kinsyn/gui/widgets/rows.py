"""A panel's rows, made from the property table."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from ...features.base.fields import UNITS, Field, Kind
from ..qt import QtCore, QtWidgets
from ..words import marked, tr, tr_field, typed_number
from .spin import SHOWN_UNITS, Counter, Refused, Spin
from .task_dialog import metric_note, narrow_box

Changed = Callable[[Any], None]


class Row:
    """A field's `label` and `widget`. It calls `changed` with the new value when the user edits it.

    Attributes
    ----------
    numbers
        The fields of the numbers that FreeCAD can bind, by their paths in an object's list of expressions.
    """

    def __init__(self, field: Field, changed: Changed) -> None:
        self.field, self._changed = field, changed
        self.numbers: dict[str, Spin | Counter] = {}
        self.label: QtWidgets.QWidget = QtWidgets.QLabel(tr_field(field.title))
        self.widget = QtWidgets.QWidget()
        self.widget.setObjectName(field.keyword)
        self.box = QtWidgets.QHBoxLayout(self.widget)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.build()
        if field.unit:
            self.count_in(field.unit)
        for widget in (self.label, self.widget):
            widget.setToolTip(tr_field(field.tooltip))

    @property
    def has_expression(self) -> bool:
        """Whether one of those numbers is set by an expression."""
        return any(each.formula.has_expression for each in self.numbers.values())

    def build(self) -> None:
        """Put the editors in `box`."""

    def show(self, value: Any) -> None:
        """Show a value, without calling `changed`."""

    def suggest(self, value: Any) -> None:
        """Leave an optional row switched off, with a value to start from when it is switched on."""
        self.show(value)
        self.show(None)

    def offer_switch(self, switched: Callable[[bool], None]) -> None:
        """Make the label of an optional field a check box."""
        self.label = QtWidgets.QCheckBox(tr_field(self.field.title))
        self.label.setToolTip(tr_field(self.field.tooltip))
        self.label.setObjectName(f"use_{self.field.keyword}")
        self.label.clicked.connect(lambda: switched(self.label.isChecked()))

    def set_units(self, units: Sequence[str]) -> None:
        """Give a number its unit, or each entry of a list its own."""

    def count_in(self, unit: str) -> None:
        """Give all its numbers one unit, and state that in its title unless the fields show it."""
        self.set_units([unit] * (1 if self.field.kind is Kind.NUMBER else len(self.field.parts or "xyz")))
        title = tr_field(self.field.title)
        self.label.setText(f"{title}, {unit}" if unit and unit not in SHOWN_UNITS else title)

    def set_count(self, count: int) -> None:
        """Tell a row of legs how many there are."""

    def set_state(self, visible: bool, driven: bool) -> None:
        """Hide a row that does not apply, and lock one that is driven by an expression for which it has no button."""
        is_locked = driven and not self.has_expression
        locked_tip = tr("Set by an expression, which the property editor can change")
        for widget in (self.label, self.widget):
            widget.setVisible(visible)
            widget.setEnabled(not is_locked)
            widget.setToolTip(locked_tip if is_locked else tr_field(self.field.tooltip))


def coordinate_paths(field: Field) -> list[str]:
    """Return how FreeCAD names the coordinates of a point or a vector in an object's list of expressions."""
    return [f".{field.name}.{axis}" for axis in "xyz"]


class _QuantityRow(Row):
    def build(self) -> None:
        self._spin = Spin(UNITS.get(self.field.kind, ""), self._typed)
        self.box.addWidget(self._spin.widget)
        self.numbers = {self.field.name: self._spin}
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
            self._spin.widget.setEnabled(value is not None or self.has_expression)
        if value is not None:
            self._spin.follow(value)
            self._follow(value)

    def set_units(self, units: Sequence[str]) -> None:
        if units[0] != self._spin.unit:
            self._spin.set_unit(units[0])

    def set_state(self, visible: bool, driven: bool) -> None:
        super().set_state(visible, driven)
        self._slider.setEnabled(not driven)

    def _follow(self, value: float | Refused) -> None:
        if isinstance(value, Refused):
            return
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
        if self.field.kind is not Kind.NUMBERS:  # an expression on an entry of a list has no effect
            self.numbers = dict(zip(coordinate_paths(self.field), self._spins, strict=False))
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
        if self._entries.isHidden() == used:  # showing it again would rewrite the text that is being typed
            self._entries.setVisible(used)
        self._changed(tuple(spin.entry for spin in self._spins) if used else None)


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
        self._count = Counter(*self.field.slider or (0, 1000), changed=self._changed)
        self.box.addWidget(self._count.widget)
        self.numbers = {self.field.name: self._count}

    def show(self, value: int) -> None:
        self._count.show(value)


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

    def set_count(self, count: int) -> None:
        for number, check in self._checks.items():
            check.setVisible(number <= count)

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
