"""The Vertex spaces object."""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.motion.rotations import matrix_from_tilt_torsion
from ..core.spatial.rus import LEG_COUNT
from ..core.spatial.vertex_space import vertex_spaces
from ..core.values import Triple
from ..shapes.booleans import vertex_space_solid
from .feature import Solid
from .fields import Field, Kind, Role, orientation_fields
from .follower import MECHANISM, Follower
from .rus import tilt_torsion

LEG_COLOURS: dict[int, Triple] = {
    1: (0.9, 0.6, 0.0),
    2: (0.35, 0.7, 0.9),
    3: (0.0, 0.6, 0.5),
    4: (0.95, 0.9, 0.25),
    5: (0.8, 0.4, 0.0),
    6: (0.8, 0.6, 0.7),
}
"""From Okabe and Ito's palette, which colour-blind readers can tell apart."""


class VertexSpaces(Follower):
    """Where each leg alone lets the tool point go at one orientation: one solid torus for each."""

    NAME = "VertexSpaces"
    FIELDS = (
        MECHANISM,
        *orientation_fields("Orientation"),
        Field("Legs", Kind.INTEGERS, "Options", "The legs to show, numbered from 1", list(LEG_COLOURS)),
        Field("Kinds", Kind.TEXTS, "Results", "Ring, horn or spindle, for each leg shown", role=Role.RESULT),
    )

    def question(self, obj: FreeCAD.DocumentObject) -> tuple[Any, ...]:
        return self.design(obj), tilt_torsion(self.values(obj)), tuple(obj.Legs)

    def answer(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        design, angles, legs = self.question(obj)
        if not legs or len(set(legs) & set(LEG_COLOURS)) != len(legs):
            raise InputError(f"legs: expected one or more different numbers from 1 to {LEG_COUNT}, got {list(legs)}")
        spaces = vertex_spaces(design, matrix_from_tilt_torsion(angles))
        obj.Kinds = [spaces[number - 1].kind.value for number in legs]
        return [vertex_space_solid(spaces[number - 1]) for number in legs]

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        obj.Kinds = []

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [(f"{obj.Label} leg {number}", obj, index, LEG_COLOURS[number]) for index, number in enumerate(obj.Legs)]
