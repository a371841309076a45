"""The panels of a four-bar's coupler curves and of its motion."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np

from ..core.linkages.four_bar import FourBar
from ..core.linkages.summary import FourBarReport, figure, headlines
from ..core.linkages.sweep import FourBarSweep, scale_of
from ..core.linkages.types import FOUR_BAR_PRESETS
from ..core.numerics.plane import as_points, as_rows, heading
from ..features.actions import export_results
from ..features.coupler_curves import CouplerCurves
from ..features.feature import Values, global_placement
from ..features.four_bar_fields import input_field, input_from
from ..features.motion import Motion
from ..files.motion import MAP, Run
from ..jobs.colours import LEG_COLOURS
from .console import Code, call
from .dialogs import ask_to_save_results
from .follower_panels import FollowerPanel
from .markup import table
from .overlay import Overlay
from .plot_view import PlotView
from .qt import QtCore, QtWidgets

_EXAMPLE = "make_four_bar", FOUR_BAR_PRESETS[0]
_CENTRES = {("Ground", "Coupler"): LEG_COLOURS[4], ("Input", "Output"): LEG_COLOURS[6]}
_RING = heading(np.linspace(0, 2 * np.pi, 25)) / 40
_TICKS = 3600  # of the slider


class CouplerCurvesPanel(FollowerPanel):
    """The points as lines of text, and the double points."""

    TITLE, ICON, FEATURE, FUNCTION = "Coupler curves", "CouplerCurves", CouplerCurves, "make_coupler_curves"
    EXAMPLE = _EXAMPLE

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        found = zip(obj.DoublePoints, obj.DoublePointKinds, strict=True)
        self.details.setText(table([[kind.capitalize(), figure(at.x), figure(at.y)] for at, kind in found], [1, 2]))
        count = len(obj.Shape.SubShapes[0].SubShapes)
        return f"{count} curve{'s' * (count > 1)} on {obj.CircuitCount} circuit{'s' * (obj.CircuitCount > 1)}"


class MotionPanel(FollowerPanel):
    """Moves the mechanism, with a cursor on the plots. It goes back to its own input when the panel closes."""

    TITLE, ICON, FEATURE, FUNCTION = "Motion", "Motion", Motion, "make_motion"
    EXAMPLE = _EXAMPLE

    _run: Run | None = None
    _overlay: Overlay | None = None
    _share, _sense = 0.0, 1

    def build(self) -> None:
        self._slider, self._plot = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal), PlotView(300)
        self._slider.setObjectName("place")
        self._slider.setRange(0, _TICKS)
        self._slider.valueChanged.connect(lambda ticks: self._pose(ticks / _TICKS))
        self._centres, self._sheet = (
            QtWidgets.QCheckBox("Instant centres"),
            QtWidgets.QCheckBox("Add a spreadsheet"),
        )
        self._centres.setObjectName("centres")
        self._sheet.setObjectName("sheet")
        self._centres.clicked.connect(lambda: self._pose(self._share))
        self.column.addLayout(
            self.buttons(
                play=("Play", self._toggle), reverse=("Reverse", self._reverse), export=("Export…", self._export)
            )
        )
        self.column.addWidget(self._slider)
        super().build()
        for widget in (self._centres, self._sheet, self._plot):
            self.column.insertWidget(self.column.count() - 1, widget)
        self._clock = QtCore.QTimer()
        self._clock.setInterval(30)
        self._clock.timeout.connect(self._tick)

    def preview(self) -> str:
        self._run, obj = None, self.obj
        self._plot.draw(None)
        obj.Proxy.update(obj)
        self._run = run = obj.Proxy.run(obj)
        self.details.setText(_described(obj.Proxy.report(obj)))
        self._centres.setVisible(run.design.PLANAR)
        self._plot.draw(obj.Proxy.plot(obj))
        share = (input_from(obj.Proxy.mechanism_values(obj)) - run.travel[0]) / (run.travel[1] - run.travel[0])
        return self._pose(share % 1 if run.design.turns else min(max(share, 0), 1))

    def making(self, changes: Values, *arguments: Any) -> Code:
        return self._tabled(super().making(changes))

    def editing(self, changes: Values) -> Code:
        return self._tabled(super().editing(changes))

    def end_preview(self) -> None:
        self._clock.stop()
        self._mark_centres(None)

    def _tabled(self, source: Code) -> Code:
        return call("make_spreadsheet", source) if self._sheet.isChecked() else source

    def _export(self) -> None:
        if self.refresh() and (path := ask_to_save_results(self.obj.Label, self.obj.Proxy.result_kinds())):
            self.attempt(lambda: export_results(self.obj, path))

    def _toggle(self) -> None:
        playing, self._then = not self._clock.isActive() and self._run is not None, time.monotonic()
        self.form.findChild(QtWidgets.QPushButton, "play").setText("Pause" if playing else "Play")
        self._clock.start() if playing else self._clock.stop()

    def _reverse(self) -> None:
        self._sense = -self._sense

    def _tick(self) -> None:
        """Move at the speed asked for, or as fast as an eye can follow. A rocker turns back at its limits."""
        if (run := self._run) is not None:
            elapsed, self._then = time.monotonic() - self._then, time.monotonic()
            step = run.speed * elapsed / (scale_of(run.design.slides[0]) * (run.travel[1] - run.travel[0]))
            share = self._share + self._sense * min(max(step, -0.05), 0.05)
            if not run.design.turns and not 0 <= share <= 1:
                self._reverse()
            self._pose(share % 1 if run.design.turns else min(max(share, 0), 1))

    def _pose(self, share: float) -> str:
        """Move the mechanism to a share of its travel, and describe it there."""
        if (run := self._run) is None:
            return ""
        self._share, mechanism, design = share, self.obj.Mechanism, run.design
        self._slider.blockSignals(True)
        self._slider.setValue(round(share * _TICKS))
        self._slider.blockSignals(False)
        value = scale_of(design.slides[0]) * (run.travel[0] + share * (run.travel[1] - run.travel[0]))
        beyond = not design.slides[0] and abs(value) > 360  # what an angle property holds
        input_field(mechanism.Type, mechanism.Driver).write(mechanism, math.fmod(value, 360) if beyond else value)
        mechanism.Proxy.update(mechanism)
        for other in (each for each in mechanism.InList if getattr(each, "Centrodes", False)):
            other.Proxy.update(other)
        self._plot.mark(None if self.obj.Plot == MAP else value)
        self._mark_centres(design if self._centres.isChecked() and design.PLANAR else None, value)
        units = [" mm" if slides else "°" for slides in design.slides]
        text = f"Input <b>{value:.1f}{units[0]}</b>, output <b>{mechanism.OutputValue:.1f}{units[1]}</b>"
        text += f"<br>Transmission angle {mechanism.TransmissionAngle.Value:.1f}°" * design.HAS_TRANSMISSION
        self.say(text)
        return text

    def _mark_centres(self, design: FourBar | None, value: float = 0.0) -> None:
        """Ring the two centres that are at no joint, and draw the lines that meet in them."""
        if self._overlay is not None:
            self._overlay.remove()
        if design is None:
            return
        self._overlay = Overlay(self.document, global_placement(self.obj.Mechanism))
        rows = FourBarSweep(design, np.array(value)).instant_centres.items()
        near = {pair: as_points(row) for pair, row in rows if row[2] and np.abs(row[:2]).max() < 20 * design.size}
        for pair, colour in _CENTRES.items():
            if pair in near:
                others = (point for key, point in near.items() if len({*key} & {*pair}) == 1)
                self._overlay.add_lines([as_rows([near[pair], each], 0) for each in others], colour, 1, dashed=True)
                self._overlay.add_lines([as_rows(near[pair] + design.size * _RING, 0)], colour, 3)


def _described(report: FourBarReport) -> str:
    rates = [name for name in report.extremes if not name.startswith(("joint", "transmission"))]
    rows = [
        [
            f"{name.replace('acceleration', 'accel.').capitalize()}",
            *(f"{round(value, 6) + 0.0:.4g}" for _, value in report.extremes[name][:2]),
        ]
        for name in rates
    ]
    return table(headlines(report)) + table([["<b>Extremes</b>", "Low", "High"], *rows], [1, 2])
