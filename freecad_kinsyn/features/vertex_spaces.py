"""The Vertex spaces object."""

from __future__ import annotations

from itertools import accumulate

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.motion.rotations import matrix_from_tilt_torsion
from ..core.spatial.constraints import Constraints
from ..core.spatial.limits import Cause
from ..core.spatial.rus import LEG_COUNT
from ..jobs.colours import LEG_COLOURS
from ..jobs.vertex_spaces import vertex_space_solids
from .digests import CacheKey
from .feature import Solid
from .fields import Field, Kind, Role, orientation_fields
from .hexapod import tilt_torsion
from .oriented import Oriented
from .rus_follower import MECHANISM, RusFollower
from .workspace import FACE_LIMITS, coloured_solids


class VertexSpaces(Oriented, RusFollower):
    """Where each leg alone lets the tool point go at one orientation: a solid torus, less what its limits forbid."""

    NAME = "VertexSpaces"
    FIELDS = (
        MECHANISM,
        *orientation_fields("Orientation"),
        Field("Legs", Kind.INTEGERS, "Options", "The legs to show, numbered from 1", list(LEG_COLOURS)),
        Field("Kinds", Kind.TEXTS, "Results", "Ring, horn or spindle, for each leg shown", role=Role.RESULT),
        FACE_LIMITS,
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"design": self.design(obj), "angles": tilt_torsion(self.values(obj)), "legs": tuple(obj.Legs)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        design, angles, legs = self.cache_key(obj).values()
        if not legs or len(set(legs) & set(LEG_COLOURS)) != len(legs):
            raise InputError(f"legs: expected one or more different numbers from 1 to {LEG_COUNT}, got {list(legs)}")
        each = [Constraints(design, matrix_from_tilt_torsion(angles), legs=[number]) for number in legs]
        made = [vertex_space_solids(constraints) for constraints in each]
        obj.Kinds = [space.kind.value for constraints in each for space in constraints.spaces.values()]
        obj.FaceLimits = [str(cause) for solids in made for _, causes in solids for cause in causes]
        return [solid for solids in made for solid, _ in solids]

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        firsts = accumulate((len(solid.Faces) for solid in obj.Shape.Solids[:-1]), initial=0)
        legs = [Cause.named(obj.FaceLimits[first]).leg for first in firsts] if obj.FaceLimits else obj.Legs
        solids = coloured_solids(obj, [f"{obj.Label} leg {number}" for number in legs])
        return [solid._replace(colour=LEG_COLOURS[number]) for solid, number in zip(solids, legs, strict=True)]
