"""Objects that are computed from a mechanism and lie in its base frame."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import FreeCAD
import numpy as np
import Part

from ..core.errors import InputError
from ..core.spatial.rus import RusDesign
from ..core.spatial.rus_kinematics import home_position
from ..core.spatial.workspace_query import WorkspaceQuery
from ..core.values import Floats
from .feature import Feature, Solid, digest, global_placement, outer_placement, proxy_of
from .fields import Field, Kind, Role, orientation_fields
from .rus import Rus, tilt_torsion
from .rus_fields import design_from
from .watching import watch

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The 6-RUS that this follows")
OFFSET = Field("Offset", Kind.POINT, "Position", "Of the tool point from home, in the base frame")
WORKING_MODE = Field(
    "WorkingMode", Kind.TEXT, "Options", "A + or - for each leg's branch, such as +-+-+-", hint="As designed"
)
QUERY_FIELDS = (
    MECHANISM,
    *orientation_fields("Orientation"),
    Field("ZMin", Kind.DISTANCE, "Options", "Leave out what lies below this z", optional=True, label="Lowest height"),
    Field("AroundHome", Kind.SWITCH, "Options", "Keep only the piece around home", label="Only around home"),
)
"""Of all that are made from the workspace at one orientation."""

_Result = TypeVar("_Result")


class Follower(Feature):
    """Makes its shape again only when its `question` has changed, so posing the mechanism costs nothing."""

    @classmethod
    def create_for(cls, mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one beside a mechanism, without computing it."""
        proxy_of(mechanism, Rus, "a 6-RUS")
        obj = cls.create(mechanism.Document)
        if container := mechanism.getParentGeoFeatureGroup():
            container.addObject(obj)
        obj.Mechanism = mechanism
        obj.setEditorMode("Placement", Role.RESULT.value)
        return obj

    @abstractmethod
    def question(self, obj: FreeCAD.DocumentObject) -> tuple[Any, ...]:
        """Return everything that the shape depends on."""

    @abstractmethod
    def answer(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        """Return what to `show`, in the mechanism's base frame, and set the results."""

    def show(self, obj: FreeCAD.DocumentObject, parts: list[Any] | None) -> None:
        """Show some shapes, or nothing."""
        obj.Shape = Part.Shape() if parts is None else Part.Compound(parts)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return []

    def design(self, obj: FreeCAD.DocumentObject) -> RusDesign:
        """Return the mechanism's design, in this object's working mode if it has one."""
        design = design_from(proxy_of(obj.Mechanism, Rus, "a 6-RUS as Mechanism").values(obj.Mechanism))
        if not (mode := "".join(getattr(obj, WORKING_MODE.name, "").replace("\N{MINUS SIGN}", "-").split())):
            return design
        if len(mode) != len(design.legs) or mode.strip("+-"):
            raise InputError(f"working_mode: expected six signs such as '+-+-+-', got {obj.WorkingMode[:40]!r}")
        legs = (replace(leg, branch=1 if sign == "+" else -1) for leg, sign in zip(design.legs, mode, strict=True))
        return replace(design, legs=tuple(legs))

    def query(self, obj: FreeCAD.DocumentObject) -> WorkspaceQuery:
        """Return what the `QUERY_FIELDS` ask for."""
        values = self.values(obj)
        return WorkspaceQuery(self.design(obj), tilt_torsion(values), values["z_min"], values["around_home"])

    def position(self, obj: FreeCAD.DocumentObject) -> Floats:
        """Return where the `OFFSET` field puts the tool point."""
        return np.asarray(np.add(home_position(self.design(obj)), OFFSET.read(obj)))

    def compute(self, obj: FreeCAD.DocumentObject, work: Callable[[], _Result]) -> _Result:
        """Do work of the core's, with progress and Cancel if the window is open."""
        with watch(f"Computing {obj.Label}") as monitor:
            return monitor.wait_for(work)

    def frame(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
        """Return where the shape's own frame is in the base frame."""
        return FreeCAD.Placement()

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        if (question := digest(*self.question(obj))) != obj.BuiltFrom:
            self.show(obj, self.answer(obj))
            obj.BuiltFrom = question
        self._follow(obj)

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        self.show(obj, None)
        obj.BuiltFrom = ""
        self.store(obj, {field.keyword: field.nothing for field in self.FIELDS if field.role is not Role.INPUT})

    def drop_if_stale(self, obj: FreeCAD.DocumentObject) -> None:
        """Clear a shape that the mechanism has outdated, and move one that it has not."""
        with suppress(InputError):
            if digest(*self.question(obj)) == obj.BuiltFrom:
                return self._follow(obj)
        return self.clear(obj)

    def _follow(self, obj: FreeCAD.DocumentObject) -> None:
        where = outer_placement(obj).inverse() * global_placement(obj.Mechanism) * self.frame(obj)
        if obj.Placement != where:
            obj.Placement = where
