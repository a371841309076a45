"""Any planar linkage, from a sketch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError, prefixed
from ..core.families.linkage.bodies import Bodies
from ..core.families.linkage.design import GROUND, Cylinder, Input, PlanarLinkage, Slide, Turn
from ..core.families.linkage.drafting import dimensions, figure_of
from ..core.families.linkage.driven import DrivenLinkage
from ..core.families.linkage.layout import BRIDGE, Layout, layout, link_width, model_of
from ..core.families.linkage.presets import LINKAGE_PRESETS, PRESET_RANGES
from ..core.families.linkage.sketched import Reading, Roles
from ..core.model import linkage
from ..core.model.bodies import Model
from ..core.values import Floats, by_name
from ..shapes.curves import frame_placement
from ..shapes.figures import SketchReader, draw_figure
from .base.actions import remove_object
from .base.feature import Values
from .base.fields import Field, Kind, Role
from .base.labels import set_label
from .base.mechanism import tidy
from .base.placing import faces_up, global_placement
from .plated import PlatedMechanism
from .tables.linkage import DRIVER_FIELDS, INPUT_FIELDS, LINKAGE_FIELDS, MOST_INPUTS, RANGE_FIELDS, ROLE_FIELDS

FIRST_PRESET = next(iter(LINKAGE_PRESETS))

_LINK_ROLE = Field("LinkRole", Kind.TEXT, "KinSyn", "What gives this link its colour", role=Role.INTERNAL)
_KINDS_OF_INPUT = Turn, Cylinder, Slide  # in a sketch's order


class Linkage(PlatedMechanism):
    """It lies where its sketch does, and has as many links as the sketch calls for."""

    NAME, WORDS = "Linkage", "a linkage"
    FIELDS = LINKAGE_FIELDS
    LINKS = ()

    _built: _Built | None = None

    @classmethod
    def start_values(cls, start: Any) -> Values:
        """A sketch is a start too. A preset or a design is given as the "design" that a new sketch will show."""
        if hasattr(start, "Geometry"):
            start.Document.recompute([start])  # the picks are elements of its shape
            return {"label": f"{start.Label} linkage", "sketch": start}
        design = start if isinstance(start, PlanarLinkage) else by_name(LINKAGE_PRESETS, start, "preset")
        _check_count(design)
        figure_of(design)  # which says if no sketch can show it
        ranges = () if design is start else PRESET_RANGES.get(design.name, ())
        values = {"label": design.name or "Linkage", "note": design.note, "through_folds": design.through_folds}
        return (
            values
            | {"design": design}
            | {field.keyword: ends for field, ends in zip(RANGE_FIELDS, ranges, strict=False)}
        )

    @classmethod
    def create_with(cls, document: FreeCAD.Document, values: Values) -> FreeCAD.DocumentObject:
        if "design" in values:
            values = values | sketched(document, values["design"], values["label"])
        return super().create_with(document, values)

    def link_names(self, obj: FreeCAD.DocumentObject) -> Sequence[str]:
        return [GROUND, *(link.LinkName for link in obj.Group if hasattr(link, "LinkRole") and link.LinkName != GROUND)]

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return faces_up(obj)

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        sketch = getattr(obj, "Sketch", None)
        return self.mounted(obj, global_placement(sketch)) if hasattr(sketch, "Geometry") else None

    def put_at(self, obj: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> None:
        obj.Sketch.Placement = where

    def choices(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> dict[str, str]:
        """The number of inputs decides which fields apply, as a choice does."""
        drivers = (field.checked(changes.get(field.keyword, field.read(obj))) for field in DRIVER_FIELDS)
        return {"Inputs": str(sum(map(len, drivers)))}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        number = int(field.name[-1]) if field in (*INPUT_FIELDS, *RANGE_FIELDS) else 0
        return f"{number} or more cranks, cylinders and slides" * (number > int(choices["Inputs"]))

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return False

    def units(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        inputs = zip(self.driven(obj).units, INPUT_FIELDS, RANGE_FIELDS, strict=False)
        return {field.keyword: unit for unit, *fields in inputs for field in fields}

    def reading(self, obj: FreeCAD.DocumentObject) -> Reading:
        """Return the links and joints that the sketch shows."""
        with prefixed(InputError, f"{_sketch_of(obj).Label}: "):
            reader = SketchReader(obj.Sketch)
            roles = {field.keyword: _elements(obj, field, reader) for field in ROLE_FIELDS}
            roles["pinned"] += reader.middles
            return Reading(reader.figure, Roles(**roles))

    def picked(self, obj: FreeCAD.DocumentObject) -> dict[str, list[tuple[complex, ...]]]:
        """Return, by each role's keyword, the two ends of each of its lines and each of its points alone."""
        lines = (reader := SketchReader(_sketch_of(obj))).figure.lines
        roles = ((field.keyword, _elements(obj, field, reader)) for field in ROLE_FIELDS)
        return {role: [lines[each] if isinstance(each, int) else (each,) for each in own] for role, own in roles}

    def design(self, obj: FreeCAD.DocumentObject) -> PlanarLinkage:
        """It is as drawn, whatever the inputs."""
        return replace(self.driven(obj).design, name=obj.Label, note=obj.Note)

    def driven(self, obj: FreeCAD.DocumentObject) -> DrivenLinkage:
        """Return the design with its ranges."""
        return self._current(obj).driven

    def posed_inputs(self, obj: FreeCAD.DocumentObject, driven: DrivenLinkage) -> Floats:
        """Return the inputs' values. A cylinder that is given no length has its drawn one."""
        return np.array([field.read(obj) or drawn for field, drawn in zip(INPUT_FIELDS, driven.drawn, strict=False)])

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        built = self._current(obj)
        return model_of(built.driven, built.bodies, built.laid_out)

    def plates(self, obj: FreeCAD.DocumentObject) -> tuple[linkage.Linkage, float]:
        built = self._current(obj)
        return built.laid_out.parts, built.width

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        self.keep_in_place(obj)
        built = self._current(obj)
        driven, (parts, clashes) = built.driven, built.laid_out
        self._add_missing_links(obj, built.roles())
        key = {"layers": tuple(parts.layers.items()), "joints": parts.joints, "marks": parts.marks}
        self.shape_plates(obj, key, parts, built.width)
        pose = driven.at(self.posed_inputs(obj, driven))
        frames = Bodies(driven.design, pose).frames
        frames |= {part: frames[body] for part, body in built.laid_out.riders().items()}
        self.set_links(obj, "Placement", {name: frame_placement((at[0], x[0])) for name, (at, x) in frames.items()})
        results = {
            "joint_names": tuple(pose.joints),
            "joint_positions": tuple((*tidy(each.value), 0.0) for each in pose.joints.values()),
            "strokes": tidy(np.ravel([stroke[:2] for stroke in driven.strokes])),
            "clashes": tuple(f"{body} passes through the joint at {joint}" for joint, body in clashes),
        }
        self.store(obj, results)

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        """Remove the links that the sketch no longer has, unless other objects refer to them. A preview does not."""
        for link in self.links(obj).values() if obj.BuiltFrom else ():
            if link.Shape.isNull() and {*link.InList} == {obj}:
                obj.Group = [each for each in obj.Group if each != link]
                remove_object(link)

    def _current(self, obj: FreeCAD.DocumentObject) -> _Built:
        """Return what follows from the sketch and the design's fields. Posing changes neither, and so costs little."""
        reading = self.reading(obj)
        with prefixed(InputError, f"{obj.Sketch.Label}: "):
            design = replace(reading.design(), through_folds=obj.ThroughFolds)
            _check_count(design)
        ranges = tuple(field.checked(field.read(obj)) for field in RANGE_FIELDS[: len(design.inputs)])
        width, built = self.checked_width(obj, link_width(design), design.size), self._built
        if built is None or (built.driven.design, built.driven.ranges, built.width) != (design, ranges, width):
            built = self._built = _Built(DrivenLinkage(design, ranges), width)
        return built

    def _add_missing_links(self, obj: FreeCAD.DocumentObject, roles: Mapping[str, str]) -> None:
        present = self.links(obj)
        if missing := [name for name in roles if name not in present]:
            for link in (added := self.add_links(obj.Document, missing)):
                _LINK_ROLE.add_to(link)
            obj.Group, obj.BuiltFrom = [*obj.Group, *added], ""
        for name, link in self.links(obj).items():
            _LINK_ROLE.write(link, roles.get(name, link.LinkRole))

    # FreeCAD calls the methods below.

    def execute(self, obj: FreeCAD.DocumentObject) -> None:
        super().execute(obj)
        self.complete(obj)
        for link in self.links(obj).values():  # new ones have missed their turn in this recompute
            link.purgeTouched()

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        if any(field.name == name for field in DRIVER_FIELDS):
            self._show_roles(obj)


class _Built:
    """A design's parts of some `width`, worked out when first asked for."""

    def __init__(self, driven: DrivenLinkage, width: float) -> None:
        self.driven, self.width = driven, width

    @cached_property
    def bodies(self) -> Bodies:
        """Over the whole motion."""
        return Bodies(self.driven.design, self.driven.survey)

    @cached_property
    def laid_out(self) -> Layout:
        """Those on their layers."""
        return layout(self.bodies, self.width)

    def roles(self) -> dict[str, str]:
        """Return each part's name, with the role of a four-bar's link whose colour it takes."""
        design, bodies = self.driven.design, self.bodies
        roles = {body: ("Distal", "Output")[number % 2] for number, body in enumerate(bodies.frames)}
        roles |= {bodies.pins[joint][-1]: "Coupler" for joint in design.tracers}
        roles |= {each.bodies[1]: "Input" for each in (*bodies.motors, *bodies.slides) if each.actuator}
        riders = {part: "Bridge" if part == BRIDGE else "Motor" for part in self.laid_out.riders()}
        return roles | riders | {GROUND: "Ground"}


def _sketch_of(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    if not hasattr(obj.Sketch, "Geometry"):
        raise InputError(f"{obj.Label} has lost the sketch that it follows; set its Sketch, or delete it")
    return obj.Sketch


def _elements(obj: FreeCAD.DocumentObject, field: Field, reader: SketchReader) -> list[Any]:
    if (names := field.checked(field.read(obj))) and getattr(obj, field.name)[0] != obj.Sketch:
        raise InputError(f"{field.keyword}: expected elements of this sketch; pick them again")
    with prefixed(InputError, f"{field.keyword}: "):
        return list(map(reader.element, names))


def sketched(document: FreeCAD.Document, design: PlanarLinkage, label: str) -> Values:
    """Add a sketch of a design, and return it with the roles of its elements."""
    figure, roles = figure_of(design)
    set_label(sketch := document.addObject("Sketcher::SketchObject", "Sketch"), f"{label} sketch")
    draw_figure(sketch, figure, dimensions(figure, roles))
    if design.masses or design.gravity or design.loads:
        FreeCAD.Console.PrintWarning(f"{label}: a sketch holds no masses, gravity or loads, so they are left out\n")
    if list(design.inputs) != sorted(design.inputs, key=_rank):
        FreeCAD.Console.PrintWarning(f"{label}: its inputs are now in the order of cranks, cylinders and slides\n")
    name_of = SketchReader(sketch).name_of
    return {"sketch": sketch} | {
        each.keyword: tuple(map(name_of, getattr(roles, each.keyword))) for each in ROLE_FIELDS
    }


def _check_count(design: PlanarLinkage) -> None:
    if len(design.inputs) > MOST_INPUTS:
        raise InputError(f"a linkage in a document has at most {MOST_INPUTS} inputs, and this has {len(design.inputs)}")


def _rank(driver: Input) -> int:
    return _KINDS_OF_INPUT.index(type(driver))
