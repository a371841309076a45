"""The panel of a function generator."""

from __future__ import annotations

from ....features.function_generator import OPTIONS, FunctionGenerator
from ....files.reports import generator_facts, verdict
from ...terms import DEFECT, GENERATOR_ERRORS, TRANSMISSION, tooltip, transmission_angle, transmission_grade
from ...widgets.markup import facts, lines
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import stacked
from ...words import finding, miss, sentence, tr
from ..base.solver import SolverPanel


class FunctionPanel(SolverPanel):
    """The pairs, the linkage and plots of its errors, on tabs."""

    TITLE, ICON = tr("Function generator"), "FunctionGenerator"
    HELP = "function-generators.md"
    FEATURE, FUNCTION = FunctionGenerator, "make_function_generator"

    def build(self) -> None:
        self._plot = PlotView(350)
        self.status.setToolTip(tooltip(DEFECT))
        self.details.setToolTip(tooltip(GENERATOR_ERRORS, TRANSMISSION))
        self.add_actions()
        linkage = stacked(self.rows(OPTIONS), self.details)
        self.add_tabs({tr("Angles"): self.table_page(), tr("Linkage"): linkage, tr("Errors"): stacked(self._plot)})

    def refresh(self) -> bool:
        self._plot.draw(None)
        return super().refresh()

    def describe(self) -> str:
        found = self.obj.Proxy.found(self.obj)
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        rows, least = dict(generator_facts(found)), found.transmission
        if "Transmission" in rows:
            rows["Transmission"] = tr("{} at least ({})", transmission_angle(least, 1), transmission_grade(least))
        self.details.setText(facts(rows.items()))
        return lines(
            tr("The output misses by <b>{}</b> at most.", miss(found.structural_error[0], is_length=False)),
            sentence(finding(verdict(found.defects))),
        )
