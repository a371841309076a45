"""The properties of a planar manipulator, and the design that they define."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...core.errors import InputError, prefixed
from ...core.families.planar.chains import CHAINS
from ...core.families.planar.design import LEG_COUNT, PlanarDesign, symmetric_legs
from ...core.families.planar.leg import CHAIN_NAMES, PlanarLeg, chain_of, converted_ranges
from ...core.model.rotations import tidy_degrees
from ...core.values import Triple
from ..base.feature import Values
from ..base.fields import Field, Kind, result_field
from ..base.joints_field import joints_fields
from ..base.mechanism import LINK_WIDTH, NOTE
from ..base.sited import LOST_JOINTS
from .plates import CONSTRUCTION_FIELDS

SYMMETRIC, PER_LEG = "Symmetric", "Per leg"
BY_POSE, BY_INPUTS = ("DrivenBy", "Pose"), ("DrivenBy", "Inputs")
NUMBERS = range(1, LEG_COUNT + 1)

DIMENSIONS = {"proximal": "lengths", "distal": "lengths", "length": "length", "offset": "offset"} | {
    "slide_angle": "slide_angle"
}
"""The fields that only some chains have, each with the key of `Chain.KEYS` that brings it."""

_ANGLES = ("base_angle", "platform_angle", "slide_angle")
_RANGES = ("range1", "range2", "range3")
_LENGTHS = {"lengths": ("proximal", "distal"), "length": ("length",)}


def _leg_fields(number: int) -> dict[str, Field]:
    def field(name: str, kind: Kind, label: str, tooltip: str, default: object = None, **more: Any) -> Field:
        only_if = ("Definition", PER_LEG) if number > 1 else None
        return Field(
            f"Leg{number}{name}", kind, f"Leg {number}", tooltip, default, only_if=only_if, label=label, **more
        )

    point, limits = partial(field, parts=("x", "y"), optional_z=True), partial(field, parts=("≥", "≤"), optional=True)
    fields = (
        field(
            "Chain",
            Kind.CHOICE,
            "Chain",
            "Its joints from the base: R is a pin, P a slide, and the driven one is in brackets",
            choices=CHAIN_NAMES,
        ),
        point("Base", Kind.POINT, "Base point", "The first pin, or the zero of the first rail"),
        point(
            "Platform", Kind.POINT, "Platform point", "The last pin or the zero of the last rail, in the platform frame"
        ),
        field("Proximal", Kind.LENGTH, "Proximal link", "From the base pin to the elbow", 110.0),
        field("Distal", Kind.LENGTH, "Distal link", "From the elbow to the platform pin", 130.0),
        field("Length", Kind.LENGTH, "Link", "Between the leg's two pins", 130.0),
        field("Offset", Kind.DISTANCE, "Offset", "Of the platform pin, to the left of the slide"),
        field("SlideAngle", Kind.ANGLE, "Slide angle", "Of the middle slide from the one that carries it", 90.0),
        field(
            "BaseAngle", Kind.ANGLE, "Base angle", "The first rail's direction, or the zero of the first pin's angle"
        ),
        field("PlatformAngle", Kind.ANGLE, "Platform angle", "The same for the last joint, in the platform frame"),
        *(
            limits(
                f"Range{joint}", Kind.NUMBERS, f"Limit joint {joint}", "In degrees for a pin, mm for a slide", (-90, 90)
            )
            for joint in (1, 2, 3)
        ),
    )
    return {each.keyword.partition("_")[2]: each for each in fields}


LEG_FIELDS = {number: _leg_fields(number) for number in NUMBERS}
"""By the leg's number, and by the keyword without its ``leg1_``."""

_first = LEG_FIELDS[1]
LAYOUT_FIELDS = {
    "base_radius": replace(_first["base"], kind=Kind.LENGTH, label="Base radius", tooltip="Of the base points"),
    "platform_radius": replace(
        _first["platform"], kind=Kind.LENGTH, label="Platform radius", tooltip="Of the platform points"
    ),
    "platform_twist": replace(
        _first["platform"], kind=Kind.ANGLE, label="Platform twist", tooltip="Of the platform points from the base's"
    ),
} | {name: _first[name] for name in ("proximal", "distal", "length")}
"""The numbers of a symmetric manipulator's layout, each as the field that holds it."""

_DIMENSION_KEYS = {
    fields[name].name: (fields["chain"], key) for fields in LEG_FIELDS.values() for name, key in DIMENSIONS.items()
}

_pose = partial(Field, group="Pose", only_if=BY_POSE)
_inputs = partial(Field, group="Pose", only_if=BY_INPUTS)

PLANAR_FIELDS = (
    Field("Definition", Kind.CHOICE, "Design", "Leg 1 turned by thirds, or leg by leg", choices=(SYMMETRIC, PER_LEG)),
    LINK_WIDTH,
    NOTE,
    *CONSTRUCTION_FIELDS,
    *(field for fields in LEG_FIELDS.values() for field in fields.values()),
    *joints_fields("Base", LEG_COUNT, "Base joints", "Each leg's first pin, or its first rail, whose middle is zero"),
    *joints_fields("Platform", LEG_COUNT, "Platform joints", "Each leg's last pin or rail, in the same order"),
    LOST_JOINTS,
    Field("DrivenBy", Kind.CHOICE, "Pose", "Set the pose, or set the actuators", choices=(BY_POSE[1], BY_INPUTS[1])),
    _pose(
        "Position", Kind.POINT, tooltip="Of the platform's origin, in the base frame", parts=("x", "y"), optional_z=True
    ),
    _pose("Angle", Kind.ANGLE, tooltip="Of the platform, anticlockwise", slider=(-180, 180)),
    _pose("WorkingMode", Kind.TEXT, tooltip="A + or - for each leg's branch", default="+++", hint="+++"),
    _inputs(
        "Inputs", Kind.NUMBERS, tooltip="In degrees for a pin, mm for a slide", default=(0, 0, 0), parts=("1", "2", "3")
    ),
    _inputs(
        "Assembly",
        Kind.INTEGER,
        tooltip="Which of the poses that the inputs allow, by rising angle",
        default=1,
        slider=(1, 6),
    ),
    result_field("Assemblies", Kind.INTEGER, tooltip="How many poses the inputs allow; 0 at a self-motion"),
    result_field("Conditioning", Kind.NUMBER, tooltip="From 0 at a singularity to 1"),
    result_field("Singularity", Kind.TEXT, tooltip="Empty unless the pose is at one"),
)


def design_from(values: Values) -> PlanarDesign:
    """Return the design that the fields' values define, without home, name or note."""
    legs = []
    for number in NUMBERS[: 1 if values["definition"] == SYMMETRIC else None]:
        with prefixed(InputError, f"leg {number}: "):
            legs.append(_leg({key: values[field.keyword] for key, field in LEG_FIELDS[number].items()}))
    return PlanarDesign(tuple(legs) if legs[1:] else symmetric_legs(legs[0])).in_mode(values["working_mode"])


def leg_values(number: int, leg: PlanarLeg) -> Values:
    """Return the values of a leg's fields, but for the dimensions that its chain lacks."""
    entries: Values = {
        "chain": leg.chain,
        "base": (*leg.base, 0.0),
        "platform": (*leg.platform, 0.0),
        "offset": leg.offset,
    }
    entries |= {key: tidy_degrees(getattr(leg, key)) for key in _ANGLES}
    entries |= zip(_RANGES, converted_ranges(leg.ranges, leg.joints, tidy_degrees), strict=True)
    entries |= zip(_length_keys(leg.chain), leg.lengths, strict=True)
    return {LEG_FIELDS[number][key].keyword: value for key, value in entries.items()}


def all_leg_values(design: PlanarDesign, first: int = 1) -> Values:
    """Return those of every leg from some number on."""
    legs = list(enumerate(design.legs, start=1))[first - 1 :]
    return {key: value for number, leg in legs for key, value in leg_values(number, leg).items()}


def missing_dimension(field: Field, choices: Mapping[str, str]) -> str:
    """Say which chains have a field, if it is a dimension that its leg's chain lacks."""
    chain, key = _DIMENSION_KEYS.get(field.name, (None, ""))
    if chain is None or key in chain_of(choices[chain.name]).KEYS:
        return ""
    return f"a {chain.keyword} of {' or '.join(name for name, kind in CHAINS.items() if key in kind.KEYS)}"


def _length_keys(chain: str) -> list[str]:
    return [name for key in chain_of(chain).KEYS for name in _LENGTHS.get(key, ())]


def _leg(entries: Values) -> PlanarLeg:
    kind = chain_of(entries["chain"])
    given = {key: value for key, value in entries.items() if key not in DIMENSIONS or DIMENSIONS[key] in kind.KEYS}
    return PlanarLeg(
        given["chain"],
        flat(given["base"], "base"),
        flat(given["platform"], "platform"),
        lengths=tuple(given[key] for key in _length_keys(given["chain"])),
        offset=given.get("offset", 0.0),
        ranges=converted_ranges([given[key] for key in _RANGES], kind.__name__, math.radians),
        base_angle=math.radians(given["base_angle"]),
        platform_angle=math.radians(given["platform_angle"]),
        slide_angle=math.radians(given.get("slide_angle", 90.0)),
    )


def flat(point: Triple, name: str) -> tuple[float, float]:
    """Return the x and y of a point, which must lie in the mechanism's plane."""
    if point[2]:
        raise InputError(f"{name}: expected a point with z = 0, got z = {point[2]:g}; the Placement moves the plane")
    return point[0], point[1]
