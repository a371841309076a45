"""The panel of the clearance over a motion or a requirement."""

from __future__ import annotations

import html
import math
from contextlib import suppress

import FreeCAD

from ...core.errors import NoAnswerError
from ...features.base.feature import Values
from ...features.clearance import AGAINST, CLEAR, COLLISION, PARTS, SAMPLED_CLEAR, SWITCHES, UNDECIDED, Clearance
from ..console import Code, call
from ..widgets.markup import lines
from ..widgets.plot_view import PlotView
from ..widgets.task_dialog import buttons, stacked
from ..words import joint_value, margin, number, tr
from .over_poses import OverPosesPanel


class ClearancePanel(OverPosesPanel):
    """A new one checks the picked objects, or else all that moves against all else on show."""

    TITLE, ICON, FEATURE, MAKER = tr("Clearance"), "Clearance", Clearance, "make_clearance"
    HELP = "clearance.md"

    _stays = False  # whether OK leaves the mechanism where the gap is least

    def build(self) -> None:
        self._plot, contenders = PlotView(280), self.contenders()
        moving, obstacles = (contenders.moving, contenders.surroundings()) if contenders else ([], [])
        if self.existing is None:
            against = tuple(each for each in self.picked if each not in moving)
            self.values |= {"parts": tuple(each for each in self.picked if each in moving)}
            self.values |= {"against": against or tuple(obstacles), "itself": bool(obstacles) and not against}
        choices = (
            *self.ticks(PARTS, tr("Parts to check (none ticked: all that move)"), moving),
            *self.ticks(AGAINST, tr("Against (none ticked: the mechanism itself)"), obstacles),
        )
        self.column.addLayout(buttons(go=(tr("Go there"), self._go), export=(tr("Export…"), self.export)))
        self.add_tabs({tr("Plot"): stacked(self._plot), tr("Parts"): stacked(*choices, self.rows(SWITCHES))})

    def preview(self) -> str:
        self._plot.draw(None)
        self.assign_objects()
        (obj := self.obj).Proxy.update(obj)
        self._plot.draw(obj.Proxy.plot(obj))
        if self._stays:
            self.store_unbound(obj.Mechanism, obj.Proxy.pose_values(obj))
            with suppress(NoAnswerError):  # past a joint's limit, the links are still placed
                obj.Mechanism.Proxy.update(obj.Mechanism)
        return _described(obj)

    def making(self, changes: Values) -> Code:
        return self._posed(super().making(changes))

    def editing(self, changes: Values) -> Code:
        return self._posed(super().editing(changes))

    def _posed(self, source: Code) -> Code:
        return call("go_to_worst", source) if self._stays else source

    def _go(self) -> None:
        self._stays = True
        self.refresh()


def _described(obj: FreeCAD.DocumentObject) -> str:
    where = tr("{} and {}, at {}", *map(html.escape, obj.Between), _place(obj))
    proved = obj.ProvedClearance.Value
    count, bound = tr("Pairs checked: {}", obj.PairCount), margin(math.floor(100 * proved + 1e-9) / 100 or proved, True)
    if obj.Verdict == COLLISION:
        return lines(tr("<b>Collision</b>"), where, count)
    certainty = {
        CLEAR: tr("Proved throughout the motion: at least {}", bound),
        SAMPLED_CLEAR: tr("At least {} in all poses, by a sampled bound", bound),
        UNDECIDED: tr("<b>That is too little to rule out a collision.</b>"),
    }
    least = tr("Least clearance: <b>{}</b>", margin(obj.LeastClearance.Value, True))
    return lines(least, where, certainty[obj.Verdict], count)


def _place(obj: FreeCAD.DocumentObject) -> str:
    if not (unit := obj.Proxy.unit(obj)):
        named = obj.Proxy.coordinates(obj, obj.Place).items()
        return "; ".join(f"{name.split()[0]} {joint_value(value, 'mm' in name)}" for name, value in named)
    place = tr("row {}", number(obj.At)) if unit == "row" else tr("input {}", joint_value(obj.At, unit == "mm"))
    return tr("{}, after {} s", place, number(obj.Time)) if obj.UseTime else place
