"""The panel of a function generator."""

from __future__ import annotations

from ..features.function_generator import OPTIONS, FunctionGenerator
from ..files.reports import generator_facts, small, verdict
from .console import sentence
from .markup import table
from .plot_view import PlotView
from .solver_panel import SolverPanel


class FunctionPanel(SolverPanel):
    """The pairs and the options on tabs, over plots of the errors."""

    TITLE, ICON = "Function generator", "FunctionGenerator"
    FEATURE, FUNCTION = FunctionGenerator, "make_function_generator"

    def build(self) -> None:
        self.add_tabs(Angles=self.table_page(), Linkage=self.rows(OPTIONS))
        self._plot = PlotView(250)
        self.column.addWidget(self._plot)
        self.add_ending()

    def refresh(self) -> bool:
        self._plot.draw(None)
        return super().refresh()

    def describe(self) -> str:
        found = self.obj.Proxy.found(self.obj)
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        self.details.setText(table(generator_facts(found)))
        return f"The output is within <b>{small(found.structural_error[0])}°</b>.<br>{sentence(verdict(found.defects))}"
