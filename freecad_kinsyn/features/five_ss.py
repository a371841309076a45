"""The parametric 5-SS platform."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError, NoAnswerError, prefixed
from ..core.families.five_ss import design as five_ss
from ..core.families.five_ss.design import ROD_COUNT, checked_rod
from ..core.model.bodies import Model
from ..core.model.notations import POSES, POSITION, QUATERNION, poses_of
from ..core.synthesis.examples import POSE_EXAMPLES, Rows
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.task import task_in
from ..core.values import unknown_name
from ..shapes.five_ss_links import five_ss_links
from .base.feature import Values
from .base.fields import Field, Kind, result_field
from .base.mechanism import NOTE, ROD_DIAMETER, Mechanism, tidy
from .base.table_field import TableField

EXAMPLE = "Example"

_TABLE = TableField("Poses", Kind.NUMBERS, "Design", "What it moves through", (POSITION + QUATERNION,), contents=POSES)


class FiveSs(Mechanism):
    """A platform on five rods, at one of its poses or anywhere round its circuit."""

    NAME, WORDS = "FiveSS", "a 5-SS"
    LINKS = ("Base", "Platform", *(f"Rod{number + 1}" for number in range(ROD_COUNT)))
    FIELDS = (
        Field("FixedPivots", Kind.VECTORS, "Design", "The centres of the base's five balls", label="Base balls"),
        Field(
            "MovingPivots", Kind.VECTORS, "Design", "Those of the platform, in its own frame", label="Platform balls"
        ),
        Field("Lengths", Kind.NUMBERS, "Design", "Of the rods, between their balls", parts=tuple("12345")),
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
            label="Travel, %",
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
        values: Values = dict(
            zip(("fixed_pivots", "moving_pivots", "lengths"), zip(*design.legs, strict=True), strict=True)
        )
        values |= {"poses": (POSITION + QUATERNION, *design.poses), "driven_by": "Pose", "pose": 1.0}
        return values | {"label": design.name or "5-SS platform", "note": design.note, "rod_diameter": None}

    def design(self, obj: FreeCAD.DocumentObject) -> five_ss.FiveSs:
        return replace(design_from(self.values(obj)), name=obj.Label, note=obj.Note)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.name == "Travel"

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
        self.shape_links(obj, key, lambda: five_ss_links(design, values["rod_diameter"]))
        poses = design.link_poses(circuit.poses(np.array([place]))[0])
        self.place_links(obj, poses)
        travels = np.where(circuit.stations < 0, -1, 100 * circuit.stations)
        results = {"tool_position": tidy(poses["Platform"].position), "pose_travels": tidy(travels)}
        self.store(obj, results | {"pose_errors": tidy(circuit.errors[:, 0])})
        if obj.DrivenBy == "Pose":
            self.store(obj, {"travel": 100 * (place % 1)})


def design_from(values: Values) -> five_ss.FiveSs:
    """Return the design that the fields' values define, without name or note."""
    for key in (keys := ("fixed_pivots", "moving_pivots", "lengths")):
        if len(values[key]) != ROD_COUNT:
            raise InputError(f"{key}: expected {ROD_COUNT}, got {len(values[key])}")
    return _design(tuple(zip(*(values[key] for key in keys), strict=True)), values["poses"])


@lru_cache(maxsize=8)
def _design(rods: tuple[Any, ...], rows: Rows) -> five_ss.FiveSs:
    """Remember it, so that a frame of an animation does not walk the circuit again."""
    legs = []
    for number, rod in enumerate(rods, start=1):
        with prefixed(InputError, f"leg {number}: "):
            legs.append(checked_rod(*rod))
    return five_ss.FiveSs(tuple(legs), np.hstack(poses_of(_TABLE.table(rows))[:2]).tolist())


@cache
def _example() -> five_ss.FiveSs:
    design: five_ss.FiveSs = Guidance(task_in(_TABLE.table(POSE_EXAMPLES["Seven spatial poses"]))).candidate(1).design
    return design
