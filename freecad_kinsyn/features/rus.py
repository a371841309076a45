"""The parametric 6-RUS: one object that holds its links as solids."""

from __future__ import annotations

from dataclasses import replace

import FreeCAD
import numpy as np
import Part

from ..core.errors import NoAnswerError
from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion, radians_from_degrees, tilt_torsion_from_matrix
from ..core.spatial.rus import LEG_COUNT, RusDesign
from ..core.spatial.rus_forward import forward_kinematics
from ..core.spatial.rus_kinematics import close_legs, home_position, joint_margins, link_poses, motor_angles
from ..core.spatial.rus_presets import PRESETS
from ..core.spatial.rus_velocity import Velocities
from ..core.values import Floats, Triple, as_numbers
from ..shapes.convert import placement
from ..shapes.rus_links import rus_links
from .feature import Feature, Solid, Values, digest
from .fields import Role
from .rus_fields import BY_MOTORS, LAYOUT, RUS_FIELDS, design_from, leg_values, preset_values

COLOURS: dict[str, Triple] = {
    "Base": (0.68, 0.7, 0.74),
    "Motor": (0.28, 0.3, 0.35),
    "Crank": (0.95, 0.55, 0.15),
    "Rod": (0.82, 0.84, 0.87),
    "Platform": (0.4, 0.78, 0.52),
}

_LINKS = ("Base", "Platform", *(f"{part}{n + 1}" for n in range(LEG_COUNT) for part in ("Motor", "Crank", "Rod")))


class Rus(Feature):
    """Six legs and a pose. Moving it changes only the links' placements."""

    NAME = "Rus"
    FIELDS = RUS_FIELDS

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        obj = super().create(document)
        obj.Proxy.store(obj, preset_values(PRESETS[0]))
        return obj

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        # The links come first, or after a redo the 3D view would not know that they are in the group.
        links = [document.addObject("Part::Feature", name) for name in _LINKS]
        for link, name in zip(links, _LINKS, strict=True):
            link.addProperty("App::PropertyString", "LinkName", "KinSyn", "Which link this is")
            link.LinkName = name
            for locked in ("LinkName", "Placement"):
                link.setEditorMode(locked, Role.RESULT.value)
        obj = document.addObject("App::GeometryPython", cls.NAME)
        obj.addExtension("App::GeoFeatureGroupExtensionPython")
        obj.Group = links
        return obj

    def links(self, obj: FreeCAD.DocumentObject) -> dict[str, FreeCAD.DocumentObject]:
        """Return the links by name, but for any that the user has deleted."""
        return {link.LinkName: link for link in obj.Group if getattr(link, "LinkName", "") in _LINKS}

    def design(self, obj: FreeCAD.DocumentObject) -> RusDesign:
        """Return the design, named after the object."""
        return replace(design_from(self.values(obj)), name=obj.Label, note=obj.Note)

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        values = self.values(obj)
        design, links = design_from(values), self.links(obj)
        if obj.Definition == LAYOUT:
            self.store(obj, leg_values(design))
        if (inputs := digest(design, values["rod_diameter"])) != obj.BuiltFrom:
            for name, shape in rus_links(design, values["rod_diameter"]).items():
                if name in links:
                    links[name].Shape = shape
            obj.BuiltFrom = inputs
            _tell_followers(obj)

        home = np.array(home_position(design))
        if obj.DrivenBy == BY_MOTORS[1]:
            angles = np.radians(as_numbers(values["motors"], "motors", LEG_COUNT, 720))
            self._place(obj, design, pose := forward_kinematics(design, angles), angles)
            azimuth, tilt, torsion = _tidy(np.degrees(tilt_torsion_from_matrix(pose.rotation)))
            self.store(
                obj, {"offset": _tidy(pose.position - home), "azimuth": azimuth, "tilt": tilt, "torsion": torsion}
            )
        else:
            self._place(
                obj, design, pose := Pose(home + values["offset"], matrix_from_tilt_torsion(tilt_torsion(values)))
            )
            angles = motor_angles(design, pose)
            self.store(obj, {"motors": _tidy(np.degrees(angles))})
        self.store(obj, _pose_results(design, pose, angles, np.array(values["force"] + values["moment"])))

    def _place(self, obj: FreeCAD.DocumentObject, design: RusDesign, pose: Pose, angles: Floats | None = None) -> None:
        links = self.links(obj)
        for name, link_pose in link_poses(design, pose, angles).items():
            if name in links and links[name].Placement != (where := placement(link_pose)):
                links[name].Placement = where
        self.store(obj, {"tool_position": tuple(pose.position.tolist())})

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Leave the links of a pose out of reach, whose gaps show what is wrong."""
        results = (field for field in self.FIELDS if field.role is Role.RESULT and field.name != "ToolPosition")
        self.store(obj, {field.keyword: field.nothing for field in results})
        if not isinstance(self.error, NoAnswerError):
            obj.BuiltFrom = ""
            for link in self.links(obj).values():
                link.Shape = Part.Shape()
        _tell_followers(obj)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [
            Solid(link.Label, link, link.Shape.Solids[0], link_colour(name)) for name, link in self.links(obj).items()
        ]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        super().onDocumentRestored(obj)
        self.onChanged(obj, "Definition")

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Hide the layout while it does not apply, and show read-only what follows from other inputs."""
        if name in ("Definition", "DrivenBy") and all(field.name in obj.PropertiesList for field in self.FIELDS):
            for field in self.FIELDS:
                if field.only_if:
                    idle = Role.INTERNAL if field.only_if[1] == LAYOUT else Role.RESULT
                    applies = getattr(obj, field.only_if[0]) == field.only_if[1]
                    obj.setEditorMode(field.name, (Role.INPUT if applies else idle).value)


def tilt_torsion(values: Values) -> Triple:
    """Return the orientation fields' values in radians."""
    return radians_from_degrees([values["azimuth"], values["tilt"], values["torsion"]], "orientation")


def link_colour(name: str) -> Triple:
    """Return a link's default colour."""
    return COLOURS[name.rstrip("123456")]


def _tidy(numbers: Floats) -> tuple[float, ...]:
    """Round, so that a level crank reads 0."""
    return tuple((numbers.round(10) + 0.0).tolist())


def _pose_results(design: RusDesign, pose: Pose, angles: Floats, load: Floats) -> Values:
    state = Velocities.at(design, pose.position, pose.rotation, angles)
    margins = joint_margins(close_legs(design, pose.position, pose.rotation, angles))
    nearest = min(margins, key=lambda cause: float(margins[cause]), default=None)
    return {
        "motor_angles": _tidy(np.degrees(angles)),
        "motor_torques": () if state.type2 else _tidy(state.rod_forces(load) * state.levers),
        "conditioning": float(state.conditioning),
        "singularity": ", ".join(state.remarks()),
        "nearest_limit": f"{nearest}, {np.degrees(margins[nearest]):.1f}° away" if nearest else "",
    }


def _tell_followers(obj: FreeCAD.DocumentObject) -> None:
    """FreeCAD does not recompute what depends on a failed object, and would leave it on show."""
    for follower in obj.InList:
        if getattr(follower, "Mechanism", None) == obj and hasattr(getattr(follower, "Proxy", None), "drop_if_stale"):
            follower.Proxy.drop_if_stale(follower)
