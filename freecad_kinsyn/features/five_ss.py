"""The parametric 5-SS platform."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError, NoAnswerError, prefixed
from ..core.families.five_ss import design as five_ss
from ..core.families.five_ss.design import ROD_COUNT
from ..core.families.five_ss.legs import LEG_TYPES, ROD, PlatformLeg, Rod, checked_rod, checked_shoe
from ..core.families.sited.platforms import sited_rods
from ..core.model.bodies import Model
from ..core.model.notations import POSES, POSITION, QUATERNION, poses_of
from ..core.model.sites import Sites
from ..core.synthesis.examples import POSE_EXAMPLES, Rows
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.task import task_in
from ..core.values import unknown_name
from ..shapes.five_ss_links import five_ss_links
from .base.feature import Values
from .base.fields import Field, Kind, result_field
from .base.joints_field import joints_fields
from .base.mechanism import NOTE, ROD_DIAMETER, tidy
from .base.sited import LOST_JOINTS, Fit, Sited
from .base.table_field import TableField

EXAMPLE = "Example"

_TABLE = TableField("Poses", Kind.NUMBERS, "Design", "What it moves through", (POSITION + QUATERNION,), contents=POSES)

TYPE_FIELDS = tuple(
    Field(
        f"Leg{number}Type",
        Kind.CHOICE,
        "Design",
        "SS is a rod. ES is a ball of the platform on a fixed plane, and SE a fixed ball on a plane of the platform",
        choices=LEG_TYPES,
        label=f"Leg {number}",
    )
    for number in range(1, ROD_COUNT + 1)
)
NORMALS = Field(
    "Normals",
    Kind.VECTORS,
    "Design",
    "Of each leg's plane, from its pad to its ball, in the frame that carries it. A rod has none",
    ((0.0, 0.0, 1.0),) * ROD_COUNT,
)
_LISTS = "fixed_pivots", "moving_pivots", "lengths", "normals"


class FiveSs(Sited):
    """A platform on five legs, at one of its poses or anywhere round its circuit."""

    NAME, WORDS = "FiveSS", "a 5-SS"
    LINKS = ("Base", "Platform", *(f"Rod{number + 1}" for number in range(ROD_COUNT)))
    FIELDS = (
        Field(
            "FixedPivots",
            Kind.VECTORS,
            "Design",
            "The centres of the base's five balls, or points of its planes",
            label="Base balls",
        ),
        Field(
            "MovingPivots", Kind.VECTORS, "Design", "Those of the platform, in its own frame", label="Platform balls"
        ),
        Field(
            "Lengths",
            Kind.NUMBERS,
            "Design",
            "Of the rods, between their balls. A leg with a plane has none",
            parts=tuple("12345"),
        ),
        *TYPE_FIELDS,
        NORMALS,
        *joints_fields("Base", ROD_COUNT, "Base joints", "Each leg's ball on the base, or a point of its plane"),
        *joints_fields("Platform", ROD_COUNT, "Platform joints", "The same on the platform, drawn in the first pose"),
        LOST_JOINTS,
        _TABLE,
        ROD_DIAMETER,
        NOTE,
        Field(
            "DrivenBy", Kind.CHOICE, "Pose", "Go by the poses, or round the whole circuit", choices=("Pose", "Travel")
        ),
        Field(
            "Pose",
            Kind.NUMBER,
            "Pose",
            "Its number, from 1; a fraction is between two",
            1.0,
            only_if=("DrivenBy", "Pose"),
        ),
        Field(
            "Travel",
            Kind.NUMBER,
            "Pose",
            "Per cent of the way round the circuit from the first pose",
            only_if=("DrivenBy", "Travel"),
            unit="%",
        ),
        result_field("ToolPosition", Kind.POINT, tooltip="Of the platform's origin, in the base frame"),
        result_field("PoseTravels", Kind.NUMBERS, tooltip="The travel at each pose, or -1 if it is on another circuit"),
        result_field("PoseErrors", Kind.NUMBERS, tooltip="By how far the platform's origin misses each pose, in mm"),
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        if not isinstance(start, five_ss.FiveSs) and str(start).lower() != EXAMPLE.lower():
            raise unknown_name("preset", start, [EXAMPLE])
        design = start if isinstance(start, five_ss.FiveSs) else _example()
        types, *lists = zip(*map(_entries, design.legs), strict=True)
        values: Values = dict(zip(_LISTS, lists, strict=True))
        values |= {field.keyword: kind for field, kind in zip(TYPE_FIELDS, types, strict=True)}
        values |= {"poses": (POSITION + QUATERNION, *design.poses), "driven_by": "Pose", "pose": 1.0}
        return values | {"label": design.name or "5-SS platform", "note": design.note, "rod_diameter": None}

    def design(self, obj: FreeCAD.DocumentObject) -> five_ss.FiveSs:
        return replace(design_from(self.values(obj)), name=obj.Label, note=obj.Note)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.name == "Travel" or super().follows(field, choices)

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        return _LISTS[: 2 * count - 1]

    def fit(self, values: Values, *sites: Sites) -> Fit:
        position, quaternion = (each[0] for each in poses_of(_TABLE.table(values["poses"]))[:2])
        lists = dict(zip(_LISTS, sited_rods(position, quaternion, *sites), strict=False))
        return Fit(lists, {"driven_by": "Pose", "pose": 1.0})

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        return self.design(obj).model

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = design_from(values := self.values(obj))
        try:
            circuit = design.circuit
            place = circuit.place_of(obj.Pose) if obj.DrivenBy == "Pose" else obj.Travel / 100
        except NoAnswerError:
            self.remove_shapes(obj)  # there is no posture to show
            raise
        key = {"legs": design.legs, "rod_diameter": values["rod_diameter"]}
        span = circuit.span if obj.DrivenBy == "Pose" else 1.0
        key |= {"pads": (design.poses, span)} if design.shoes else {}
        self.shape_links(obj, key, lambda: five_ss_links(design, values["rod_diameter"], span))
        poses = design.link_poses(circuit.poses(np.array([place]))[0])
        self.place_links(obj, poses)
        travels = np.where(circuit.stations < 0, -1, 100 * circuit.stations)
        results = {"tool_position": tidy(poses["Platform"].position), "pose_travels": tidy(travels)}
        self.store(obj, results | {"pose_errors": tidy(circuit.errors[:, 0])})
        if obj.DrivenBy == "Pose":
            self.store(obj, {"travel": 100 * (place % 1)})


def design_from(values: Values) -> five_ss.FiveSs:
    """Return the design that the fields' values define, without name or note."""
    for key in _LISTS:
        if len(values[key]) != ROD_COUNT:
            raise InputError(f"{key}: expected {ROD_COUNT}, got {len(values[key])}")
    types = [values[field.keyword] for field in TYPE_FIELDS]
    return _design(tuple(zip(types, *(values[key] for key in _LISTS), strict=True)), values["poses"])


def _entries(leg: PlatformLeg) -> tuple[Any, ...]:
    """Return a leg's type, and its entry in each of the lists."""
    length, normal = (leg.length, NORMALS.default[0]) if isinstance(leg, Rod) else (0.0, leg.normal)
    return leg.type, leg.fixed, leg.moving, length, normal


@lru_cache(maxsize=8)
def _design(entries: tuple[Any, ...], rows: Rows) -> five_ss.FiveSs:
    """Remember it, so that a frame of an animation does not walk the circuit again."""
    legs: list[PlatformLeg] = []
    for number, (kind, fixed, moving, length, normal) in enumerate(entries, start=1):
        with prefixed(InputError, f"leg {number}: "):
            legs.append(
                checked_rod(fixed, moving, length) if kind == ROD else checked_shoe(kind, fixed, moving, normal)
            )
    return five_ss.FiveSs(tuple(legs), np.hstack(poses_of(_TABLE.table(rows))[:2]).tolist())


@cache
def _example() -> five_ss.FiveSs:
    design: five_ss.FiveSs = Guidance(task_in(_TABLE.table(POSE_EXAMPLES["Seven spatial poses"]))).candidate(1).design
    return design
