"""The properties of a requirement, and the options of a sizing."""

from __future__ import annotations

from functools import partial

from ...core.analysis import requirement as core
from ...core.analysis.sizing import Goal
from ...core.analysis.verdict import BUDGET
from ...jobs.sizing import MOST_DESIGNS
from ..base.feature import Values
from ..base.fields import Field, Kind, internal_field, result_field
from ..base.spatial_analysis import MECHANISM
from ..base.turning import TURN_FIELDS, turn_values
from .duty import DUTY_FIELDS, duty_values

BOX, CYLINDER, SOLID = "Box", "Cylinder", "Around a solid"

_region = partial(Field, group="Region")

REQUIREMENT_FIELDS = (
    MECHANISM,
    _region("Region", Kind.CHOICE, tooltip="Of the tool point's positions", choices=(BOX, CYLINDER, SOLID)),
    _region("Source", Kind.LINK, tooltip="The solid that the region is fitted around, and follows"),
    _region("Size", Kind.POINT, tooltip="Along the base's axes", only_if=("Region", BOX)),
    _region("Diameter", Kind.DISTANCE, tooltip="The cylinder is upright", only_if=("Region", CYLINDER)),
    _region("Height", Kind.DISTANCE, tooltip="Of the cylinder", only_if=("Region", CYLINDER)),
    _region("Centre", Kind.POINT, tooltip="Of the region, from home; for a planar manipulator, from its origin"),
    *TURN_FIELDS,
    Field("Clearance", Kind.DISTANCE, "Options", "The least gap between parts, but for those of one leg"),
    Field(
        "Budget",
        Kind.INTEGER,
        "Options",
        "Boxes of poses, after which the proof gives up",
        BUDGET,
        slider=(1, 10**7),
    ),
    *DUTY_FIELDS,
    result_field("Verdict", Kind.TEXT, tooltip="Met; not met, with a failing pose or motor; or undecided"),
    result_field("Reach", Kind.TEXT, tooltip="The verdict without the motors' ratings. If met, that is proved"),
    result_field("Scale", Kind.NUMBER, tooltip="The region and the ranges are proved when grown by this factor"),
    result_field("FailingScale", Kind.NUMBER, tooltip="A pose fails when they are grown by this; -1 if none does"),
    result_field("Cause", Kind.TEXT, tooltip="The motor that is over a rating, or else what ends the scale"),
    result_field("WorstPosition", Kind.POINT, tooltip="Of the pose that is worst off by that, in the base frame"),
    result_field("WorstAngles", Kind.VECTOR, tooltip="Its roll, pitch and yaw, in degrees"),
    result_field("Margins", Kind.TEXTS, tooltip="The least of each kind, as sampling and descent find it"),
    internal_field("MarginValues", Kind.NUMBERS, tooltip="Their amounts"),
    result_field("Demands", Kind.TEXTS, tooltip="The worst efforts, speeds and errors, as a search finds them"),
    internal_field("DemandValues", Kind.NUMBERS, tooltip="Their amounts"),
    result_field("Remarks", Kind.TEXTS, tooltip="What those leave out"),
)

_option = partial(Field, group="Sizing")
SIZING_FIELDS = (
    _option(
        "Goal", Kind.CHOICE, tooltip="Among the designs that meet the requirement", choices=tuple(g.value for g in Goal)
    ),
    _option(
        "Footprint", Kind.LENGTH, tooltip="The greatest diameter from above, at home", default=300.0, optional=True
    ),
    _option(
        "LeastConditioning",
        Kind.NUMBER,
        tooltip="Keeps the designs away from singularities",
        default=0.1,
        optional=True,
    ),
    _option("Count", Kind.INTEGER, tooltip="Of different designs", label="Designs", slider=(1, MOST_DESIGNS)),
    _option("Seed", Kind.INTEGER, tooltip="The same seed gives the same designs"),
)
"""The options of a sizing. They are a panel's rows, and no properties."""


def requirement_values(requirement: core.Requirement) -> Values:
    """Return a requirement as the values of the fields that it sets."""
    region = requirement.region
    sizes = (
        {"region": CYLINDER, "diameter": region.size[0], "height": region.size[2]}
        if region.is_cylinder
        else {"region": BOX, "size": region.size}
    )
    values = sizes | {"centre": region.centre, "clearance": requirement.clearance}
    return values | turn_values(requirement.orientations) | duty_values(requirement.duty)
