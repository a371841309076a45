"""The Comparison object."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import FreeCAD
import numpy as np
import Part

from ..core.analysis.collisions import Collisions
from ..core.analysis.data_sheet import FIGURES, FIXED, Reach, data_sheet
from ..core.analysis.query import Query
from ..core.errors import InputError, KinSynError
from ..core.model.limits import Cause, Limit
from ..core.model.platform import Platform
from ..core.values import Floats, Triple
from ..files.colours import MACHINE_COLOURS
from ..jobs.worker import Worker
from ..jobs.workspace import PLANS, Method, make_solids
from ..shapes.convert import from_text, vector
from .base import hooks
from .base.digests import CacheKey
from .base.feature import Solid, Table, Values, proxy_of
from .base.fields import Field, Kind, internal_field, result_field
from .base.machine import Machine
from .base.spatial_analysis import MECHANISM, SpatialAnalysis
from .data_sheet import SHOWN, figure_title, figure_unit

MOST_MACHINES = len(MACHINE_COLOURS)
_HOMES = "Homes"


class Comparison(SpatialAnalysis):
    """Several machines' data sheets side by side. Its shape is their level workspaces around home, overlaid."""

    NAME = "Comparison"
    FIELDS = (
        MECHANISM,
        Field("Others", Kind.LINKS, "Base", "The machines that it is compared with"),
        Field("Align", Kind.CHOICE, "Options", "What of the machines is laid together", choices=(_HOMES, "Bases")),
        Field(
            "AboveBase",
            Kind.SWITCH,
            "Options",
            "Leave out what lies below z = 0, for each machine whose home is above that",
            True,
            label="Only above base",
        ),
        Field("StopAtCollisions", Kind.SWITCH, "Options", "A collision of the parts that a machine shows ends a range"),
        result_field("Volumes", Kind.NUMBERS, tooltip="Of each workspace, in mm³; 0 for a machine that only plunges"),
        result_field("Conditionings", Kind.NUMBERS, tooltip="At each machine's home, from 0 at a singularity to 1"),
        internal_field("Figures", Kind.NUMBERS, tooltip="Those of each data sheet in turn"),
        internal_field("LimitedBy", Kind.TEXTS, tooltip="What ends each of those"),
        internal_field("Owners", Kind.INTEGERS, tooltip="The machine of each solid, from 0"),
    )

    def machines(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return them all, in the order of the columns."""
        self.mechanism_values(obj)
        machines = list(dict.fromkeys([obj.Mechanism, *obj.Others]))
        if not 2 <= len(machines) <= MOST_MACHINES:
            raise InputError(f"expected 2 to {MOST_MACHINES} machines to compare, got {len(machines)}")
        return machines

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        proxies = ((proxy_of(each, Machine, Machine.WORDS), each) for each in self.machines(obj))
        designs, parts = zip(
            *((proxy.bare_design(v := proxy.values(each)), proxy.fittings(v)) for proxy, each in proxies), strict=True
        )
        return {
            "designs": designs,
            "align": obj.Align,
            "above_base": obj.AboveBase,
            "parts": parts if obj.StopAtCollisions else None,
        }

    def measuring(self, obj: FreeCAD.DocumentObject) -> Callable[[], Values]:
        """Return what works out the data sheets, in any thread."""
        machines = self.machines(obj)
        collisions = [
            each.Proxy.collisions(each.Proxy.values(each)) if obj.StopAtCollisions else None for each in machines
        ]
        return partial(
            _sheet_values, [each.Label for each in machines], self.cache_key(obj)["designs"], collisions, obj.AboveBase
        )

    def queries(self, obj: FreeCAD.DocumentObject) -> dict[int, tuple[Query, Floats]]:
        """Return, by its place, what is asked of each machine that has a workspace, and how far that is moved."""
        designs: Sequence[Platform] = self.cache_key(obj)["designs"]
        homes = np.array([design.home_position for design in designs])
        return {
            index: (
                Query(design, z_min=0.0 if obj.AboveBase and home[2] > 0 else None, around_home=True),
                (homes[0] - home) * (obj.Align == _HOMES),
            )
            for index, (design, home) in enumerate(zip(designs, homes, strict=True))
            if design.FREEDOMS.has("x")
        }

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        labels, designs = [each.Label for each in self.machines(obj)], self.cache_key(obj)["designs"]
        results = self.in_background(obj, self.measuring(obj))
        volumes, solids = [0.0] * len(designs), {}
        with hooks.watch(f"Computing {obj.Label}") as monitor, Worker(monitor) as worker:
            for index, (query, shift) in self.queries(obj).items():
                with naming(labels[index]):
                    (made,) = make_solids(worker, query, PLANS[Method.TRACED]).solids
                volumes[index], solids[index] = made.piece.volume, from_text(made.body.brep).translated(vector(shift))
        self.store(obj, results | {"volumes": volumes, "owners": list(solids)})
        return list(solids.values())

    def colours(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Triple]]:
        """Return the label of each solid's machine, and its colour."""
        machines = list(dict.fromkeys([obj.Mechanism, *obj.Others]))
        return [(machines[index].Label, MACHINE_COLOURS[index]) for index in obj.Owners if index < len(machines)]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        labels = [each.Label for each in self.machines(obj)]
        header = ["figure", "unit", *labels, *(f"{label}: limited by" for label in labels)]
        return header, side_by_side(self.values(obj))

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        parts = zip(self.colours(obj), obj.Shape.Solids, strict=True)
        return [Solid(f"{label} workspace", obj, solid, colour) for (label, colour), solid in parts]


def _sheet_values(
    labels: Sequence[str], designs: Sequence[Platform], collisions: Sequence[Collisions | None], above_base: bool
) -> Values:
    """Return the values of the fields that hold some machines' data sheets."""
    sheets = []
    for label, design, own in zip(labels, designs, collisions, strict=True):
        with naming(label):
            sheets.append(sheet := data_sheet(design, np.array(design.home_position), True, own))
        if above_base and 0 < design.home_position[2] < sheet.reaches["-z"].amount:
            sheet.travel[FIGURES.index("-z")] = Reach(design.home_position[2], Cause(0, Limit.FLOOR))
    return {
        "figures": [sheet.figures[name] for sheet in sheets for name in FIGURES],
        "limited_by": [str(sheet.reaches[name].cause) for sheet in sheets for name in FIGURES],
        "conditionings": [float(design.home_state.velocities.conditioning) for design in designs],
    }


def side_by_side(values: Values) -> list[list[str | float | None]]:
    """Return rows of a title, a unit, each machine's figure, and what ends each. None is for what a machine lacks."""
    figures, causes = (np.reshape(values[key], (-1, len(FIGURES))).T.tolist() for key in ("figures", "limited_by"))
    rows: list[list[str | float | None]] = []
    for index in map(FIGURES.index, SHOWN):
        free = [cause != str(FIXED.cause) for cause in causes[index]]
        numbers = [figure if is_free else None for figure, is_free in zip(figures[index], free, strict=True)]
        if any(free):
            rows.append([figure_title(FIGURES[index]), figure_unit(FIGURES[index]), *numbers, *causes[index]])
    blanks = [None] * len(values["volumes"])
    return [
        *rows,
        ["volume", "mm^3", *(volume or None for volume in values["volumes"]), *blanks],
        ["conditioning", "", *values["conditionings"], *blanks],
    ]


@contextmanager
def naming(label: str) -> Iterator[None]:
    """Start the message of any of KinSyn's errors with a machine's label."""
    try:
        yield
    except KinSynError as error:
        error.args = (f"{label}: {error}",)
        raise
