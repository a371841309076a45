"""The parametric four-bar."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.errors import InputError, prefixed
from ..core.families.four_bar import design as four_bar
from ..core.families.four_bar.circuits import own_circuits
from ..core.families.four_bar.layout import layout, link_width
from ..core.families.four_bar.mates import plane_bar_mates, spatial_bar_mates
from ..core.families.four_bar.mobility import classification
from ..core.families.four_bar.planar_bars import PlanarBar
from ..core.families.four_bar.sketched import from_lines
from ..core.families.four_bar.spatial_bars import Bennett, SpatialBar
from ..core.families.four_bar.sweep import FourBarSweep, scale_of
from ..core.families.four_bar.types import TYPES, four_bar_preset, in_radians
from ..core.families.sited.four_bar import SET_BY_GROUND, sited_four_bar
from ..core.model.bodies import Model
from ..core.model.linkage import Linkage
from ..core.model.sites import Sites
from ..shapes.curves import frame_placement
from ..shapes.spatial_links import spatial_links, spatial_width
from .base.feature import Values
from .base.fields import Field
from .base.mechanism import tidy
from .base.placing import global_placement
from .base.sited import Fit, Sited
from .plated import PlatedMechanism
from .tables.four_bar import (
    DIMENSION_FIELDS,
    FOUR_BAR_FIELDS,
    INPUT_ANGLE,
    INPUT_POSITION,
    design_from,
    design_values,
    input_field,
    input_from,
    own_keys,
)
from .tables.plates import AS_PLACED, CONSTRUCTION_FIELDS, UNMOUNTED

_classification, _layout = lru_cache(maxsize=8)(classification), lru_cache(maxsize=8)(layout)


class FourBar(Sited, PlatedMechanism):
    """A four-bar of any type, at one input."""

    NAME, WORDS = "FourBar", "a four-bar"
    FIELDS = FOUR_BAR_FIELDS
    LINKS = ("Ground", "Input", "Coupler", "Output", "Actuator", "Bridge")

    @classmethod
    def start_values(cls, start: Any) -> Values:
        """A sketch of four lines is a start too, and gives a placement."""
        where = None
        if hasattr(start, "Geometry"):
            start, where = _sketched(start)
        design = start if isinstance(start, four_bar.FourBar) else four_bar_preset(start)
        return design_values(design) | {"label": design.name or "Four-bar", "link_width": None, "placement": where}

    def store(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        super().store(obj, values)
        if values.get("placement") is not None:
            obj.Placement = values["placement"]

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return TYPES[obj.Type].PLANAR and super().lies_flat(obj)

    def plane(self, obj: FreeCAD.DocumentObject) -> str:
        return plane if (plane := super().plane(obj)) != AS_PLACED and TYPES[obj.Type].PLANAR else AS_PLACED

    def plates(self, obj: FreeCAD.DocumentObject) -> tuple[Linkage, float]:
        if not isinstance(design := design_from(values := self.values(obj)), PlanarBar):
            raise InputError(f"only a planar four-bar has flat links, and this one's type is {obj.Type}")
        return self._stacked(obj, design, input_from(values))

    def design(self, obj: FreeCAD.DocumentObject) -> four_bar.FourBar:
        """Its home is the present input, if that is in reach."""
        design, value = design_from(values := self.values(obj)), input_from(values)
        home = value if design.posture(np.array([value])).reachable[0] else None
        return replace(design, home=home, name=obj.Label, note=obj.Note)

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        if field in DIMENSION_FIELDS and field.keyword not in own_keys(choices["Type"]):
            return f"a type of {' or '.join(kind for kind in TYPES if field.keyword in own_keys(kind))}"
        if field in CONSTRUCTION_FIELDS and not TYPES[choices["Type"]].PLANAR:
            return "a planar type"
        if field in (INPUT_ANGLE, INPUT_POSITION) and field is not input_field(choices["Type"], choices["Driver"]):
            return f"an input that {'turns' if field is INPUT_ANGLE else 'slides'}"
        return super().needs(field, choices)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.keyword in TYPES[choices["Type"]].dimensions() or super().follows(field, choices)

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        drawn = *own_keys(choices["Type"]), "branch"
        return {"placement", "plane", *(SET_BY_GROUND[choices["Type"]] if count == 1 else drawn)} - {"driver"}

    def fit(self, values: Values, *sites: Sites) -> Fit:
        kind = values["type"]
        members = {key: values[key] for key in (*own_keys(kind), "through_folds")}
        design, frame = sited_four_bar(kind, in_radians(members), *sites)
        found, settled = design_values(design), self.settled(len(sites), {"Type": kind})
        keyword = input_field(kind, values["driver"]).keyword
        return Fit({key: found[key] for key in found if key in settled} | UNMOUNTED, {keyword: found[keyword]}, frame)

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        design = design_from(values := self.values(obj))
        if isinstance(design, SpatialBar):
            return Model.of(spatial_bar_mates(design))
        assert isinstance(design, PlanarBar)
        return Model.of(plane_bar_mates(self._stacked(obj, design, input_from(values))[0]))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design, value = design_from(values := self.values(obj)), input_from(values)
        poses = design.posture(np.array([value])).poses()
        if isinstance(design, PlanarBar):
            bodies, width = self._stacked(obj, design, value)
            poses["Bridge"] = poses["Ground"]
            poses |= {joint.actuator: poses[joint.carrier.link] for joint in bodies.joints if joint.actuator}
            key = {"layers": tuple(bodies.layers.items()), "joints": bodies.joints, "marks": bodies.marks}
            self.shape_plates(obj, key, bodies, width)
        else:
            assert isinstance(design, SpatialBar)
            width = self.checked_width(obj, spatial_width(design), design.size)
            sizes = {"type": design.TYPE} | {name: getattr(design, name) for name in design.dimensions()}
            self.shape_links(obj, sizes | {"width": width}, partial(spatial_links, design, width))
        if isinstance(design, Bennett):
            self.store(obj, {"ground": design.ground})
        self.place_links(obj, poses)
        design.check_reachable(value)
        self.store(obj, _results(design, value))

    def _stacked(self, obj: FreeCAD.DocumentObject, design: PlanarBar, value: float) -> tuple[Linkage, float]:
        """Return the plates on their layers, and their width."""
        width = self.checked_width(obj, link_width(design), design.size)
        return _layout(design, own_circuits(design, value), width), width


def _results(design: four_bar.FourBar, value: float) -> Values:
    unit = scale_of(design.slides[0])
    sweep = FourBarSweep(design, np.array(value * unit))
    return {
        "output_value": float(sweep.output.value),
        "joint_values": tidy(np.array([each.value for each in sweep.joints])),
        "point_position": tidy(sweep.point().value),
        "transmission_angle": float(sweep.transmission_angle) if design.HAS_TRANSMISSION else 0.0,
        "mechanical_advantage": float(np.clip(sweep.mechanical_advantage, -1e12, 1e12)),
        "classification": _classification(design),
        "input_limits": () if design.turns else tidy(unit * np.array(design.travel(value))),
    }


def _sketched(sketch: FreeCAD.DocumentObject) -> tuple[four_bar.FourBar, FreeCAD.Placement]:
    """Read four lines and perhaps a point. The ground is the one construction line, or else the first line."""
    held = list(enumerate(sketch.Geometry))
    lines = [(index, each) for index, each in held if isinstance(each, Part.LineSegment)]
    marked = [index for index, _ in lines if sketch.getConstruction(index)]
    lines.sort(key=lambda line: [line[0]] != marked)
    points = [complex(each.X, each.Y) for _, each in held if isinstance(each, Part.Point)]
    ends = [(complex(*tuple(line.StartPoint)[:2]), complex(*tuple(line.EndPoint)[:2])) for _, line in lines]
    with prefixed(InputError, f"{sketch.Label}: "):
        if len(points) > 1:
            raise InputError(f"expected at most one point, for the coupler's, got {len(points)}")
        design, frame = from_lines(ends, *points)
    return design, global_placement(sketch) * frame_placement(frame)
