"""The parametric open chain of three pins."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError, UnreachableError
from ..core.families.four_bar.mates import chain_mates
from ..core.families.planar.open_chain import chain_angles, chain_frames, chain_linkage, chain_pose
from ..core.families.sited.platforms import sited_chain
from ..core.model.bodies import Model
from ..core.model.linkage import Linkage
from ..core.model.sites import Sites
from ..core.values import Triple, as_length
from ..shapes.curves import frame_placement
from .base.feature import Values
from .base.fields import Field, Kind
from .base.joints_field import joints_fields
from .base.mechanism import LINK_WIDTH, tidy
from .base.sited import LOST_JOINTS, Fit, Sited
from .plated import PlatedMechanism
from .tables.planar import flat
from .tables.plates import CONSTRUCTION_FIELDS, UNMOUNTED

_joint = partial(Field, kind=Kind.ANGLE, group="Pose", only_if=("DrivenBy", "Joints"), slider=(-180, 180))
_pose = partial(Field, group="Pose", only_if=("DrivenBy", "Pose"))
_LENGTHS, _JOINTS = ("proximal", "distal", "hand"), ("shoulder", "elbow", "wrist")


class OpenChain(Sited, PlatedMechanism):
    """Three links in a row, posed by their joints or by their tip."""

    NAME, WORDS = "OpenChain", "an open chain"
    LINKS = ("Ground", "Proximal", "Distal", "Hand")
    FIELDS = (
        Field("Proximal", Kind.LENGTH, "Design", "From the shoulder, at the origin, to the elbow", 120.0),
        Field("Distal", Kind.LENGTH, "Design", "From the elbow to the wrist", 100.0),
        Field("Hand", Kind.LENGTH, "Design", "From the wrist to the tip", 50.0),
        *joints_fields("Chain", 4, "Joints", "The shoulder, the elbow, the wrist and the tip"),
        LOST_JOINTS,
        LINK_WIDTH,
        *CONSTRUCTION_FIELDS,
        Field("DrivenBy", Kind.CHOICE, "Pose", "Set the joints, or set the tip", choices=("Joints", "Pose")),
        _joint("Shoulder", tooltip="From +x", default=70.0),
        _joint("Elbow", tooltip="From the proximal link", default=-80.0),
        _joint("Wrist", tooltip="From the distal link", default=-35.0),
        _pose("Position", Kind.POINT, tooltip="Of the tip", parts=("x", "y"), optional_z=True),
        _pose("Angle", Kind.ANGLE, tooltip="Of the hand, from +x", slider=(-180, 180)),
        _pose("Branch", Kind.CHOICE, tooltip="+1 has the elbow left of the line to the wrist", choices=("+1", "-1")),
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        return {"label": "Open chain"}

    def design(self, obj: FreeCAD.DocumentObject) -> Any:
        raise InputError(f"{obj.Label} has no design file; its three lengths are all there is to it")

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return True

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        return "placement", "plane", *_LENGTHS

    def fit(self, values: Values, *sites: Sites) -> Fit:
        frame, lengths, angles = sited_chain(*sites)
        pose = dict(zip(_JOINTS, tidy(np.degrees(angles)), strict=True))
        return Fit(dict(zip(_LENGTHS, tidy(lengths), strict=True)) | UNMOUNTED, pose | {"driven_by": "Joints"}, frame)

    def plates(self, obj: FreeCAD.DocumentObject) -> tuple[Linkage, float]:
        lengths = _lengths(self.values(obj))
        width = self.checked_width(obj, min(max(lengths) / 6, 0.6 * min(lengths)), max(lengths))
        return chain_linkage(self.LINKS, lengths), width

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        return Model.of(chain_mates(chain_linkage(self.LINKS, _lengths(self.values(obj)))))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        values, reached = self.values(obj), True
        lengths, angles = _lengths(values), np.radians([values[key] for key in _JOINTS])
        if obj.DrivenBy == "Pose":
            pose = np.array([*flat(values["position"], "position"), math.radians(values["angle"])])
            angles, closes = chain_angles(lengths, pose, int(obj.Branch))
            self.store(obj, dict(zip(_JOINTS, tidy(np.degrees(angles)), strict=True)))
            reached = bool(closes)
        else:
            x, y, angle = tidy(chain_pose(lengths, angles) * [1, 1, math.degrees(1)])
            self.store(
                obj, {"position": (x, y, 0.0), "angle": angle, "branch": "-1" if math.sin(angles[1]) > 0 else "+1"}
            )
        self.shape_plates(obj, {"lengths": lengths}, *self.plates(obj))
        self.set_links(
            obj,
            "Placement",
            dict(zip(self.LINKS[1:], map(frame_placement, chain_frames(lengths, angles)), strict=True)),
        )
        if not reached:
            reach = f"{abs(lengths[0] - lengths[1]):g} to {lengths[0] + lengths[1]:g} mm"
            raise UnreachableError(f"the pose is out of reach: the wrist must be {reach} from the shoulder")


def _lengths(values: Values) -> Triple:
    first, second, third = (as_length(values[key], key) for key in _LENGTHS)
    return first, second, third
