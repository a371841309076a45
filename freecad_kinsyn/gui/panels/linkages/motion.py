"""The panels of a four-bar's coupler curves and of its motion."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ....core.families.four_bar.design import FourBar
from ....core.families.four_bar.summary import FourBarReport, headlines
from ....core.families.four_bar.sweep import FourBarSweep, scale_of
from ....core.families.four_bar.types import FOUR_BAR_PRESETS
from ....core.numerics.plane.points import as_points, as_rows, heading
from ....features.base.feature import Values, global_placement
from ....features.base.fields import Field
from ....features.coupler_curves import CouplerCurves
from ....features.motion import Motion
from ....features.tables.four_bar import input_field, input_from
from ....files.colours import LEG_COLOURS
from ....files.motion import MAP, Run
from ...console import Code, call
from ...qt import QtWidgets
from ...scene.overlay import Overlay
from ...widgets.markup import facts, lines, table
from ...widgets.player import Player
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import buttons, stacked
from ...words import degrees, joint_value, length, marked, tr
from ..base.analysis import AnalysisPanel
from ..base.bindings import is_bound

_EXAMPLE = "make_four_bar", FOUR_BAR_PRESETS[0]
_CENTRES = {("Ground", "Coupler"): LEG_COLOURS[4], ("Input", "Output"): LEG_COLOURS[6]}
_RING = heading(np.linspace(0, 2 * np.pi, 25)) / 40


class CouplerCurvesPanel(AnalysisPanel):
    """The points as lines of text, and the double points."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Coupler curves"), "CouplerCurves", CouplerCurves, "make_coupler_curves"
    EXAMPLE = _EXAMPLE

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        found = zip(obj.DoublePoints, obj.DoublePointKinds, strict=True)
        self.details.setText(table([[kind.capitalize(), length(at.x), length(at.y)] for at, kind in found], [1, 2]))
        return lines(tr("Curves: {}", len(obj.Shape.SubShapes[0].SubShapes)), tr("Circuits: {}", obj.CircuitCount))


class MotionPanel(AnalysisPanel):
    """Moves the mechanism, with a cursor on the plots. It goes back to its own input when the panel closes."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Motion"), "Motion", Motion, "make_motion"
    EXAMPLE = _EXAMPLE

    _run: Run | None = None
    _overlay: Overlay | None = None
    _sense = 1

    def arrange(self, fields: list[Field]) -> None:
        self._player, self._plot = Player(self._pose, self._advanced), PlotView(280)
        self._centres = QtWidgets.QCheckBox(tr("Instant centres"))
        self._centres.setObjectName("centres")
        self._centres.clicked.connect(lambda: self._pose(self._player.share))
        self._sheet = QtWidgets.QCheckBox(tr("Add a spreadsheet"))
        self._sheet.setObjectName("sheet")
        self.column.addLayout(self._player.layout)
        self.column.addLayout(buttons(reverse=(tr("Reverse"), self._reverse), export=(tr("Export…"), self.export)))
        plot = stacked(self.rows(each for each in fields if each.choices), self._plot)
        options = stacked(self.rows(each for each in fields if not each.choices), self._centres, self._sheet)
        self.add_tabs({tr("Plot"): plot, tr("Figures"): stacked(self.details), tr("Options"): options})

    def preview(self) -> str:
        self._run, obj = None, self.obj
        self._plot.draw(None)
        self.row["speed"].set_units([unit := obj.Proxy.speed_unit(obj)])
        self.row["working_range"].set_units([unit.removesuffix("/s")] * 2)
        obj.Proxy.update(obj)
        self._run = run = obj.Proxy.run(obj)
        if self.values["working_range"] is None:
            self.row["working_range"].suggest(tuple(run.sweep.inputs[[0, -1]].round(2).tolist()))
        self.details.setText(_described(obj.Proxy.report(obj)))
        self._centres.setVisible(run.design.PLANAR)
        self._plot.draw(obj.Proxy.plot(obj))
        return self._pose(self._own_share(run))

    def making(self, changes: Values, *arguments: Any) -> Code:
        return self._tabled(super().making(changes))

    def editing(self, changes: Values) -> Code:
        return self._tabled(super().editing(changes))

    def end_preview(self) -> None:
        self._player.stop()
        self._mark_centres(None)

    def _tabled(self, source: Code) -> Code:
        return call("make_spreadsheet", source) if self._sheet.isChecked() else source

    def _reverse(self) -> None:
        self._sense = -self._sense

    def _own_share(self, run: Run) -> float:
        """Return the share of its travel that the mechanism stands at."""
        low, high = run.travel
        value = input_from(self.obj.Proxy.mechanism_values(self.obj))
        if run.design.is_cycle(run.travel):
            return (value - low) / (high - low) % 1
        if not (run.design.slides[0] or low <= value <= high):
            value = (low + high) / 2 + math.remainder(value - (low + high) / 2, math.tau)
        return min(max((value - low) / (high - low), 0), 1)

    def _advanced(self, share: float, seconds: float) -> float:
        """Move at the speed asked for, or as fast as an eye can follow. Unless it goes round, it turns back."""
        if (run := self._run) is None:
            return share
        step = run.speed * seconds / (scale_of(run.design.slides[0]) * (run.travel[1] - run.travel[0]))
        share += self._sense * min(max(step, -0.05), 0.05)
        if run.design.is_cycle(run.travel):
            return share % 1
        if not 0 <= share <= 1:
            self._reverse()
        return share

    def _pose(self, share: float) -> str:
        """Move the mechanism to a share of its travel, and describe it there."""
        if (run := self._run) is None:
            return ""
        mechanism, design = self.obj.Mechanism, run.design
        field, scale = input_field(mechanism.Type, mechanism.Driver), scale_of(design.slides[0])
        value = scale * (run.travel[0] + share * (run.travel[1] - run.travel[0]))
        if is_bound(mechanism, field):
            self._player.stop()
            share, value = self._own_share(run), field.read(mechanism)
        self._player.show(share)
        beyond = not design.slides[0] and abs(value) > 360  # what an angle property holds
        field.write(mechanism, math.fmod(value, 360) if beyond else value)
        mechanism.Proxy.update(mechanism)
        for other in (each for each in mechanism.InList if getattr(each, "Centrodes", False)):
            other.Proxy.update(other)
        self._plot.mark(None if self.obj.Plot == MAP else value)
        self._mark_centres(design if self._centres.isChecked() and design.PLANAR else None, value)
        ends = map(joint_value, (value, mechanism.OutputValue), design.slides)
        angle = tr("Transmission angle {}", degrees(mechanism.TransmissionAngle.Value))
        held = tr("<b>It cannot be played, because an expression sets its input.</b>") * is_bound(mechanism, field)
        text = lines(tr("Input <b>{}</b>, output <b>{}</b>", *ends), angle * design.HAS_TRANSMISSION, held)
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
            name.replace("acceleration", "accel.").capitalize(),
            *(marked(f"&nbsp;{round(value, 6) + 0.0:.4g}") for _, value in report.extremes[name][:2]),
            "&nbsp;" + report.units[name].replace("^2", "²"),
        ]
        for name in rates
    ]
    return facts(headlines(report)) + table([[tr("<b>Extremes</b>"), tr("Low"), tr("High")], *rows], [1, 2])
