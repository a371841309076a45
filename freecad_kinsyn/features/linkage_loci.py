"""The workspace and the singularity loci of a linkage with two inputs."""

from __future__ import annotations

import FreeCAD
import Part

from ..core.families.linkage import loci
from ..files.drawing import Layer
from ..files.layers import BOUNDS, TYPE1
from ..files.linkage_layers import linkage_layers
from .base.digests import CacheKey
from .base.fields import Field, Kind, result_field
from .linkage_analysis import MECHANISM, LinkageAnalysis
from .loci_sketch import LAYER_FIELDS, OWN_MODE, SKETCHES, Layered

DRAWN = "Drawn"


class LinkageLoci(Layered, LinkageAnalysis):
    """Those of one joint, within the inputs' ranges. The Type 1 loci and the limits are the workspace's edges."""

    NAME = "LinkageLoci"
    FIELDS = (
        MECHANISM,
        Field("Tool", Kind.TEXT, "Options", "The joint whose workspace this is", hint="The first tracer"),
        Field(
            "Modes",
            Kind.CHOICE,
            "Options",
            "Which working modes to show",
            choices=(DRAWN, "All"),
            label="Working modes",
        ),
        SKETCHES,
        result_field("Area", Kind.AREA, tooltip="Of the workspace in those modes, on both sides of any Type 2 locus"),
        result_field("DrawnMode", Kind.TEXT, tooltip="A + or - for the branch of each elbow, as it is drawn"),
        result_field("Elbows", Kind.TEXTS, tooltip="Their middle joints, in the order of those signs"),
        *LAYER_FIELDS,
    )

    _found: tuple[CacheKey, loci.LinkageLoci] | None = None

    @classmethod
    def suits(cls, mechanism: FreeCAD.DocumentObject) -> bool:
        return super().suits(mechanism) and mechanism.Proxy.choices(mechanism, {})["Inputs"] == "2"

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return self.design_key(obj) | {"tool": obj.Tool, "modes": obj.Modes}

    def found(self, obj: FreeCAD.DocumentObject) -> loci.LinkageLoci:
        """Return the core's answer, which each sketch asks for too."""
        driven, key = self.driven(obj), self.design_key(obj) | {"tool": obj.Tool}
        if self._found is None or self._found[0] != key:
            self._found = key, loci.linkage_loci(driven.design, obj.Tool or None, driven.ranges)
        return self._found[1]

    def layers(self, obj: FreeCAD.DocumentObject) -> dict[str, Layer]:
        found = self.found(obj)
        if obj.Modes != DRAWN:
            return linkage_layers(found)
        layers = linkage_layers(found, found.drawn_mode).items()
        return {OWN_MODE if key == found.drawn_mode else key: layer for key, layer in layers}

    def is_worth_a_sketch(self, obj: FreeCAD.DocumentObject, key: str, layer: Layer) -> bool:
        """Either kind of edge may come with another range."""
        return key in (TYPE1, BOUNDS) or super().is_worth_a_sketch(obj, key, layer)

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        found = self.found(obj)
        workspace = found.modes[found.drawn_mode].workspace if obj.Modes == DRAWN else found.workspace
        self.store(obj, {"area": workspace.area, "drawn_mode": found.drawn_mode, "elbows": tuple(found.elbows)})
        return super().compute(obj)
