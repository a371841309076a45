"""The parametric 6-RUS: one object that holds its links as solids."""

from __future__ import annotations

from dataclasses import replace

import FreeCAD
import numpy as np
import Part

from ..core.errors import UnreachableError
from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion, radians_from_degrees
from ..core.spatial.rus import LEG_COUNT, RusDesign
from ..core.spatial.rus_kinematics import home_position, link_poses, motor_angles
from ..core.spatial.rus_presets import PRESETS
from ..core.values import Triple
from ..shapes.convert import placement
from ..shapes.rus_links import rus_links
from .feature import Feature, Solid, Values, digest
from .fields import Role
from .rus_fields import LAYOUT, LAYOUT_FIELDS, RUS_FIELDS, design_from, leg_values, preset_values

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

        position = np.add(home_position(design), values["offset"])
        pose = Pose(position, matrix_from_tilt_torsion(tilt_torsion(values)))
        for name, link_pose in link_poses(design, pose).items():
            if name in links and links[name].Placement != (where := placement(link_pose)):
                links[name].Placement = where
        self.store(obj, {"tool_position": tuple(position.tolist())})
        angles = np.degrees(motor_angles(design, pose)).round(10) + 0.0  # so that a level crank reads 0
        self.store(obj, {"motor_angles": tuple(angles.tolist())})

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Leave the links of a pose out of reach, whose gaps show what is wrong."""
        obj.MotorAngles = []
        if not isinstance(self.error, UnreachableError):
            obj.BuiltFrom = ""
            for link in self.links(obj).values():
                link.Shape = Part.Shape()
        _tell_followers(obj)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [(link.Label, link, 0, link_colour(name)) for name, link in self.links(obj).items()]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        super().onDocumentRestored(obj)
        self.onChanged(obj, "Definition")

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Hide the layout while it does not apply, and show the legs read-only while it does."""
        if name == "Definition" and all(field.name in obj.PropertiesList for field in self.FIELDS):
            for field in self.FIELDS:
                if field.only_if:
                    idle = Role.INTERNAL if field in LAYOUT_FIELDS else Role.RESULT
                    obj.setEditorMode(field.name, (Role.INPUT if field.only_if[1] == obj.Definition else idle).value)


def tilt_torsion(values: Values) -> Triple:
    """Return the orientation fields' values in radians."""
    return radians_from_degrees([values["azimuth"], values["tilt"], values["torsion"]], "orientation")


def link_colour(name: str) -> Triple:
    """Return a link's default colour."""
    return COLOURS[name.rstrip("123456")]


def _tell_followers(obj: FreeCAD.DocumentObject) -> None:
    """FreeCAD does not recompute what depends on a failed object, and would leave it on show."""
    for follower in obj.InList:
        if getattr(follower, "Mechanism", None) == obj and hasattr(getattr(follower, "Proxy", None), "drop_if_stale"):
            follower.Proxy.drop_if_stale(follower)
