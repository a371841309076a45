"""The page of a four-bar's panel that finds its lengths from a swing or a stroke, and a time ratio."""

from __future__ import annotations

from typing import Any

from ....api.paths import synthesize_quick_return
from ....features.base.fields import Field
from ....features.tables.four_bar import QUICK_RETURN_FIELDS, design_values
from ...scene.camera import frame_view
from ...widgets.rows import Row
from ...widgets.spin import check_typed
from ...widgets.task_dialog import buttons, stacked
from ...words import degrees, tr
from ..base.panel import Panel

_MOVES, *_NUMBERS = QUICK_RETURN_FIELDS


class QuickReturnPage:
    """Its `widget` has a button that gives the panel the four-bar with the best transmission angle."""

    def __init__(self, panel: Panel) -> None:
        self._panel, self._rows = panel, dict[str, Row]()
        self._values: dict[str, Any] = {field.keyword: field.default for field in _NUMBERS}
        self.widget = stacked(panel.rows([_MOVES, *_NUMBERS], self._rows, self._change))
        self.widget.layout().insertLayout(1, buttons(find=(tr("Find the lengths"), lambda: panel.attempt(self._find))))
        for field in _NUMBERS:
            self._rows[field.keyword].show(field.default)
        self._change(_MOVES.keyword, _MOVES.choices[0])

    def _fields(self) -> list[Field]:
        return [field for field in _NUMBERS if field.only_if in (None, (_MOVES.name, self._values[_MOVES.keyword]))]

    def _change(self, keyword: str, value: Any) -> None:
        self._values[keyword] = value
        for field in _NUMBERS:
            self._rows[field.keyword].set_state(field in self._fields(), driven=False)

    def _find(self) -> None:
        wanted = {field.keyword: check_typed(self._values[field.keyword], field.title) for field in self._fields()}
        found = synthesize_quick_return(**wanted)
        self._panel.update(design_values(found.design))
        frame_view(self._panel.document)
        self._panel.remark(tr("The slow stroke runs from an input of {} to {}.", *map(degrees, found.slow_stroke)))
