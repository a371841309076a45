"""The Synthesis object: from poses to linkages."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError, NoAnswerError, prefixed
from ..core.families.four_bar import design as four_bar
from ..core.model.notations import POSES
from ..core.synthesis import figures
from ..core.synthesis.dyads import Dyad
from ..core.synthesis.examples import POSE_EXAMPLES
from ..core.synthesis.families import Held, Hold
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.task import Space, task_in
from ..core.values import Floats, as_choice
from ..files.colours import AXIS_COLOURS, LEG_COLOURS
from ..files.reports import guidance_report, task_words, verdict
from ..shapes.convert import placement
from .base.feature import Table, Values
from .base.fields import Field, Kind, result_field
from .base.solver import CHOSEN, FAINT_COLOUR, LINK_COLOUR, PATH_COLOUR, SOLVER_FIELDS, Outcome, Solver, Strokes
from .base.table_field import TableField
from .five_ss import FiveSs
from .four_bar import FourBar

_AS_SEEN, _MOST_DYADS = "Automatic", 20
_LONGEST_SHOWN = 5  # sizes of the task; a longer dyad would dwarf the poses


def _hold_fields(side: str) -> tuple[Field, Field, Field]:
    field, held = partial(Field, group=f"{side} dyad"), tuple(each.value for each in Held)
    return (
        field(f"{side}Held", Kind.CHOICE, tooltip="Where its pivot is to be", choices=held, label=f"{side} dyad"),
        field(f"{side}Pivot", Kind.CHOICE, tooltip="Which pivot is held", choices=("Fixed", "Moving"), label="Pivot"),
        field(
            f"{side}Points",
            Kind.VECTORS,
            tooltip="One point, two on a line, or a region's corners; in the body's frame for a moving pivot",
            optional_z=True,
            label="Points",
        ),
    )


HOLD_FIELDS = {"first": _hold_fields("First"), "second": _hold_fields("Second")}


class Synthesis(Solver):
    """Its shape is the poses as frames, the dyads, and the chosen linkage with its path."""

    NAME = "Synthesis"
    TABLE = TableField(
        "Poses", Kind.NUMBERS, "Task", "Where the body must go", next(iter(POSE_EXAMPLES.values())), contents=POSES
    )
    FIELDS = (
        TABLE,
        *SOLVER_FIELDS,
        Field(
            "Space",
            Kind.CHOICE,
            "Task",
            "What the poses are taken to be",
            choices=(_AS_SEEN, *(each.value.capitalize() for each in Space)),
        ),
        *HOLD_FIELDS["first"],
        *HOLD_FIELDS["second"],
        Field(
            "Combine", Kind.INTEGERS, "Choice", "The numbers of the dyads to make linkages of, if not the usual ones"
        ),
        CHOSEN,
        result_field("Summary", Kind.TEXT, tooltip="What the poses are, and how many dyads they have"),
        result_field("DyadTypes", Kind.TEXTS, tooltip="Their joints, from the ground"),
        result_field("FixedPivots", Kind.VECTORS, tooltip="Of each dyad, in this object's frame"),
        result_field("MovingPivots", Kind.VECTORS, tooltip="Of each dyad, in the body's frame"),
        result_field("Linkages", Kind.TEXTS, tooltip="From the best, each with its defects"),
    )

    def found(self, obj: FreeCAD.DocumentObject) -> Guidance:
        """Return the core's answer."""
        return _found(self.asked(obj, "chosen"))

    def sketch(self, obj: FreeCAD.DocumentObject, drawn: Sequence[Dyad] = ()) -> list[Strokes]:
        """Return what can be drawn without simulating any linkage, but for the dyads that are `drawn` already."""
        task = (found := self.found(obj)).task
        axes = figures.frame_axes(task.given, figures.anchor(task), task.size / 8)[: 2 if task.is_flat else 3]
        shown = [] if found.is_family else found.dyads[:_MOST_DYADS]
        near = [each for each in shown if each.length < _LONGEST_SHOWN * task.size and each not in drawn]
        centres, circles = found.curves
        return [
            *(Strokes("", colour, lines) for colour, lines in zip(AXIS_COLOURS, axes, strict=False)),
            Strokes("Dyads", FAINT_COLOUR, [line for each in near for line in figures.dyad_lines(task, each)]),
            Strokes("Centre-point curve", LEG_COLOURS[2], centres),
            Strokes("Circle-point curve", LEG_COLOURS[3], [task.given.path(line)[:, 0] for line in circles]),
            Strokes("Held", LEG_COLOURS[4], [line for hold in found.holds for line in figures.hold_lines(task, hold)]),
        ]

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        if not (found := self.found(obj)).dyads:
            raise NoAnswerError(found.why_none())
        layers = self.sketch(obj, found.candidate(obj.Chosen).dyads if found.candidates else ())
        if found.candidates:
            links, path = figures.linkage_lines(found.task, found.candidate(obj.Chosen))
            layers = [
                Strokes(f"Linkage {obj.Chosen}", LINK_COLOUR, links),
                Strokes("Its path", PATH_COLOUR, path),
                *layers,
            ]
        columns = list(zip(*found.dyads, strict=True))
        results: Values = dict(zip(("dyad_types", "fixed_pivots", "moving_pivots"), columns, strict=False))
        linkages = tuple(f"{each.description}; {verdict(each.defects)}" for each in found.candidates)
        self.store(obj, results | {"summary": task_words(found), "linkages": linkages})
        return layers

    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        design, frame, *_ = self.found(obj).candidate(obj.Chosen)
        return Outcome(FourBar if isinstance(design, four_bar.FourBar) else FiveSs, design, placement(frame))

    def labels(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Floats]]:
        task = self.found(obj).task
        places = task.given.path(figures.anchor(task) + task.size / 12 * np.array([1, 1, 0]))
        return [(str(number), place) for number, place in enumerate(places, 1)] if task.count <= 20 else []

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return "angle" in obj.PosesColumns or "z1" in obj.PosesColumns

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        header = [f"{end} {axis} (mm)" for end in ("fixed", "moving") for axis in "xyz"]
        header = [
            "type",
            *header,
            "length (mm)",
            "error",
            "rms",
            *(f"direction {axis}" for axis in "xyz"),
            "angle (deg)",
        ]
        rows = [
            [each.type, *each.fixed, *each.moving, *each[3:6], *(each.direction or [None] * 3), each.angle]
            for each in self.found(obj).dyads
        ]
        return header, rows

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        return guidance_report(self.found(obj))


def hold_from(values: Values, side: str) -> Hold:
    """Return the hold that the fields of the "first" or the "second" dyad stand for."""
    held, pivot, points = (values[field.keyword] for field in HOLD_FIELDS[side])
    with prefixed(InputError, f"{side}_points: "):
        return Hold() if Held(held) is Held.ANYWHERE else Hold(Held(held), points, pivot == "Moving")


@lru_cache(maxsize=8)
def _found(asked: tuple[tuple[str, Any], ...]) -> Guidance:
    values = dict(asked)
    space = None if values["space"] == _AS_SEEN else as_choice(Space, values["space"], "space")
    task = task_in(Synthesis.TABLE.table(values["poses"]), space)
    return Guidance(task, (hold_from(values, "first"), hold_from(values, "second")), combine=values["combine"])
