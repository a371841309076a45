"""What the panels that play a linkage share."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Any

from ....core.families.linkage.driven import Stroke
from ....features.base.feature import Values
from ....features.base.fields import Field
from ...console import Code, call
from ...qt import QtWidgets
from ...widgets.markup import lines
from ...widgets.player import Player
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import buttons, stacked
from ...words import tr
from ..base.analysis import AnalysisPanel
from ..base.bindings import is_bound


class PlayingPanel(AnalysisPanel):
    """Moves the mechanism, with a cursor on the `plot`. It goes back to its own input when the panel closes."""

    TITLE, ICON, FUNCTION = tr("Motion"), "Motion", "make_motion"

    _stroke: Stroke | None = None
    _sense = 1

    @abstractmethod
    def analyse(self) -> Stroke:
        """Show the figures of the object, which is up to date, and return the inputs that it moves between."""

    @abstractmethod
    def driver(self) -> tuple[Field, float]:
        """Return the mechanism's field for the input that moves, and that input."""

    @abstractmethod
    def move(self, field: Field, value: float) -> str:
        """Put the mechanism at an input, and describe it there."""

    def add_player(self, over_plot: QtWidgets.QWidget, *options: QtWidgets.QWidget) -> None:
        """Add the slider, the buttons and the tabs."""
        self._player, self.plot = Player(self.pose, self._advanced), PlotView(300)
        self._sheet = QtWidgets.QCheckBox(tr("Add a spreadsheet"))
        self._sheet.setObjectName("sheet")
        self.column.addLayout(self._player.layout)
        self.column.addLayout(buttons(reverse=(tr("Reverse"), self._reverse), export=(tr("Export…"), self.export)))
        plot, others = stacked(over_plot, self.plot), stacked(*options, self._sheet)
        self.add_tabs({tr("Plot"): plot, tr("Figures"): stacked(self.details), tr("Options"): others})

    def preview(self) -> str:
        self._stroke, obj = None, self.obj
        self.plot.draw(None)
        self._unit = obj.Proxy.input_unit(obj, {})
        obj.Proxy.update(obj)
        self._stroke = stroke = self.analyse()
        if self.values["working_range"] is None:
            self.row["working_range"].suggest((math.ceil(100 * stroke.low) / 100, math.floor(100 * stroke.high) / 100))
        self.plot.draw(obj.Proxy.plot(obj))
        return self.pose(self._own_share(stroke))

    def pose(self, share: float | None = None) -> str:
        """Move the mechanism to a share of its stroke, or to the slider's, and describe it there."""
        if (stroke := self._stroke) is None:
            return ""
        share = self._player.share if share is None else share
        (field, own), value = self.driver(), stroke.low + share * (stroke.high - stroke.low)
        if is_held := is_bound(self.obj.Mechanism, field):
            self._player.stop()
            share, value = self._own_share(stroke), own
        self._player.show(share)
        self.plot.mark(value)
        held = tr("<b>It cannot be played, because an expression sets its input.</b>") * is_held
        self.say(text := lines(self.move(field, value), held))
        return text

    def making(self, changes: Values, *arguments: Any) -> Code:
        return self._tabled(super().making(changes))

    def editing(self, changes: Values) -> Code:
        return self._tabled(super().editing(changes))

    def end_preview(self) -> None:
        self._player.stop()

    def _tabled(self, source: Code) -> Code:
        return call("make_spreadsheet", source) if self._sheet.isChecked() else source

    def _reverse(self) -> None:
        self._sense = -self._sense

    def _own_share(self, stroke: Stroke) -> float:
        """Return the share of its stroke that the mechanism stands at."""
        (low, high), value = stroke[:2], self.driver()[1]
        if stroke.is_cycle:
            return (value - low) / (high - low) % 1
        if self._unit == "deg" and not low <= value <= high:
            value = (low + high) / 2 + math.remainder(value - (low + high) / 2, 360)
        return min(max((value - low) / (high - low), 0), 1)

    def _advanced(self, share: float, seconds: float) -> float:
        """Move at the speed asked for, or as fast as an eye can follow. Unless it goes round, it turns back."""
        if (stroke := self._stroke) is None:
            return share
        step: float = self.obj.Speed * seconds / (stroke.high - stroke.low)
        share += self._sense * min(max(step, -0.05), 0.05)
        if stroke.is_cycle:
            return share % 1
        if not 0 <= share <= 1:
            self._reverse()
        return share
