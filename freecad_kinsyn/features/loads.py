"""The Loads object."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.loads.worst import greatest_joint_force, peak_shaking, verdict_of
from ..core.errors import InputError
from ..core.families.four_bar.sweep import unit_of
from ..core.values import Floats, unit
from ..files.load_plots import DEMAND, EFFORT, JOINT_FORCES, loads_plot
from ..files.loads import loads_summary, loads_table, rating_summary
from ..files.motion import rate_unit
from ..files.plots import Drawing
from ..shapes.convert import polyline
from .base.analysis import Analysis
from .base.digests import CacheKey, digest
from .base.feature import Table, Values, has_proxy, proxy_of
from .base.fields import Field
from .base.following_riders import follow_riders, watch_riders_of
from .base.machine import Machine
from .base.mechanism import Mechanism
from .base.movement import Movement
from .five_ss import FiveSs
from .four_bar import FourBar
from .linkage import Linkage
from .load_problem import PLATFORM, LoadProblem, Solution, axes_of
from .load_words import assumptions
from .planar import Planar
from .tables.four_bar import input_field
from .tables.loads import (
    BY_SINES,
    BY_STOPS,
    CUTOFF,
    DURATION,
    FOLLOWED,
    HAND,
    HOME,
    LOADS_FIELDS,
    PAYLOAD_FIELDS,
    SLOWLY,
    STEPS,
)
from .tables.motors import RATING_FIELDS, rating_units
from .trajectory import Trajectory

ARROW = 0.3
"""The length at which the greatest force is drawn, as a share of the mechanism's size."""

_KINDS = Machine, Planar, FourBar, Linkage, FiveSs
_SOURCES = "a trajectory, a motion, or a mechanism with a closed loop"
_IMPLIED = {"sines": BY_SINES, "stops": BY_STOPS, "working_range": SLOWLY}


class Loads(Analysis):
    """Efforts and forces along a motion. Its shape is the line of the greatest joint force, from where that acts."""

    NAME, OF, IN_STEP = "Loads", Mechanism, False
    FIELDS = LOADS_FIELDS

    _solved: tuple[str, Solution] | None = None

    @classmethod
    def suits(cls, mechanism: FreeCAD.DocumentObject) -> bool:
        return any(has_proxy(mechanism, kind) for kind in _KINDS)

    @classmethod
    def create_over(cls, source: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one that follows a motion, or one with an example motion for a mechanism, without computing it."""
        obj = cls.create_for(mechanism := loaded_mechanism(source))
        obj.Proxy.store(obj, _example(mechanism))
        if source != mechanism:
            obj.Proxy.store(obj, {"motion": source, "drive": FOLLOWED})
        return obj

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Some `sines`, `stops` or a `working_range` choose the drive that they belong to."""
        drive = next((drive for keyword, drive in _IMPLIED.items() if values.get(keyword) is not None), None)
        super().assign(obj, ({"drive": drive} if drive else {}) | dict(values))

    def choices(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> dict[str, str]:
        """The mechanism, the motion and some inputs decide which fields apply, as a choice does."""
        hand, payload = (changes.get(field.keyword, field.read(obj)) for field in (HAND, PAYLOAD_FIELDS[0]))
        facts = {kind.__name__: has_proxy(obj.Mechanism, kind) for kind in _KINDS}
        facts |= {"Table": has_proxy(obj.Motion, Trajectory), "Hand": bool(hand), "Payload": payload is not None}
        return super().choices(obj, changes) | {name: "yes" for name, holds in facts.items() if holds}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        def unless(*facts: str, words: str) -> str:
            return "" if any(fact in choices or fact == choices["Drive"] for fact in facts) else words

        own_motion = unless(BY_SINES, BY_STOPS, SLOWLY, words="a motion of its own")
        platform = unless("Machine", "Planar", "FiveSs", words="a mechanism that has a platform")
        needed = {
            HOME: own_motion or unless("FourBar", "Planar", words="a four-bar or a planar manipulator"),
            DURATION: unless(BY_SINES, BY_STOPS, words="sines or stops"),
            STEPS: own_motion,
            CUTOFF: unless(FOLLOWED, words="a trajectory") or unless("Table", words="a trajectory"),
            HAND: unless("FourBar", "Linkage", "FiveSs", words="a mechanism that has one freedom"),
            **dict.fromkeys(PAYLOAD_FIELDS, platform or unless("Payload", words="a payload_mass")),
            PAYLOAD_FIELDS[0]: platform,
            **dict.fromkeys(RATING_FIELDS, "a motor, and no hand" * ("Hand" in choices)),
        }
        return needed.get(field) or super().needs(field, choices)

    def units(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        return rating_units(self.sliding_inputs(obj), obj.UseMotorLead)

    def followed(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Turning the mechanism turns its gravity."""
        return [obj.Mechanism] if getattr(obj, "Mechanism", None) else []

    def problem(self, obj: FreeCAD.DocumentObject) -> LoadProblem:
        """Return what it asks of the core."""
        self.mechanism_values(obj)  # which says if the mechanism has been lost
        loaded_mechanism(obj.Mechanism)
        if obj.Drive == FOLLOWED:
            if obj.Motion is None:
                raise InputError(f"{obj.Label} has no motion to follow; set its Motion, or have it move another way")
            proxy_of(obj.Motion, Movement, "a trajectory or a motion as Motion")
            if loaded_mechanism(obj.Motion) != obj.Mechanism:
                raise InputError(f"motion: {obj.Motion.Label} does not move {obj.Mechanism.Label}; set both alike")
        elif obj.Drive != SLOWLY and has_proxy(obj.Mechanism, FiveSs):
            raise InputError(f"drive: expected {SLOWLY!r}, since a 5-SS platform has no actuator")
        return LoadProblem(obj, self.given(obj))

    def given(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return the checked inputs. Those that do not apply are None."""
        checked = {field.keyword: field.checked(field.read(obj)) for field in self.inputs(obj, {})}
        return dict.fromkeys(field.keyword for field in self.FIELDS) | checked

    def solution(self, obj: FreeCAD.DocumentObject, problem: LoadProblem | None = None) -> Solution:
        """Return the results at every row. A document keeps only their peaks, so they may be worked out again."""
        problem = problem or self.problem(obj)
        asked = digest(problem.key())
        if self._solved is None or self._solved[0] != asked:
            self._solved = asked, self.in_background(obj, problem.work())
        return self._solved[1]

    def along(self, obj: FreeCAD.DocumentObject, solution: Solution) -> tuple[str, Floats]:
        """Return the title and the values of a plot's horizontal axis."""
        loads = solution.loads
        if has_proxy(obj.Mechanism, FiveSs):
            return "Travel, %", loads.inputs[:, 0]
        if loads.times is not None:
            return "Time, s", loads.times
        if len(loads.slides) == 1 and np.isfinite(loads.inputs).all():
            return f"Input, {rate_unit(unit_of(loads.slides[0]))}", loads.inputs[:, 0]
        return "Row", np.arange(1.0, len(loads.inputs) + 1)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return self.problem(obj).key()

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        """What is left out names parts, and a new label is no reason to compute again."""
        problem = self.problem(obj)
        follow_riders(obj)
        super().build(obj)
        self.store(obj, {"left_out": tuple(problem.left_out())})

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        for each in (*obj.LeftOut, *obj.Warnings):
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {each}\n")

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        header, rows = loads_table(self.solution(obj).loads)
        travel = {"input_1 (mm)": "travel (%)"} if has_proxy(obj.Mechanism, FiveSs) else {}
        return [travel.get(title, title) for title in header], rows

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return self.plot_of(obj, self.solution(obj))

    def plots(self, obj: FreeCAD.DocumentObject) -> list[Drawing]:
        solution = self.solution(obj)
        shown = EFFORT, *[DEMAND] * (solution.loads.times is not None), JOINT_FORCES
        return [self.plot_of(obj, solution, plot) for plot in shown]

    def plot_of(self, obj: FreeCAD.DocumentObject, solution: Solution, plot: str = "") -> Drawing:
        """Return its `plot` or another, for a solution that is at hand."""
        return partial(loads_plot, solution.loads, solution.case.motors, self.along(obj, solution), plot or obj.Plot)

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        solution = self.solution(obj, problem := self.problem(obj))
        loads = solution.loads
        lines = [f"Loads on {obj.Mechanism.Label}", *loads_summary(loads)]
        lines += [f"Motors: {verdict_of(loads)}. {rating_summary(loads)}".strip()] * (not loads.by_hand)
        for title, entries in (
            ("Warnings", solution.warnings),
            ("Left out", problem.left_out()),
            ("Assumptions", assumptions(problem, loads)),
        ):
            lines += ["", title, *(f"- {each}" for each in entries)] if entries else []
        return "\n".join(lines)

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        loads = (solution := self.solution(obj)).loads
        greatest = greatest_joint_force(loads)
        results = {
            "verdict": verdict_of(loads),
            "worst_demand": rating_summary(loads),
            "peak_efforts": _if_known(loads.peak(loads.efforts)),
            "rms_efforts": _if_known(loads.rms(loads.efforts)),
            "peak_speeds": _if_known(loads.peak(loads.rates)),
            "peak_powers": _if_known(loads.peak(loads.powers)),
            "greatest_joint_force": greatest.force if greatest else math.nan,
            "most_loaded_joint": greatest.joint if greatest else "",
            "peak_shaking_force": peak_shaking(loads),
            "warnings": tuple(solution.warnings),
        }
        self.store(obj, results)
        if greatest is None or greatest.force < 1e-9:
            return []
        centre, force = solution.joint_forces(greatest.row)[greatest.joint]
        return [polyline(np.array([centre, centre + ARROW * solution.moving.size * unit(force)]))]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        watch_riders_of(obj)
        super().onDocumentRestored(obj)


def loaded_mechanism(source: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return a motion's mechanism, or a mechanism itself. Refuse whatever has no loads."""
    if Loads.suits(source):
        return source
    proxy_of(source, Movement, _SOURCES).mechanism_values(source)
    return source.Mechanism


def loads_of(mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return a mechanism's newest Loads object, if it has any."""
    own = (obj for obj in mechanism.InList if has_proxy(obj, Loads) and obj.Mechanism == mechanism)
    return max(own, key=lambda obj: obj.ID, default=None)


def _example(mechanism: FreeCAD.DocumentObject) -> Values:
    """Return a small motion about where a mechanism stands."""
    if has_proxy(mechanism, FiveSs):
        return {"drive": SLOWLY, "hand": {"link": PLATFORM, "at": [0, 0, 0]}}
    axes, home = axes_of(mechanism), tuple[float, ...]()
    if has_proxy(mechanism, FourBar):
        home = (input_field(mechanism.Type, mechanism.Driver).read(mechanism),)
    elif has_proxy(mechanism, Planar):
        home = mechanism.Position.x, mechanism.Position.y, mechanism.Angle.Value
    axis = "z" if "z" in axes else next(iter(axes))
    size = 10.0 if axes[axis] == "deg" else float(f"{mechanism.Proxy.design(mechanism).size / 50:.1g}")
    return {"drive": BY_SINES, "home": home, "sines": {axis: [size, 1.0]}, "stops": [{}, {axis: size}]}


def _if_known(values: Floats) -> tuple[float, ...]:
    return tuple(values.tolist()) if np.isfinite(values).all() else ()
