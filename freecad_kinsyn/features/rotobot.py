"""The parametric Rotobot."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from ..core.families.rotobot import design as rotobot
from ..core.families.rotobot.blanks import rotobot_plates
from ..core.families.rotobot.design import ROTOBOT, ROTOBOT_PRESETS
from ..core.families.rotobot.sliders import MODES
from ..core.families.sited.platforms import sited_track
from ..core.model.sites import Sites
from ..core.values import by_name
from ..shapes.rotobot_links import rotobot_links
from .base.feature import Values
from .base.fields import Field, Kind, orientation_fields, result_field
from .base.joints_field import joints_fields
from .base.machine import (
    AT_HOME,
    BY_POSE,
    DRIVEN_BY,
    LOAD_FIELDS,
    OFFSET,
    PLATE_FIELDS,
    STATE_FIELDS,
    TOOL_POSITION,
    TORQUES,
    Machine,
    motors_field,
)
from .base.mechanism import NOTE, ROD_DIAMETER, tidy
from .base.oriented import LEVEL, Oriented
from .base.sited import LOST_JOINTS, Fit

_length = partial(Field, kind=Kind.LENGTH, group="Design")
_DIMENSIONS = (
    _length("TrackRadius", tooltip="Of the circle that the sliders' balls run on", default=500.0),
    _length("RodLength", tooltip="Between the centres of a rod's balls", default=433.0),
    _length("PlatformRadius", tooltip="Of the circle through the platform's three joints", default=500.0),
    Field("ToolPoint", Kind.POINT, "Design", "In the platform's frame. Positions and workspaces are this point's"),
)


class Rotobot(Oriented, Machine):
    """Six sliders on one track, at a pose."""

    NAME, WORDS, FAMILY = "Rotobot", "a Rotobot", ROTOBOT
    SHAPES = staticmethod(rotobot_links)
    PLATES = staticmethod(rotobot_plates)
    LINKS = ("Base", "Platform", *(f"{part}{number}" for number in range(1, 7) for part in ("Slider", "Rod")))
    INPUTS = result_field("SliderAngles", Kind.NUMBERS, tooltip="Anticlockwise from +x, in degrees")
    NOT_OPTIONS = ("working_mode", "plane", "normal")  # it is cut horizontally, in all its modes
    FIELDS = (
        *_DIMENSIONS,
        *joints_fields("Base", 1, "Track", "The circle that the sliders' balls run on"),
        *joints_fields("Platform", 3, "Platform joints", "Its three balls, on an equilateral triangle"),
        LOST_JOINTS,
        ROD_DIAMETER,
        *PLATE_FIELDS,
        NOTE,
        DRIVEN_BY,
        OFFSET,
        *orientation_fields("Pose", BY_POSE),
        motors_field(6, "degrees"),
        *LOAD_FIELDS,
        TOOL_POSITION,
        INPUTS,
        TORQUES,
        result_field(
            "WorkingMode", Kind.TEXT, tooltip="The branches of legs 1, 3 and 5 that keep the sliders in order"
        ),
        result_field("LeastGap", Kind.ANGLE, tooltip="Between any two sliders"),
        *STATE_FIELDS,
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        design = start if isinstance(start, rotobot.Rotobot) else by_name(ROTOBOT_PRESETS, start, "preset")
        pose = LEVEL | {"offset": (0.0, 0.0, 0.0), "motors": tidy(np.degrees(design.home_state.inputs))}
        return asdict(design) | pose | {"label": design.name or "Rotobot", "rod_diameter": None}

    def bare_design(self, values: Values) -> rotobot.Rotobot:
        return rotobot.Rotobot(*(values[field.keyword] for field in _DIMENSIONS))

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        return ("placement", "track_radius", "platform_radius")[: 1 + count]

    def fit(self, values: Values, *sites: Sites) -> Fit:
        frame, radii, height = sited_track(sites[0][0], *sites[1:])
        rise = height - self.bare_design(values | radii | {"tool_point": (0, 0, 0)}).home[2] if sites[1:] else 0.0
        return Fit(radii, AT_HOME | {"offset": (0.0, 0.0, rise)}, frame)

    def results(self, state: Any, values: Values) -> Values:
        own = {"working_mode": MODES[state.sliders.modes], "least_gap": float(np.degrees(state.sliders.least_gap))}
        return super().results(state, values) | own
