"""The Requirement object."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis import requirement as core
from ..core.analysis.duty import Duty
from ..core.analysis.sizing import Sizing
from ..core.analysis.verdict import Verdict, check_reach, impossible, with_demands
from ..core.errors import InputError
from ..core.families.planar.spatial import PlanarMachine
from ..core.model.bodies import STANDARD_GRAVITY
from ..core.model.manipulator import Freedoms
from ..core.model.platform import Platform
from ..core.model.pose_sets import Positions, Turns
from ..core.model.rotations import (
    matrix_from_quaternion,
    quaternion_from_roll_pitch_yaw,
    roll_pitch_yaw_from_matrix,
    tidy_degrees,
)
from ..core.values import Floats, as_triple
from ..files.colours import VERDICT_COLOURS
from ..jobs.sizing import Weigh
from ..jobs.worker import Stop
from ..shapes.convert import moved
from ..shapes.regions import region_around, region_shape
from .base.analysis import Analysis
from .base.digests import CacheKey
from .base.feature import Solid, Table, Values, has_proxy, proxy_of
from .base.fields import Field
from .base.following_riders import RIDERS, follow_riders, watch_riders_of
from .base.machine import Machine
from .base.mechanism import Mechanism, clear_stale_analyses, tidy
from .base.parallel import ParallelMechanism
from .base.placing import global_placement, gravity_in_base, outer_placement
from .base.spatial_analysis import freedoms_of
from .base.turning import idle_turns, turns_from, with_ranges
from .example_requirement import example_requirement
from .planar import Planar, at_rest_in, pose_from
from .tables.duty import duty_from, duty_units
from .tables.planar import design_from
from .tables.requirement import BOX, CYLINDER, REQUIREMENT_FIELDS, SOLID, requirement_values
from .verdicts import verdict_table, verdict_values
from .weighing import weighed, weigher

_LAST: dict[object, Verdict] = {}  # the last proof and its demands, which neither OK nor another duty need make again


class Requirement(Analysis):
    """A job for a machine, and the verdict on it. Its shape is the region."""

    NAME, OF = "Requirement", Mechanism
    FIELDS = REQUIREMENT_FIELDS

    @classmethod
    def suits(cls, mechanism: FreeCAD.DocumentObject) -> bool:
        return has_proxy(mechanism, ParallelMechanism)

    @classmethod
    def create_for(cls, mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """It starts as an example that suits the machine's size."""
        if has_proxy(mechanism, Mechanism) and not cls.suits(mechanism):
            raise InputError(f"expected a spatial machine or a planar manipulator, got {mechanism.Label!r}")
        obj, example = super().create_for(mechanism), example_requirement(mechanism)
        obj.Proxy.store(
            obj, requirement_values(example) | {"diameter": example.region.size[0], "height": example.region.size[2]}
        )
        return obj

    def units(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        return duty_units(self.sliding_inputs(obj), obj.UseMotorLead)

    def freedoms(self, obj: FreeCAD.DocumentObject) -> Freedoms:
        """Return its machine's."""
        return freedoms_of(obj.Mechanism) if has_proxy(obj.Mechanism, Machine) else Freedoms.PLANAR

    def requirement(self, obj: FreeCAD.DocumentObject, design: Platform | None = None) -> core.Requirement:
        """Return what the fields ask of its machine, or of a `design` in its place. What is no freedom is left out."""
        values, freedoms = self.values(obj), self.freedoms(obj)
        if values["region"] == SOLID:
            region = self._around_source(obj, design)
        elif values["region"] == CYLINDER:
            region = Positions((values["diameter"], values["diameter"], values["height"]), values["centre"], True)
        else:
            region = Positions(values["size"], values["centre"])
        free = [float(freedoms.has(axis)) for axis in "xyz"]
        size, centre = (as_triple(np.multiply(each, free), "size") for each in (region.size, region.centre))
        region, turns = replace(region, size=size, centre=centre), turns_from(values, freedoms) or Turns()
        return core.Requirement(region, turns, values["clearance"], _as_it_stands(duty_from(values), obj.Mechanism))

    def trial(self, obj: FreeCAD.DocumentObject) -> core.Trial:
        """Put the machine to that. A planar manipulator counts as resting in the requirement's middle."""
        values, asked = self.mechanism_values(obj), self.requirement(obj)
        if has_proxy(obj.Mechanism, Machine):
            proxy = obj.Mechanism.Proxy
            return core.Trial(proxy.whole_design(values), asked, proxy.hardware(values))
        if not self.suits(obj.Mechanism):
            raise InputError(
                f"expected a spatial machine or a planar manipulator as Mechanism, got {obj.Mechanism.Label!r}"
            )
        home, asked = at_rest_in(asked)
        return core.Trial(PlanarMachine(design_from(values), home), asked)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        trial = weighed(self.trial(obj), obj.Mechanism)
        return {"machine": trial.machine, "asked": trial.requirement, "hardware": trial.hardware, "budget": obj.Budget}

    def sizing(self, obj: FreeCAD.DocumentObject, values: Values, *options: Any) -> Sizing:
        """Return how to size its machine from some `values`, with what varies, the goal and the limits as `options`."""
        machine: ParallelMechanism = proxy_of(obj.Mechanism, ParallelMechanism, "a machine or a planar manipulator")
        sizing = machine.sizing(values, self.requirement(obj, machine.layout(values).design()), *options)
        if obj.Region != SOLID:
            return sizing
        centre = np.add(sizing.layout.design().home_position, sizing.requirement.region.centre)
        return replace(sizing, stays_at=as_triple(centre, "centre"))

    def weigher(self, obj: FreeCAD.DocumentObject) -> Weigh | None:
        """Return how a sizing weighs the links of its designs, if there is a density."""
        return weigher(self.trial(obj), obj.Mechanism)

    def proving(self, obj: FreeCAD.DocumentObject, stop: Stop) -> Callable[[], Verdict]:
        """Return what makes the proof, in any thread, until it is told to `stop`."""
        trial, budget = weighed(self.trial(obj), obj.Mechanism), obj.Budget
        reach = trial.machine, replace(trial.requirement, duty=None), trial.hardware, budget
        whole = reach, trial.requirement.duty

        def verdict() -> Verdict:
            if (found := _LAST.get(whole)) is None:
                proof = _LAST.get(reach) or check_reach(trial, budget, stop.poll)
                _LAST.clear()
                _LAST[reach] = proof
                _LAST[whole] = found = with_demands(trial, proof, stop.poll)
            return found

        return verdict

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        super().build(obj)
        if hasattr(obj, RIDERS.name) or ((duty := self.requirement(obj).duty) and duty.loads_motors):
            follow_riders(obj)

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """The verdict of an earlier version is on the reach alone."""
        is_older = hasattr(obj, "Verdict") and not hasattr(obj, "Reach")
        super().onDocumentRestored(obj)
        if is_older:
            self.store(obj, {"reach": obj.Verdict})
        if hasattr(obj, RIDERS.name):
            watch_riders_of(obj)

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        with Stop() as stop:
            verdict = self.in_background(obj, self.proving(obj, stop))
        self.store(obj, verdict_values(verdict))
        return [region_shape((trial := self.trial(obj)).requirement.region, trial.machine.home_position)]

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        clear_stale_analyses(obj)

    def loaded_values(self, obj: FreeCAD.DocumentObject, requirement: core.Requirement) -> Values:
        """Return a file's requirement as values. A planar manipulator's home, as in its design file, is its pose."""
        if impossible(core.Trial(self.trial(obj).machine, requirement)):
            raise InputError(f"the requirement asks for a motion that {obj.Mechanism.Proxy.WORDS} cannot make")
        if requirement.duty:
            requirement.duty.check(self.freedoms(obj))
        centre = np.add(requirement.region.centre, self._file_origin(obj))
        return requirement_values(requirement) | {"centre": tidy(centre)}

    def saved(self, obj: FreeCAD.DocumentObject) -> core.Requirement:
        """Return what a file holds."""
        asked = replace(self.requirement(obj), duty=weighed(self.trial(obj), obj.Mechanism).requirement.duty)
        centre = as_triple(tidy(np.subtract(asked.region.centre, self._file_origin(obj))), "centre")
        return replace(asked, region=replace(asked.region, centre=centre))

    def pose_values(self, obj: FreeCAD.DocumentObject, pose: tuple[Any, Any] | None = None) -> Values:
        """Return the values that put the machine at a position and a rotation, or at its own worst pose."""
        angles = np.radians(tuple(obj.WorstAngles)) if pose is None else roll_pitch_yaw_from_matrix(pose[1])
        position = np.array(tuple(obj.WorstPosition) if pose is None else pose[0])
        return self.values_at(obj, position, matrix_from_quaternion(quaternion_from_roll_pitch_yaw(angles)))

    def values_at(self, obj: FreeCAD.DocumentObject, position: Floats, rotation: Floats) -> Values:
        """Return the values that put the machine at a position in its base frame, and a rotation."""
        if has_proxy(machine := obj.Mechanism, Planar):
            angle = tidy_degrees(roll_pitch_yaw_from_matrix(rotation)[2])
            return {"driven_by": "Pose", "position": (*tidy(position[:2]), 0.0), "angle": angle}
        return {"driven_by": "Pose", **machine.Proxy.pose_values(machine, self.trial(obj).machine, position, rotation)}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        is_derived = field.name == "Centre" and choices["Region"] == SOLID
        return "a box or a cylinder" if is_derived else super().needs(field, choices)

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        idle = self._not_options(obj)
        return [field for field in super().inputs(obj, changes) if field.keyword not in idle]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """A `size`, a `diameter` or a `source` chooses its region. To ask for what is no freedom is refused."""
        freedoms = self.freedoms(obj)
        values = with_ranges(values, freedoms)
        regions = {"size": BOX, "diameter": CYLINDER, "source": SOLID}
        if chosen := [regions[keyword] for keyword in regions if keyword in values]:
            values.setdefault("region", chosen[0])
        for keyword in self._not_options(obj):
            if values.pop(keyword, 0) not in (0, None):
                raise InputError(f"{keyword}: does not apply to {obj.Mechanism.Proxy.WORDS}")
        for keyword in (keyword for keyword in ("size", "centre") if keyword in values):
            if any(
                each and not freedoms.has(axis)
                for each, axis in zip(as_triple(values[keyword], keyword), "xyz", strict=True)
            ):
                free = " and ".join(axis for axis in "xyz" if freedoms.has(axis))
                raise InputError(
                    f"{keyword}: {obj.Mechanism.Proxy.WORDS} can choose only its {free}; expected zero for the rest"
                )
        if (source := values.pop("source", None)) is not None:
            _shape_of(source)
        super().assign(obj, values)
        if source is not None:
            obj.Source = source

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return has_proxy(obj.Mechanism, Planar)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, each, VERDICT_COLOURS[obj.Verdict]) for each in obj.Shape.SubShapes if each.Edges]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return verdict_table(obj)

    def _file_origin(self, obj: FreeCAD.DocumentObject) -> tuple[float, ...]:
        return (*pose_from(self.mechanism_values(obj))[:2], 0.0) if has_proxy(obj.Mechanism, Planar) else (0.0,) * 3

    def _not_options(self, obj: FreeCAD.DocumentObject) -> tuple[str, ...]:
        freedoms = self.freedoms(obj)
        flat = () if freedoms.has("z") else ("height", "clearance")
        still = () if freedoms.has("roll") or freedoms.has("yaw") else ("angular_speed", "angular_acceleration")
        return *idle_turns(freedoms), *flat, *still, *(() if freedoms.has("x") else ("diameter",))

    def _around_source(self, obj: FreeCAD.DocumentObject, design: Platform | None) -> Positions:
        if obj.Source is None:
            raise InputError("source: expected the solid that the region is fitted around; select one first")
        where = global_placement(obj.Mechanism).inverse() * outer_placement(obj.Source)
        region = region_around(moved(_shape_of(obj.Source), where))
        if has_proxy(obj.Mechanism, Planar):
            return region
        home = (design or obj.Mechanism.Proxy.bare_design(self.mechanism_values(obj))).home_position
        return replace(region, centre=as_triple(tidy(np.subtract(region.centre, home)), "centre"))


def _as_it_stands(duty: Duty | None, mechanism: FreeCAD.DocumentObject) -> Duty | None:
    """Give a duty the document's gravity, if the machine's base is tilted and neither has any of its own."""
    if not (duty and duty.loads_motors) or duty.gravity or getattr(mechanism, "UseGravity", False):
        return duty
    gravity = gravity_in_base(mechanism, STANDARD_GRAVITY)
    return duty if gravity == STANDARD_GRAVITY else replace(duty, gravity=gravity)


def _shape_of(source: Any) -> Part.Shape:
    shape = Part.getShape(source) if hasattr(source, "Document") else None
    if shape is None or shape.isNull() or not shape.Vertexes:
        raise InputError(f"source: expected an object that has a shape, got {getattr(source, 'Label', source)!r}")
    return shape
