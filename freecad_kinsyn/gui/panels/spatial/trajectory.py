"""The panel that plays a table of poses."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from ....core.analysis.trajectory import example_motion, is_from_home
from ....core.errors import KinSynError, NoAnswerError
from ....core.model.notations import SPATIAL_POSES
from ....core.tables import Table
from ....features.base.feature import Values
from ....features.firmware import write_firmware_table
from ....features.trajectory import Trajectory, motion_values
from ....files.tables import motion_in, read_table
from ...console import Code, call, reference
from ...qt import QtWidgets
from ...widgets.dialogs import FIRMWARE_FILES, ask_to_save
from ...widgets.firmware_dialog import ask_for_calibration
from ...widgets.markup import lines
from ...widgets.player import Player
from ...widgets.plot_view import PlotView
from ...widgets.table_source import TableSource
from ...widgets.task_dialog import buttons, stacked
from ...words import number, sentence, tr
from ..base.analysis import AnalysisPanel

_SWITCHES = "from_home", "flag_collisions"
_SECONDS = 6.0  # that a table without times takes


class TrajectoryPanel(AnalysisPanel):
    """Moves the mechanism along the poses. It goes back to its own pose when the panel closes."""

    TITLE = tr("Trajectory")
    ICON = "Trajectory"
    HELP = "analysis.md#trajectory"
    FEATURE = Trajectory
    FUNCTION = "make_trajectory"

    _is_origin_chosen = False

    def build(self) -> None:
        self._table = TableSource(self._read, self._loaded)
        exports = {"export": (tr("Export…"), self.export), "firmware": (tr("Firmware…"), self._export_for_firmware)}
        self.column.addLayout(buttons(load=(tr("Load table…"), self._table.ask), **exports))
        self.column.addWidget(self.rows(each for each in Trajectory.FIELDS if each.keyword in _SWITCHES))
        self._player, self._plot = Player(self._pose, self._advanced), PlotView(240)
        self._flags, self._where = QtWidgets.QListWidget(), QtWidgets.QLabel()
        self._flags.setObjectName("flags")
        self._flags.setWordWrap(True)
        self._flags.setMaximumHeight(8 * self._flags.fontMetrics().height())
        self._flags.itemClicked.connect(lambda item: self._go_to(self._flagged[self._flags.row(item)]))
        self.column.addLayout(self._player.layout)
        self.column.addWidget(self._where)
        self._tabs = self.add_tabs({tr("Motors"): stacked(self._plot), tr("Table"): stacked(self._table.widget)})
        self._tabs.setTabEnabled(1, bool(self.obj.Reading))
        self.column.addWidget(self._flags)
        self._motion: Any = None
        if self.existing is None:
            with suppress(KinSynError):  # then the preview says that there are no poses
                self.baseline |= motion_values(example_motion(self.obj.Proxy.design(self.obj))) | {"from_home": True}
            self.values |= self.baseline | {"flag_collisions": True}
        else:
            self._table.resume(None, "", self.obj.Reading)

    def change(self, keyword: str, value: Any) -> None:
        self._is_origin_chosen |= keyword == "from_home"
        super().change(keyword, value)

    def preview(self) -> str:
        self._motion = None
        self._flags.clear()
        self._plot.draw(None)
        self._table.check()
        self.obj.Proxy.update(self.obj)
        self._motion, self._flagged = self.obj.Proxy.motion(self.obj), list(self.obj.Proxy.flags(self.obj))
        count = len(self._motion.positions)
        self._times = np.linspace(0, _SECONDS, count) if self._motion.times is None else self._motion.times
        self._flags.addItems([sentence(line) for line in self.obj.Flags[:1000]])
        self._flags.setVisible(bool(self._flagged))
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        self._pose(self._player.share)
        is_example = self.existing is None and self._table.source is None
        flagged = tr("<b>{} flagged</b>, and listed below.", len(self._flagged))
        return lines(
            tr("Poses in this example: {}", count) if is_example else tr("Poses in the table: {}", count),
            flagged
            if self._flagged
            else tr("No limit, singularity or collision is met.")
            if self.obj.FlagCollisions
            else tr("No limit or singularity is met."),
            warnings=self.obj.Warnings,
        )

    def making(self, changes: Values, *arguments: Any) -> Code:
        if self._table.source is None:
            return super().making(changes)
        return super().making(self._table.keywords | {key: self.values[key] for key in _SWITCHES}, self._table.source)

    def editing(self, changes: Values) -> Code:
        if self._table.source is None:
            return super().editing(changes)
        keywords = self._table.keywords | {key: self.values[key] for key in _SWITCHES}
        return call("load_poses", reference(self.existing), self._table.source, **keywords)

    def end_preview(self) -> None:
        self._player.stop()
        self._table.stop()

    def accept(self) -> bool:
        self._table.settle()
        return super().accept()

    def _export_for_firmware(self) -> None:
        self._player.stop()
        if not (self._take_over() and self.refresh() and (keywords := ask_for_calibration(self.obj))):
            return
        if path := ask_to_save(tr("Table for firmware"), FIRMWARE_FILES, f"{self.obj.Label} commands", "csv"):
            self.attempt(lambda: write_firmware_table(self.obj, path, **keywords))

    def _read(self, path: str, columns: str | None) -> Table:
        self._poses = motion_in(table := read_table(path, SPATIAL_POSES, columns), path)
        return table

    def _loaded(self, table: Table | None) -> None:
        """From home is set to suit the positions, unless the user has set it."""
        self._tabs.setTabEnabled(1, True)
        self._tabs.setCurrentIndex(1)
        values = {} if table is None else motion_values(self._poses)
        if table is not None and not self._is_origin_chosen:
            with suppress(KinSynError):  # the preview says what is wrong with the mechanism
                values["from_home"] = is_from_home(self.obj.Proxy.design(self.obj), self._poses.positions)
        self.restart(values)

    def _go_to(self, row: int) -> None:
        self._player.go((row - 1) / max(len(self._times) - 1, 1))

    def _time(self, share: float) -> float:
        return float(np.interp(share, np.linspace(0, 1, len(self._times)), self._times))

    def _advanced(self, share: float, seconds: float) -> float:
        """Keep to the table's times, and start again after the last."""
        if self._motion is None or share == 1:
            return 0.0
        return float(np.interp(self._time(share) + seconds, self._times, np.linspace(0, 1, len(self._times))))

    def _pose(self, share: float) -> None:
        if self._motion is None or not self._is_free():
            return
        mechanism, row = self.obj.Mechanism, round(1 + share * (len(self._times) - 1), 9)
        self.store_unbound(mechanism, self.obj.Proxy.pose_values(self.obj, row, self._motion))
        with suppress(NoAnswerError):  # the links show the gaps, and the row has its flag
            mechanism.Proxy.update(mechanism)
        shown = number(row, 1)
        is_reached = mechanism.Proxy.INPUTS.read(mechanism)
        self._where.setText(tr("Row {}", shown) if is_reached else tr("Row {}, out of reach", shown))
        self._plot.mark(row if self._motion.times is None else self._time(share))
