"""Objects that are computed from a 6-RUS, or from either that or a Rotobot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

import FreeCAD
import numpy as np

from ..core.errors import InputError
from ..core.spatial.rotobot_query import query_for
from ..core.spatial.rus import RusDesign
from ..core.spatial.rus_kinematics import home_position
from ..core.spatial.workspace_query import Query
from ..core.values import Floats
from . import rotobot
from .feature import has_proxy
from .fields import Field, Kind, orientation_fields
from .follower import Follower
from .hexapod import Hexapod, tilt_torsion
from .mechanism import Mechanism
from .oriented import Oriented
from .rus import Rus
from .rus_fields import design_from

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The mechanism that this follows")
OFFSET = Field("Offset", Kind.POINT, "Position", "Of the tool point from home, in the base frame")
WORKING_MODE = Field(
    "WorkingMode", Kind.TEXT, "Options", "A + or - for each leg's branch, such as +-+-+-", hint="As designed"
)
SLIVERS = Field("Slivers", Kind.SWITCH, "Options", "Keep a Rotobot's pieces of under 0.03 % of the volume too")
QUERY_FIELDS = (
    MECHANISM,
    *orientation_fields("Orientation"),
    Field("ZMin", Kind.DISTANCE, "Options", "Leave out what lies below this z", optional=True, label="Lowest height"),
    Field("AroundHome", Kind.SWITCH, "Options", "Keep only the piece around home", label="Only around home"),
)
"""Of all that are made from the workspace at one orientation."""


class RusFollower(Follower):
    """Turns the fields above into the core's terms."""

    OF: ClassVar[type[Mechanism]] = Rus

    def design(self, obj: FreeCAD.DocumentObject) -> RusDesign:
        """Return the mechanism's design, in this object's working mode if it has one."""
        design = design_from(self.mechanism_values(obj))
        if not (mode := "".join(getattr(obj, WORKING_MODE.name, "").replace("\N{MINUS SIGN}", "-").split())):
            return design
        if len(mode) != len(design.legs) or mode.strip("+-"):
            raise InputError(f"working_mode: expected six signs such as '+-+-+-', got {obj.WorkingMode[:40]!r}")
        legs = (replace(leg, branch=1 if sign == "+" else -1) for leg, sign in zip(design.legs, mode, strict=True))
        return replace(design, legs=tuple(legs))

    def position(self, obj: FreeCAD.DocumentObject) -> Floats:
        """Return where the `OFFSET` field puts the tool point."""
        return np.asarray(np.add(home_position(self.design(obj)), OFFSET.read(obj)))


class WorkspaceFollower(Oriented, RusFollower):
    """Is made from the workspace at one orientation, which a Rotobot has too."""

    OF = Hexapod

    def follows_rotobot(self, obj: FreeCAD.DocumentObject) -> bool:
        """Tell which it is."""
        return has_proxy(obj.Mechanism, rotobot.Rotobot)

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        idle = (WORKING_MODE.name, "Plane", "Normal") if self.follows_rotobot(obj) else (SLIVERS.name,)
        return [field for field in super().inputs(obj, changes) if field.name not in idle]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        if self.follows_rotobot(obj) and (keys := sorted({"normal", "plane", "working_mode"} & set(values))):
            raise InputError(f"{keys[0]}: applies only to a 6-RUS; a Rotobot is cut horizontally, in all its modes")
        super().assign(obj, values)

    def query(self, obj: FreeCAD.DocumentObject) -> Query:
        """Return what the `QUERY_FIELDS` ask for."""
        values = self.values(obj)
        design = (
            obj.Mechanism.Proxy.bare_design(self.mechanism_values(obj))
            if self.follows_rotobot(obj)
            else self.design(obj)
        )
        return query_for(
            design, tilt_torsion(values), values["z_min"], values["around_home"], values.get("slivers", True)
        )
