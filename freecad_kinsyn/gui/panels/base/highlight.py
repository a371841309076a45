"""Shows on a previewed mechanism the dimension that is being edited and the legs' numbers, and states its size."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import FreeCAD

from ....core.errors import KinSynError
from ....core.model.dimensions import Angle
from ....features.base.fields import Field, Kind
from ....features.base.machine import Machine
from ....features.base.mechanism import Mechanism
from ....features.base.placing import global_placement
from ...qt import QtWidgets
from ...scene.overlay import Overlay
from ...widgets.leg_table import LegTable
from ...widgets.rows import Row
from ...words import degrees, figures, length, length_unit, tr, tr_field
from .measured import Measured

_NONE, _BY = "\N{EM DASH}", " \N{MULTIPLICATION SIGN} "


class _Edited(NamedTuple):
    """One `entry` among the numbers of a `field`, and its `name` for the user."""

    field: Field
    entry: int
    name: str


class Highlight:
    """Follows the focus through a panel's `rows` and `tables`.

    Attributes
    ----------
    sizes
        The widget that states the home height and the overall size. Its own size never changes.
    """

    def __init__(self, feature: Mechanism, rows: Mapping[str, Row], tables: Sequence[LegTable]) -> None:
        self._rows, self._tables = rows, tables
        self._measured: Measured | None = None
        self._focused: QtWidgets.QWidget | None = None
        self._obj: FreeCAD.DocumentObject | None = None
        self._overlay: Overlay | None = None
        self.sizes = QtWidgets.QWidget()
        self._form = QtWidgets.QFormLayout(self.sizes)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(0)
        self._form.setFieldGrowthPolicy(QtWidgets.QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._home_height = None
        if isinstance(feature, Machine):
            tooltip = tr("Of the tool point at home, over the origin of the base. It is negative if the platform hangs")
            self._home_height = self._add_figure("shown_home_height", tr("Home height"), tooltip)
        tooltip = tr("Of the mechanism's parts in this pose, along its own x, y and z")
        self._extent = self._add_figure("overall_size", tr("Overall size"), tooltip)
        for table in tables:
            table.widget.currentCellChanged.connect(lambda *_: self._draw())
        for text in (each for row in rows.values() for each in row.widget.findChildren(QtWidgets.QPlainTextEdit)):
            text.cursorPositionChanged.connect(lambda: self._draw())

    def show(self, obj: FreeCAD.DocumentObject) -> None:
        """Measure a mechanism that has just been previewed, and draw on it."""
        before, self._measured, self._obj = self._measured, None, obj
        with suppress(KinSynError):  # the panel's status says what is wrong
            if obj.BuiltFrom and (measured := Measured(obj, before)).is_whole:
                self._measured = measured
        self._show_sizes(self._measured)
        self._draw()

    def follow(self, focused: QtWidgets.QWidget) -> None:
        """Draw the dimension that a widget of the panel edits, in place of the last."""
        self._focused = focused
        self._draw()

    def clear(self) -> None:
        """Draw nothing until the next `show`."""
        self._obj = None
        self._draw()

    def _add_figure(self, name: str, title: str, tooltip: str) -> QtWidgets.QLabel:
        label, figure = QtWidgets.QLabel(title), QtWidgets.QLabel(_NONE)
        figure.setObjectName(name)
        figure.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        for each in (label, figure):
            each.setToolTip(tooltip)
        self._form.addRow(label, figure)
        return figure

    def _show_sizes(self, measured: Measured | None) -> None:
        """The size is taken from the facets on show, which are good to about three figures."""
        unit, scale = length_unit()
        sides = [figures(each / scale, 3) for each in measured.extent] if measured else []
        self._extent.setText(f"{_BY.join(sides)} {unit}" if sides else _NONE)
        if self._home_height is not None:
            height = None if measured is None else measured.home_height
            self._home_height.setText(_NONE if height is None else tr("{} at the tool point", length(height)))

    def _draw(self) -> None:
        if self._overlay is not None:
            self._overlay.remove()
        if self._obj is None or (measured := self._measured) is None:
            return
        self._overlay = Overlay(self._obj.Document, global_placement(self._obj), "KinSynHighlight")
        edited = self._edited()
        if dimension := edited and measured.dimension(edited.field, edited.entry):
            self._overlay.add_dimension(dimension, math.hypot(*measured.extent))
        self._overlay.add_leg_numbers(measured.leg_places())  # over the lines, and under the words
        if edited and dimension:
            exact = round(dimension.value, 9)  # so that 49.805 is rounded the same way as in its row
            value = degrees(exact) if isinstance(dimension, Angle) else length(exact)
            equals = "" if edited.name.endswith(("≥", "≤")) else " ="
            self._overlay.add_callout(dimension.line, f"{edited.name}{equals} {value}")

    def _edited(self) -> _Edited | None:
        if (focused := self._focused) is None:
            return None
        for table in self._tables:
            if table.widget.isAncestorOf(focused):
                return _in_table(table)
        for row in self._rows.values():
            if focused is row.label or row.widget.isAncestorOf(focused):
                return _in_row(row, focused)
        return None


def _in_row(row: Row, focused: QtWidgets.QWidget) -> _Edited | None:
    """A row of several numbers shows the one that has the focus."""
    field, title = row.field, tr_field(row.field.title)
    if isinstance(focused, QtWidgets.QPlainTextEdit):
        return _in_text(field, focused)
    if field.kind not in (Kind.POINT, Kind.NUMBERS):
        return _Edited(field, 0, title)
    spins = zip(field.parts or "xyz", row.widget.findChildren(QtWidgets.QAbstractSpinBox), strict=False)
    found = (_Edited(field, n, f"{title} {part}") for n, (part, spin) in enumerate(spins) if spin.isAncestorOf(focused))
    return next(found, None)


def _in_text(field: Field, text: QtWidgets.QPlainTextEdit) -> _Edited:
    """Return the coordinate at the cursor, in a text with one leg's point on each line."""
    *above, line = text.toPlainText()[: text.textCursor().position()].split("\n")
    leg, axis = sum(bool(each.strip()) for each in above), min(len(re.findall(r"\S\s", line)), 2)
    return _Edited(field, 3 * leg + axis, tr("Leg {}, {}", leg + 1, f"{tr_field(field.title)} {'xyz'[axis]}"))


def _in_table(table: LegTable) -> _Edited | None:
    if (leg := table.widget.currentColumn()) < 0:
        return None
    title, field, axis = table.rows[table.widget.currentRow()]
    return _Edited(field, leg if axis is None else 3 * leg + axis, tr("Leg {}, {}", leg + 1, title))
