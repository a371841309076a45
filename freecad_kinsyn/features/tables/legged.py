"""The properties of any platform on legs, and the design that they define."""

from __future__ import annotations

import math
from dataclasses import replace
from enum import Enum
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ...core.errors import InputError, prefixed
from ...core.families.legged.delta import Delta
from ...core.families.legged.design import LeggedPlatform, LinkDiameters
from ...core.families.sited.legged import sited_platform
from ...core.model.bodies import STANDARD_GRAVITY, Inertia
from ...core.model.family import Family, Layout, Preset
from ..base.feature import Values
from ..base.fields import Field, Kind, orientation_fields, result_field
from ..base.joints_field import joints_fields
from ..base.machine import (
    BY_POSE,
    DRIVEN_BY,
    LOAD_FIELDS,
    MOTOR_SIZE_FIELDS,
    OFFSET,
    PLATE_FIELDS,
    STATE_FIELDS,
    TOOL_POSITION,
    TORQUES,
    motors_field,
    size_field,
)
from ..base.mechanism import NOTE
from ..base.sited import LOST_JOINTS
from .legs import LAYOUT, PER_LEG, LegLists, per_leg

number = partial(Field, kind=Kind.LENGTH, group="Layout", only_if=("Definition", LAYOUT))
"""Makes the field of one of a layout's numbers, which has the same keyword."""

limit = partial(Field, kind=Kind.ANGLE, group="Limits", only_if=("Definition", LAYOUT), optional=True)

PLATFORM_RADIUS = number("PlatformRadius", tooltip="Of the circle through the platform's ball joints")
JOINT_SPACING = number("JointSpacing", kind=Kind.DISTANCE, tooltip="Between the two platform joints of a pair")
CRANK_LENGTH = number("CrankLength", tooltip="From the motor's axis to the centre of the crank's ball")
ROD_LENGTH = number("RodLength", tooltip="Between the centres of a rod's two balls")
MOTOR_FIELDS = (
    limit("MotorTravel", tooltip="From one stop of a motor to the other", default=180.0),
    limit("MotorMiddle", tooltip="The motor angle half way between the stops; 0° is a level crank", optional=False),
)
ROD_END_SWING = limit("RodEndSwing", tooltip="How far the rod ends let a parallelogram lean sideways", default=25.0)

_kept = partial(Field, group="Payload")

_ROD_SPACING = size_field("RodSpacing", tooltip="Between the two rods of a parallelogram", default=40.0)
_HARDWARE = (
    size_field("RodDiameter", tooltip="The sizes of the rest of the hardware follow it", default=3.0),
    size_field("CrankDiameter", tooltip="The width of a crank", default=6.0),
    _kept("PayloadMass", Kind.NUMBER, tooltip="In kg. Loads and simulators count it", optional=True, unit="kg"),
    _kept("PayloadCentre", Kind.POINT, tooltip="Of its mass, in the platform frame"),
    _kept("PayloadInertia", Kind.NUMBERS, tooltip="About that, in kg mm²: three moments, or nine", default=(0.0,) * 3),
    _kept(
        "Gravity",
        Kind.VECTOR,
        tooltip="In the base frame, in mm/s²",
        default=STANDARD_GRAVITY,
        optional=True,
        unit="mm/s²",
    ),
)

_BASE_JOINTS: dict[str, dict[str, Any]] = {
    "crank": {"label": "Motor axes", "tooltip": "Each leg's shaft or hole. The crank turns where you pick"},
    "slider": {"label": "Slider paths", "tooltip": "Each leg's line, from one stop of its slider to the other"},
    "base": {"label": "Base joints", "tooltip": "Each leg's ball on the base"},
}


def ball_fields(foot: str) -> tuple[Field, ...]:
    """Return the limits of a hexapod's balls: those at its `foot`, such as "Crank", and those at the platform."""
    cone = "How far a rod can swing in this ball joint, any way from where it is at home"
    band = "How far a rod can lean from the plane of this rod end. It turns freely about the bolt"
    return (
        limit(f"{foot}JointSwing", tooltip=cone, default=60.0),
        limit("PlatformJointSwing", tooltip=cone, default=30.0),
        *(limit(f"{ball}RodEndSwing", tooltip=band, default=25.0) for ball in (foot, "Platform")),
    )


def _joint_fields(kind: type[LeggedPlatform]) -> tuple[Field, ...]:
    joints = partial(joints_fields, count=kind.FREEDOMS.count, only_if=("Definition", LAYOUT))
    foot, is_delta = kind.LEG.FOOT, issubclass(kind, Delta)
    what = "The middle of each parallelogram's end" if is_delta else "Each leg's ball"
    return (
        *joints("Base", **_BASE_JOINTS[foot]),
        *joints("Platform", label="Platform joints", tooltip=f"{what} on the platform, in the same order"),
        *joints("Knee", label=f"{foot.capitalize()} joints", tooltip=f"{what} on its {foot}, if that is drawn")
        * (foot != "base"),
    )


class LeggedTable:
    """Those of a `family`, whose layout has some `numbers`.

    Attributes
    ----------
    kind
        The class of its designs.
    lists
    inputs, efforts
        The results that list the actuators' values, and what they must hold.
    fields
    """

    def __init__(self, family: Family, *numbers: Field) -> None:
        kind = family.design
        assert issubclass(kind, LeggedPlatform)
        self.family, self.kind, self.lists, self._numbers = family, kind, LegLists(kind), numbers
        slides, unit = kind.LEG.SLIDES, "mm" if kind.LEG.SLIDES else "degrees"
        name = "MotorPositions" if slides else "MotorAngles"
        self.inputs = result_field(name, Kind.NUMBERS, tooltip=f"In {unit}; empty if the pose is out of reach")
        forces = "That hold the load, in N; empty at a Type 2 singularity"
        self.efforts = result_field("MotorForces", Kind.NUMBERS, tooltip=forces) if slides else TORQUES
        self.fields = (
            Field("Definition", Kind.CHOICE, "Design", "By a few numbers, or leg by leg", choices=(LAYOUT, PER_LEG)),
            Field(
                "ToolPoint", Kind.POINT, "Design", "In the platform frame. Rotations are about it; workspaces are its"
            ),
            *[_ROD_SPACING] * issubclass(kind, Delta),
            *_HARDWARE,
            *MOTOR_SIZE_FIELDS * (kind.LEG.FOOT == "crank"),
            *PLATE_FIELDS,
            NOTE,
            *numbers,
            *_joint_fields(kind),
            LOST_JOINTS,
            *self.lists.dimensions.values(),
            *self.lists.limits.values(),
            per_leg("Home", Kind.POINT, tooltip="The tool point's rest position in the base frame, at zero rotation"),
            DRIVEN_BY,
            OFFSET,
            *orientation_fields("Pose", BY_POSE) * kind.FREEDOMS.has("yaw"),
            motors_field(kind.FREEDOMS.count, unit),
            *LOAD_FIELDS,
            TOOL_POSITION,
            self.inputs,
            self.efforts,
            *STATE_FIELDS,
        )

    def layout(self, values: Values) -> Layout:
        """Return the layout that the fields' values define."""
        if values["definition"] != LAYOUT or values.get("sites"):
            how = "by picked joints" if values["definition"] == LAYOUT else "leg by leg"
            raise InputError(f"expected a mechanism that is defined by its layout, got one that is defined {how}")
        kind: Any = self.family.layout
        numbers = {field.keyword: values[field.keyword] for field in self._numbers}
        numbers |= {name: math.radians(numbers[name]) for name in kind.ANGLES if numbers[name] is not None}
        layout: Layout = kind(**numbers, tool_point=values["tool_point"])
        return layout

    def bare_design(self, values: Values) -> Any:
        """Return the design that they define, with only what its kinematics depend on."""
        if values["definition"] == LAYOUT:
            layout = self.layout(values | {"sites": ()})
            return _sited(self.kind, layout, *sites) if (sites := values.get("sites")) else _laid_out(layout)
        return self.kind(self.lists.legs(values), values["home"], values["tool_point"])

    def settled(self, with_knees: bool) -> set[str]:
        """Return the keywords of the layout's numbers that picked joints take the place of."""
        typed = {"retracted_length", "stroke"} if self.kind.LEG.FOOT == "base" else set()
        typed |= set() if with_knees else {"crank_length", "rod_length", "horns"}
        return {field.keyword for field in self._numbers if field.group == "Layout"} - typed

    def hardware(self, values: Values) -> Values:
        """Return the design's other keys, but for its name and note."""
        diameters = values["rod_diameter"], values["crank_diameter"]
        keys = {"link_diameters": LinkDiameters(*diameters) if any(diameters) else None}
        keys |= {key: values[key] for key in ("gravity", "rod_spacing") if key in values}
        if (mass := values["payload_mass"]) is None:
            return keys
        inertia = values["payload_inertia"]
        with prefixed(InputError, "payload: "):
            rows = np.reshape(inertia, (3, 3)).tolist() if len(inertia) == 9 else inertia
            return keys | {"payload": Inertia(mass, values["payload_centre"], rows)}

    def leg_values(self, design: LeggedPlatform) -> Values:
        """Return a design as the values of the per-leg fields."""
        return self.lists.values(design) | {"home": design.home_position}

    def design_values(self, design: LeggedPlatform) -> Values:
        """Return the values that define a design leg by leg."""
        sizes, payload = design.link_diameters or LinkDiameters(), design.payload
        values: Values = {
            "definition": PER_LEG,
            "tool_point": design.tool_point,
            "note": design.note,
            "gravity": design.gravity,
        }
        values |= {"rod_diameter": sizes.rod, "crank_diameter": sizes.crank, "payload_mass": payload and payload.mass}
        if payload:
            values |= {"payload_centre": payload.centre, "payload_inertia": tuple(np.ravel(payload.inertia).tolist())}
        if isinstance(design, Delta):
            values["rod_spacing"] = design.rod_spacing
        if design.slides:  # zeros would be out of reach
            values["motors"] = tuple(design.home_state.inputs.tolist())
        return self.leg_values(design) | values

    def preset_values(self, preset: Preset) -> Values:
        """Return the values that define a preset."""
        design: Any = preset.design
        values = self.design_values(replace(design, note=preset.note))
        if not isinstance(layout := preset.definition, Layout):
            return values
        numbers = {key: value.value if isinstance(value, Enum) else value for key, value in vars(layout).items()}
        numbers |= {name: round(math.degrees(numbers[name]), 9) for name in layout.ANGLES if numbers[name] is not None}
        return values | numbers | {"definition": LAYOUT}


_sited = lru_cache(maxsize=8)(sited_platform)


@lru_cache(maxsize=8)
def _laid_out(layout: Layout) -> Any:
    """Each analysis of a machine asks for its design at every pose."""
    return layout.design()
