"""What all of KinSyn's document objects share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import FreeCAD

from ...core.errors import InputError, KinSynError, prefixed
from ...core.values import Floats, Triple, as_text, unknown_name
from ...files.disk import PathLike
from ...files.drawing import Layer
from ...files.plots import Drawing
from . import hooks
from .digests import CacheKey, digest, matches, revision_of
from .fields import Field, Kind, Role, internal_field
from .idle import BINDINGS, Edits, accept_bindings, expression_results, property_of
from .labels import set_label
from .placing import is_at, is_replaying, outer_placement, watch_containers
from .quantities import quantities_in, stored_number

SCHEMA = 2
"""The version of the properties that documents are saved with. Version 1 lacks joint limits, and would ignore them."""

LIFELESS = "was saved without KinSyn, and follows no change until kinsyn.repair(document) has mended it"

Values = dict[str, Any]
"""Plain values by macro keyword."""

Table = tuple[list[str], Sequence[Sequence[Any]]]
"""A header and its rows."""


class Solid(NamedTuple):
    """For export: a solid, or some faces or edges, from the shape of the object `holder`."""

    name: str
    holder: FreeCAD.DocumentObject
    shape: Any
    colour: Triple
    face_colours: tuple[Triple, ...] = ()


_COMMON = (
    Field("Schema", Kind.INTEGER, "Internal", "The version of these properties", SCHEMA, Role.INTERNAL),
    internal_field("BuiltFrom", Kind.TEXT, tooltip="A digest of the inputs that the shapes show"),
    BINDINGS,
)


class Stateless:
    """A proxy that saves nothing with its document, because all its state is in properties."""

    def dumps(self) -> None:
        """Save nothing."""

    def loads(self, state: object) -> None:
        """Restore nothing."""

    __getstate__, __setstate__ = dumps, loads  # FreeCAD 0.20 calls these


class Feature(Stateless, ABC):
    """The proxy of a document object whose properties come from a table.

    Attributes
    ----------
    IN_STEP
        Whether it has `solids` to export.
    REVISION
        Raise it when a correction changes the results. Those that were saved before are then computed again.
    error
        Why the last update failed, if it did. FreeCAD keeps only the text.
    """

    NAME: ClassVar[str]
    FIELDS: ClassVar[tuple[Field, ...]]
    IN_STEP: ClassVar[bool] = True
    REVISION: ClassVar[int] = 0
    error: Exception | None = None
    _is_writing = False

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        """Add an object with default inputs to a document, without computing it."""
        obj = cls.add_object(document)
        obj.Label = f"New {obj.Name}"  # FreeCAD 1.1 never frees the label that it has when it gets its view provider
        obj.Proxy = proxy = cls()
        proxy.onDocumentRestored(obj)
        set_label(obj, cls.NAME)
        return obj

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        """Add the bare object, without a proxy or properties."""
        return document.addObject("Part::FeaturePython", cls.NAME)

    @abstractmethod
    def build(self, obj: FreeCAD.DocumentObject) -> None:
        """Make the shapes and results from the inputs."""

    @abstractmethod
    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Take away shapes and results that no longer follow from the inputs."""

    @abstractmethod
    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        """List what an export writes."""

    def left_out(self, obj: FreeCAD.DocumentObject) -> list[str]:
        """Name what belongs to the object and is not among its `solids`, each with the reason."""
        return []

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        """Return what an export to CSV writes."""
        raise InputError(f"{obj.Label} has no table")

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        """Return what an export to an image draws."""
        raise InputError(f"{obj.Label} has no plot")

    def plots(self, obj: FreeCAD.DocumentObject) -> list[Drawing]:
        """Return those that a design report shows."""
        return [self.plot(obj)] if self.offers("plot") else []

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        """Return what an export to DXF or SVG draws."""
        raise InputError(f"{obj.Label} has no drawing")

    def animation(self, obj: FreeCAD.DocumentObject, path: PathLike) -> None:
        """Write an animated GIF."""
        raise InputError(f"{obj.Label} has no animation")

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        """Return what an export to a text file writes."""
        raise InputError(f"{obj.Label} has no report")

    def mesh(self, obj: FreeCAD.DocumentObject) -> Floats:
        """Return the ``(n, 3, 3)`` triangles that an export to STL writes."""
        raise InputError(f"{obj.Label} is not a mesh")

    def offers(self, export: str) -> bool:
        """Tell whether there is a "table", a "plot", a "drawing", a "text", a "mesh" or an "animation"."""
        return getattr(type(self), export) is not getattr(Feature, export)

    def result_kinds(self) -> list[str]:
        """Return the suffixes of the files that its results can be written to."""
        suffixes = {
            "table": ["csv"],
            "plot": ["png", "svg", "pdf"],
            "animation": ["gif"],
            "text": ["txt"],
            "mesh": ["stl"],
        }
        return [suffix for export, listed in suffixes.items() if self.offers(export) for suffix in listed]

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        """Tell whether it is best seen from above."""
        return False

    def prepare(self, obj: FreeCAD.DocumentObject) -> None:
        """Before each build, set any inputs that follow other objects."""

    def followed(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return the user's objects whose places in the document matter to it."""
        return []

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        """Add any objects that go with this one. A macro call does this, since a recompute must not."""

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        """Return where in the document the object belongs, or None if it is the user's to place."""
        return None

    def keep_in_place(self, obj: FreeCAD.DocumentObject) -> None:
        """Move the object to where it belongs."""
        if (where := self.place(obj)) is not None and not is_at(obj, where):
            with self.writing():
                obj.Placement = outer_placement(obj).inverse() * where

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Mark changes of properties as the proxy's own, and so as none that the user expects an effect of."""
        was_writing, self._is_writing = self._is_writing, True
        try:
            yield
        finally:
            self._is_writing = was_writing

    def is_built_from(self, obj: FreeCAD.DocumentObject, key: CacheKey) -> bool:
        """Tell whether the shapes show some inputs already."""
        return matches(obj.BuiltFrom, key, self.REVISION)

    def mark_built(self, obj: FreeCAD.DocumentObject, key: CacheKey) -> None:
        """Record the inputs that the shapes now show."""
        obj.BuiltFrom = digest(key, self.REVISION)

    def values(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return every field's value."""
        return {field.keyword: field.read(obj) for field in self.FIELDS}

    def store(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Write trusted values."""
        with self.writing():
            for field in self.FIELDS:
                if field.keyword in values:
                    field.write(obj, values[field.keyword])

    def choices(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> dict[str, str]:
        """Return the choices by property name, once some are changed."""
        return {f.name: f.checked(changes.get(f.keyword, f.read(obj))) for f in self.FIELDS if f.choices}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        """Say what a field needs in order to be an input, or nothing if it is one with these choices."""
        if not field.only_if or choices[field.only_if[0]] == field.only_if[1]:
            return ""
        choice = next(each.keyword for each in self.FIELDS if each.name == field.only_if[0])
        return f"{choice}={field.only_if[1]!r}"

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        """Return the fields that the user may set, once some choices are changed."""
        choices = self.choices(obj, changes)
        settable = (
            field for field in self.FIELDS if field.role is Role.INPUT and not field.kind.name.startswith("LINK")
        )
        return [field for field in settable if not self.needs(field, choices)]

    def units(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        """Return, by keyword, the units that the mechanism decides: those of an input that may turn or slide."""
        return {}

    def idle(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        """Return why each property that is at present no input is none, by its name."""
        inputs, choices = {field.name for field in self.inputs(obj, {})}, self.choices(obj, {})
        reasons = {field.name: "is a result" for field in self.FIELDS if field.role is Role.RESULT}
        for field in self.FIELDS:
            if field.role is Role.INPUT and field.name not in inputs and not field.kind.name.startswith("LINK"):
                needed = self.needs(field, choices)
                reasons[field.name] = f"applies only with {needed}" if needed else "does not apply to this object"
        if (table := getattr(self, "TABLE", None)) and getattr(obj, "Sources", None):
            reasons[table.name] = "is read from Sources"
        if (where := self.place(obj)) is not None and not is_at(obj, where):
            reasons["Placement"] = "follows the mechanism's"
        return reasons

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Set inputs from a caller's values: all of them or, if one is bad, none."""
        inputs, choices = {field.keyword: field for field in self.inputs(obj, values)}, self.choices(obj, values)
        fields = {field.keyword: field for field in self.FIELDS}
        for keyword in values:
            if keyword in fields and (needed := self.needs(fields[keyword], choices)):
                raise InputError(f"{keyword}: applies only with {needed}")
            if keyword not in (*inputs, "label"):
                raise unknown_name("keyword", keyword, (*inputs, "label"))
        checked = {key: inputs[key].checked(value) for key, value in values.items() if key != "label"}
        if "label" in values:
            set_label(obj, as_text(values["label"], "label"))
        for keyword in checked:
            for path in inputs[keyword].expressions(obj):  # it would undo the value on the next recompute
                obj.setExpression(path, None)
                FreeCAD.Console.PrintWarning(f"{obj.Label}: the new {keyword} replaces the expression of {path}\n")
        self.store(obj, checked)

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        """Build, and on failure leave no shape that passes for a good one."""
        self.error = None
        try:
            if obj.Schema > SCHEMA:
                raise InputError(f"{obj.Label} was saved by a newer KinSyn; update KinSyn to change it")
            with self.writing():
                results = expression_results(obj)
                self._check_edits(obj, results)
                self.prepare(obj)
                self._check_units(obj, results)
                self.build(obj)
        except Exception as error:
            self.error = error
            if obj.Schema <= SCHEMA:
                with self.writing():
                    self.clear(obj)
            raise

    @cached_property
    def _edits(self) -> Edits:
        return Edits()

    def _check_edits(self, obj: FreeCAD.DocumentObject, results: Mapping[str, Any]) -> None:
        if any(field.role is Role.RESULT and field.name in self._edits.names for field in self.FIELDS):
            obj.BuiltFrom = ""  # so that the true result comes back
        may_be_idle = self._edits.names or obj.ExpressionEngine
        self._edits.check(obj, self.idle(obj) if may_be_idle else {}, results)

    def _check_units(self, obj: FreeCAD.DocumentObject, results: Mapping[str, Any]) -> None:
        """FreeCAD drops the unit of an expression that sets a plain number, so it would take 15 kg for a force."""
        plain = {field.name: field for field in self.FIELDS if field.kind in (Kind.NUMBER, Kind.VECTOR)}
        for path, text in obj.ExpressionEngine:
            field = plain.get(property_of(path))
            if not field or not (quantities := quantities_in(obj, text, results.get(path))):
                continue
            unit = field.unit or self.units(obj).get(field.keyword)
            if unit is not None and field in self.inputs(obj, {}):
                with prefixed(InputError, f"{path.lstrip('.')} = {text}: "):
                    for quantity in quantities:
                        stored_number(quantity, unit)

    # FreeCAD calls the methods below.

    def execute(self, obj: FreeCAD.DocumentObject) -> None:
        try:
            self.update(obj)
        except KinSynError as error:
            raise error.with_traceback(None) from None  # FreeCAD prints it, and the message says all

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        is_older = BINDINGS.name not in obj.PropertiesList
        with self.writing():
            for field in (*_COMMON, *self.FIELDS):
                field.add_to(obj)
            if is_older:
                accept_bindings(obj)
        if obj.Document.Importing:  # it may have been copied without the container that it or its mechanism was in
            self.keep_in_place(obj)
        watch_containers()
        if obj.BuiltFrom and revision_of(obj.BuiltFrom) < self.REVISION:
            FreeCAD.Console.PrintWarning(
                f"{obj.Label} was saved before its method was corrected; mark it to recompute\n"
            )
        if obj.Schema < SCHEMA:
            obj.Schema = SCHEMA
        hooks.attach_view_provider(obj)

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if self._is_writing or is_replaying(obj.Document):
            self._edits.names.discard(name)
        else:
            self._edits.names.add(name)


def has_proxy(obj: Any, kind: type[Any] = Feature) -> bool:
    """Tell whether a document object's proxy is of a kind, or by default any of KinSyn's."""
    return isinstance(getattr(obj, "Proxy", None), kind)


def has_lost_proxy(obj: Any) -> bool:
    """Tell whether an object is one of KinSyn's that a FreeCAD without KinSyn has saved, or has opened."""
    return getattr(obj, "Proxy", True) is None and hasattr(obj, "Schema") and hasattr(obj, "BuiltFrom")


def proxy_of(obj: Any, kind: type[Any] = Feature, name: str = "an object made by KinSyn") -> Any:
    """Return a document object's proxy, which must be of a kind."""
    try:
        proxy, label = getattr(obj, "Proxy", None), getattr(obj, "Label", obj)
    except ReferenceError:
        raise InputError(f"expected {name}, got one that has been deleted") from None
    if has_lost_proxy(obj):
        raise InputError(f"{label} {LIFELESS}")
    if not isinstance(proxy, kind):
        raise InputError(f"expected {name}, got {label!r}")
    return proxy
