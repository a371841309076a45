"""What the parametric platforms on legs share: each is one object that holds its links as solids."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, ClassVar

import FreeCAD

from ..core.errors import InputError
from ..core.families.legged.blanks import legged_plates
from ..core.families.legged.design import LeggedPlatform
from ..core.model.family import Fittings, Layout
from ..core.model.sites import Sites
from ..core.values import by_name
from .base.digests import CacheKey
from .base.feature import Values
from .base.fields import Field
from .base.machine import AT_HOME, Machine
from .base.sited import Fit
from .preset_notes import true_note
from .tables.legged import LeggedTable
from .tables.legs import LAYOUT


class LeggedMachine(Machine):
    """A family gives its `NAME`, `TITLE`, `PROPERTIES` and its `SHAPES`, and the rest follows."""

    PLATES = staticmethod(legged_plates)
    WORDS = "a hexapod or a delta"
    TITLE: ClassVar[str]
    PROPERTIES: ClassVar[LeggedTable]

    def __init_subclass__(cls) -> None:
        table = cls.PROPERTIES
        cls.FAMILY, cls.FIELDS, cls.INPUTS, cls.EFFORTS = table.family, table.fields, table.inputs, table.efforts
        cls.LINKS, cls.WORDS = table.kind.body_names(), f"a {table.kind.TYPE}"
        cls.NOT_OPTIONS = ("slivers",) if "branch" in table.lists.dimensions else ("slivers", "working_mode")

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        """One that is defined leg by leg keeps the first preset's layout for later."""
        obj = super().create(document)
        obj.Proxy.store(obj, cls.PROPERTIES.preset_values(cls.FAMILY.presets[0]))
        return obj

    @classmethod
    def start_values(cls, start: Any) -> Values:
        if isinstance(start, LeggedPlatform):
            return cls.PROPERTIES.design_values(start) | {"label": start.name or start.TYPE}
        preset = by_name({each.name: each for each in cls.FAMILY.presets}, start, "preset")
        return cls.PROPERTIES.preset_values(preset) | {"label": preset.name}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        is_crankless = field.name == "CrankDiameter" and self.PROPERTIES.kind.LEG.FOOT != "crank"
        return "a machine that has cranks" if is_crankless else super().needs(field, choices)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.group in ("Legs", "Pose")

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        return self.PROPERTIES.settled(with_knees=count > 2)

    def fit(self, values: Values, *sites: Sites) -> Fit:
        """The layout's numbers are left as they are. The design is made from the sites themselves."""
        if len(sites) < 2:
            raise InputError("platform_joints: pick those too, in the same order")
        return Fit({}, AT_HOME)

    def layout(self, values: Values) -> Layout:
        return self.PROPERTIES.layout(values)

    def bare_design(self, values: Values) -> Any:
        return self.PROPERTIES.bare_design(values)

    def whole_design(self, values: Values) -> Any:
        return replace(self.bare_design(values), **self.PROPERTIES.hardware(values))

    def fittings(self, values: Values) -> Fittings:
        return Fittings(tuple(self.PROPERTIES.hardware(values).items()), self.hardware(values))

    def shape_key(self, values: Values) -> CacheKey:
        sizes = {key: values[key] for key in ("crank_diameter", "rod_spacing") if values.get(key)}
        return {**super().shape_key(values), **sizes}

    def design(self, obj: FreeCAD.DocumentObject) -> Any:
        return replace(design := super().design(obj), note=true_note(obj.Note, design))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = self.bare_design(self.values(obj))
        self.store(obj, {"note": true_note(obj.Note, design)})
        if obj.Definition == LAYOUT:
            self.store(obj, self.PROPERTIES.leg_values(design))
        super().build(obj)
