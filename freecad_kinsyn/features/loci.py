"""The Singularity loci object."""

from __future__ import annotations

import math
from dataclasses import replace

import FreeCAD
import Part

from ..core.families.planar.singular_angles import always_singular_modes, singular_angles
from ..files.drawing import Layer
from ..files.layers import BOUNDS, TYPE1, loci_at, loci_layers
from ..shapes.curves import wireframe
from .base.digests import CacheKey
from .base.feature import Solid
from .base.fields import Field, Kind, Role
from .loci_sketch import OWN_MODE, LociSketch, sketches_of
from .planar_analysis import ANGLE, MECHANISM, WINDOW, WORKING_MODE, PlanarAnalysis

ALL = "All"
_EVERY_DEGREE = tuple(map(float, range(-179, 181)))  # a list of numbers has no other way to say "all"


class Loci(PlanarAnalysis):
    """The Type 1 and Type 2 singularities at one orientation, with a sketch for each layer of them."""

    NAME, REVISION = "Loci", 1
    FIELDS = (
        MECHANISM,
        ANGLE,
        Field(
            "Modes", Kind.CHOICE, "Options", "Which working modes to show", choices=(ALL, "One"), label="Working modes"
        ),
        replace(WORKING_MODE, only_if=("Modes", "One")),
        WINDOW,
        Field("Sketches", Kind.SWITCH, "Options", "Make a sketch of each layer, to constrain to", True),
        Field(
            "WhollySingular", Kind.TEXTS, "Results", "The modes in which every position is singular", role=Role.RESULT
        ),
        Field(
            "SingularAngles", Kind.NUMBERS, "Results", "At which that is so in some mode, in degrees", role=Role.RESULT
        ),
        Field("AlwaysSingular", Kind.TEXTS, "Results", "The modes in which it is so at every angle", role=Role.RESULT),
        Field("LayerNames", Kind.TEXTS, "Results", "Of the shape's parts", role=Role.INTERNAL),
        Field("LayerColours", Kind.VECTORS, "Results", "Of the shape's parts", role=Role.INTERNAL),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        at = self.slice(obj)
        if obj.Modes == ALL:
            modes = tuple(at.design.distinct_modes.items())
            return {"slice": replace(at, design=at.design.in_mode("+++")), "modes": modes}
        return {"slice": at, "modes": ((at.design.mode, at.design.mode),)}

    def layers(self, obj: FreeCAD.DocumentObject) -> dict[str, Layer]:
        """Return the layers by the keys that sketches have."""
        at, modes = self.cache_key(obj).values()
        layers = loci_layers(at, dict(modes))
        return layers if obj.Modes == ALL else {OWN_MODE if key == modes[0][0] else key: layers[key] for key in layers}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return a compound for each layer."""
        at, modes = self.cache_key(obj).values()
        if all(at.is_empty(mode) for mode, _ in modes):
            at.workspace(modes[0][0])  # says why
        layers, always = self.drawing(obj), always_singular_modes(at.design)
        angles = tuple(math.degrees(each.angle) for each in singular_angles(at.design))
        results = {
            "wholly_singular": tuple(name for mode, name in modes if loci_at(at)[mode].everywhere),
            "singular_angles": _EVERY_DEGREE if always else angles,
            "always_singular": tuple(name for mode, name in at.design.distinct_modes.items() if mode in always),
            "layer_names": tuple(layer.name for layer in layers),
            "layer_colours": tuple(layer.colour for layer in layers),
        }
        self.store(obj, results)
        return [wireframe(layer.curves, layer.points) for layer in layers]

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        """Add the sketches that are missing. None is ever removed, since other objects may depend on it."""
        if obj.Sketches and obj.BuiltFrom:
            at, present = self.slice(obj), {sketch.Layer for sketch in sketches_of(obj)}
            for key, layer in self.layers(obj).items():
                possible = layer.curves or layer.points or key not in (TYPE1, BOUNDS)
                if key not in present and possible and (key not in at.workspaces or at.workspaces[key].edges):
                    LociSketch.create_for(
                        obj, key, OWN_MODE if key == OWN_MODE else layer.name.removesuffix(" everywhere")
                    )

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        for sketch in sketches_of(obj):
            sketch.Proxy.clear(sketch)

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        return [layer for layer in self.layers(obj).values() if layer.curves or layer.points]

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        parts = zip(obj.LayerNames, obj.Shape.SubShapes, obj.LayerColours, strict=True)
        return [Solid(f"{obj.Label} {name}", obj, part, tuple(colour)) for name, part, colour in parts if part.Edges]
