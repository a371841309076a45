"""The properties of the Loads object."""

from __future__ import annotations

import math
from functools import partial

from ...core.model.bodies import STANDARD_GRAVITY
from ...files.load_plots import LOAD_PLOTS
from ..base.fields import Field, Kind, Role, result_field
from ..base.json_field import JsonField
from ..base.spatial_analysis import MECHANISM
from .motors import RATING_FIELDS

FOLLOWED, BY_SINES, BY_STOPS, SLOWLY = "Motion", "Sines", "Stops", "Travel"


class _Figure(Field):
    """A result that is NaN while it is unknown, since 0 would pass for one."""

    @property
    def nothing(self) -> float:
        return math.nan


_figure = partial(_Figure, kind=Kind.NUMBER, group="Results", default=math.nan, role=Role.RESULT)
_optional = partial(Field, kind=Kind.NUMBER, optional=True)

DRIVE = Field(
    "Drive",
    Kind.CHOICE,
    "Motion",
    "Follow a Motion or a Trajectory, move by sines, go from stop to stop, or go very slowly through the travel",
    choices=(FOLLOWED, BY_SINES, BY_STOPS, SLOWLY),
    label="Moves by",
)
SINES = JsonField("Sines", Kind.TEXT, "Motion", "By axis: amplitude, Hz and any phase", only_if=("Drive", BY_SINES))
STOPS = JsonField("Stops", Kind.TEXT, "Motion", "Each has its offsets by axis", only_if=("Drive", BY_STOPS))
HOME = Field("Home", Kind.NUMBERS, "Motion", "The input, or the x, y and angle, that sines and stops are offsets from")
DURATION = _optional(
    "Duration",
    group="Motion",
    tooltip="In seconds: of the sines, or else one period of the slowest; of each move, or else 1",
    default=1.0,
    unit="s",
)
WORKING_RANGE = Field(
    "WorkingRange",
    Kind.NUMBERS,
    "Motion",
    "The inputs that it moves between, or else the whole travel. For a 5-SS, per cent of its circuit",
    (0, 90),
    optional=True,
    only_if=("Drive", SLOWLY),
    parts=("≥", "≤"),
)
STEPS = Field("Steps", Kind.INTEGER, "Motion", "In a period, a move or the travel", 360, slider=(8, 20_000))
CUTOFF = _optional(
    "Cutoff",
    group="Motion",
    tooltip="In Hz. Filters a noisy table, and halves a sine of this frequency",
    default=10.0,
    unit="Hz",
)
MOTION_FIELDS = DRIVE, HOME, DURATION, WORKING_RANGE, STEPS, CUTOFF, SINES, STOPS

DENSITY = _optional(
    "Density", group="Masses", tooltip="In kg/m³, of the solids that have no material", default=2700.0, unit="kg/m³"
)
MASSES = JsonField("Masses", Kind.TEXT, "Masses", "By link or role, in place of the mass of its solids and its parts")
PAYLOAD_FIELDS = (
    _optional(
        "PayloadMass", group="Masses", tooltip="In kg. Without it, the machine's own payload", default=1.0, unit="kg"
    ),
    Field("PayloadCentre", Kind.POINT, "Masses", "Of its mass, in the platform frame", optional_z=True, label="Centre"),
    Field(
        "PayloadInertia",
        Kind.NUMBERS,
        "Masses",
        "About that, in kg mm²",
        (0.0, 0.0, 0.0),
        label="Inertia",
        parts=tuple("xyz"),
        unit="kg mm²",
    ),
)
GRAVITY = Field(
    "Gravity",
    Kind.VECTOR,
    "Loads",
    "In the document's axes, in mm/s². Without it, the machine's own, or else down the document's z",
    STANDARD_GRAVITY,
    optional=True,
    label="Other gravity",
    unit="mm/s²",
)
LOADS = JsonField("Loads", Kind.TEXT, "Loads", "Forces, torques, friction, springs, gas springs and dampers")
HAND = JsonField("Hand", Kind.TEXT, "Loads", "A force at a point that moves the mechanism, in place of its motor")
PLOT = Field("Plot", Kind.CHOICE, "Options", "What the panel shows, and an export draws", choices=LOAD_PLOTS)

LOADS_FIELDS = (
    MECHANISM,
    Field("Motion", Kind.LINK, "Base", "The trajectory or the motion that this follows"),
    *MOTION_FIELDS,
    DENSITY,
    *PAYLOAD_FIELDS,
    MASSES,
    GRAVITY,
    LOADS,
    HAND,
    *RATING_FIELDS,
    PLOT,
    result_field("Verdict", Kind.TEXT, tooltip="Within ratings, exceeded, unknown or not rated"),
    result_field("WorstDemand", Kind.TEXT, tooltip="Which rating of which motor is taken the most, and when"),
    result_field("PeakEfforts", Kind.NUMBERS, tooltip="At each actuated joint, in N mm or N; or of the hand, in N"),
    result_field("RmsEfforts", Kind.NUMBERS, tooltip="Their root mean squares"),
    result_field("PeakSpeeds", Kind.NUMBERS, tooltip="Of each actuated joint, in degrees or mm a second"),
    result_field("PeakPowers", Kind.NUMBERS, tooltip="Of each actuator, in watts"),
    _figure("GreatestJointForce", tooltip="In N; for a planar mechanism, in its plane. NaN if it is unknown"),
    result_field("MostLoadedJoint", Kind.TEXT, tooltip="The joint that has that force"),
    _figure("PeakShakingForce", tooltip="That inertia puts on the base, in N. NaN if it is unknown"),
    result_field("Warnings", Kind.TEXTS, tooltip="What is wrong or doubtful about the motion, and what is unknown"),
    result_field("LeftOut", Kind.TEXTS, tooltip="The parts and loads that the results do not include"),
)
