"""The Manipulator synthesis object: from a motion to a planar manipulator (Thakkar's design tool)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError
from ..core.families.planar.design import LEG_COUNT, PlanarDesign, mode_name
from ..core.families.planar.kinematics import actuated, degrees_per_unit, inverse_kinematics
from ..core.model.notations import PLANAR_POSES
from ..core.model.spline_motion import SplineMotion
from ..core.numerics.bspline import Ends
from ..core.synthesis import figures
from ..core.synthesis.containment import MotionCheck, check_motion
from ..core.synthesis.examples import MIXED_LEGS, TIMED_POSES, Rows
from ..core.synthesis.image_view import ImageView
from ..core.synthesis.leg_fitting import fit_legs, leg_places
from ..core.synthesis.task import Body
from ..core.values import as_length
from ..files.colours import AXIS_COLOURS, EDGE_COLOUR, LEG_COLOURS, SINGULAR_COLOUR
from ..files.reports import check_words, motion_report
from .base.feature import Table, Values
from .base.fields import Field, Kind, result_field
from .base.solver import PATH_COLOUR, SOLVER_FIELDS, Outcome, Solver, Strokes
from .base.table_field import TableField
from .planar import Planar
from .tables.planar import LEG_FIELDS, PER_LEG, all_leg_values, design_from, missing_dimension

OWN_LEG_FIELDS = {n: [replace(each, only_if=None) for each in fields.values()] for n, fields in LEG_FIELDS.items()}
ENDS = Field("Ends", Kind.CHOICE, "Task", "How the motion starts and stops", choices=tuple(each.value for each in Ends))
MODE = Field("WorkingMode", Kind.TEXT, "Task", "A + or - for each leg's branch", "+++", hint="+++")
MARGIN = Field("Margin", Kind.LENGTH, "Task", "By which fitted legs clear their bounds", 10.0, optional=True)
SHOWN = Field(
    "ImageSpace",
    Kind.CHOICE,
    "View",
    "Whose surfaces are shown beside the manipulator",
    choices=(*(f"Leg {number}" for number in LEG_FIELDS), "All legs", "Hidden"),
)
_VIEWING = ("time", SHOWN.keyword, MARGIN.keyword)


class MotionSynthesis(Solver):
    """Its shape is the motion and the legs at one time. The window adds the image space beside them."""

    NAME = "ManipulatorSynthesis"
    TABLE = TableField(
        "Poses", Kind.NUMBERS, "Task", "Where the platform must be, and when", TIMED_POSES, contents=PLANAR_POSES
    )
    FIELDS = (
        TABLE,
        *SOLVER_FIELDS,
        ENDS,
        MODE,
        MARGIN,
        *(field for fields in OWN_LEG_FIELDS.values() for field in fields),
        Field("Time", Kind.NUMBER, "View", "At which the legs are shown, and the part is made", unit="s"),
        SHOWN,
        result_field("Contained", Kind.SWITCH, tooltip="Whether every leg can follow the whole motion"),
        result_field("SingularTimes", Kind.NUMBERS, tooltip="At which the manipulator meets a Type 2 singularity"),
        result_field("Conditioning", Kind.NUMBER, tooltip="The least along the motion, from 0 to 1"),
        result_field("Findings", Kind.TEXTS, tooltip="Each violation and singularity, with its times"),
    )

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        obj = super().create(document)
        obj.Proxy.store(obj, legs_values(MIXED_LEGS))
        return obj

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        return missing_dimension(field, choices)

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """The keyword ``fit`` has the numbers of legs to fit, once the other values are set."""
        places = leg_places(values.get("fit", ()), "fit")
        super().assign(obj, {key: value for key, value in values.items() if key != "fit"})
        if places:
            self.store(obj, self.fitted(obj, places))

    def fitted(self, obj: FreeCAD.DocumentObject, places: Iterable[int]) -> Values:
        """Return the values of the legs once those at some places, from 0, are fitted."""
        margin = None if (given := MARGIN.read(obj)) is None else as_length(given, "margin")
        return legs_values(PlanarDesign(fit_legs(self.design(obj).legs, places, self.motion(obj), margin)))

    def motion(self, obj: FreeCAD.DocumentObject) -> SplineMotion:
        """Return the motion through the poses."""
        return _motion(self.TABLE.read(obj), obj.Ends)

    def design(self, obj: FreeCAD.DocumentObject) -> PlanarDesign:
        """Return the manipulator."""
        return _design(self.asked(obj, *_VIEWING))

    def check(self, obj: FreeCAD.DocumentObject) -> MotionCheck:
        """Return what the manipulator makes of the motion."""
        return _check(self.design(obj), self.motion(obj))

    def time(self, obj: FreeCAD.DocumentObject) -> float:
        """Return the time that is shown, or the nearer end of the motion."""
        times = self.motion(obj).times
        return float(np.clip(obj.Time, times[0], times[-1]))

    def image(self, obj: FreeCAD.DocumentObject) -> ImageView | None:
        """Return the image space, unless it is hidden."""
        numbers = tuple(number for number in LEG_FIELDS if obj.ImageSpace in (f"Leg {number}", "All legs"))
        return _image(self.design(obj), self.motion(obj), numbers) if numbers else None

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        design, motion, check = self.design(obj), self.motion(obj), self.check(obj)
        results = {"contained": not check.violations, "singular_times": check.singular_times}
        self.store(obj, results | {"conditioning": check.conditioning, "findings": tuple(check_words(check))})
        size, flat, pose = max(design.size, motion.size), [1, 1, 0], motion.at(self.time(obj))
        axes = figures.frame_axes(Body.of_planar(motion.keys), np.zeros(3), size / 12)
        crosses = [motion.at(time) * flat + size / 40 * figures.CROSS for time in check.singular_times]
        stretches = figures.stretches(motion, [each[1:3] for each in check.violations])
        return [
            *(Strokes("", colour, lines) for colour, lines in zip(AXIS_COLOURS[:2], axes, strict=False)),
            Strokes("Motion", PATH_COLOUR, [motion.at(times) * flat for times in stretches[False]]),
            Strokes("Violation", SINGULAR_COLOUR, [motion.at(times) * flat for times in stretches[True]]),
            Strokes("Type 2 singularity", LEG_COLOURS[4], crosses),
            Strokes("", EDGE_COLOUR, [figures.platform_line(design.legs, pose)]),
            *(
                Strokes(f"Leg {number}", LEG_COLOURS[number], figures.leg_lines(leg, pose, size))
                for number, leg in enumerate(design.legs, start=1)
            ),
        ]

    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        """The part is at the time shown or, if that is out of reach, at the first that is not."""
        design, motion = self.design(obj), self.motion(obj)
        poses = motion.at(np.append(self.time(obj), motion.samples))
        reached = poses[inverse_kinematics(design, poses).reachable]
        if not len(reached):
            raise InputError("the manipulator reaches no pose of the motion; fit its legs first")
        return Outcome(Planar, replace(design, home=tuple(reached[0])), FreeCAD.Placement())

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return True

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        design, motion = self.design(obj), self.motion(obj)
        joints = inverse_kinematics(design, poses := motion.at(motion.samples))
        inputs = actuated(design, joints.values * degrees_per_unit(design))
        units = ["deg" if "[R]" in leg.chain else "mm" for leg in design.legs]
        header = [
            "time (s)",
            "x (mm)",
            "y (mm)",
            "angle (deg)",
            *(f"input {k} ({unit})" for k, unit in enumerate(units, 1)),
        ]
        rows = zip(motion.samples, poses * [1, 1, math.degrees(1)], inputs, joints.reachable, strict=True)
        return header, [[time, *pose, *(values if good else [None] * LEG_COUNT)] for time, pose, values, good in rows]

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        return motion_report(self.design(obj), self.motion(obj), self.check(obj))


def legs_values(design: PlanarDesign) -> Values:
    """Return the values that define a design's legs."""
    return all_leg_values(design) | {"working_mode": mode_name([leg.branch for leg in design.legs])}


@lru_cache(maxsize=8)
def _motion(rows: Rows, ends: str) -> SplineMotion:
    return SplineMotion.of(MotionSynthesis.TABLE.table(rows), Ends(ends))


@lru_cache(maxsize=8)
def _design(asked: tuple[tuple[str, Any], ...]) -> PlanarDesign:
    return design_from(dict(asked) | {"definition": PER_LEG})


_check, _image = lru_cache(maxsize=8)(check_motion), lru_cache(maxsize=8)(ImageView)
