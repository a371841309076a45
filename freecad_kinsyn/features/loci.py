"""The Singularity loci object."""

from __future__ import annotations

import math
from dataclasses import replace

import FreeCAD
import Part

from ..core.families.planar.singular_angles import always_singular_modes, singular_angles
from ..files.drawing import Layer
from ..files.layers import loci_at, loci_layers
from .base.digests import CacheKey
from .base.fields import Field, Kind, result_field
from .loci_sketch import LAYER_FIELDS, OWN_MODE, SKETCHES, Layered
from .planar_analysis import ANGLE, MECHANISM, WINDOW, WORKING_MODE, PlanarAnalysis

ALL = "All"
_EVERY_DEGREE = tuple(map(float, range(-179, 181)))  # a list of numbers has no other way to say "all"


class Loci(Layered, PlanarAnalysis):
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
        SKETCHES,
        result_field("WhollySingular", Kind.TEXTS, tooltip="The modes in which every position is singular"),
        result_field("SingularAngles", Kind.NUMBERS, tooltip="At which that is so in some mode, in degrees"),
        result_field("AlwaysSingular", Kind.TEXTS, tooltip="The modes in which it is so at every angle"),
        *LAYER_FIELDS,
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        at = self.slice(obj)
        if obj.Modes == ALL:
            modes = tuple(at.design.distinct_modes.items())
            return {"slice": replace(at, design=at.design.in_mode("+++")), "modes": modes}
        return {"slice": at, "modes": ((at.design.mode, at.design.mode),)}

    def layers(self, obj: FreeCAD.DocumentObject) -> dict[str, Layer]:
        at, modes = self.cache_key(obj).values()
        layers = loci_layers(at, dict(modes))
        return layers if obj.Modes == ALL else {OWN_MODE if key == modes[0][0] else key: layers[key] for key in layers}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        at, modes = self.cache_key(obj).values()
        if all(at.is_empty(mode) for mode, _ in modes):
            at.workspace(modes[0][0])  # says why
        always = always_singular_modes(at.design)
        angles = tuple(math.degrees(each.angle) for each in singular_angles(at.design))
        results = {
            "wholly_singular": tuple(name for mode, name in modes if loci_at(at)[mode].everywhere),
            "singular_angles": _EVERY_DEGREE if always else angles,
            "always_singular": tuple(name for mode, name in at.design.distinct_modes.items() if mode in always),
        }
        self.store(obj, results)
        return super().compute(obj)

    def is_worth_a_sketch(self, obj: FreeCAD.DocumentObject, key: str, layer: Layer) -> bool:
        """A working mode that has a workspace may have loci at another angle."""
        workspaces = self.slice(obj).workspaces
        return bool(workspaces[key].edges) if key in workspaces else super().is_worth_a_sketch(obj, key, layer)
