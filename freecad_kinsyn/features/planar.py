"""The parametric planar manipulator."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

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
from ..core.families.planar.mates import planar_mates
from ..core.families.planar.posed import PART_NAMES, link_frames, linkage
from ..core.families.planar.presets import PLANAR_PRESETS, planar_preset
from ..core.families.planar.velocity import PlanarVelocities
from ..core.model.bodies import Model
from ..core.model.rotations import tidy_degrees, wrap_angle
from ..core.values import Floats, Triple, as_numbers
from ..shapes.curves import frame_placement
from ..shapes.linkage import linkage_parts
from .base.digests import digest
from .base.feature import Values
from .base.fields import Field
from .base.mechanism import Mechanism, tidy
from .preset_notes import true_note
from .tables.planar import (
    BY_INPUTS,
    PER_LEG,
    PLANAR_FIELDS,
    SYMMETRIC,
    all_leg_values,
    design_from,
    flat,
    missing_dimension,
)

FIRST_PRESET = next(iter(PLANAR_PRESETS))


class Planar(Mechanism):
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

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return True

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        return missing_dimension(field, choices) or super().needs(field, choices)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return not missing_dimension(field, choices)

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

    def _show(self, obj: FreeCAD.DocumentObject, design: PlanarDesign, pose: Triple, joints: Joints) -> None:
        bodies = linkage(design, joints.values)
        width = self.checked_width(obj, design.size / 14, design.size)
        key = {"joints": bodies.joints, "width": width}
        self.shape_links(obj, key, lambda: linkage_parts(bodies, width))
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


def _is_symmetric(design: PlanarDesign) -> bool:
    legs = tuple(replace(leg, branch=1) for leg in design.legs)
    return digest({"legs": legs}) == digest({"legs": symmetric_legs(legs[0])})


def _number_of(pose: Triple, assemblies: list[Assembly], size: float) -> int:
    gaps = [math.dist(each.pose[:2], pose[:2]) / size + abs(wrap_angle(each.pose[2] - pose[2])) for each in assemblies]
    return int(np.argmin(gaps)) + 1 if gaps else 1
