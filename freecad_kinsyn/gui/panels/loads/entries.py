"""A row that edits a list, one entry at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import FreeCAD

from ....core.errors import InputError
from ....features.base.fields import Field, Kind
from ...qt import QtWidgets
from ...widgets.picks import Picker, PickRow
from ...widgets.rows import Changed, Row, make_row
from ...widgets.spin import check_typed
from ...widgets.task_dialog import buttons, narrow_box
from ...words import tr
from .forms import Entry, Form, Listing
from .points import PointRow

_Page = tuple[QtWidgets.QWidget, dict[str, Row], Picker]


class EntriesRow(Row):
    """A list to choose an entry from, and that entry's own rows. The `listing` says what entries there can be.

    `picking` is called as a point starts or stops being picked in the view.
    """

    def __init__(
        self,
        field: Field,
        changed: Changed,
        listing: Listing,
        owner: Callable[[], FreeCAD.DocumentObject],
        picking: Callable[[], object],
    ) -> None:
        self._listing, self._owner, self._picking = listing, owner, picking
        self._entries: list[Entry] = []
        self._value: Any = None
        self._rows: dict[str, Row] = {}
        self._pages: dict[tuple[Field, ...], _Page] = {}
        self.picker = Picker([], picking)
        super().__init__(field, changed)

    def build(self) -> None:
        self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
        self._list, self._kinds = narrow_box(f"{self.field.keyword}_list"), narrow_box(f"{self.field.keyword}_add")
        self._kinds.addItems([tr("Add…"), *(form.title for form in self._listing.forms)])
        self._list.activated.connect(lambda _: self._show_entry())
        self._kinds.activated.connect(lambda _: self._add())
        line = buttons(**{f"{self.field.keyword}_remove": (tr("Remove"), self._remove)})
        self._remover = line.itemAt(0).widget()
        line.insertWidget(0, self.label)
        line.insertWidget(1, self._kinds, 1)
        self.box.addLayout(line)
        self.box.addWidget(self._list)
        self._show_list(0)

    def show(self, value: Any) -> None:
        """What is no list of such entries shows as none. The preview says what is wrong with it."""
        if value != self._value:
            self._value = value
            try:
                self._entries = [form.shown(entry) for form, entry in map(self._with_form, self._listing.split(value))]
            except (TypeError, ValueError, KeyError, AttributeError, StopIteration):
                self._entries = []
            self._show_list(0)

    def check(self) -> None:
        """Refuse any text that was typed for a number and is none."""
        for number, entry in enumerate(self._entries, start=1):
            for field in self._listing.form_of(entry).rows:
                check_typed(entry.get(field.keyword), f"{self.field.keyword}: {number}: {field.title}")
        if len(self._value or ()) < len(self._entries) > 1:
            raise InputError(f"{self.field.keyword}: two entries are for the same thing; change or remove one")

    def _with_form(self, entry: Entry) -> tuple[Form, Entry]:
        return self._listing.form_of(entry), entry

    def _show_list(self, current: int) -> None:
        self._list.clear()
        self._list.addItems(self._titles())
        self._list.setCurrentIndex(min(current, len(self._entries) - 1))
        self._list.setVisible(bool(self._entries) and self._listing.most > 1)
        self._remover.setEnabled(bool(self._entries))
        self._kinds.setEnabled(len(self._entries) < self._listing.most)
        self._show_entry()

    def _titles(self) -> list[str]:
        count = len(self._entries)
        return [
            tr("{} of {}: {}", number, count, self._listing.form_of(entry).named(entry))
            for number, entry in enumerate(self._entries, start=1)
        ]

    def _show_entry(self) -> None:
        """Pages are kept for reuse. With PySide2, a new field can take the place of a deleted one and pass for it."""
        self.picker.use(None)
        entry = self._entries[self._list.currentIndex()] if self._entries else {}
        fields = tuple(self._listing.form_of(entry).rows_for(entry)) if self._entries else ()
        if fields not in self._pages:
            self._pages[fields] = self._new_page(fields)
        for page, *_ in self._pages.values():
            page.setParent(None)
        page, self._rows, self.picker = self._pages[fields]
        self.box.addWidget(page)
        page.show()
        for keyword, row in self._rows.items():
            row.show(entry.get(keyword))

    def _new_page(self, fields: Sequence[Field]) -> _Page:
        page, rows = QtWidgets.QWidget(), {field.keyword: self._row(field) for field in fields}
        grid = QtWidgets.QGridLayout(page)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        for index, row in enumerate(rows.values()):
            grid.addWidget(row.label, index, 0)
            grid.addWidget(row.widget, index, 1)
        return page, rows, Picker([row for row in rows.values() if isinstance(row, PickRow)], self._picking)

    def _row(self, field: Field) -> Row:
        changed = partial(self._edit, field.keyword)
        if field.kind is Kind.POINT:
            return PointRow(field, changed, self._owner, partial(self._picked, field.keyword))
        return make_row(field, changed)

    def _picked(self, keyword: str, link: str, point: tuple[float, ...]) -> None:
        self.picker.use(None)
        for key, value in (("other" if keyword == "other_at" else "link", link), (keyword, point)):
            self._rows[key].show(value)
            self._edit(key, value)

    def _edit(self, keyword: str, value: Any) -> None:
        self._entries[index := self._list.currentIndex()][keyword] = value
        self._list.setItemText(index, self._titles()[index])
        self._emit()

    def _add(self) -> None:
        if index := self._kinds.currentIndex():
            self._kinds.setCurrentIndex(0)
            self._entries.append(self._listing.new(self._listing.forms[index - 1], self._entries))
            self._show_list(len(self._entries))
            self._emit()

    def _remove(self) -> None:
        del self._entries[index := self._list.currentIndex()]
        self._show_list(index)
        self._emit()

    def _emit(self) -> None:
        given = [{key: value for key, value in entry.items() if value is not None} for entry in self._entries]
        self._value = self.field.checked(self._listing.join(given) if given else None)
        self._changed(self._value)
