"""The Duty tab of a requirement's panel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ....core.analysis.demands import Demands
from ....features.base.fields import Field
from ...terms import EFFORT, tooltip
from ...widgets.task_dialog import note
from ...words import tr
from ..base.panel import Panel
from .demands import demands_table

_GROUPS = {"Load": tr("Load"), "Speed": tr("Speed"), "Motors": tr("Motors"), "Accuracy": tr("Accuracy")}


class DutyPage:
    """The `tabs` of what the machine must do besides reaching, and the `figures` of what that demands of it.

    A click on a figure calls `go_to` with its position and its rotation.
    """

    def __init__(self, panel: Panel, fields: list[Field], go_to: Callable[[tuple[Any, Any]], None]) -> None:
        self._panel, self._go_to = panel, go_to
        self._demands: Demands | None = None
        pages = {title: panel.rows(each for each in fields if each.group == name) for name, title in _GROUPS.items()}
        self.tabs = panel.add_tabs(pages)
        self.tabs.setObjectName("duty")
        self.tabs.setDocumentMode(True)
        self.figures = note(name="demands")
        advice = tr("Click a worst figure to go to its pose. These are searched for, and not proved.")
        self.figures.setToolTip(tooltip(advice, EFFORT))
        self.figures.linkActivated.connect(self._go_to_demand)
        self.figures.hide()

    def show(self, demands: Demands | None) -> None:
        """Show the figures, or how to get some."""
        self._demands = demands
        hint = tr("Tick a payload, a speed or a motor's step to find the worst torques, speeds or errors.")
        self.figures.setText(demands_table(demands) or hint * (not self._is_asked()))

    def offer_screw(self) -> None:
        """Hide the screw's lead unless an input slides."""
        obj = self._panel.obj
        if not (any(obj.Proxy.sliding_inputs(obj)) or obj.UseMotorLead):
            self._panel.row["motor_lead"].set_state(visible=False, driven=False)

    def _is_asked(self) -> bool:
        rows = self._panel.row.items()
        return any(self._panel.values[keyword] is not None for keyword, row in rows if row.field.group in _GROUPS)

    def _go_to_demand(self, index: str) -> None:
        if self._demands:
            demand = self._demands.figures[int(index)]
            self._go_to((demand.position, demand.rotation))
            if demand.motor:
                self._panel.remark(tr("The {} of motor {} is worst in this pose.", demand.kind, demand.motor))
