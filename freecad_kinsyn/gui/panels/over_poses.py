"""What the panels of a clearance and of an envelope share: a motion or a requirement, and lists of objects to tick."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar

import FreeCAD
import FreeCADGui

from ...core.errors import InputError
from ...features.base.feature import Values, has_proxy
from ...features.base.fields import Field, Kind
from ...features.base.mechanism import Mechanism
from ...features.base.movement import Movement
from ...features.contenders import Contenders
from ...features.over_poses import OverPoses, mechanism_of
from ...features.requirement import Requirement
from ..console import Code, call, reference
from ..qt import QtCore, QtWidgets
from ..selection import active_document, all_ours
from ..widgets.task_dialog import note
from ..words import tr_field
from .base.example_motion import EXAMPLE_MOTION, add_example_motion
from .base.panel import Panel

_TICKS = {True: QtCore.Qt.CheckState.Checked, False: QtCore.Qt.CheckState.Unchecked}
_NAME = QtCore.Qt.ItemDataRole.UserRole


class OverPosesPanel(Panel):
    """A new one follows a `motion`, or else an example, and starts from the `picked` objects. `MAKER` is its macro."""

    FEATURE: ClassVar[type[OverPoses]]
    MAKER: ClassVar[str]

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        motion: FreeCAD.DocumentObject | None = None,
        picked: Sequence[FreeCAD.DocumentObject] = (),
    ) -> None:
        self.motion, self.picked = motion, picked
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        document, chosen = active_document(), FreeCADGui.Selection.getSelection()
        picked = [each for each in chosen if not has_proxy(each)]
        motion = _chosen_motion([each for each in chosen if has_proxy(each)])
        if picked and motion is None:
            raise InputError("these parts have no motion yet; make a Trajectory, a Motion or a Requirement first")
        cls(document, None, motion, picked).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        return self.FEATURE.create_over(self.motion or add_example_motion(self.document))

    def making(self, changes: Values) -> Code:
        motion = reference(self.motion) if self.motion else EXAMPLE_MOTION
        return call(self.MAKER, motion, **self._references(), **changes)

    def editing(self, changes: Values) -> Code:
        return super().editing(self._references() | changes)

    def contenders(self) -> Contenders | None:
        """Return the mechanism's, if a macro could name them. The example's have no names yet."""
        if self.existing or self.motion:
            with suppress(InputError):  # the preview says what is wrong
                self.obj.Proxy.source(self.obj)
                return Contenders(self.obj.Mechanism)
        return None

    def assign_objects(self) -> None:
        """Give the previewed object those that are ticked."""
        self.obj.Proxy.assign(self.obj, self._objects())

    def ticks(self, field: Field, title: str, offered: Sequence[FreeCAD.DocumentObject]) -> list[QtWidgets.QWidget]:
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
        return [note(title), box] if box.count() else []

    def _ticked(self, box: QtWidgets.QListWidget) -> tuple[FreeCAD.DocumentObject, ...]:
        items = (item for item in map(box.item, range(box.count())) if item.checkState() == _TICKS[True])
        return tuple(filter(None, (self.document.getObject(item.data(_NAME)) for item in items)))

    def _objects(self) -> Values:
        """Return the ticked objects by keyword, but for any that the user has deleted meanwhile."""
        present, keywords = self.document.Objects, (f.keyword for f in self.FEATURE.FIELDS if f.kind is Kind.LINKS)
        return {key: tuple(each for each in self.values[key] if each in present) for key in keywords}

    def _references(self) -> Values:
        return {key: list(map(reference, own)) for key, own in self._objects().items() if own != self.baseline[key]}


def _chosen_motion(chosen: Sequence[FreeCAD.DocumentObject]) -> FreeCAD.DocumentObject | None:
    """Return the selected motion or requirement, or the selected mechanism's newest, or else the document's newest."""
    motions = [each for each in all_ours()[::-1] if has_proxy(each, Movement) or has_proxy(each, Requirement)]
    if not chosen:
        return next(iter(motions), None)
    if not has_proxy(first := chosen[0], Mechanism):
        mechanism_of(motion := first.Motion if has_proxy(first, OverPoses) else first)  # which refuses all else
        return motion
    if own := [each for each in motions if each.Mechanism == first]:
        return own[0]
    raise InputError(f"{first.Label} has no motion yet; make a Trajectory, a Motion or a Requirement for it first")
