"""The panel of a linkage that follows a sketch."""

from __future__ import annotations

import html
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ....core.errors import InputError, KinSynError
from ....core.families.linkage.design import GROUND, Cylinder, Input, PlanarLinkage, Turn
from ....core.families.linkage.driven import DrivenLinkage
from ....core.families.linkage.presets import LINKAGE_PRESETS
from ....core.numerics.plane.points import as_rows
from ....core.values import Triple
from ....features.base.feature import Values
from ....features.base.mechanism import LINK_COLOURS, clear_stale_analyses
from ....features.base.placing import global_placement
from ....features.linkage import FIRST_PRESET, Linkage
from ....features.tables.linkage import DRIVER_FIELDS, INPUT_FIELDS, RANGE_FIELDS, ROLE_FIELDS, THROUGH_FOLDS
from ....files.colours import LEG_COLOURS, SINGULAR_COLOUR
from ...console import reference
from ...scene.dragger import PlaneDragger
from ...scene.nodes import dots
from ...scene.overlay import Overlay
from ...selection import active_document, selected_parts
from ...widgets.markup import lines
from ...widgets.picks import Picker, SketchRow
from ...widgets.task_dialog import note, stacked
from ...words import joint_value, tr
from ..base.mechanism import MechanismPanel
from ..parts import parts_page

_FIXED, _DRIVEN = (0.1, 0.45, 0.95), LINK_COLOURS["Input"]
_ROLE_COLOURS = {"ground": _FIXED, "tracers": SINGULAR_COLOUR, "pinned": LEG_COLOURS[3]}


class LinkagePanel(MechanismPanel):
    """The roles of the sketch's elements, the inputs and their ranges, on tabs. Handles in the view move the inputs."""

    TITLE, ICON = tr("Linkage"), "Linkage"
    HELP = "linkages.md#linkage"
    FEATURE, DESIGN, FUNCTION = Linkage, PlanarLinkage, "make_linkage"
    PRESETS = tuple(LINKAGE_PRESETS)

    _on_sketch: Overlay | None = None

    def __init__(
        self, document: FreeCAD.Document, existing: FreeCAD.DocumentObject | None = None, start: Any = FIRST_PRESET
    ) -> None:
        self._initial = {} if existing else Linkage.start_values(start)
        self._draggers: dict[str, PlaneDragger] = {}
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        """It starts from the selected sketch, if there is one, and then asks for the ground."""
        chosen = selected_parts()
        if not chosen:
            return super().open_new()
        if chosen[1:] or chosen[0].TypeId != "Sketcher::SketchObject":
            raise InputError(tr("select one sketch of a linkage, or nothing, to start from a preset"))
        (panel := cls(active_document(), start=(sketch := chosen[0]))).open_panel()
        panel._picker.use(panel._picks[0])
        return panel.offer_start(sketch.Label, (cls.FUNCTION, reference(sketch)), panel._initial)

    def create(self) -> FreeCAD.DocumentObject:
        return Linkage.create_with(self.document, self._initial)

    def build(self) -> None:
        if not self.existing:  # another start would be another sketch
            super().build()
        roles = self.rows(ROLE_FIELDS, make=lambda field, changed: SketchRow(field, changed, lambda: self.obj))
        self._picks: list[Any] = [self.row[field.keyword] for field in ROLE_FIELDS]
        self._picker = Picker(self._picks, self.refresh)
        picking = note(tr("Press a button, then click the sketch's lines or points. A second click takes one away."))
        dragging = note(tr("In the 3D view, drag a disc to move the linkage."))
        pages = {
            tr("Sketch"): stacked(roles, picking),
            tr("Pose"): stacked(self.rows([*INPUT_FIELDS, THROUGH_FOLDS]), dragging),
            tr("Limits"): self.rows(RANGE_FIELDS),
        }
        self.add_tabs(pages | parts_page(self)).currentChanged.connect(lambda _: self._picker.switch(None))

    def restart(self, values: Values) -> None:
        """Another start has another sketch and other links, so the preview begins again."""
        self.end_preview()
        self._preview.end()
        self._initial = values
        self._begin_preview(self.create)
        self.baseline = self.obj.Proxy.values(self.obj)
        self.update(self.baseline)

    def change(self, keyword: str, value: Any) -> None:
        if any(field.keyword == keyword for field in DRIVER_FIELDS):  # the inputs are about to mean something else
            fresh = {field.keyword: 0.0 for field in INPUT_FIELDS} | {field.keyword: None for field in RANGE_FIELDS}
            self.update({keyword: value} | fresh)
        else:
            super().change(keyword, value)

    def preview(self) -> str:
        obj = self.obj
        if obj.Sketch:
            obj.Sketch.Visibility = True
        self._on_sketch = overlay = Overlay(self.document, global_placement(obj.Sketch or obj))
        try:
            obj.Proxy.update(obj)
            clear_stale_analyses(obj)
        except KinSynError as error:
            self._remove_draggers()
            with suppress(InputError):  # there may be no links to tell
                self._draw_roles(overlay)
                self._draw_fault(overlay, getattr(error, "links", ()))
            raise
        driven = obj.Proxy.driven(obj)
        self._draw_roles(overlay)
        self.overlay = Overlay(self.document, global_placement(obj))  # which may be mounted on another plane
        self._draw_pose(self.overlay, driven)
        self._show_inputs(driven)
        strokes = (_stroke_words(driven, index) for index in range(len(driven.drawn)))
        return lines(
            *strokes,
            warnings=[*obj.Clashes[:2], tr("give an input a range, or shape those parts yourself") * bool(obj.Clashes)],
        )

    def clear_overlay(self) -> None:
        super().clear_overlay()
        if self._on_sketch is not None:
            self._on_sketch.remove()

    def end_preview(self) -> None:
        super().end_preview()
        self._remove_draggers()

    def _stop(self) -> None:
        super()._stop()
        self._picker.use(None)

    def _show_inputs(self, driven: DrivenLinkage) -> None:
        posed = self.obj.Proxy.posed_inputs(self.obj, driven)
        for index, stroke in enumerate(driven.strokes):
            value, ends = self.row[INPUT_FIELDS[index].keyword], self.row[RANGE_FIELDS[index].keyword]
            value.show(posed[index])
            if driven.ranges[index] is None:
                ends.suggest((-90, 90) if stroke.is_cycle else tuple(np.trunc(stroke[:2]).tolist()))

    def _draw_roles(self, overlay: Overlay) -> None:
        """Colour what has been picked."""
        for role, elements in self.obj.Proxy.picked(self.obj).items():
            colour = _ROLE_COLOURS.get(role, _DRIVEN)
            overlay.add_lines([as_rows(np.array(each), 0) for each in elements if each[1:]], colour, 5)
            if points := [each[0] for each in elements if not each[1:]]:
                overlay.root.addChild(dots(as_rows(np.array(points), 0), colour, 12))

    def _draw_fault(self, overlay: Overlay, faulty: Collection[str]) -> None:
        """Name the joints and the links that a message may speak of, and show in red those that it blames."""
        reading = self.obj.Proxy.reading(self.obj)
        overlay.add_names({name: as_rows(np.array(point), 0) for name, point in reading.joints.items()})
        for link, joints in reading.links.items():
            if link != GROUND:
                corners = np.array([reading.joints[joint] for joint in joints])
                overlay.add_names({link: as_rows(corners.mean(), 0)})
                overlay.add_lines([as_rows(np.append(corners, corners[0]), 0)] * (link in faulty), SINGULAR_COLOUR, 9)

    def _draw_pose(self, overlay: Overlay, driven: DrivenLinkage) -> None:
        """Name the joints, draw the tracers' paths, and put the handles on theirs unless they would take the clicks."""
        obj, design = self.obj, driven.design
        places = {name: np.array(at) for name, at in zip(obj.JointNames, map(tuple, obj.JointPositions), strict=True)}
        overlay.add_names(places)
        if len(design.inputs) == 1:
            paths = (driven.survey.joints[joint].value for joint in design.tracers)
            overlay.add_lines([np.pad(path, ((0, 0), (0, 1))) for path in paths], SINGULAR_COLOUR, 2)
        handles = [] if self._picker.row else list(driven.handles())
        if handles != list(self._draggers):
            self._remove_draggers()
            for joint in handles:
                moved = partial(self._dragged, joint)
                self._draggers[joint] = PlaneDragger(self.document, global_placement(obj), moved, _FIXED)
        for joint, dragger in self._draggers.items():
            dragger.show(tuple(places[joint]), 0.8 * design.size)

    def _remove_draggers(self) -> None:
        while self._draggers:
            self._draggers.popitem()[1].remove()

    def _dragged(self, joint: str, pointer: Triple) -> None:
        if self._take_over():
            driven = (proxy := self.obj.Proxy).driven(self.obj)
            inputs = driven.dragged(proxy.posed_inputs(self.obj, driven), joint, complex(*pointer[:2]))
            self.update({field.keyword: value for field, value in zip(INPUT_FIELDS, inputs.tolist(), strict=False)})


def _stroke_words(driven: DrivenLinkage, index: int) -> str:
    stroke, slides = driven.strokes[index], driven.units[index] == "mm"
    what = index + 1, html.escape(_driver_words(driven.design.inputs[index]))
    if stroke.is_cycle:
        return tr("Input {} ({}) turns fully", *what)
    ends = (joint_value(end, slides) + tr(" (lock)") * lock for end, lock in zip(stroke[:2], stroke.locks, strict=True))
    return tr("Input {} ({}) moves from <b>{}</b> to <b>{}</b>", *what, *ends)


def _driver_words(driver: Input) -> str:
    if isinstance(driver, Turn):
        return driver.link if driver.relative_to == GROUND else tr("{} against {}", driver.link, driver.relative_to)
    return "-".join(driver.cylinder) if isinstance(driver, Cylinder) else driver.joint
