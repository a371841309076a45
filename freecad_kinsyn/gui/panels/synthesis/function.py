"""The panel of a function generator."""

from __future__ import annotations

from ....features.function_generator import OPTIONS, FunctionGenerator
from ....files.reports import generator_facts, small, verdict
from ...widgets.markup import facts, lines
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import stacked
from ...words import finding, marked, sentence, tr
from ..base.solver import SolverPanel


class FunctionPanel(SolverPanel):
    """The pairs, the linkage and plots of its errors, on tabs."""

    TITLE, ICON = tr("Function generator"), "FunctionGenerator"
    FEATURE, FUNCTION = FunctionGenerator, "make_function_generator"

    def build(self) -> None:
        self._plot = PlotView(300)
        self.add_actions()
        linkage = stacked(self.rows(OPTIONS), self.details)
        self.add_tabs({tr("Angles"): self.table_page(), tr("Linkage"): linkage, tr("Errors"): stacked(self._plot)})

    def refresh(self) -> bool:
        self._plot.draw(None)
        return super().refresh()

    def describe(self) -> str:
        found = self.obj.Proxy.found(self.obj)
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        self.details.setText(facts(generator_facts(found)))
        return lines(
            tr("The output is within <b>{}°</b>.", marked(small(found.structural_error[0]))),
            sentence(finding(verdict(found.defects))),
        )
