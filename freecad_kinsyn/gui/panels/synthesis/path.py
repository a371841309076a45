"""The panel that finds linkages for a path."""

from __future__ import annotations

from typing import Any

from ....core.synthesis.paths.generators import PathGenerator
from ....features.path_synthesis import LIMIT_FIELDS, PIVOT_FIELDS, PathSynthesis
from ...qt import QtWidgets
from ...widgets.markup import lines, table
from ...widgets.plot_view import PlotView
from ...widgets.table_editor import fill
from ...widgets.task_dialog import stacked
from ...words import degrees, length, length_unit, tr, tr_field
from ..base.solver import SolverPanel

_ACROSS = 5  # lengths in a row


class PathPanel(SolverPanel):
    """The points, the limits, and the chosen linkage's lengths and errors on tabs, under the ranked linkages."""

    TITLE, ICON = tr("Path synthesis"), "PathSynthesis"
    FEATURE, FUNCTION = PathSynthesis, "make_path_synthesis"
    FOLLOWS_ONE_SHAPE = True

    def build(self) -> None:
        self._plot = PlotView(150)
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
        obj, unit = self.obj, length_unit()[0]
        titles = [tr("Type"), f"{tr('Error')}, {unit}", tr("Longest"), tr("Transm.")]
        fill(self.ranks, titles, list(map(_row, obj.Proxy.found(obj))), even=True)
        self.show_chosen()
        self._plot.draw(obj.Proxy.plot(obj))
        lengths = obj.Proxy.chosen(obj).lengths
        rows = [tr_field(name.capitalize()) for name in lengths], [length(each, False) for each in lengths.values()]
        self.details.setText(
            table(row[first : first + _ACROSS] for first in range(0, len(lengths), _ACROSS) for row in rows)
        )
        fit = tr("Linkage {} passes within <b>{}</b> of every point.", obj.Chosen, length(obj.WorstError.Value))
        return lines(fit, warnings=obj.Warnings)


def _row(generator: PathGenerator) -> list[str]:
    lengths = (length(float(each), False) for each in (generator.distances.max(), max(generator.lengths.values())))
    return [tr_field(generator.type.capitalize()), *lengths, degrees(generator.transmission, 0)]
