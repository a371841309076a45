"""Singularity loci in layers, and the real sketch that holds each beside whatever its user has drawn in it."""

from __future__ import annotations

from abc import abstractmethod
from itertools import count
from typing import Any

import FreeCAD
import Part

from ..core.errors import InputError
from ..files.drawing import Layer
from ..shapes.curves import geometries, wireframe
from .base.analysis import Analysis
from .base.feature import Feature, Solid, has_proxy
from .base.fields import Field, Kind, Role
from .base.labels import set_label

OWN_MODE = "Type 2"
"""The layer of the one working mode that the loci show, whichever that is."""

SKETCHES = Field("Sketches", Kind.SWITCH, "Options", "Make a sketch of each layer, to constrain to", True)
LAYER_FIELDS = (
    Field("LayerNames", Kind.TEXTS, "Results", "Of the shape's parts", role=Role.INTERNAL),
    Field("LayerColours", Kind.VECTORS, "Results", "Of the shape's parts", role=Role.INTERNAL),
)

_MARK = "Locus_"


class Layered(Analysis):
    """An analysis whose shape has a compound for each of its `layers`. It has the `SKETCHES` and `LAYER_FIELDS`."""

    @abstractmethod
    def layers(self, obj: FreeCAD.DocumentObject) -> dict[str, Layer]:
        """Return the layers by the keys that sketches have."""

    def is_worth_a_sketch(self, obj: FreeCAD.DocumentObject, key: str, layer: Layer) -> bool:
        """Tell whether a layer has curves, or is likely to have some once the mechanism changes."""
        return bool(layer.curves or layer.points) or key == OWN_MODE

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        layers = self.drawing(obj)
        names, colours = tuple(each.name for each in layers), tuple(each.colour for each in layers)
        self.store(obj, {"layer_names": names, "layer_colours": colours})
        return [wireframe(layer.curves, layer.points) for layer in layers]

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        """Add the sketches that are missing. None is ever removed, since other objects may depend on it."""
        if obj.Sketches and obj.BuiltFrom:
            present = {sketch.Layer for sketch in sketches_of(obj)}
            for key, layer in self.layers(obj).items():
                if key not in present and self.is_worth_a_sketch(obj, key, layer):
                    label = OWN_MODE if key == OWN_MODE else layer.name.removesuffix(" everywhere")
                    LociSketch.create_for(obj, key, label)

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        for sketch in sketches_of(obj):
            sketch.Proxy.clear(sketch)

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        return [layer for layer in self.layers(obj).values() if layer.curves or layer.points]

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        parts = zip(obj.LayerNames, obj.Shape.SubShapes, obj.LayerColours, strict=True)
        return [Solid(f"{obj.Label} {name}", obj, part, tuple(colour)) for name, part, colour in parts if part.Edges]


class LociSketch(Feature):
    """Its own curves are those that a Block constraint named ``Locus_…`` holds. It leaves all else alone."""

    NAME = "LociSketch"
    FIELDS = (
        Field("Loci", Kind.LINK, "Base", "The singularity loci that this follows"),
        Field("Layer", Kind.TEXT, "Base", "Which of their layers it holds", role=Role.INTERNAL),
    )
    IN_STEP = False

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        return document.addObject("Sketcher::SketchObjectPython", cls.NAME)

    @classmethod
    def create_for(cls, loci: FreeCAD.DocumentObject, layer: str, label: str) -> None:
        """Add one beside some loci, without computing it."""
        obj = cls.create(loci.Document)
        if container := loci.getParentGeoFeatureGroup():
            container.addObject(obj)
        obj.Loci, obj.Layer = loci, layer
        set_label(obj, label)
        obj.setEditorMode("Placement", Role.RESULT.value)

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        if not hasattr(getattr(obj.Loci, "Proxy", None), "layers"):
            raise InputError(f"{obj.Label} has lost the singularity loci that it follows")
        return [layer for key, layer in obj.Loci.Proxy.layers(obj.Loci).items() if key == obj.Layer]

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        if obj.Loci is None or not self.is_built_from(obj, key := {"loci": obj.Loci.BuiltFrom, "layer": obj.Layer}):
            _replace_own(obj, [each for layer in self.drawing(obj) for each in geometries(layer.curves, layer.points)])
            self.mark_built(obj, key)
        self.keep_in_place(obj)

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        return obj.Loci.Proxy.place(obj.Loci) if has_proxy(getattr(obj, "Loci", None)) else None

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Show nothing, but keep the curves for the sake of the constraints on them."""
        with self.writing():
            obj.Shape, obj.BuiltFrom = Part.Shape(), ""

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return True

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return []

    def execute(self, obj: FreeCAD.DocumentObject) -> bool:  # type: ignore[override]
        super().execute(obj)
        return False  # which has the Sketcher go on to solve the sketch and make its shape


def sketches_of(loci: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the sketches that follow some loci."""
    ours = (obj for obj in loci.InList if has_proxy(obj, LociSketch) and obj.Loci == loci)
    return sorted(set(ours), key=lambda obj: obj.ID)


def _replace_own(sketch: FreeCAD.DocumentObject, curves: list[Any]) -> None:
    """Let each new curve take the place, and so the constraints, of the nearest old one of its kind."""
    import Sketcher

    held, constraints = sketch.Geometry, sketch.Constraints
    own = {each.First for each in constraints if each.Type == "Block" and each.Name.startswith(_MARK)}
    exposed = {each.Second for each in constraints if each.Type == "InternalAlignment"}  # their poles are numbered
    pairs = sorted(
        (_middle(held[old]).distanceToPoint(_middle(curve)), old, new)
        for old in own - exposed
        for new, curve in enumerate(curves)
        if held[old].TypeId == curve.TypeId
    )
    waiting = dict(enumerate(curves))
    for _, old, new in pairs:
        if old in own and new in waiting:
            own.remove(old)
            state = held[old].getExtensionOfType("Sketcher::SketchGeometryExtension")  # which says that it is blocked
            held[old] = _facing(waiting.pop(new), held[old])
            held[old].setExtension(state)
    sketch.Geometry = held
    if lost := sum(
        each.Type not in ("Block", "InternalAlignment") and bool(own & {each.First, each.Second})
        for each in constraints
    ):
        FreeCAD.Console.PrintWarning(f"{sketch.Label}: {lost} constraint(s) went with a locus that no longer exists\n")
    if own:
        sketch.delGeometries(sorted(own))
    taken = {each.Name for each in sketch.Constraints}
    names = (name for number in count(1) if (name := f"{_MARK}{number}") not in taken)
    for curve, name in zip(waiting.values(), names, strict=False):
        block = Sketcher.Constraint("Block", sketch.addGeometry(curve))
        block.Name = name
        sketch.setVirtualSpace(sketch.addConstraint(block), True)  # which hides its mark


def _middle(geometry: Any) -> FreeCAD.Vector:
    if isinstance(geometry, Part.Point):
        return geometry.toShape().Point
    return geometry.value((geometry.FirstParameter + geometry.LastParameter) / 2)


def _facing(curve: Any, old: Any) -> Any:
    """Return a curve turned, if it can be, so that it starts at the end where an old one did."""
    turnable, start = isinstance(curve, (Part.LineSegment, Part.BSplineCurve)), getattr(old, "StartPoint", None)
    if turnable and curve.EndPoint.distanceToPoint(start) < curve.StartPoint.distanceToPoint(start):
        curve.reverse()
    return curve
