"""The Workspace object."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import FreeCAD
import Part

from ..core.analysis.usable import Usable, UsableDemands
from ..core.model.limits import Cause
from ..core.values import Triple
from ..files.colours import cause_colour, piece_colour
from ..jobs.export import FACETED_SUFFIX, solid_name
from ..jobs.usable import make_usable_solids
from ..jobs.worker import Worker
from ..jobs.workspace import PLANS, Method, make_solids
from ..shapes.convert import from_text
from .base import hooks
from .base.digests import CacheKey
from .base.feature import Solid, has_proxy
from .base.fields import Field, Kind, internal_field, result_field
from .base.labels import set_label
from .base.machine import Machine
from .base.spatial_analysis import QUERY_FIELDS, SLIVERS, WorkspaceAnalysis, freedoms_of
from .base.turning import TURN_FIELDS, idle_turns, turns_from, with_ranges

FACE_LIMITS = result_field("FaceLimits", Kind.TEXTS, tooltip="The leg and the limit that make each face")


class Workspace(WorkspaceAnalysis):
    """The positions that the tool point can take at one orientation or at a range of them, as checked solids."""

    NAME = "Workspace"
    FIELDS = (
        *QUERY_FIELDS,
        SLIVERS,
        Field(
            "Usable",
            Kind.SWITCH,
            "Options",
            "Keep what is reached from home with no collision and no Type 2 singularity",
            label="Only usable",
        ),
        Field("LeastConditioning", Kind.NUMBER, "Options", "That a usable position must have", 0.1, optional=True),
        *TURN_FIELDS,
        Field(
            "Method",
            Kind.CHOICE,
            "Options",
            "The route to try first. Both give the same solid and pass the same check; tracing is faster",
            choices=tuple(method.value.capitalize() for method in PLANS),
        ),
        result_field("Volume", Kind.VOLUME, tooltip="Of all pieces"),
        result_field("Pieces", Kind.INTEGER, tooltip="How many separate solids there are"),
        result_field("ExtentsMin", Kind.POINT, tooltip="The lowest x, y and z in the base frame"),
        result_field("ExtentsMax", Kind.POINT, tooltip="The highest x, y and z in the base frame"),
        result_field("MadeBy", Kind.TEXT, tooltip="The route that passed: boolean, traced or faceted"),
        result_field(
            "Tolerance", Kind.DISTANCE, tooltip="How far inside the true walls a usable or range workspace's facets lie"
        ),
        result_field("Remarks", Kind.TEXTS, tooltip="Warnings, and attempts that failed the check"),
        result_field("BoundedBy", Kind.TEXTS, tooltip="Each limit's share of the boundary's area"),
        FACE_LIMITS,
        result_field("PieceModes", Kind.TEXTS, tooltip="The working mode of each piece of a Rotobot's"),
        internal_field("PieceMethods", Kind.TEXTS, tooltip="The route that made each piece"),
    )

    def not_options(self, obj: FreeCAD.DocumentObject) -> tuple[str, ...]:
        idle = idle_turns(freedoms_of(obj.Mechanism)) if has_proxy(obj.Mechanism, Machine) else ()
        return *super().not_options(obj), *idle

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        idle = "around_home" if changes.get("usable", obj.Usable) else "least_conditioning"
        return [field for field in super().inputs(obj, changes) if field.keyword != idle]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """A `least_conditioning` asks for the usable workspace, which is always that around home."""
        values = with_ranges(values, freedoms_of(obj.Mechanism)) if has_proxy(obj.Mechanism, Machine) else dict(values)
        if values.get("least_conditioning") is not None:
            values.setdefault("usable", True)
        values.pop("around_home" if values.get("usable", obj.Usable) else "least_conditioning", None)
        super().assign(obj, values)

    def usable(self, obj: FreeCAD.DocumentObject, anyway: bool = False) -> Usable | None:
        """Return what is asked beyond the plain workspace, if anything is. Or return its usable part `anyway`."""
        query, values, is_usable = self.query(obj), self.values(obj), obj.Usable or anyway
        turns, fittings = turns_from(values, query.design.FREEDOMS), self.parts_key(obj, is_usable)
        if fittings is None:
            return Usable(query, UsableDemands(turns=turns)) if turns else None
        demands = UsableDemands(True, values["least_conditioning"] if obj.Usable else None, turns, fittings.hardware)
        return Usable(replace(query, design=fittings.fitted(query.design)), demands)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        usable = self.usable(obj)
        return {
            "query": usable.query if usable else self.query(obj),
            "method": obj.Method,
            "demands": usable and usable.demands,
        }

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        usable, plan = self.usable(obj), PLANS[Method(obj.Method.lower())]
        with hooks.watch(f"Computing {obj.Label}") as monitor, Worker(monitor) as worker:
            made = make_usable_solids(worker, usable, plan) if usable else make_solids(worker, self.query(obj), plan)
        warnings = list(made.warnings)
        if made.method is Method.FACETED and not made.tolerance:
            warnings.append("no solid with curved faces passed the check, so this one is made of triangles")
        for warning in warnings:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
        results = {
            "volume": made.volume,
            "pieces": len(made.solids),
            "extents_min": made.extents[0],
            "extents_max": made.extents[1],
            "made_by": made.method.value,
            "tolerance": made.tolerance,
            "piece_methods": tuple(solid.method.value for solid in made.solids),
            "piece_modes": tuple(solid.piece.mode for solid in made.solids if solid.piece.mode),
            "bounded_by": tuple(f"{cause}: {share:.1%}" for cause, share in made.shares.items()),
            "face_limits": tuple(str(cause) for solid in made.solids for cause in solid.causes),
            "remarks": (*warnings, *made.failures),
        }
        self.store(obj, results)
        self._relabel(obj)
        return [from_text(solid.body.brep) for solid in made.solids]

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        self._relabel(obj)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        label, methods = obj.Label.removesuffix(FACETED_SUFFIX), obj.PieceMethods
        pieces = enumerate(zip(methods, piece_modes(obj), strict=True))
        names = [
            solid_name(label, n, len(methods), method == Method.FACETED.value, mode) for n, (method, mode) in pieces
        ]
        return coloured_solids(obj, names)

    def _relabel(self, obj: FreeCAD.DocumentObject) -> None:
        label = obj.Label.removesuffix(FACETED_SUFFIX) + FACETED_SUFFIX * (obj.MadeBy == Method.FACETED.value)
        if label != obj.Label:
            set_label(obj, label)


def piece_modes(obj: FreeCAD.DocumentObject) -> list[str]:
    """Return the working mode of each solid, or nothing for each if they have none of their own."""
    return list(getattr(obj, "PieceModes", ())) or [""] * len(obj.Shape.Solids)


def face_modes(obj: FreeCAD.DocumentObject) -> list[str]:
    """Return the same for each face."""
    return [mode for mode, solid in zip(piece_modes(obj), obj.Shape.Solids, strict=False) for _ in solid.Faces]


def face_colours(obj: FreeCAD.DocumentObject) -> list[Triple]:
    """Return the colour of each face of an object that has the field `FACE_LIMITS`."""
    faces = list(zip(obj.FaceLimits, face_modes(obj), strict=False))
    colours = {(name, mode): cause_colour(Cause.named(name), mode) for name, mode in set(faces)}
    return [colours[face] for face in faces]


def coloured_solids(obj: FreeCAD.DocumentObject, names: list[str]) -> list[Solid]:
    """Return such an object's solids for export."""
    colours, solids = iter(face_colours(obj)), zip(names, obj.Shape.Solids, piece_modes(obj), strict=True)
    return [
        Solid(name, obj, each, piece_colour(mode), tuple(islice(colours, len(each.Faces))))
        for name, each, mode in solids
    ]
