"""The fields for one number: with a unit, or whole."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

from ...core.errors import InputError
from ...core.values import LONGEST_LENGTH
from ...features.base.quantities import in_unit, stored_number
from ..qt import QtCore, QtWidgets
from ..words import marked, tr, with_decimal_point
from .formula import FormulaButton

SHOWN_UNITS = ("mm", "deg", "mm/s", "deg/s")  # FreeCAD counts in these; a row's title states any other
_FINE_UNITS = ("kg", "kg mm²", "N/mm", "N s/mm", "s")  # whose usual values two decimals would hide
_EVENTS, _KEYS = QtCore.QEvent.Type, QtCore.Qt.Key


class Refused(str):
    """Text that was typed for a number and is none, with the `reason`."""

    reason: str


def check_typed(value: Any, name: str) -> Any:
    """Return a row's value, unless it is `Refused` or has such an entry."""
    for entry in value if isinstance(value, tuple) else [value]:
        if isinstance(entry, Refused):
            raise InputError(f"{name}: {entry.reason}")
    return value


def _is_same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-13, abs_tol=1e-13)


class Spin(QtCore.QObject):  # type: ignore[misc]
    """FreeCAD's unit-aware field, whose text KinSyn reads itself.

    Left alone, the field takes "45 kg" for 45 mm, and drops a unit that it does not know. It also rounds what it
    shows, so only a changed text counts as a new value.

    Attributes
    ----------
    value
        The last good number, in `unit`.
    entry
        That number, or the `Refused` text that has been typed since.
    formula
        Its f(x) button. While an expression sets the number, the field reports no change.
    """

    def __init__(self, unit: str, changed: Callable[[Any], None]) -> None:
        super().__init__()
        self.widget, self._changed = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox"), changed
        self._line = self.widget.findChild(QtWidgets.QLineEdit)
        self._line.setValidator(None)  # FreeCAD 0.20 would swallow the letters of a unit that it does not expect
        self.value, self.formula = 0.0, FormulaButton(self.widget)
        self.set_unit(unit)
        self.widget.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        metrics = self.widget.fontMetrics()  # a field that scrolls would show 177 mm as 77 mm
        self.widget.setMinimumWidth(metrics.horizontalAdvance("1000.00 mm") + 2 * metrics.height())
        QtCore.QObject.connect(self.widget, QtCore.SIGNAL("valueChanged(double)"), self._stepped)
        QtCore.QObject.connect(self.widget, QtCore.SIGNAL("editingFinished()"), self._keep_refused)
        self._line.textEdited.connect(self._typed)
        self._line.textChanged.connect(self._rewritten)
        self.widget.installEventFilter(self)

    def set_unit(self, unit: str) -> None:
        """Count in another of the units that `in_unit` knows."""
        self.unit, self._limit = unit, 360.0 if unit == "deg" else LONGEST_LENGTH
        self.widget.blockSignals(True)
        self.widget.setProperty("minimum", -self._limit)
        self.widget.setProperty("maximum", self._limit)
        self.widget.setProperty("singleStep", 1.0 if unit and unit not in _FINE_UNITS else 0.05)
        if unit in _FINE_UNITS:
            self.widget.setProperty("decimals", 4)
        self.show(self.value)

    def show(self, value: float) -> None:
        """Show a number, without calling `changed`."""
        shown_unit = self.unit if self.unit in SHOWN_UNITS else ""
        self._is_stepping = False
        self.widget.blockSignals(True)
        self.widget.setProperty("unit", shown_unit)
        self.widget.setProperty("rawValue", float(value))
        self.widget.blockSignals(False)
        self.entry: float | Refused = value
        self._shows_other = False
        self.value, self._text, self._is_typed = value, self._line.text(), False
        # A bare number is in the unit on show, which depends on the user's system of units and on the size.
        self._bare = FreeCAD.Units.Quantity(f"{value:.15g} {shown_unit}").getUserPreferred()[1] if shown_unit else 1.0

    def follow(self, entry: float | Refused) -> None:
        """Show an entry, unless it is the one that is being typed."""
        if isinstance(entry, Refused):
            self.entry = entry
            self._keep_refused()
        elif self._shows_other or isinstance(self.entry, Refused) or not _is_same(entry, self.value):
            self.show(entry)

    def number_from(self, result: FreeCAD.Units.Quantity) -> float:
        """Return what an expression gives, unless the field would refuse that or FreeCAD would store another number."""
        stored = stored_number(result, self.unit)
        return self._allowed(stored, f"{stored:.15g}")

    def _allowed(self, value: float, text: str) -> float:
        """Return a number that was read from a text, unless the field does not take it."""
        if not abs(value) <= self._limit:
            raise InputError(f"expected at most {self._limit:g} {self.unit} in size, got {text!r}")
        return value

    def _typed(self, text: str) -> None:
        self._text, self._is_typed = text, True
        try:
            value = self._allowed(in_unit(with_decimal_point(text), self.unit, self._bare), text)
        except InputError as error:
            self.entry = refused = Refused(text)
            refused.reason = str(error)
        else:
            self.entry = self.value = value
        self._changed(self.entry)

    def _stepped(self, value: float) -> None:
        if self._line.text() != self._text and not (self.formula.has_expression or isinstance(self.entry, Refused)):
            self.entry = self.value = value
            self._text = self._line.text()
            self._changed(value)

    def _rewritten(self, text: str) -> None:
        """The field shows an expression's result by itself. FreeCAD 26.3 shows a step without taking it."""
        if self.formula.has_expression:
            self._shows_other = True
        elif self._is_stepping and text != self._text:
            self._typed(text)

    def _keep_refused(self) -> None:
        """Put back a refused text, in whose place the field has put a number of its own choosing."""
        if isinstance(self.entry, Refused) and self._line.text() != self.entry:
            self._line.blockSignals(True)
            self._line.setText(str(self.entry))
            self._line.blockSignals(False)

    # Qt calls the method below.

    def eventFilter(self, _: QtCore.QObject, event: QtCore.QEvent) -> bool:
        """Give the field the number that was read, before it steps from its own reading or writes that out."""
        key = event.key() if event.type() == _EVENTS.KeyPress else None
        steps = key in (_KEYS.Key_Up, _KEYS.Key_Down, _KEYS.Key_PageUp, _KEYS.Key_PageDown)
        steps = steps or event.type() in (_EVENTS.Wheel, _EVENTS.MouseButtonPress)
        finishes = key in (_KEYS.Key_Return, _KEYS.Key_Enter) or event.type() in (_EVENTS.FocusOut, _EVENTS.Show)
        if self._is_typed and (steps or (finishes and not isinstance(self.entry, Refused))):
            was_refused = isinstance(self.entry, Refused)
            self.show(self.value)
            if was_refused:
                self._changed(self.value)
        if steps or finishes or key is not None:
            self._is_stepping = steps
        return False


class Counter:
    """FreeCAD's field for a whole number, which is a ``QSpinBox`` with an f(x) button, its `formula`."""

    def __init__(self, least: int, most: int, changed: Callable[[int], None]) -> None:
        self.widget, self._changed = FreeCADGui.UiLoader().createWidget("Gui::IntSpinBox"), changed
        self.formula = FormulaButton(self.widget)
        self.widget.setRange(least, most)
        self.widget.setMinimumWidth(self.widget.minimumSizeHint().width())
        self.widget.valueChanged.connect(self._counted)

    def show(self, value: int) -> None:
        """Show a number, without calling `changed`."""
        self.widget.blockSignals(True)
        self.widget.setValue(value)
        self.widget.blockSignals(False)

    def number_from(self, result: FreeCAD.Units.Quantity) -> float:
        """Return what an expression gives, unless the field would refuse that."""
        least, most, count = self.widget.minimum(), self.widget.maximum(), in_unit(result, "")
        if not (least <= count <= most and count.is_integer()):
            raise InputError(tr("expected a whole number from {} to {}, got {}", least, most, marked(f"{count:.15g}")))
        return count

    def _counted(self, count: int) -> None:
        if not self.formula.has_expression:
            self._changed(count)
