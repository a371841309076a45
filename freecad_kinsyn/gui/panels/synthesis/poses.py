"""The panel of a synthesis from poses."""

from __future__ import annotations

import time
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from ....core.errors import KinSynError, NoAnswerError
from ....core.synthesis.examples import POSE_EXAMPLES, Rows
from ....core.synthesis.families import Held
from ....core.synthesis.guidance import Guidance
from ....core.synthesis.task import Space, Task
from ....core.values import Triple
from ....features.base.placing import global_placement
from ....features.synthesis import HOLD_FIELDS, LIMIT_FIELDS, SCENE_FIELDS, Synthesis
from ....files.reports import task_words
from ....shapes.convert import vector
from ...qt import QtCore, QtWidgets
from ...scene.dragger import PlaneDragger
from ...scene.pose_handles import plane_frames
from ...terms import DEFECT, DYAD, TRANSMISSION, tooltip
from ...widgets.markup import lines
from ...widgets.table_editor import fill, listing
from ...widgets.task_dialog import buttons, narrow_box, note
from ...words import finding, length_unit, sentence, tr, tr_field
from ..base.bindings import is_bound
from ..base.solver import SolverPanel
from .listings import dyad_row, dyad_tip, dyad_titles, linkage_row, linkage_tip, linkage_words, motion_words, tally

_PIVOT_COLOUR = (0.95, 0.55, 0.15)
_QUICK = 0.2  # seconds; a slower ranking waits until a drag is over


class SynthesisPanel(SolverPanel):
    """The poses, the limits, the body, the holds on the pivots and the dyads on tabs, over the ranked linkages."""

    TITLE, ICON = tr("Linkage synthesis"), "Synthesis"
    HELP = "synthesis.md"
    FEATURE, FUNCTION = Synthesis, "make_synthesis"

    _took = 0.0
    _shown: Guidance | None = None

    def build(self) -> None:
        self._pivots: dict[str, PlaneDragger] = {}
        examples = narrow_box("start", [tr("Examples…"), *map(tr_field, POSE_EXAMPLES)])
        examples.activated.connect(lambda _: self._example(examples))
        self.add_actions()
        holds = self.rows(field for field in Synthesis.FIELDS if field.name == "Space" or field.group.endswith("dyad"))
        hint = note(tr("With three or four planar poses, drag an orange pivot in the 3D view to choose it."))
        holds.layout().addWidget(hint, holds.layout().rowCount() - 1, 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignTop)
        for side in HOLD_FIELDS:
            self.row[f"{side}_points"].widget.findChild(QtWidgets.QPlainTextEdit).setFixedHeight(
                hint.fontMetrics().height() * 5
            )
        pages = {
            tr("Poses"): self.table_page(examples),
            tr("Limits"): self._limit_page(),
            tr("Body"): self._body_page(),
            tr("Pivots"): holds,
            tr("Dyads"): self._dyad_page(),
        }
        self.add_tabs(pages)
        self.add_ranks(tr("From the best, with the least transmission angle. Double-click one to make it"))
        self.ranks.setMinimumWidth(21 * self.ranks.fontMetrics().height())  # so that the links' lengths are in sight
        self.ranks.cellDoubleClicked.connect(lambda *_: QtCore.QTimer.singleShot(0, self._make))
        self.column.addWidget(self.details)
        for each in (self.status, self.details):
            each.setToolTip(tooltip(DYAD, DEFECT, TRANSMISSION))
        self._dyads.setToolTip(
            tooltip(DYAD, tr("Its fixed pivot is in the world's frame, and its moving one in the body's."))
        )
        self._rest = QtCore.QTimer()
        self._rest.setSingleShot(True)
        self._rest.timeout.connect(self.refresh)

    def change(self, keyword: str, value: Any) -> None:
        if keyword != "chosen":  # the ranks and the dyads' numbers are about to mean something else
            self.values |= {"chosen": 1, "combine": ()}
        if keyword.endswith("_held") and value != Held.ANYWHERE.value:
            self._suggest_points(keyword.removesuffix("_held"), Held(value))
        super().change(keyword, value)

    def start_from(self, rows: Rows, source: Any = None) -> None:
        if source is not None:
            self._let_go()
        super().start_from(rows, source)

    def refresh(self) -> bool:
        if not (good := super().refresh()):
            self._shown = None
            for each in (self.ranks, self._dyads):
                fill(each, [], [])
            self._seat_pivots()
        for side in HOLD_FIELDS:
            for key in ("pivot", "points"):
                self.row[f"{side}_{key}"].set_state(self.values[f"{side}_held"] != Held.ANYWHERE.value, driven=False)
        for drawn in ("moving_region", "body"):
            pose = self.row[f"{drawn}_pose"]
            pose.set_state(bool(self.values[drawn]), driven=is_bound(self.obj, pose.field))
        return good

    def preview(self) -> str:
        held = any(each.held for each in (self._handles, *self._pivots.values()) if each)
        if held:
            self._rest.start(300)
        if held and self._took > _QUICK:
            self.obj.Proxy.show(self.obj, self.obj.Proxy.sketch(self.obj))
            self.seat_handles()
            return lines(
                sentence(finding(task_words(self.obj.Proxy.found(self.obj)))), tr("Let go to rank the linkages.")
            )
        start, before = time.monotonic(), self._shown
        try:
            text = super().preview()
        except NoAnswerError:  # show the poses, the regions and what they reject, for the user to see what to move
            self.obj.Proxy.show(self.obj, self.obj.Proxy.sketch(self.obj))
            raise
        self._took = self._took if self._shown is before else time.monotonic() - start
        return text

    def describe(self) -> str:
        found: Guidance = self.obj.Proxy.found(self.obj)
        if found is not self._shown:
            self._list(found)
        self._part.setEnabled(bool(found.candidates))
        self._seat_pivots()
        text = sentence(finding(task_words(found)))
        if not found.candidates:
            return lines(text, warnings=[found.why_none()])
        self.show_chosen()
        chosen = found.candidate(self.obj.Chosen)
        self.ranks.item(self.obj.Chosen - 1, 1).setText(linkage_row(chosen)[1])  # it may only now have been checked
        self.details.setText(linkage_words(found, chosen))
        return lines(text, *tally(found))

    def task(self) -> Task | None:
        with suppress(KinSynError):
            task: Task = self.obj.Proxy.task(self.obj)
            return task
        return None

    def end_preview(self) -> None:
        super().end_preview()
        self._rest.stop()
        self._shown = None
        self._seat_pivots()

    def _limit_page(self) -> QtWidgets.QWidget:
        page = self.limit_rows(LIMIT_FIELDS)
        self.row["moving_region_pose"].widget.findChild(QtWidgets.QSpinBox).setSpecialValueText(tr("Automatic"))
        return page

    def _body_page(self) -> QtWidgets.QWidget:
        page = self.limit_rows(SCENE_FIELDS)
        self.row["body_pose"].widget.findChild(QtWidgets.QSpinBox).setSpecialValueText(tr("Automatic"))
        hint = note(tr("The body will ride on the part. The links are not checked; a Clearance does that."))
        page.layout().addWidget(hint, page.layout().rowCount() - 1, 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignTop)
        return page

    def _dyad_page(self) -> QtWidgets.QWidget:
        page, self._dyads, self._planes = QtWidgets.QWidget(), listing("dyads", 6), note()
        self._dyads.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.ExtendedSelection)
        column = QtWidgets.QVBoxLayout(page)
        column.setContentsMargins(3, 6, 3, 0)
        column.addWidget(self._dyads)
        column.addLayout(buttons(combine=(tr("Combine the selected"), self._combine)))
        column.addWidget(self._planes, 1)
        return page

    def _list(self, found: Guidance) -> None:
        self._shown = found
        fill(self._dyads, dyad_titles(found), [dyad_row(found, dyad) for dyad in found.dyads])
        for row, dyad in enumerate(found.dyads):
            self._dyads.item(row, 0).setToolTip(dyad_tip(found, dyad))
        self._planes.setText(motion_words(found))
        links = tr("Input, coupler, output and ground; or the five rods")
        tips = {
            tr("Type"): "",
            tr("Defect"): DEFECT,
            tr("Angle"): TRANSMISSION,
            tr("Links, {}", length_unit()[0]): links,
        }
        fill(self.ranks, list(tips), list(map(linkage_row, found.candidates)))
        for column, tip in enumerate(tips.values()):
            self.ranks.horizontalHeaderItem(column).setToolTip(tip and tooltip(tip))
        for row, linkage in enumerate(found.candidates):
            self.ranks.item(row, 0).setToolTip(linkage_tip(linkage))

    def _combine(self) -> None:
        numbers = sorted({index.row() + 1 for index in self._dyads.selectedIndexes()})
        self.values |= {"combine": tuple(numbers), "chosen": 1}
        self.refresh()

    def _make(self) -> None:
        self._part.setChecked(True)
        if self.accept():
            self.close_dialog()

    def _example(self, box: QtWidgets.QComboBox) -> None:
        if box.currentIndex():
            self._let_go()
            self.start_from(self.FEATURE.TABLE.checked(list(POSE_EXAMPLES.values())[box.currentIndex() - 1]))

    def _let_go(self) -> None:
        """Forget what was said about other poses."""
        self.values |= {f"{side}_held": Held.ANYWHERE.value for side in HOLD_FIELDS} | {"space": "Automatic"}

    def _pivot(self, side: str) -> tuple[Triple, bool] | None:
        """Return a side's pivot in the chosen linkage, and whether it is the moving one, unless it is a slide's."""
        if (found := self._shown) is None or not found.candidates or found.task.space is not Space.PLANAR:
            return None
        one, other, *_ = found.candidate(min(self.obj.Chosen, len(found.candidates))).dyads
        in_order = one in found.sides[0] and other in found.sides[1]
        dyad, moving = one if in_order == (side == "first") else other, self.values[f"{side}_pivot"] == "Moving"
        return (dyad.moving if moving else dyad.fixed, moving) if dyad.type[moving] == "R" else None

    def _suggest_points(self, side: str, held: Held) -> None:
        """Start a new kind of hold around the pivot as it is."""
        if (pivot := self._pivot(side)) and self._shown:
            task, steps = (
                self._shown.task,
                {Held.LINE: [(-1, 0), (1, 0)], Held.REGION: [(-1, -1), (1, -1), (1, 1), (-1, 1)]},
            )
            axes = (task.own if pivot[1] else task.world).rotation.T[:2]
            points = pivot[0] + task.size / 4 * np.array(steps.get(held, [(0, 0)])) @ axes
            self.values[f"{side}_points"] = tuple(
                tuple(float(f"{each:.5g}") for each in row) for row in points.round(9)
            )
            self.row[f"{side}_points"].show(self.values[f"{side}_points"])

    def _seat_pivots(self) -> None:
        """Put a handle on each pivot that a family leaves to be chosen."""
        found = self._shown
        for side in HOLD_FIELDS:
            free = Held(self.values[f"{side}_held"]) in (Held.ANYWHERE, Held.NEAR)
            if found and found.is_family and free and (pivot := self._pivot(side)):
                plane = plane_frames(found.task)[0]
                if side not in self._pivots:
                    where, moved = global_placement(self.obj) * plane, partial(self._pivot_dragged, side, found.task)
                    self._pivots[side] = PlaneDragger(self.document, where, moved, _PIVOT_COLOUR)
                point = found.task.given.path(np.array(pivot[0]))[0] if pivot[1] else pivot[0]
                x, y, _ = plane.inverse().multVec(vector(point))
                self._pivots[side].show((x, y, 0.0), 1.3 * found.task.size)
            elif side in self._pivots and not self._pivots[side].held:
                self._pivots.pop(side).remove()

    def _pivot_dragged(self, side: str, made_for: Task, pose: Triple) -> None:
        """Hold both pivots near where they are, or the other one would jump about."""
        point = np.array(plane_frames(made_for)[0].multVec(vector(pose[:2])))
        if self.values[f"{side}_pivot"] == "Moving":
            point = (self.task() or made_for).given.inverse.path(point)[0]
        for each in HOLD_FIELDS:
            if self.values[f"{each}_held"] == Held.ANYWHERE.value and self._pivot(each):
                self._suggest_points(each, Held.NEAR)
                self.values[f"{each}_held"] = Held.NEAR.value
        self.change(f"{side}_points", (tuple(point.round(6).tolist()),))
        self.show_values()
