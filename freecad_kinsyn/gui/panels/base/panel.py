"""What the panels that make or edit an object share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import FreeCAD

from ....core.errors import InputError, KinSynError
from ....features.base.actions import export_results
from ....features.base.feature import Values, has_proxy
from ....features.base.fields import Field
from ...console import Code, call, echoed_step, reference
from ...qt import QtWidgets
from ...scene.camera import frame_view
from ...selection import active_document
from ...transactions import unrecorded
from ...widgets.dialogs import ask_to_save_results
from ...widgets.rows import Row, make_row
from ...widgets.task_dialog import note
from ...words import sentence, tr
from .bindings import bound_inputs, check_still_inputs, held, is_bound, titles
from .deselecting import deselect_ours
from .expressions import checked, clearing, evaluate, expressions_of, setting
from .live import LivePanel


class Panel(LivePanel):
    """Makes a new object, or edits `existing`.

    Edits are previewed on the real object. OK then makes the whole change again with one call of the macro API, and a
    line for each expression. A number that an expression sets changes only with that expression.

    Attributes
    ----------
    details
        A label for what is too long for the status line, which `build` may add.
    """

    def __init__(self, document: FreeCAD.Document, existing: FreeCAD.DocumentObject | None = None) -> None:
        super().__init__(document, existing)
        self._rebound: set[str] = set()  # the keywords of the fields whose expressions have been edited here
        self.details = note(name="details")
        self.build()
        self.column.addStretch()

    @classmethod
    def open_new(cls) -> None:
        """Open it for a new object, as its command does."""
        cls(active_document()).open_panel()

    @abstractmethod
    def build(self) -> None:
        """Add widgets to `column`."""

    @abstractmethod
    def preview(self) -> str:
        """Show the object's new inputs, and describe the result."""

    @abstractmethod
    def making(self, changes: Values) -> Code:
        """Return the call that makes a new object."""

    def editing(self, changes: Values) -> Code:
        """Return the call that changes the existing one."""
        return call("edit", reference(self.existing), **changes)

    def open_panel(self) -> None:
        """Show the panel and its first preview."""
        deselect_ours()
        self.show_values()
        self.refresh()
        self.show_dialog()
        if self.existing is None:
            frame_view(self.document)

    def rows(
        self,
        fields: Iterable[Field],
        kept: dict[str, Row] | None = None,
        changed: Callable[[str, Any], None] | None = None,
        make: Callable[[Field, Callable[[Any], None]], Row] = make_row,
    ) -> QtWidgets.QWidget:
        """Return a form with a row for each field. Those that the object lacks are `kept` and `changed` elsewhere."""
        page, kept = QtWidgets.QWidget(), self.row if kept is None else kept
        grid = QtWidgets.QGridLayout(page)
        grid.setContentsMargins(3, 6, 3, 0)
        grid.setVerticalSpacing(3)
        for index, field in enumerate(fields):
            row = kept[field.keyword] = make(field, partial(changed or self.change, field.keyword))
            grid.addWidget(row.label, index, 0)
            grid.addWidget(row.widget, index, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return page

    def export(self) -> None:
        """Write the previewed object's table or plot to a file that the user names."""
        if not (self._take_over() and self.refresh()):
            return
        if path := ask_to_save_results(self.obj.Label, self.obj.Proxy.result_kinds()):
            self.attempt(lambda: export_results(self.obj, path))

    def change(self, keyword: str, value: Any) -> None:
        """Take one edit, and preview it shortly, with any that follow meanwhile."""
        if self._take_over():
            self.messages.remark.hide()
            self.values[keyword] = value
            self._refresh_soon()

    def update(self, values: Values) -> None:
        """Change several values at once, and preview them."""
        if self.admits(values):
            self.values |= values
            self.show_values()
            self.refresh()

    def restart(self, values: Values) -> None:
        """Start again from other values, which a new object's call need not repeat."""
        if self.admits(values):
            if self.existing is None:
                self.baseline |= values
            self.store_unbound(self.obj, values)
            self.update(values)

    def admits(self, values: Values) -> bool:
        """Tell whether some values can be taken. If their choices would put an expression out of use, say so."""
        if not self._take_over():
            return False
        self.messages.remark.hide()
        try:
            check_still_inputs(self.obj, self.values, self.values | values)
        except KinSynError as error:
            self.show_values()
            self.refresh()
            self.say(sentence(error), problem=True)
            return False
        return True

    def store_unbound(self, obj: FreeCAD.DocumentObject, values: Values) -> None:
        """Preview trusted values on any object, such as a pose on a mechanism, but for those that expressions set."""
        try:
            check_still_inputs(obj, {}, values)
        except KinSynError as error:
            self.remark(sentence(error))
        else:
            kept = self._held_values(obj, values)
            obj.Proxy.store(obj, {keyword: value for keyword, value in values.items() if keyword not in kept})

    def remark(self, text: str) -> None:
        """Point out a side effect of the last edit, until the next."""
        self.messages.remark.setText(f"<b>{text}</b>")
        self.messages.remark.show()

    def refresh(self) -> bool:
        self._timer.stop()
        if not self._is_free():
            return False
        if kept := self._held_values(self.obj, self.values):
            self.values |= kept
            self.show_values()
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        for row in self.row.values():
            for path, spin in row.numbers.items():
                spin.formula.bind(self.obj, path, partial(self._take_expression, row.field))
            row.set_state(row.field in inputs, driven=is_bound(self.obj, row.field))
        try:
            self._store(inputs)
            self.say(self.preview())
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            return False
        return True

    def _store(self, inputs: list[Field]) -> None:
        """Give the object its inputs: first those that are typed, then those that expressions work out."""
        bound = [row for row in self.row.values() if row.has_expression]
        if idle := [row.field for row in bound if row.field.keyword in self._rebound and row.field not in inputs]:
            raise InputError(tr("this puts the expression of {} out of use; go back and discard it", titles(idle)))
        typed = (field for field in inputs if not any(row.field == field for row in bound))
        self.obj.Proxy.store(self.obj, self._checked(typed))
        self._show_units()
        try:
            evaluate(self.obj, [row for row in bound if row.field in inputs], self.values)
        finally:  # one that fails does not hold up the others
            for row in bound:
                self._show_held(row.field)
            if bound:  # such as a screw's lead, which makes a linear motor one that turns
                self._show_units()

    def _show_units(self) -> None:
        """Give the rows the units that the mechanism decides. If it cannot, the preview says why."""
        with suppress(KinSynError):
            for keyword, unit in self.obj.Proxy.units(self.obj).items():
                if keyword in self.row:
                    self.row[keyword].count_in(unit)

    def _show_held(self, field: Field) -> None:
        self.values[field.keyword] = held(self.obj, field, self.values[field.keyword])
        self.row[field.keyword].show(self.values[field.keyword])

    def _take_expression(self, field: Field, write: Callable[[], None]) -> None:
        """Preview what the user has done in the formula editor."""
        if self._take_over():
            before = expressions_of(self.obj)
            unrecorded(self.document, write)
            if expressions_of(self.obj) != before:
                self._rebound.add(field.keyword)
                self.messages.remark.hide()
                self._show_held(field)
                self.refresh()

    def _held_values(self, obj: FreeCAD.DocumentObject, wanted: Values) -> Values:
        """Return what becomes of the wanted values that expressions get in the way of, and tell the user of them."""
        bound = (field for field in bound_inputs(obj, wanted) if field.keyword in wanted)
        if fields := [field for field in bound if held(obj, field, wanted[field.keyword]) != wanted[field.keyword]]:
            self.remark(tr("Not changed, because an expression sets it: {}.", titles(fields)))
        return {field.keyword: held(obj, field, wanted[field.keyword]) for field in fields}

    def _changes(self) -> Values:
        """Return what the call must say. That leaves out what follows from the expressions that an object had."""

        def is_changed(field: Field) -> bool:
            before = self.baseline[field.keyword]
            if self.existing and field.keyword not in self._rebound and before is not None:
                before = held(self.obj, field, before)
            return bool(self.values[field.keyword] != before)

        return self._checked(filter(is_changed, self.obj.Proxy.inputs(self.obj, self.values)))

    def _checked(self, fields: Iterable[Field]) -> Values:
        return {field.keyword: checked(field, self.values[field.keyword]) for field in fields}

    def _make_for_real(self, source: Code, changes: Values, kind: type[Any], expressions: dict[str, str]) -> None:
        """Make the call. Its object of a `kind` gets the expressions, and what the user has set on the preview."""
        before = {obj.Name for obj in self.document.Objects}
        with echoed_step(self.document, self.TITLE) as echo:
            if self.existing:
                echo(*clearing(self.existing, changes, expressions))
            echo(source)
            made = [obj for obj in self.document.Objects if obj.Name not in before]
            if expressions:
                obj = self.existing or next(obj for obj in made if has_proxy(obj, kind))
                if lines := setting(obj, expressions):
                    echo(*lines, Code("App.ActiveDocument.recompute()"))
            if self._preview.hand_over(made):
                self.document.recompute()

    # FreeCAD calls the method below.

    def accept(self) -> bool:
        if not (self._take_over() and self.refresh()):
            self.messages.scroll_into_view()
            return False
        changes = self._changes()
        source = self.editing(changes) if self.existing else self.making(changes)
        kind, expressions = type(self.obj.Proxy), expressions_of(self.obj)
        self._end()
        try:
            self._make_for_real(source, changes, kind, expressions)
        except KinSynError as error:
            self._begin(self._create_again)
            self._follow(set())
            self.say(sentence(error), problem=True)
            self.messages.scroll_into_view()
            return False
        except BaseException:
            self.close_dialog()
            raise
        return True
