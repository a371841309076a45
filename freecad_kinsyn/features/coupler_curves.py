"""The Coupler curves object."""

from __future__ import annotations

import FreeCAD
import numpy as np
import Part

from ..core.errors import InputError
from ..core.families.four_bar.centres import centrodes
from ..core.families.four_bar.circuits import circuits, own_circuits
from ..core.families.four_bar.planar_bars import Planar4R
from ..core.families.four_bar.sextic import double_points, sextic
from ..core.numerics.plane.points import as_rows
from ..files.colours import SINGULAR_COLOUR
from ..shapes.convert import polyline, spline_edge, vector
from .base.analysis import Analysis
from .base.digests import CacheKey
from .base.feature import Solid, Table
from .base.fields import Field, Kind, result_field
from .four_bar import FourBar
from .tables.four_bar import design_from, input_from

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The four-bar that this follows")
MOST_POINTS = 200


class CouplerCurves(Analysis):
    """The closed curves that points of a four-bar's coupler trace, as a B-spline wire for each point and circuit."""

    NAME, OF = "CouplerCurves", FourBar
    FIELDS = (
        MECHANISM,
        Field(
            "Points",
            Kind.VECTORS,
            "Options",
            "In the coupler's frame. Without any, the linkage's own coupler point",
            optional_z=True,
        ),
        Field("Circuits", Kind.CHOICE, "Options", "Those of every assembly, or of this one", choices=("All", "Own")),
        Field(
            "Centrodes", Kind.SWITCH, "Options", "Add the path of a planar coupler's instant centre, fixed and moving"
        ),
        result_field("CircuitCount", Kind.INTEGER, tooltip="How many circuits are shown"),
        result_field("DoublePoints", Kind.VECTORS, tooltip="Of a planar 4R's first curve"),
        result_field("DoublePointKinds", Kind.TEXTS, tooltip="Crunode, cusp or acnode"),
        result_field("Sextic", Kind.NUMBERS, tooltip="Its factor on x^i y^j is entry 7 i + j"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        design, value = design_from(values := self.mechanism_values(obj)), input_from(values)
        if len(obj.Points) > MOST_POINTS:
            raise InputError(f"points: expected at most {MOST_POINTS}, got {len(obj.Points)}")
        if obj.Centrodes and not design.PLANAR:
            raise InputError(f"centrodes: only a planar linkage has them, and this is a {design.TYPE}")
        points = tuple(design.checked_point(tuple(each), "points") for each in obj.Points) or (design.coupler_point,)
        own = own_circuits(design, value)
        shown = tuple(circuits(design)) if obj.Circuits == "All" else own
        key = {"type": design.TYPE, "circuits": shown, "points": points, "centrodes": own * obj.Centrodes}
        return key | {"input": value * obj.Centrodes}  # the moving centrode moves

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return four compounds: the curves, their double points, and the fixed and the moving centrode."""
        _, shown, points, centred, value = self.cache_key(obj).values()
        design, edges = shown[0].design, [spline_edge(circuit.trace(point)) for point in points for circuit in shown]
        found = double_points(design, points[0]) if isinstance(design, Planar4R) else []
        results = {
            "circuit_count": len(shown),
            "double_points": tuple((x, y, 0.0) for x, y, _ in found),
            "double_point_kinds": tuple(each.kind for each in found),
            "sextic": tuple(sextic(design, points[0]).ravel().tolist()) if isinstance(design, Planar4R) else (),
        }
        self.store(obj, results)
        pairs, coupler = list(map(centrodes, centred)), design.posture(np.array([value])).poses()["Coupler"]
        return [
            Part.Compound([Part.Wire(edge) if edge.Edges else edge for edge in edges]),
            Part.Compound([Part.Vertex(vector(each[:2])) for each in found if obj.Circuits == "All"]),
            Part.Compound([polyline(as_rows(line, 0)) for fixed, _ in pairs for line in fixed]),
            Part.Compound([polyline(coupler.apply(as_rows(line, 0))) for _, moving in pairs for line in moving]),
        ]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        _, shown, points, *_ = self.cache_key(obj).values()
        traces = (
            (p, c, circuit.trace(point)) for p, point in enumerate(points, 1) for c, circuit in enumerate(shown, 1)
        )
        rows = [[p, c, *row] for p, c, spline in traces for row in spline.points(4).tolist()]
        return ["point", "circuit", "x (mm)", "y (mm)", "z (mm)"], rows

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, obj.Shape, SINGULAR_COLOUR)] if obj.Shape.Edges else []
