"""What the synthesis objects share: a table of what is wanted, a sketch of the answer, and a part to make."""

from __future__ import annotations

import os
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, KinSynError
from ...core.synthesis.examples import Rows
from ...core.tables import Table
from ...core.values import Floats, Triple
from ...shapes.convert import polyline
from .feature import Feature, Solid, Values
from .fields import Field, Kind, Role, internal_field
from .mechanism import Mechanism
from .origins import FOUND, as_record, watch_origins
from .picks_field import PicksField
from .placing import global_placement
from .resting import to_rest
from .table_field import READING, TableField, report, sources_in

PATH_COLOUR, LINK_COLOUR, FAINT_COLOUR = (0.78, 0.3, 0.95), (0.95, 0.55, 0.15), (0.0, 0.72, 0.78)

CHOSEN = Field("Chosen", Kind.INTEGER, "Choice", "The rank of the linkage to show and to make", 1)
SOLVER_FIELDS = (
    Field("Sources", Kind.LINKS, "Task", "The spreadsheet, or the objects, that the table follows"),
    Field("Columns", Kind.TEXT, "Task", "A header that replaces or supplies that of the spreadsheet"),
    internal_field("LayerNames", Kind.TEXTS, tooltip="Of the sketch's layers, if they are in its legend"),
    internal_field("LayerColours", Kind.VECTORS, tooltip="Of the sketch's layers"),
)


class Strokes(NamedTuple):
    """A layer of a sketch. One with a `name` is in the legend."""

    name: str
    colour: Triple
    lines: Sequence[Floats]


class Outcome(NamedTuple):
    """The `kind` of mechanism that was found, its `design`, and the `frame` where it stands in the solver's own.

    Attributes
    ----------
    values
        Any others that the part is to start with.
    body
        The user's objects that are to ride on its coupler or its platform.
    fault
        What is wrong with it, if anything.
    """

    kind: type[Mechanism]
    design: Any
    frame: FreeCAD.Placement
    values: Mapping[str, Any] = MappingProxyType({})
    body: Sequence[FreeCAD.DocumentObject] = ()
    fault: str = ""


class Solver(Feature):
    """`TABLE` is the field that says what is wanted, in the object's own frame."""

    TABLE: ClassVar[TableField]
    IN_STEP = False

    @abstractmethod
    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        """Set the results, and return the sketch."""

    @abstractmethod
    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        """Return the mechanism to make."""

    def labels(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Floats]]:
        """Return words to write in the view, each at a point."""
        return []

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return []

    def asked(self, obj: FreeCAD.DocumentObject, *leaving_out: str) -> tuple[tuple[str, Any], ...]:
        """Return the inputs as a key to remember an answer by."""
        fields = (each for each in self.FIELDS if each.role is Role.INPUT and each.kind is not Kind.LINKS)
        return tuple((each.keyword, each.read(obj)) for each in fields if each.keyword not in leaving_out)

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """A table that is given as a spreadsheet or as objects goes on following them, with its `columns`."""
        picked = (field for field in self._picks if field.keyword in values)
        values = {**values, **{field.keyword: field.checked_for(obj, values[field.keyword]) for field in picked}}
        key, columns = self.TABLE.keyword, values.get("columns") or None
        if key not in values and (columns is None or not obj.Sources):
            if columns is not None:
                raise InputError(f"columns: applies only with {key}, or while a spreadsheet is followed")
            return super().assign(obj, {**values, "columns": ""} if "columns" in values else values)
        sources = sources_in(source := values.get(key, obj.Sources))
        table = self.table_from(obj, source, columns)
        super().assign(obj, {**values, key: table, "columns": columns if sources and columns else ""})
        obj.Sources = sources
        READING.write(obj, table.reading.lines)
        return report(obj, table.reading.lines if sources or isinstance(source, (str, os.PathLike)) else ())

    def table_from(self, obj: FreeCAD.DocumentObject, source: Any, columns: str | None) -> Table:
        """Read the table from anywhere. Objects that give poses are seen at rest, in the solver's own frame."""
        frame, sources = global_placement(obj), sources_in(source)
        if not (sources and self.TABLE.keyword == "poses" and all(hasattr(each, "Placement") for each in sources)):
            return self.TABLE.table_from(source, columns, frame)
        places = (frame.inverse() * to_rest(each) * global_placement(each) for each in sources)
        return self.TABLE.table_from(list(map(_steady, places)), columns)

    def followed(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return the objects whose places in the document matter to it."""
        picked = [each for field in self._picks for each in field.objects(obj)]
        return [each for each in obj.Sources if hasattr(each, "Placement")] + picked

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        for field in self._picks:
            field.write(obj, field.read(obj))  # to remember links that were set in the property editor
        if obj.Sources:
            table = self.table_from(obj, obj.Sources, obj.Columns or None)
            if not _is_same_table(rows := self.TABLE.checked(table), self.TABLE.read(obj)):
                self.TABLE.write(obj, rows)
            READING.write(obj, table.reading.lines)
        self.show(obj, self.compute(obj))
        FOUND.write(obj, self._record(obj))

    def show(self, obj: FreeCAD.DocumentObject, layers: Sequence[Strokes]) -> None:
        """Make a sketch the shape."""
        layers = [each for each in layers if len(each.lines)]
        names, colours = tuple(each.name for each in layers), tuple(each.colour for each in layers)
        self.store(obj, {"layer_names": names, "layer_colours": colours})
        shape = (
            Part.Compound([Part.Compound(list(map(polyline, each.lines))) for each in layers])
            if layers
            else Part.Shape()
        )
        shape.Placement = obj.Placement
        obj.BuiltFrom = ""
        obj.Shape = shape
        if layers:
            self.mark_built(obj, dict(self.asked(obj)))

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        self.show(obj, [])
        results: Values = {field.keyword: field.nothing for field in self.FIELDS if field.role is Role.RESULT}
        self.store(obj, results)

    def _record(self, obj: FreeCAD.DocumentObject) -> str:
        """Return what tells whether a part is current, or nothing if there is no part to make."""
        try:
            outcome = self.outcome(obj)
        except KinSynError:
            return ""
        body = [each.Name for each in outcome.body]
        return as_record([outcome.design, outcome.frame, outcome.values, body, outcome.fault])

    @property
    def _picks(self) -> list[PicksField]:
        return [field for field in self.FIELDS if isinstance(field, PicksField)]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        READING.add_to(obj)
        FOUND.add_to(obj)
        super().onDocumentRestored(obj)
        watch_origins()


def _is_same_table(one: Rows, other: Rows) -> bool:
    """Tell whether two differ only by rounding, which is no reason to search again."""
    is_alike = one[0] == other[0] and list(map(len, one)) == list(map(len, other))
    return is_alike and np.allclose(one[1:], other[1:], rtol=0, atol=1e-9)


def _steady(place: FreeCAD.Placement) -> FreeCAD.Placement:
    """Return a placement without the rounding that posing leaves, which would take a planar pose off its plane."""
    position, quaternion = np.round(tuple(place.Base), 9), np.array(place.Rotation.Q)
    quaternion[np.abs(quaternion) < 1e-11] = 0
    return FreeCAD.Placement(FreeCAD.Vector(*position), FreeCAD.Rotation(*quaternion))
