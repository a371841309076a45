"""The Workspace object."""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part

from ..core.spatial.workspace_query import WorkspaceQuery
from ..jobs.export import FACETED_SUFFIX, WORKSPACE_COLOUR, solid_names
from ..jobs.worker import Worker
from ..jobs.workspace import PLANS, Method, make_solids
from ..shapes.brep import from_text
from .feature import Solid, Values
from .fields import Field, Kind, Role, orientation_fields
from .follower import MECHANISM, Follower
from .rus import tilt_torsion
from .watching import watch

_NOTHING: Values = {
    "volume": 0.0,
    "pieces": 0,
    "extents_min": (0.0, 0.0, 0.0),
    "extents_max": (0.0, 0.0, 0.0),
    "made_by": "",
    "piece_methods": (),
    "remarks": (),
}


class Workspace(Follower):
    """The positions that a 6-RUS's tool point can take at one orientation, as checked solids."""

    NAME = "Workspace"
    FIELDS = (
        MECHANISM,
        *orientation_fields("Orientation"),
        Field(
            "ZMin", Kind.DISTANCE, "Options", "Leave out what lies below this z", optional=True, label="Lowest height"
        ),
        Field("AroundHome", Kind.SWITCH, "Options", "Keep only the piece around home", label="Only around home"),
        Field(
            "Method",
            Kind.CHOICE,
            "Options",
            "The route to try first. Both give the same solid and pass the same check; tracing is faster",
            choices=tuple(method.value.capitalize() for method in PLANS),
        ),
        Field("Volume", Kind.VOLUME, "Results", "Of all pieces", role=Role.RESULT),
        Field("Pieces", Kind.INTEGER, "Results", "How many separate solids there are", role=Role.RESULT),
        Field("ExtentsMin", Kind.POINT, "Results", "The lowest x, y and z in the base frame", role=Role.RESULT),
        Field("ExtentsMax", Kind.POINT, "Results", "The highest x, y and z in the base frame", role=Role.RESULT),
        Field("MadeBy", Kind.TEXT, "Results", "The route that passed: boolean, traced or faceted", role=Role.RESULT),
        Field("Remarks", Kind.TEXTS, "Results", "Warnings, and attempts that failed the check", role=Role.RESULT),
        Field("PieceMethods", Kind.TEXTS, "Internal", "The route that made each piece", role=Role.INTERNAL),
    )

    def query(self, obj: FreeCAD.DocumentObject) -> WorkspaceQuery:
        """Return what the inputs ask for."""
        values = self.values(obj)
        return WorkspaceQuery(self.design(obj), tilt_torsion(values), values["z_min"], values["around_home"])

    def question(self, obj: FreeCAD.DocumentObject) -> tuple[Any, ...]:
        return self.query(obj), obj.Method

    def answer(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        query = self.query(obj)
        with watch(f"Computing {obj.Label}") as monitor, Worker(monitor) as worker:
            made = make_solids(worker, query, PLANS[Method(obj.Method.lower())])
        warnings = [warning] if (warning := query.warning()) else []
        if made.method is Method.FACETED:
            warnings.append("no solid with curved faces passed the check, so this one is made of triangles")
        for warning in warnings:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
        results = {
            "volume": made.volume,
            "pieces": len(made.solids),
            "extents_min": made.extents[0],
            "extents_max": made.extents[1],
            "made_by": made.method.value,
            "piece_methods": tuple(solid.method.value for solid in made.solids),
            "remarks": (*warnings, *made.failures),
        }
        self._report(obj, results)
        return [from_text(solid.brep) for solid in made.solids]

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        self._report(obj, _NOTHING)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        faceted = [method == Method.FACETED.value for method in obj.PieceMethods]
        names = solid_names(obj.Label.removesuffix(FACETED_SUFFIX), faceted)
        return [(name, obj, index, WORKSPACE_COLOUR) for index, name in enumerate(names)]

    def _report(self, obj: FreeCAD.DocumentObject, results: Values) -> None:
        self.store(obj, results)
        label = obj.Label.removesuffix(FACETED_SUFFIX) + FACETED_SUFFIX * (obj.MadeBy == Method.FACETED.value)
        if label != obj.Label:
            obj.Label = label
