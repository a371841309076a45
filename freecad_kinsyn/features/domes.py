"""The Bohemian domes object."""

from __future__ import annotations

import FreeCAD
import Part

from ..core.errors import NoAnswerError
from ..core.families.rotobot.slices import Slicer
from ..core.model.rotations import matrix_from_tilt_torsion
from ..core.values import Triple
from ..files.colours import LEG_COLOURS
from ..shapes.rotobot_links import dome_face
from .base.analysis import Analysis
from .base.digests import CacheKey
from .base.feature import Solid
from .base.fields import Field, Kind, orientation_fields, result_field
from .base.machine import tilt_torsion
from .base.oriented import Oriented
from .rotobot import Rotobot

_MEETINGS = {"2 and 3": 1, "4 and 5": 2, "6 and 1": 3}


class Domes(Oriented, Analysis):
    """Where the tool point is, at one orientation, while two neighbouring sliders of a Rotobot meet."""

    NAME, OF = "Domes", Rotobot
    FIELDS = (
        Field("Mechanism", Kind.LINK, "Base", "The Rotobot that this follows"),
        *orientation_fields("Orientation"),
        Field("Sliders", Kind.CHOICE, "Options", "Whose dome is shown", choices=("All", *_MEETINGS)),
        result_field("Shown", Kind.TEXTS, tooltip="The sliders of each dome that rises above the track"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        values = self.mechanism_values(obj)
        design = obj.Mechanism.Proxy.bare_design(values)
        return {"design": design, "angles": tilt_torsion(self.values(obj)), "sliders": obj.Sliders}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        design, angles, _ = self.cache_key(obj).values()
        slicer = Slicer(design, matrix_from_tilt_torsion(angles))
        if not slicer.domes:
            raise NoAnswerError(
                "there are no domes: two rods cannot span a side of the platform, so no sliders can meet"
            )
        wanted = {
            name: dome for name, dome in zip(_MEETINGS, slicer.domes, strict=True) if obj.Sliders in ("All", name)
        }
        faces = {name: dome_face(dome, design.track_radius, slicer.heights[0]) for name, dome in wanted.items()}
        if not (shown := {name: face for name, face in faces.items() if face is not None}):
            raise NoAnswerError("these sliders cannot meet while the platform's joints are above the track")
        self.store(obj, {"shown": tuple(shown)})
        return list(shown.values())

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        parts = zip(self.colours(obj).items(), obj.Shape.SubShapes, strict=True)
        return [Solid(f"{obj.Label} {name}", obj, part, colour) for (name, colour), part in parts]

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, Triple]:
        """Return the colour of each dome that is shown, by its sliders."""
        return {name: LEG_COLOURS[_MEETINGS[name]] for name in obj.Shown}
