"""The page of a mechanism's panel on which its joints are picked."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import FreeCAD
import numpy as np
import Part

from ....core.errors import InputError, KinSynError
from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.base.joints_field import JointsField, find_site
from ....features.base.picks_field import Picks
from ....features.base.placing import global_placement, outer_placement
from ....files.colours import LEG_COLOURS
from ....shapes.sites import nearest_rim
from ...qt import QtWidgets
from ...scene.camera import frame_view
from ...scene.nodes import dots
from ...scene.overlay import Overlay
from ...selection import picked_element
from ...widgets.picks import Picker, PickRow
from ...widgets.rows import Changed, Row, make_row
from ...widgets.task_dialog import note, stacked
from ...words import sentence, tr, tr_field
from .panel import Panel


class _JointsRow(PickRow):
    """It gathers a click for each joint, and tells of each through `clicked`. Until it has all, its value stays."""

    field: JointsField
    clicked: Callable[[str], None]

    def build(self) -> None:
        super().build()
        self.gathered: Picks = ()
        self._clear = QtWidgets.QPushButton(tr("Clear"))
        self._clear.setObjectName("clear")
        self._clear.clicked.connect(lambda: self._changed(()))
        self.box.addWidget(self._clear)

    def show(self, value: Picks) -> None:
        is_lost = any("?" in pick for pick in value)
        self.button.setText(tr("Lost") if is_lost else tr("{} picked", len(value)) if value else tr("Pick…"))
        self._clear.setEnabled(bool(value))

    def take(self, top: FreeCAD.DocumentObject, path: str, click: FreeCAD.Vector) -> None:
        """A hole's edge is hard to hit, so a flat face gives its round edge that is nearest to the click."""
        linked, element = picked_element(top, path, whole_sketch=False)
        inside, dot, name = element.rpartition(".")
        if name.startswith("Face"):
            whole, point = Part.getShape(linked, inside + dot), outer_placement(linked).inverse().multVec(click)
            element = inside + dot + (nearest_rim(whole, name, point) or name)
        self.clicked(f"{linked.Name}.{element}".removesuffix("."))


class JointsPage:
    """A row for each kind of joint. The mechanism is hidden while the user picks, since it would be in the way."""

    def __init__(self, panel: Panel, after_picking: Callable[[Values], Values]) -> None:
        self._panel, self._after_picking, self._marks = panel, after_picking, list[Overlay]()
        self._is_framed = panel.existing is not None
        self._rows: list[_JointsRow] = []
        self._was_shown: bool | None = None  # while the mechanism is hidden
        form = panel.rows((field for field in panel.obj.Proxy.FIELDS if field.group == "Joints"), make=self._make_row)
        self._hint = note(name="picking")
        self.widget = stacked(form, self._hint)
        self.picker = Picker(self._rows, self._switched)

    @property
    def prompt(self) -> str:
        """What the user is to click now, if anything."""
        if not isinstance(row := self.picker.row, _JointsRow):
            return ""
        which = tr("<b>{}: click {} of {}.</b>", tr_field(row.field.title), len(row.gathered) + 1, row.field.count)
        return f"{which}<br>{tr_field(row.field.tooltip)}."

    def show(self) -> None:
        """Number the clicks so far in the view, and say what is to be done."""
        obj, row = self._panel.obj, self.picker.row
        self.clear()
        if row is not None:
            self._was_shown = obj.Visibility if self._was_shown is None else self._was_shown
            obj.Visibility = False
        elif self._was_shown is not None:
            obj.Visibility, self._was_shown = self._was_shown, None
        if row is not None or self.widget.isVisible():
            for each, colour in zip(self._rows, LEG_COLOURS.values(), strict=False):
                with suppress(InputError):  # they may be lost
                    self._mark(each.gathered if each is row else self._panel.values[each.field.keyword], colour)
        usable = any(each.field in obj.Proxy.inputs(obj, self._panel.values) for each in self._rows)
        hint = tr("Press Pick, then click holes, shafts, balls, vertices or datums. The mechanism follows them.")
        self._hint.setText(hint if usable else tr("To pick joints, define the machine by its layout."))

    def leave(self) -> None:
        """Stop picking, as another page comes up or this one does."""
        if self.picker.row is not None or any(self._panel.values[row.field.keyword] for row in self._rows):
            self.picker.use(None)
            self._panel.refresh()

    def clear(self) -> None:
        """Take the numbers out of the view."""
        while self._marks:
            self._marks.pop().remove()

    def _make_row(self, field: Field, changed: Changed) -> Row:
        if not isinstance(field, JointsField):
            return make_row(field, changed)
        self._rows.append(row := _JointsRow(field, lambda _: self._drop(row), lambda: self._panel.obj))
        row.clicked = lambda pick: self._add(row, pick)
        return row

    def _switched(self) -> None:
        for row in self._rows:
            row.gathered = ()
        self._panel.refresh()
        if not self._is_framed:  # the view has been fitted to a preset, which may dwarf the user's parts
            self._is_framed = True
            frame_view(self._panel.document)

    def _drop(self, row: _JointsRow) -> None:
        """The joints that come after go too, since they cannot stand alone."""
        self.picker.use(None)
        self._panel.update({each.field.keyword: () for each in self._rows[self._rows.index(row) :]})

    def _add(self, row: _JointsRow, pick: str) -> None:
        obj, panel = self._panel.obj, self._panel
        try:
            row.field.checked_for(obj, [pick] * row.field.count)
            find_site(obj, pick)
        except InputError as error:
            return panel.say(sentence(error), problem=True)
        row.gathered = (*row.gathered, pick)
        values = {row.field.keyword: row.gathered} if len(row.gathered) == row.field.count else {}
        if values:
            self.picker.use(None)
            row.gathered = ()
            with suppress(KinSynError):  # the preview says what is wrong
                values |= self._after_picking(panel.values | values)
        panel.update(values)
        return self._point_out_unlike(values.get(row.field.keyword, row.gathered))

    def _point_out_unlike(self, picks: Picks) -> None:
        """A click that slips from a hole's edge into its bore moves the joint by only a little."""
        sites = [find_site(self._panel.obj, pick).site for pick in picks]
        kinds = [(any(site.axis), bool(site.radius), bool(site.length)) for site in sites]
        if others := [str(number) for number, kind in enumerate(kinds, start=1) if kind != kinds[0]]:
            self._panel.remark(tr("Not the same kind of geometry as click 1: {}.", ", ".join(others)))

    def _mark(self, picks: Picks, colour: tuple[float, float, float]) -> None:
        obj = self._panel.obj
        if points := [np.array(find_site(obj, pick, as_drawn=False).site.point) for pick in picks]:
            self._marks.append(overlay := Overlay(obj.Document, global_placement(obj)))
            overlay.root.addChild(dots(np.array(points), colour, 12))
            overlay.add_names({str(number): point for number, point in enumerate(points, start=1)})
