"""The panels of a four-bar's coupler curves and of its motion."""

from __future__ import annotations

import math

import numpy as np

from ....core.families.four_bar.design import FourBar
from ....core.families.four_bar.summary import FourBarReport
from ....core.families.four_bar.sweep import FourBarSweep, scale_of
from ....core.families.four_bar.types import FOUR_BAR_PRESETS
from ....core.families.linkage.driven import Stroke
from ....core.numerics.plane.points import as_points, as_rows, heading
from ....features.base.fields import Field
from ....features.base.placing import global_placement
from ....features.coupler_curves import CouplerCurves
from ....features.motion import PACE_FIELDS, Motion
from ....features.tables.four_bar import input_field
from ....files.colours import LEG_COLOURS
from ....files.motion import MAP
from ...qt import QtWidgets
from ...scene.overlay import Overlay
from ...terms import FOUR_BAR, TRANSMISSION, tooltip, transmission_words
from ...widgets.markup import extremes, lines, table
from ...words import joint_value, place, tr
from ..base.analysis import AnalysisPanel
from .four_bar_facts import four_bar_facts
from .playing import PlayingPanel

_EXAMPLE = "make_four_bar", FOUR_BAR_PRESETS[0]
_CENTRES = {("Ground", "Coupler"): LEG_COLOURS[4], ("Input", "Output"): LEG_COLOURS[6]}
_DOUBLE_POINTS = {"crunode": tr("Crossing (crunode)"), "acnode": tr("Isolated point (acnode)"), "cusp": tr("Cusp")}
_RING = heading(np.linspace(0, 2 * np.pi, 25)) / 40


class CouplerCurvesPanel(AnalysisPanel):
    """The points as lines of text, and the double points."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Coupler curves"), "CouplerCurves", CouplerCurves, "make_coupler_curves"
    HELP = "four-bars.md#coupler-curves"
    EXAMPLE = _EXAMPLE

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        found = zip(obj.DoublePoints, obj.DoublePointKinds, strict=True)
        self.details.setText(table([_DOUBLE_POINTS[kind], place((at.x, at.y))] for at, kind in found))
        curves = tr("Curves drawn: {}", len(obj.Shape.SubShapes[0].SubShapes))
        return lines(curves, tr("Ways to assemble it (circuits): {}", obj.CircuitCount))


class MotionPanel(PlayingPanel):
    """A four-bar's, with its instant centres if they are wanted."""

    HELP = "four-bars.md#motion"
    FEATURE, EXAMPLE = Motion, _EXAMPLE

    _overlay: Overlay | None = None

    def arrange(self, fields: list[Field]) -> None:
        self._centres = QtWidgets.QCheckBox(tr("Instant centres"))
        self._centres.setObjectName("centres")
        self._centres.clicked.connect(lambda: self.pose())
        self.status.setToolTip(tooltip(TRANSMISSION))
        self.details.setToolTip(tooltip(FOUR_BAR, TRANSMISSION))
        self.add_player(self.rows(each for each in fields if each.choices), self.rows(PACE_FIELDS), self._centres)

    def analyse(self) -> Stroke:
        run = self.obj.Proxy.run(self.obj)
        self._design: FourBar = run.design
        self.details.setText(_described(self.obj.Proxy.report(self.obj)))
        self._centres.setVisible(run.design.PLANAR)
        low, high = (scale_of(run.design.slides[0]) * end for end in run.travel)
        return Stroke(low, high, run.design.is_cycle(run.travel))

    def driver(self) -> tuple[Field, float]:
        field = input_field(self.obj.Mechanism.Type, self.obj.Mechanism.Driver)
        return field, field.read(self.obj.Mechanism)

    def move(self, field: Field, value: float) -> str:
        mechanism, design = self.obj.Mechanism, self._design
        beyond = not design.slides[0] and abs(value) > 360  # what an angle property holds
        field.write(mechanism, math.fmod(value, 360) if beyond else value)
        mechanism.Proxy.update(mechanism)
        for other in (each for each in mechanism.InList if getattr(each, "Centrodes", False)):
            other.Proxy.update(other)
        if self.obj.Plot == MAP:
            self.plot.mark(None)
        self._mark_centres(design if self._centres.isChecked() and design.PLANAR else None, value)
        ends = map(joint_value, (value, mechanism.OutputValue), design.slides)
        angle = transmission_words(mechanism.TransmissionAngle.Value)
        return lines(tr("Input <b>{}</b>, output <b>{}</b>", *ends), angle * design.HAS_TRANSMISSION)

    def end_preview(self) -> None:
        super().end_preview()
        self._mark_centres(None)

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
    rates = ((name, each) for name, each in report.extremes.items() if not name.startswith(("joint", "transmission")))
    rows = ((name, low, high, report.units[name]) for name, ((_, low), (_, high), _) in rates)
    return four_bar_facts(report) + extremes(rows)
