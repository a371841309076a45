"""Objects that are computed from any spatial machine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

import FreeCAD
import numpy as np

from ...core.analysis.collisions import Collisions
from ...core.analysis.query import Query
from ...core.errors import InputError
from ...core.model.family import Fittings
from ...core.model.platform import Freedoms, Platform
from ...core.values import Floats
from .analysis import Analysis
from .feature import has_proxy
from .fields import Field, Kind, orientation_fields
from .machine import Machine, tilt_torsion
from .mechanism import Mechanism
from .oriented import LEVEL, Oriented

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


class SpatialAnalysis(Analysis):
    """Turns the fields above into the core's terms. `NEEDS` has the coordinates that its machine must be free in."""

    OF: ClassVar[type[Mechanism]] = Machine
    NEEDS: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def suits(cls, mechanism: FreeCAD.DocumentObject) -> bool:
        return super().suits(mechanism) and all(map(freedoms_of(mechanism).has, cls.NEEDS))

    def design(self, obj: FreeCAD.DocumentObject) -> Platform:
        """Return the machine's design, in this object's working mode if it has one."""
        values = self.mechanism_values(obj)
        design: Platform = obj.Mechanism.Proxy.bare_design(values)
        mode = "".join(getattr(obj, WORKING_MODE.name, "").replace("\N{MINUS SIGN}", "-").split())
        return design.in_mode(mode) if mode and WORKING_MODE.keyword not in self.not_options(obj) else design

    def parts_key(self, obj: FreeCAD.DocumentObject, count: bool) -> Fittings | None:
        """Return what the machine's parts add to a cache key, if they `count`."""
        values = self.mechanism_values(obj)
        return obj.Mechanism.Proxy.fittings(values) if count else None

    def collisions(self, obj: FreeCAD.DocumentObject, count: bool) -> Collisions | None:
        """Return what finds those of the machine's parts, if they `count`."""
        collisions: Collisions | None = obj.Mechanism.Proxy.collisions(self.mechanism_values(obj)) if count else None
        return collisions

    def position(self, obj: FreeCAD.DocumentObject) -> Floats:
        """Return where the `OFFSET` field puts the tool point."""
        return np.asarray(np.add(self.design(obj).home_position, OFFSET.read(obj)))

    def not_options(self, obj: FreeCAD.DocumentObject) -> tuple[str, ...]:
        """Return the keywords that do not apply to its machine."""
        if not has_proxy(obj.Mechanism, Machine):
            return ()
        angles = () if freedoms_of(obj.Mechanism).has("roll") else ("angles", *LEVEL)
        return *obj.Mechanism.Proxy.NOT_OPTIONS, *angles

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        idle = self.not_options(obj)
        return [field for field in super().inputs(obj, changes) if field.keyword not in idle]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """An angle of zero is no harm to a machine that stays level."""
        idle = [key for key in values if key in self.not_options(obj)]
        if refused := [key for key in idle if key != "angles" and not (key in LEVEL and values[key] == 0)]:
            raise InputError(f"{min(refused)}: does not apply to {obj.Mechanism.Proxy.WORDS}")
        super().assign(obj, {key: value for key, value in values.items() if key not in idle})


class WorkspaceAnalysis(Oriented, SpatialAnalysis):
    """Is made from the workspace at one orientation."""

    NEEDS = ("x",)

    def query(self, obj: FreeCAD.DocumentObject) -> Query:
        """Return what the `QUERY_FIELDS` ask for."""
        values, design = self.values(obj), self.design(obj)
        slivers = None if SLIVERS.keyword in self.not_options(obj) else values.get(SLIVERS.keyword, True)
        return Query(design, tilt_torsion(values), values["z_min"], values["around_home"], slivers)


def freedoms_of(machine: FreeCAD.DocumentObject) -> Freedoms:
    """Return those of a machine in a document."""
    freedoms: Freedoms = machine.Proxy.FAMILY.design.FREEDOMS
    return freedoms
