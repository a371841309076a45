"""The parametric Rotobot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.motion.mates import Mate
from ..core.motion.poses import Pose
from ..core.motion.rotations import matrix_from_tilt_torsion
from ..core.spatial import rotobot
from ..core.spatial.mates import rotobot_mates
from ..core.spatial.rotobot import MODES, ROTOBOT_PRESETS, check_reachable, link_poses, solve_sliders
from ..core.spatial.rus_velocity import Velocities
from ..core.values import by_name
from ..shapes.rotobot_links import rotobot_links
from .feature import Values
from .fields import Field, Kind, orientation_fields, result_field
from .hexapod import Hexapod, tilt_torsion
from .mechanism import NOTE, ROD_DIAMETER, tidy
from .oriented import LEVEL

_length = partial(Field, kind=Kind.LENGTH, group="Design")
_DIMENSIONS = (
    _length("TrackRadius", tooltip="Of the circle that the sliders' balls run on", default=500.0),
    _length("RodLength", tooltip="Between the centres of a rod's balls", default=433.0),
    _length("PlatformRadius", tooltip="Of the circle through the platform's three joints", default=500.0),
    Field("ToolPoint", Kind.POINT, "Design", "In the platform's frame. Positions and workspaces are this point's"),
)


class Rotobot(Hexapod):
    """Six sliders on one track, at a pose."""

    NAME, WORDS = "Rotobot", "a Rotobot"
    LINKS = ("Base", "Platform", *(f"{part}{number}" for number in range(1, 7) for part in ("Slider", "Rod")))
    FIELDS = (
        *_DIMENSIONS,
        ROD_DIAMETER,
        NOTE,
        Field("Offset", Kind.POINT, "Pose", "Of the tool point from home, in the base frame"),
        *orientation_fields("Pose"),
        result_field("ToolPosition", Kind.POINT, tooltip="In the base frame"),
        result_field("SliderAngles", Kind.NUMBERS, tooltip="Anticlockwise from +x, in degrees"),
        result_field(
            "WorkingMode", Kind.TEXT, tooltip="The branches of legs 1, 3 and 5 that keep the sliders in order"
        ),
        result_field("LeastGap", Kind.ANGLE, tooltip="Between any two sliders"),
        result_field("Conditioning", Kind.NUMBER, tooltip="From 0 at a singularity to 1"),
        result_field("Singularity", Kind.TEXT, tooltip="Empty unless the pose is at one"),
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        design = start if isinstance(start, rotobot.Rotobot) else by_name(ROTOBOT_PRESETS, start, "preset")
        pose = LEVEL | {"offset": (0.0, 0.0, 0.0)}
        return asdict(design) | pose | {"label": design.name or "Rotobot", "rod_diameter": None}

    def bare_design(self, values: Values) -> rotobot.Rotobot:
        return rotobot.Rotobot(*(values[field.keyword] for field in _DIMENSIONS))

    def design(self, obj: FreeCAD.DocumentObject) -> rotobot.Rotobot:
        return replace(self.bare_design(self.values(obj)), name=obj.Label, note=obj.Note)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return True

    def mates(self, obj: FreeCAD.DocumentObject) -> list[Mate]:
        return rotobot_mates(self.design(obj))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = self.bare_design(values := self.values(obj))
        key = {"design": design, "rod_diameter": values["rod_diameter"]}
        self.shape_links(obj, key, lambda: rotobot_links(design, values["rod_diameter"]))
        pose = Pose(np.add(design.home, values["offset"]), matrix_from_tilt_torsion(tilt_torsion(values)))
        sliders = solve_sliders(design, pose.position, pose.rotation)
        self.place_links(obj, link_poses(design, pose, sliders.angles))
        self.store(obj, {"tool_position": tuple(pose.position.tolist())})
        check_reachable(sliders)
        state = Velocities.at(design.as_rus(mode := MODES[sliders.modes]), pose.position, pose.rotation, sliders.angles)
        folded = [f"Type 1 in legs {number} and {number + 1}" for number in (1, 3, 5) if state.type1[number]]
        results = {
            "slider_angles": tidy(np.degrees(sliders.angles)),
            "working_mode": mode,
            "least_gap": float(np.degrees(sliders.least_gap)),
            "conditioning": float(state.conditioning),
            "singularity": ", ".join(folded + ["Type 2"] * bool(state.type2)),
        }
        self.store(obj, results)
