"""The parametric planar manipulator."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.requirement import Requirement
from ..core.analysis.sizing import Sizing
from ..core.errors import InputError, NoAnswerError, SelfMotionError, UnreachableError
from ..core.families.planar.conditioning import home_pose
from ..core.families.planar.design import LEG_COUNT, PlanarDesign, symmetric_legs
from ..core.families.planar.kinematics import (
    Assembly,
    Joints,
    actuated,
    check_reachable,
    degrees_per_unit,
    forward_kinematics,
    inverse_kinematics,
)
from ..core.families.planar.layout import PlanarLayout
from ..core.families.planar.leg import chain_of
from ..core.families.planar.mates import planar_mates
from ..core.families.planar.posed import PART_NAMES, link_frames, linkage
from ..core.families.planar.presets import PLANAR_PRESETS, planar_preset
from ..core.families.planar.velocity import PlanarVelocities
from ..core.families.sited.platforms import sited_legs
from ..core.model.bodies import Model
from ..core.model.family import Layout
from ..core.model.linkage import Linkage
from ..core.model.rotations import tidy_degrees, wrap_angle
from ..core.model.sites import Sites
from ..core.values import Floats, Triple, as_numbers
from ..shapes.curves import frame_placement
from .base.digests import digest
from .base.feature import Values
from .base.fields import Field
from .base.mechanism import tidy
from .base.parallel import ParallelMechanism
from .base.sited import Fit, Sited
from .plated import PlatedMechanism
from .preset_notes import true_note
from .tables.planar import (
    BY_INPUTS,
    LAYOUT_FIELDS,
    LEG_FIELDS,
    PER_LEG,
    PLANAR_FIELDS,
    SYMMETRIC,
    all_leg_values,
    design_from,
    flat,
    leg_values,
    missing_dimension,
)
from .tables.plates import UNMOUNTED

FIRST_PRESET = next(iter(PLANAR_PRESETS))


class Planar(Sited, PlatedMechanism, ParallelMechanism):
    """Three legs of any chains, and a pose."""

    NAME, WORDS = "Planar", "a planar manipulator"
    FIELDS = PLANAR_FIELDS
    LINKS = PART_NAMES

    @classmethod
    def start_values(cls, start: Any) -> Values:
        design = start if isinstance(start, PlanarDesign) else planar_preset(start)
        values: Values = {"label": design.name or "Planar manipulator", "note": design.note, "link_width": None}
        values |= {"definition": SYMMETRIC if _is_symmetric(design) else PER_LEG, "driven_by": "Pose"}
        return values | all_leg_values(design) | pose_values(home_pose(design), design.mode)

    def design(self, obj: FreeCAD.DocumentObject) -> PlanarDesign:
        """Its home is the present pose, if that is in reach."""
        design, pose = design_from(values := self.values(obj)), pose_from(values)
        home = pose if inverse_kinematics(design, np.array(pose)).reachable else None
        return replace(design, home=home, name=obj.Label, note=true_note(obj.Note, design))

    def layout(self, values: Values) -> PlanarLayout:
        if values["definition"] != SYMMETRIC:
            raise InputError(f"only a planar manipulator whose Definition is {SYMMETRIC} has dimensions to vary")
        return PlanarLayout((design := design_from(values)).legs[0], design.mode, pose_from(values))

    def layout_fields(self) -> dict[str, Field]:
        return LAYOUT_FIELDS

    def varied_values(self, layout: Layout, numbers: Mapping[str, float]) -> Values:
        """It goes to its layout's home too, since it may no longer reach its pose."""
        machine = layout.varied(numbers).design()
        at_home = {"driven_by": "Pose", **pose_values(machine.home, machine.design.mode)}
        return _dimensions(machine.design, numbers) | at_home

    def sizing(self, values: Values, asked: Requirement, *options: Any) -> Sizing:
        home, asked = at_rest_in(asked)
        return Sizing(asked, replace(self.layout(values), home=home), *options)

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """The numbers of its layout are keywords too."""
        if numbers := {name: value for name, value in values.items() if name in LAYOUT_FIELDS}:
            design = self.layout(self.values(obj)).varied(numbers).design().design
            values = _dimensions(design, numbers) | {key: values[key] for key in values if key not in numbers}
        super().assign(obj, values)

    def plates(self, obj: FreeCAD.DocumentObject) -> tuple[Linkage, float]:
        """A rail without limits is long enough for the present pose."""
        design = design_from(values := self.values(obj))
        return self._stacked(obj, design, inverse_kinematics(design, np.array(pose_from(values))))

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        return missing_dimension(field, choices) or super().needs(field, choices)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return not missing_dimension(field, choices)

    def choices(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> dict[str, str]:
        is_picked = changes.get("base_joints", self.joint_fields[0].read(obj))
        return super().choices(obj, changes) | ({"Definition": PER_LEG} if is_picked else {})

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        keywords = ["placement", "plane", "definition"]
        for fields in LEG_FIELDS.values():
            joints = chain_of(choices[fields["chain"].name]).__name__
            for end, joint in (("base", joints[0]), ("platform", joints[2]))[:count]:
                keywords += [fields[key].keyword for key in (end, f"{end}_angle")[: 1 + (joint == "P")]]
        return keywords

    def fit(self, values: Values, *sites: Sites) -> Fit:
        legs, frame, pose = sited_legs(design_from(values | {"definition": PER_LEG}).legs, *sites)
        found = all_leg_values(PlanarDesign(tuple(legs))) | UNMOUNTED | {"definition": PER_LEG}
        chains = {fields["chain"].name: values[fields["chain"].keyword] for fields in LEG_FIELDS.values()}
        dimensions = {key: found[key] for key in found.keys() & self.settled(len(sites), chains)}
        return Fit(dimensions, pose_values(pose, values["working_mode"]) | {"driven_by": "Pose"}, frame)

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        return Model.of(planar_mates(self.design(obj)))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = design_from(values := self.values(obj))
        self.store(obj, {"note": true_note(obj.Note, design)})
        if obj.Definition == SYMMETRIC:
            self.store(obj, all_leg_values(design, first=2))
        units = actuated(design, degrees_per_unit(design))
        if obj.DrivenBy == BY_INPUTS[1]:
            found = self._assemblies(obj, design, as_numbers(values["inputs"], "inputs", LEG_COUNT) / units)
            pose, mode, joint_values, _ = found[obj.Assembly - 1]
            self.store(obj, pose_values(pose, mode))
            joints = inverse_kinematics(design := design.in_mode(mode), np.array(pose))._replace(values=joint_values)
        else:
            joints, found = inverse_kinematics(design, np.array(pose := pose_from(values))), []
        self._show(obj, design, pose, joints)
        check_reachable(design, joints)
        if not found:
            inputs = actuated(design, joints.values)
            with suppress(SelfMotionError):
                found = forward_kinematics(design, inputs)
            self.store(obj, {"inputs": tidy(inputs * units), "assembly": _number_of(pose, found, design.size)})
        state = PlanarVelocities.at(design, joints.stances)
        remarks = ", ".join(state.remarks() + ["a self-motion"] * (not found and bool(state.type2)))
        self.store(obj, {"assemblies": len(found), "conditioning": float(state.conditioning), "singularity": remarks})

    def _assemblies(self, obj: FreeCAD.DocumentObject, design: PlanarDesign, inputs: Floats) -> list[Assembly]:
        """Return them all, if the one asked for is among them. If not, there is no pose to show."""
        try:
            if not (found := forward_kinematics(design, inputs)):
                raise UnreachableError("the legs cannot be assembled at these inputs")
        except NoAnswerError:
            self.remove_shapes(obj)
            raise
        if not 1 <= obj.Assembly <= len(found):
            raise InputError(f"assembly: expected 1 to {len(found)} at these inputs, got {obj.Assembly}")
        return found

    def _stacked(self, obj: FreeCAD.DocumentObject, design: PlanarDesign, joints: Joints) -> tuple[Linkage, float]:
        return linkage(design, joints.values), self.checked_width(obj, design.size / 14, design.size)

    def _show(self, obj: FreeCAD.DocumentObject, design: PlanarDesign, pose: Triple, joints: Joints) -> None:
        bodies, width = self._stacked(obj, design, joints)
        self.shape_plates(obj, {"joints": bodies.joints}, bodies, width)
        frames = link_frames(design, pose, joints.values)
        frames |= {joint.actuator: frames[joint.carrier.link] for joint in bodies.joints if joint.actuator}
        self.set_links(obj, "Placement", {name: frame_placement(frame) for name, frame in frames.items()})


def pose_from(values: Values) -> Triple:
    """Return the pose that the fields hold."""
    return *flat(values["position"], "position"), math.radians(values["angle"])


def pose_values(pose: Triple, mode: str) -> Values:
    """Return the values of the fields that hold a pose."""
    return {
        "position": (*pose[:2], 0.0),
        "angle": tidy_degrees(math.remainder(pose[2], math.tau)),
        "working_mode": mode,
    }


def at_rest_in(asked: Requirement) -> tuple[Triple, Requirement]:
    """Return the middle of a requirement whose centre is from the origin, and the requirement as seen from there."""
    home = *asked.region.centre[:2], asked.orientations.axes[2].middle
    return home, replace(asked, region=replace(asked.region, centre=(0.0, 0.0, 0.0)))


def _dimensions(design: PlanarDesign, numbers: Iterable[str]) -> Values:
    """Return the values of the fields that hold some of a layout's numbers."""
    values = leg_values(1, design.legs[0])
    return {(keyword := LAYOUT_FIELDS[name].keyword): values[keyword] for name in numbers}


def _is_symmetric(design: PlanarDesign) -> bool:
    legs = tuple(replace(leg, branch=1) for leg in design.legs)
    return digest({"legs": legs}) == digest({"legs": symmetric_legs(legs[0])})


def _number_of(pose: Triple, assemblies: list[Assembly], size: float) -> int:
    gaps = [math.dist(each.pose[:2], pose[:2]) / size + abs(wrap_angle(each.pose[2] - pose[2])) for each in assemblies]
    return int(np.argmin(gaps)) + 1 if gaps else 1
