"""The Synthesis object: from poses to linkages."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial

import FreeCAD
import numpy as np

from ..core.errors import InputError, NoAnswerError, prefixed
from ..core.families.five_ss.design import MOST_POSES
from ..core.families.four_bar import design as four_bar
from ..core.model.notations import POSES
from ..core.synthesis import figures
from ..core.synthesis.conditions import Conditions, Joints
from ..core.synthesis.dyads import Dyad
from ..core.synthesis.examples import POSE_EXAMPLES, Rows
from ..core.synthesis.families import Held, Hold
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.mounting import mounting
from ..core.synthesis.obstacles import Scene
from ..core.synthesis.regions import PivotRegion
from ..core.synthesis.task import Space, Task, task_in
from ..core.values import Floats, as_choice, as_length
from ..files.colours import AXIS_COLOURS, LEG_COLOURS
from ..files.reports import guidance_report, task_words, verdict
from ..shapes.convert import placement
from .base import hooks
from .base.feature import Table, Values
from .base.fields import Field, Kind, result_field
from .base.picks_field import PicksField
from .base.region_field import RegionField
from .base.solids_field import PickedSolid, SolidsField
from .base.solver import CHOSEN, FAINT_COLOUR, LINK_COLOUR, PATH_COLOUR, SOLVER_FIELDS, Outcome, Solver, Strokes
from .base.table_field import TableField
from .five_ss import FiveSs
from .four_bar import FourBar

_AS_SEEN, _MOST_DYADS = "Automatic", 20
_LONGEST_SHOWN = 5  # sizes of the task; a longer dyad would dwarf the poses
_REJECTED_COLOUR = (0.6, 0.6, 0.6)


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

FIXED_REGION = RegionField("FixedRegion", Kind.TEXTS, "Limits", "The faces or sketches that all fixed pivots lie in")
MOVING_REGION = RegionField(
    "MovingRegion", Kind.TEXTS, "Limits", "The faces or sketches, on the body, that all moving pivots lie in"
)
_MOVING_REGION_POSE = Field(
    "MovingRegionPose",
    Kind.INTEGER,
    "Limits",
    "The pose that the moving region is drawn in. With 0 it is the first, or that of the pose's object it is on",
    label="Drawn in pose",
)
LIMIT_FIELDS = (
    FIXED_REGION,
    MOVING_REGION,
    _MOVING_REGION_POSE,
    Field(
        "Joints",
        Kind.CHOICE,
        "Limits",
        "Whether a linkage is to have a slide, on the ground or on the body",
        choices=tuple(each.value for each in Joints),
    ),
    Field("ShortestLink", Kind.LENGTH, "Limits", "The least distance between a link's joints", 10.0, optional=True),
)

BODY = SolidsField("Body", Kind.TEXTS, "Collisions", "The solids that the linkage moves, as they are in one pose")
OBSTACLES = SolidsField("Obstacles", Kind.TEXTS, "Collisions", "The solids that the body may touch, but not enter")
_BODY_POSE = Field(
    "BodyPose",
    Kind.INTEGER,
    "Collisions",
    "The pose that the body is drawn in. With 0 it is the first, or its own if it is one of the poses' objects",
    label="Drawn in pose",
)
SCENE_FIELDS = BODY, _BODY_POSE, OBSTACLES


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
        *LIMIT_FIELDS,
        *SCENE_FIELDS,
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

    def task(self, obj: FreeCAD.DocumentObject) -> Task:
        """Return the poses, in their own space."""
        return _task(self.TABLE.read(obj), obj.Space)

    def found(self, obj: FreeCAD.DocumentObject) -> Guidance:
        """Return the core's answer."""
        task, values = self.task(obj), self.values(obj)
        shortest = None if values["shortest_link"] is None else as_length(values["shortest_link"], "shortest_link")
        conditions = Conditions(FIXED_REGION.region(obj), _moving_region(obj, task), Joints(obj.Joints), shortest)
        holds = hold_from(values, "first"), hold_from(values, "second")
        return _found(task, holds, values["combine"], conditions, _scene_of(obj, task))

    def sketch(self, obj: FreeCAD.DocumentObject, drawn: Sequence[Dyad] = ()) -> list[Strokes]:
        """Return what can be drawn without simulating any linkage, but for the dyads that are `drawn` already."""
        task = (found := self.found(obj)).task
        axes = figures.frame_axes(task.given, figures.anchor(task), task.size / 8)[: 2 if task.is_flat else 3]
        others = [each for each in ([] if found.is_family else found.dyads[:_MOST_DYADS]) if each not in drawn]
        centres, circles = found.curves
        fixed_region, moving_region = figures.region_lines(task, found.conditions)
        return [
            *(Strokes("", colour, lines) for colour, lines in zip(AXIS_COLOURS, axes, strict=False)),
            Strokes("Dyads", FAINT_COLOUR, _dyad_lines(task, others)),
            Strokes("Rejected dyads", _REJECTED_COLOUR, _dyad_lines(task, found.rejected[:_MOST_DYADS])),
            Strokes("Centre-point curve", LEG_COLOURS[2], centres),
            Strokes("Circle-point curve", LEG_COLOURS[3], [task.given.path(line)[:, 0] for line in circles]),
            Strokes("Held", LEG_COLOURS[4], [line for hold in found.holds for line in figures.hold_lines(task, hold)]),
            Strokes("Fixed region", LEG_COLOURS[2], fixed_region),
            Strokes("Moving region", LEG_COLOURS[3], moving_region),
        ]

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        if not (found := self.found(obj)).dyads:
            raise NoAnswerError(found.why_none())
        if found.scene:
            _check_collisions(found, obj.Label)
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
        summary = task_words(found) if linkages else f"{task_words(found)}; {found.why_none()}"
        self.store(obj, results | {"summary": summary, "linkages": linkages})
        return layers

    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        chosen = (found := self.found(obj)).candidate(obj.Chosen)
        kind = FourBar if isinstance(chosen.design, four_bar.FourBar) else FiveSs
        fault = verdict(chosen.defects) if chosen.defects else ""
        if found.scene is None or not found.scene.body:
            return Outcome(kind, chosen.design, placement(chosen.frame), fault=fault)
        design, frame, carries, side = mounting(chosen, found.scene, found.conditions.fixed_region)
        values: Values = {"side": "Front" if side > 0 else "Back"} if side else {}
        if kind is FiveSs and carries:
            values["pose"] = found.scene.pose + 1.0
        return Outcome(kind, design, placement(frame), values, BODY.objects(obj) if carries else (), fault)

    def labels(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Floats]]:
        task = self.task(obj)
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


def _check_collisions(found: Guidance, label: str) -> None:
    """Curved shapes can take long enough for a window with Cancel. The answers are remembered."""
    with hooks.watch(f"Computing {label}") as monitor:
        found.check_collisions(lambda done: monitor.progress(done, "Checking for collisions"))


def _dyad_lines(task: Task, dyads: Sequence[Dyad]) -> list[Floats]:
    near = (each for each in dyads if each.length < _LONGEST_SHOWN * task.size)
    return [line for each in near for line in figures.dyad_lines(task, each)]


def _moving_region(obj: FreeCAD.DocumentObject, task: Task) -> PivotRegion | None:
    """Return it in the body's frame, from where it is drawn in one of the poses."""
    if (region := MOVING_REGION.region(obj)) is None:
        return None
    return region.moved(task.pose(_drawn_in(obj, task, MOVING_REGION, _MOVING_REGION_POSE)).unapply)


def _scene_of(obj: FreeCAD.DocumentObject, task: Task) -> Scene | None:
    """Return the body and the obstacles, if there is either."""
    body, obstacles = BODY.solids(obj), OBSTACLES.solids(obj)
    for each in BODY.objects(obj):
        if holders := [other for other in OBSTACLES.objects(obj) if _holder(each, [other])]:
            raise InputError(f"obstacles: {holders[0].Label} is the body, or holds it; pick only what stands still")
    if body and task.space is Space.SPATIAL and task.count > MOST_POSES:
        raise InputError(f"body: expected at most {MOST_POSES} spatial poses with it, got {task.count}")
    return _scene(body, obstacles, _drawn_in(obj, task, BODY, _BODY_POSE)) if body or obstacles else None


def _drawn_in(obj: FreeCAD.DocumentObject, task: Task, picks: PicksField, pose: Field) -> int:
    """Return the pose, counted from 0, that some picks on the body are drawn in."""
    if not 0 <= (given := pose.read(obj)) <= task.count:
        raise InputError(f"{pose.keyword}: expected 1 to {task.count}, or 0, got {given}")
    holders = (_holder(each, obj.Sources) for each in picks.objects(obj))
    numbers = {given or (obj.Sources.index(each) + 1 if each else 1) for each in holders}
    if len(numbers) > 1:
        raise InputError(
            f"{picks.keyword}: expected it in one pose, but it is drawn in {min(numbers)} and {max(numbers)}"
        )
    return int(min(numbers, default=1)) - 1


def _holder(drawn: FreeCAD.DocumentObject | None, among: list[FreeCAD.DocumentObject]) -> FreeCAD.DocumentObject | None:
    """Return the one of some objects that an object is, or is inside."""
    while drawn is not None and drawn not in among:
        drawn = drawn.getParentGeoFeatureGroup()
    return drawn


@lru_cache(maxsize=8)
def _task(poses: Rows, space: str) -> Task:
    return task_in(Synthesis.TABLE.table(poses), None if space == _AS_SEEN else as_choice(Space, space, "space"))


@lru_cache(maxsize=8)
def _scene(body: tuple[PickedSolid, ...], obstacles: tuple[PickedSolid, ...], pose: int) -> Scene:
    return Scene(tuple(each.skin() for each in body), tuple(each.skin() for each in obstacles), pose)


@lru_cache(maxsize=8)
def _found(
    task: Task, holds: tuple[Hold, Hold], combine: tuple[int, ...], conditions: Conditions, scene: Scene | None
) -> Guidance:
    return Guidance(task, holds, combine=combine, conditions=conditions, scene=scene)
