"""The parametric 6-RUS: one object that holds its links as solids."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from ..core.motion.mates import Mate
from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion, tilt_torsion_from_matrix
from ..core.spatial.mates import rus_mates
from ..core.spatial.rus import LEG_COUNT, RusDesign
from ..core.spatial.rus_forward import forward_kinematics
from ..core.spatial.rus_kinematics import close_legs, home_position, joint_margins, link_poses, motor_angles
from ..core.spatial.rus_presets import PRESETS, find_preset
from ..core.spatial.rus_velocity import Velocities
from ..core.values import Floats, as_numbers
from ..shapes.rus_links import rus_links
from .feature import Values
from .fields import Field
from .hexapod import Hexapod, tilt_torsion
from .mechanism import tidy
from .preset_notes import true_note
from .rus_fields import BY_MOTORS, LAYOUT, RUS_FIELDS, design_from, design_values, leg_values, preset_values


class Rus(Hexapod):
    """Six legs and a pose."""

    NAME, WORDS = "Rus", "a 6-RUS"
    FIELDS = RUS_FIELDS
    LINKS = ("Base", "Platform", *(f"{part}{n + 1}" for n in range(LEG_COUNT) for part in ("Motor", "Crank", "Rod")))

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        obj = super().create(document)
        obj.Proxy.store(obj, preset_values(PRESETS[0]))
        return obj

    @classmethod
    def start_values(cls, start: Any) -> Values:
        if isinstance(start, RusDesign):
            return design_values(start) | {"label": start.name or "6-RUS"}
        return preset_values(preset := find_preset(start)) | {"label": preset.name}

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.only_if != ("Definition", LAYOUT)

    def bare_design(self, values: Values) -> RusDesign:
        return design_from(values)

    def design(self, obj: FreeCAD.DocumentObject) -> RusDesign:
        design = design_from(self.values(obj))
        return replace(design, name=obj.Label, note=true_note(obj.Note, design))

    def mates(self, obj: FreeCAD.DocumentObject) -> list[Mate]:
        return rus_mates(self.design(obj))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        values = self.values(obj)
        design = design_from(values)
        self.store(obj, {"note": true_note(obj.Note, design)})
        if obj.Definition == LAYOUT:
            self.store(obj, leg_values(design))
        key = {"design": design, "rod_diameter": values["rod_diameter"]}
        self.shape_links(obj, key, lambda: rus_links(design, values["rod_diameter"]))

        home = np.array(home_position(design))
        if obj.DrivenBy == BY_MOTORS[1]:
            angles = np.radians(as_numbers(values["motors"], "motors", LEG_COUNT, 720))
            self._place(obj, design, pose := forward_kinematics(design, angles), angles)
            azimuth, tilt, torsion = tidy(np.degrees(tilt_torsion_from_matrix(pose.rotation)))
            self.store(
                obj, {"offset": tidy(pose.position - home), "azimuth": azimuth, "tilt": tilt, "torsion": torsion}
            )
        else:
            self._place(
                obj, design, pose := Pose(home + values["offset"], matrix_from_tilt_torsion(tilt_torsion(values)))
            )
            angles = motor_angles(design, pose)
            self.store(obj, {"motors": tidy(np.degrees(angles))})
        self.store(obj, _pose_results(design, pose, angles, np.array(values["force"] + values["moment"])))

    def _place(self, obj: FreeCAD.DocumentObject, design: RusDesign, pose: Pose, angles: Floats | None = None) -> None:
        self.place_links(obj, link_poses(design, pose, angles))
        self.store(obj, {"tool_position": tuple(pose.position.tolist())})


def _pose_results(design: RusDesign, pose: Pose, angles: Floats, load: Floats) -> Values:
    state = Velocities.at(design, pose.position, pose.rotation, angles)
    margins = joint_margins(close_legs(design, pose.position, pose.rotation, angles))
    nearest = min(margins, key=lambda cause: float(margins[cause]), default=None)
    return {
        "motor_angles": tidy(np.degrees(angles)),
        "motor_torques": () if state.type2 else tidy(state.rod_forces(load) * state.levers),
        "conditioning": float(state.conditioning),
        "singularity": ", ".join(state.remarks()),
        "nearest_limit": f"{nearest}, {np.degrees(margins[nearest]):.1f}° away" if nearest else "",
    }
