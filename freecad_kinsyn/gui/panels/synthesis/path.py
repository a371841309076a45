"""The panel that finds linkages for a path."""

from __future__ import annotations

from typing import Any

from ....core.synthesis.paths.generators import PathGenerator
from ....features.path_synthesis import LIMIT_FIELDS, PIVOT_FIELDS, PathSynthesis
from ...qt import QtWidgets
from ...terms import TRANSMISSION, tooltip, transmission_angle
from ...widgets.markup import lines, table
from ...widgets.plot_view import PlotView
from ...widgets.table_editor import fill
from ...widgets.task_dialog import stacked
from ...words import length, miss, tr, tr_field
from ..base.solver import SolverPanel

_ACROSS = 5  # lengths in a row


class PathPanel(SolverPanel):
    """The points, the limits, and the chosen linkage's lengths and errors on tabs, under the ranked linkages."""

    TITLE, ICON = tr("Path synthesis"), "PathSynthesis"
    HELP = "path-synthesis.md"
    FEATURE, FUNCTION = PathSynthesis, "make_path_synthesis"
    FOLLOWS_ONE_SHAPE = True

    def build(self) -> None:
        self._plot = PlotView(180)
        self.add_actions()
        self.add_ranks(tr("By mean square error; the worst error is shown. None has a defect"))
        limits, pivots = self.rows(LIMIT_FIELDS), self.limit_rows(PIVOT_FIELDS)
        self.row["lengths"].set_units(["mm", "mm"])
        for box in pivots.findChildren(QtWidgets.QPlainTextEdit):
            box.setFixedHeight(4 * box.fontMetrics().lineSpacing())
        pages = {
            tr("Linkage"): stacked(self.details, self._plot),
            tr("Points"): self.table_page(),
            tr("Limits"): limits,
            tr("Pivots"): pivots,
        }
        self.add_tabs(pages)

    def change(self, keyword: str, value: Any) -> None:
        if keyword != "chosen":  # the ranks are about to mean something else
            self.values["chosen"] = 1
        super().change(keyword, value)

    def refresh(self) -> bool:
        if not (good := super().refresh()):
            self._plot.draw(None)
            fill(self.ranks, [], [])
        return good

    def describe(self) -> str:
        obj = self.obj
        titles = [tr("Type"), tr("Error"), tr("Longest link"), tr("Angle")]
        fill(self.ranks, titles, list(map(_row, obj.Proxy.found(obj))), even=True)
        self.ranks.horizontalHeaderItem(3).setToolTip(tooltip(TRANSMISSION))
        self.show_chosen()
        self._plot.draw(obj.Proxy.plot(obj))
        lengths = obj.Proxy.chosen(obj).lengths
        rows = [tr_field(name.capitalize()) for name in lengths], [length(each, False) for each in lengths.values()]
        self.details.setText(
            table(row[first : first + _ACROSS] for first in range(0, len(lengths), _ACROSS) for row in rows)
        )
        fit = tr("Linkage {} misses the points by <b>{}</b> at most.", obj.Chosen, miss(obj.WorstError.Value))
        return lines(fit, warnings=obj.Warnings)


def _row(generator: PathGenerator) -> list[str]:
    error, longest = miss(float(generator.distances.max())), length(max(generator.lengths.values()))
    return [tr_field(generator.type.capitalize()), error, longest, transmission_angle(generator.transmission)]
