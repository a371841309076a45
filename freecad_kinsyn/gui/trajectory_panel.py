"""The panel that plays a table of poses."""

from __future__ import annotations

import time
from contextlib import suppress
from typing import Any

import numpy as np

from ..core.errors import KinSynError, NoAnswerError
from ..core.spatial.trajectory import example_motion
from ..features.actions import export_results
from ..features.feature import Values
from ..features.trajectory import Trajectory, motion_values
from ..files.tables import CSV_FILES, read_poses
from .console import Code, call, reference, sentence
from .dialogs import ask_to_open, ask_to_save_results
from .follower_panels import FollowerPanel
from .plot_view import PlotView
from .qt import QtCore, QtWidgets

_TICKS = 20  # of the slider, for each row
_SECONDS = 6.0  # that a table without times takes


class TrajectoryPanel(FollowerPanel):
    """Moves the mechanism along the poses. It goes back to its own pose when the panel closes."""

    TITLE = "Trajectory"
    ICON = "Trajectory"
    FEATURE = Trajectory
    FUNCTION = "make_trajectory"

    _path: str | None = None

    def build(self) -> None:
        self.column.addLayout(
            self.buttons(load=("Load table…", lambda: self.attempt(self._load)), export=("Export…", self._export))
        )
        self.column.addWidget(self.rows(each for each in Trajectory.FIELDS if each.keyword == "from_home"))
        self._slider, self._plot = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal), PlotView(240)
        self._slider.setObjectName("place")
        self._slider.valueChanged.connect(self._pose)
        self._flags, self._where = QtWidgets.QListWidget(), QtWidgets.QLabel()
        self._flags.setObjectName("flags")
        self._flags.setWordWrap(True)
        self._flags.setMaximumHeight(8 * self._flags.fontMetrics().height())
        self._flags.itemClicked.connect(
            lambda item: self._slider.setValue(_TICKS * self._flagged[self._flags.row(item)])
        )
        player = self.buttons(play=("Play", self._toggle))
        player.addWidget(self._slider, 1)
        self.column.addLayout(player)
        for widget in (self._where, self._plot, self._flags):
            self.column.addWidget(widget)
        self._clock = QtCore.QTimer()
        self._clock.setInterval(30)
        self._clock.timeout.connect(self._tick)
        self._motion: Any = None
        if self.existing is None:
            with suppress(KinSynError):  # then the preview says that there are no poses
                self.baseline |= motion_values(example_motion(self.obj.Proxy.design(self.obj))) | {"from_home": True}
            self.values |= self.baseline

    def preview(self) -> str:
        self._motion = None
        self._flags.clear()
        self._plot.draw(None)
        self.obj.Proxy.update(self.obj)
        self._motion, self._flagged = self.obj.Proxy.motion(self.obj), list(self.obj.Proxy.flags(self.obj))
        count = len(self._motion.positions)
        self._times = np.linspace(0, _SECONDS, count) if self._motion.times is None else self._motion.times
        self._flags.addItems([sentence(line) for line in self.obj.Flags[:1000]])
        self._flags.setVisible(bool(self._flagged))
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        self._slider.setRange(_TICKS, _TICKS * count)
        self._pose()
        source = "An example of" if self.existing is None and self._path is None else "A table of"
        found = (
            f"<b>{len(self._flagged)} flagged</b>, and listed below"
            if self._flagged
            else "No limit or singularity is met"
        )
        return f"{source} {count} pose{'s' * (count > 1)}. {found}."

    def making(self, changes: Values, *arguments: Any) -> Code:
        if self._path is None:
            return super().making(changes)
        return super().making({"from_home": True} if self.values["from_home"] else {}, self._path)

    def editing(self, changes: Values) -> Code:
        if self._path is None:
            return super().editing(changes)
        return call("load_poses", reference(self.existing), self._path, from_home=self.values["from_home"])

    def end_preview(self) -> None:
        self._clock.stop()

    def _load(self) -> None:
        if path := ask_to_open("Load a table of poses", CSV_FILES):
            values, self._path = motion_values(read_poses(path)), path
            self.restart(values | {"from_home": False})

    def _export(self) -> None:
        if self.refresh() and (path := ask_to_save_results(self.obj.Label)):
            self.attempt(lambda: export_results(self.obj, path))

    def _toggle(self) -> None:
        playing = not self._clock.isActive() and self._motion is not None
        self.form.findChild(QtWidgets.QPushButton, "play").setText("Pause" if playing else "Play")
        if playing:
            if self._slider.value() == self._slider.maximum():
                self._slider.setValue(0)
            self._started = time.monotonic() - self._time()
            self._clock.start()
        else:
            self._clock.stop()

    def _tick(self) -> None:
        row = 1 + np.interp(time.monotonic() - self._started, self._times, np.arange(len(self._times)))
        self._slider.setValue(round(_TICKS * row))
        if self._slider.value() == self._slider.maximum():
            self._toggle()

    def _time(self) -> float:
        return float(np.interp(self._slider.value() / _TICKS - 1, np.arange(len(self._times)), self._times))

    def _pose(self) -> None:
        if self._motion is None:
            return
        mechanism, row = self.obj.Mechanism, self._slider.value() / _TICKS
        mechanism.Proxy.store(mechanism, self.obj.Proxy.pose_values(self.obj, row, self._motion))
        with suppress(NoAnswerError):  # the links show the gaps, and the row has its flag
            mechanism.Proxy.update(mechanism)
        self._where.setText(f"Row {row:.1f}" + ("" if mechanism.MotorAngles else ", out of reach"))
        self._plot.mark(row if self._motion.times is None else self._time())
