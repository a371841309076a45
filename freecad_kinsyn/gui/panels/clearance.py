"""The panel of the clearance over a motion."""

from __future__ import annotations

import html
from collections.abc import Sequence
from contextlib import suppress

import FreeCAD
import FreeCADGui

from ...core.errors import InputError, NoAnswerError
from ...core.families.four_bar.types import FOUR_BAR_PRESETS
from ...features.base.feature import Values, has_proxy
from ...features.base.fields import Field
from ...features.base.mechanism import Mechanism
from ...features.base.movement import Movement
from ...features.clearance import AGAINST, CLEAR, COLLISION, PARTS, SWITCHES, Clearance, mechanism_of
from ...features.contenders import Contenders
from ...features.four_bar import FourBar
from ...features.motion import Motion
from ..console import Code, call, reference
from ..qt import QtCore, QtWidgets
from ..selection import active_document, all_ours
from ..widgets.markup import lines
from ..widgets.plot_view import PlotView
from ..widgets.task_dialog import buttons, note, stacked
from ..words import joint_value, length, number, tr, tr_field
from .base.panel import Panel

_TICKS = {True: QtCore.Qt.CheckState.Checked, False: QtCore.Qt.CheckState.Unchecked}
_NAME = QtCore.Qt.ItemDataRole.UserRole


class ClearancePanel(Panel):
    """A new one checks the `picked` objects, or else all that moves against all else on show."""

    TITLE, ICON, FEATURE = tr("Clearance"), "Clearance", Clearance

    _stays = False  # whether OK leaves the mechanism where the gap is least

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        motion: FreeCAD.DocumentObject | None = None,
        picked: Sequence[FreeCAD.DocumentObject] = (),
    ) -> None:
        self._motion, self._picked = motion, picked
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        document, chosen = active_document(), FreeCADGui.Selection.getSelection()
        picked = [each for each in chosen if not has_proxy(each)]
        motion = _chosen_motion([each for each in chosen if has_proxy(each)])
        if picked and motion is None:
            raise InputError("there is no motion to check these parts over; make a Trajectory or a Motion first")
        cls(document, None, motion, picked).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        motion = self._motion
        if motion is None:
            mechanism = FourBar.create_with(self.document, FourBar.start_values(FOUR_BAR_PRESETS[0]))
            for each in (mechanism, motion := Motion.create_for(mechanism)):
                each.Proxy.update(each)
        return Clearance.create_over(motion)

    def build(self) -> None:
        self._plot = PlotView(240)
        moving, obstacles = [], []
        if self.existing or self._motion:  # the example's links have no names that a macro could use
            with suppress(InputError):  # the preview says what is wrong
                self.obj.Proxy.movement(self.obj)
                contenders = Contenders(self.obj.Mechanism)
                moving, obstacles = contenders.moving, contenders.surroundings()
        if self.existing is None:
            against = tuple(each for each in self._picked if each not in moving)
            self.values |= {"parts": tuple(each for each in self._picked if each in moving)}
            self.values |= {"against": against or tuple(obstacles), "itself": bool(obstacles) and not against}
        choices = (
            *self._list(PARTS, tr("Parts; with none ticked, all that move"), moving),
            *self._list(AGAINST, tr("Against; with none ticked, the mechanism"), obstacles),
        )
        self.column.addLayout(buttons(go=(tr("Go there"), self._go), export=(tr("Export…"), self.export)))
        self.add_tabs({tr("Plot"): stacked(self._plot), tr("Parts"): stacked(*choices, self.rows(SWITCHES))})

    def preview(self) -> str:
        self._plot.draw(None)
        (obj := self.obj).Proxy.assign(obj, self._objects())
        obj.Proxy.update(obj)
        self._plot.draw(obj.Proxy.plot(obj))
        if self._stays:
            self.store_unbound(obj.Mechanism, obj.Proxy.pose_values(obj))
            with suppress(NoAnswerError):  # past a joint's limit, the links are still placed
                obj.Mechanism.Proxy.update(obj.Mechanism)
        return _described(obj)

    def making(self, changes: Values) -> Code:
        example = call("make_motion", call("make_four_bar", FOUR_BAR_PRESETS[0]))
        motion = reference(self._motion) if self._motion else example
        return self._posed(call("make_clearance", motion, **self._references(), **changes))

    def editing(self, changes: Values) -> Code:
        return self._posed(super().editing(self._references() | changes))

    def _list(self, field: Field, title: str, offered: Sequence[FreeCAD.DocumentObject]) -> list[QtWidgets.QWidget]:
        """Return a title and a list of objects to tick."""
        ticked, box = self.values[field.keyword], QtWidgets.QListWidget()
        box.setObjectName(field.keyword)
        box.setToolTip(tr_field(field.tooltip))
        box.setFixedHeight(7 * box.fontMetrics().height())
        for each in dict.fromkeys([*ticked, *offered]):
            item = QtWidgets.QListWidgetItem(each.Label, box)
            item.setData(_NAME, each.Name)
            item.setCheckState(_TICKS[each in ticked])
        box.itemChanged.connect(lambda _: self.change(field.keyword, self._ticked(box)))
        return [note(title), box]

    def _ticked(self, box: QtWidgets.QListWidget) -> tuple[FreeCAD.DocumentObject, ...]:
        items = (item for item in map(box.item, range(box.count())) if item.checkState() == _TICKS[True])
        return tuple(filter(None, (self.document.getObject(item.data(_NAME)) for item in items)))

    def _objects(self) -> Values:
        """Return the parts and the obstacles, but for any that the user has deleted meanwhile."""
        present = self.document.Objects
        return {key: tuple(each for each in self.values[key] if each in present) for key in ("parts", "against")}

    def _references(self) -> Values:
        return {key: list(map(reference, own)) for key, own in self._objects().items() if own != self.baseline[key]}

    def _posed(self, source: Code) -> Code:
        return call("go_to_worst", source) if self._stays else source

    def _go(self) -> None:
        self._stays = True
        self.refresh()


def _chosen_motion(chosen: Sequence[FreeCAD.DocumentObject]) -> FreeCAD.DocumentObject | None:
    """Return the selected motion, or the selected mechanism's newest, or else the document's newest."""
    motions = [each for each in all_ours()[::-1] if has_proxy(each, Movement)]
    if not chosen:
        return next(iter(motions), None)
    if not has_proxy(first := chosen[0], Mechanism):
        mechanism_of(motion := first.Motion if has_proxy(first, Clearance) else first)  # which refuses all else
        return motion
    if own := [each for each in motions if each.Mechanism == first]:
        return own[0]
    raise InputError(f"{first.Label} has no motion to check; make a Trajectory or a Motion for it first")


def _described(obj: FreeCAD.DocumentObject) -> str:
    unit, names = obj.Proxy.unit(obj), map(html.escape, obj.Between)
    place = tr("row {}", number(obj.At)) if unit == "row" else tr("input {}", joint_value(obj.At, unit == "mm"))
    when = tr("{}, after {} s", place, number(obj.Time)) if obj.UseTime else place
    where, count = tr("{} and {}, at {}", *names, when), tr("Pairs checked: {}", obj.PairCount)
    if obj.Verdict == COLLISION:
        return lines(tr("<b>Collision</b>"), where, count)
    proved = tr("Proved, between the steps too: {}", length(obj.ProvedClearance.Value))
    doubt = tr("<b>That is too little to rule out a collision.</b>")
    least = tr("Least clearance: <b>{}</b>", length(obj.LeastClearance.Value))
    return lines(least, where, proved if obj.Verdict == CLEAR else doubt, count)
