"""Functions that put a machine to a requirement, and need no FreeCAD. Lengths are millimetres and angles degrees."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.analysis.demands import Demands
from ..core.analysis.requirement import Requirement, Trial
from ..core.analysis.sizing import Sized, Sizing
from ..core.analysis.verdict import BUDGET, Verdict, check
from ..core.errors import InputError
from ..core.families.planar.conditioning import home_pose
from ..core.families.planar.design import PlanarDesign
from ..core.families.planar.spatial import PlanarMachine
from ..core.model.family import Layout
from ..core.model.platform import Platform
from ..core.model.rotations import roll_pitch_yaw_from_matrix
from ..core.values import Triple, as_triple, by_name
from ..files.design import wrong_kind
from ..files.requirement import GOALS, laid_out
from ..jobs.sizing import run_sizing
from ..jobs.worker import Monitor


class Margin(NamedTuple):
    """The least `amount` of one kind of margin over a requirement, in its `unit`, and the `cause` that has it."""

    amount: float
    unit: str
    cause: str


class Figure(NamedTuple):
    """The worst `amount` of one kind over a requirement, and that `at_home`. They are NaN near a singularity.

    Attributes
    ----------
    amount, unit, at_home
    motor
        Its number from 1, or 0 for a figure of the tool's.
    position, roll_pitch_yaw
        Of the pose that has that amount, in the base frame.
    """

    amount: float
    unit: str
    at_home: float
    motor: int
    position: Triple
    roll_pitch_yaw: Triple


@dataclass(frozen=True)
class RequirementCheck:
    """The answer of `check_requirement`.

    Attributes
    ----------
    verdict
        "met", if the reach is proved and no motor is found over a rating; "not met", for which the pose below fails;
        or "undecided".
    scale
        The reach is proved at the first, and has a failing pose at the second, which may be infinite.
    cause
        The motor that is over a rating, or else what ends the scale.
    position, roll_pitch_yaw
        Of the requirement's pose that is worst off by that, in the base frame.
    margins
        By kind, such as "motor travel". They are found by sampling and descent, and are not proved.
    reach
        The verdict without the motors' ratings. Its "met" is a proof.
    demands
        By kind, the motors' efforts and speeds, the per cent that is taken of each rating, and the tool's errors and
        stiffness. They are searched for, and are not proved.
    notes
        What those leave out.
    """

    verdict: str
    scale: tuple[float, float]
    cause: str
    position: Triple
    roll_pitch_yaw: Triple
    margins: dict[str, Margin]
    reach: str = ""
    demands: dict[str, Figure] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, verdict: Verdict) -> RequirementCheck:
        """Return the core's verdict in a user's units."""
        margins = {each.kind: Margin(each.amount, each.unit, str(each.cause)) for each in verdict.margins}
        (cause, position, rotation), found = verdict.worst, verdict.demands or Demands([], [])
        demands: dict[str, Figure] = {}
        for each in found.figures:  # a planar manipulator may have both motors that turn and motors that slide
            kind = f"{each.kind} in {each.unit}" if each.kind in demands else each.kind
            demands[kind] = Figure(
                each.amount, each.unit, each.at_home, each.motor, *_pose(each.position, each.rotation)
            )
        scale, pose, notes = (verdict.proved, verdict.refuted), _pose(position, rotation), tuple(found.notes)
        return cls(verdict.outcome.value, scale, cause, *pose, margins, verdict.reach.value, demands, notes)


@dataclass(frozen=True)
class SizedDesign:
    """One answer of `size_layout`.

    Attributes
    ----------
    values
        Of the dimensions that varied, by macro keyword.
    design
    check
    diameter, height
        Of the upright cylinder that holds the machine's parts at home.
    """

    values: dict[str, float]
    design: Platform | PlanarDesign
    check: RequirementCheck
    diameter: float
    height: float

    @classmethod
    def of(cls, sizing: Sizing, sized: Sized) -> SizedDesign:
        """Return the core's result in a user's units."""
        machine = sizing.design(sized.values)
        design = machine.design if isinstance(machine, PlanarMachine) else machine
        return cls(sized.values, design, RequirementCheck.of(sized.verdict), sized.diameter, sized.height)


def check_requirement(
    design: Platform | PlanarDesign, requirement: Requirement, *, budget: int = BUDGET
) -> RequirementCheck:
    """Prove that a design reaches every pose of a requirement, or find a pose that fails; see docs/requirements.md.

    Only the links to which the design gives a diameter collide. The demands of a duty are searched for, and are not
    proved.

    Parameters
    ----------
    design
        That of a spatial machine or a planar manipulator.
    requirement
        The result of `read_requirement` or `define_requirement`.
    budget
        How many boxes of poses the proof may take. By default, two million.

    Returns
    -------
    RequirementCheck
        The ``verdict``; the ``scale`` as (proved, refuted); the ``cause``, and its worst pose's ``position`` and
        ``roll_pitch_yaw``; and ``margins`` by kind, each with an ``amount``, a ``unit`` and a ``cause``. For a duty
        there are also ``reach``, ``notes``, and ``demands`` by kind, each with ``amount``, ``unit``, ``at_home``,
        ``motor``, ``position`` and ``roll_pitch_yaw``.
    """
    if not isinstance(design, (Platform, PlanarDesign)):
        raise wrong_kind("a spatial machine or a planar manipulator", design, "design")
    machine = design if isinstance(design, Platform) else PlanarMachine(design, home_pose(design))
    return RequirementCheck.of(check(Trial(machine, _checked(requirement)), budget))


def size_layout(
    layout: Layout | str,
    requirement: Requirement,
    vary: Mapping[str, tuple[float, float]],
    *,
    goal: str = "scale",
    footprint: float | None = None,
    least_conditioning: float | None = None,
    count: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
    **values: Any,
) -> list[SizedDesign]:
    """Find different designs that are proved to meet a requirement; see docs/requirements.md#sizing.

    Parameters
    ----------
    layout
        The name of a spatial or a planar preset, or the result of `layout_of`.
    requirement
        The result of `read_requirement` or `define_requirement`.
    vary
        The lowest and the highest value of each dimension that may change, by its keyword, in mm or degrees.
    goal
        The greatest "scale", the least "size" or the best "conditioning".
    footprint
        The greatest diameter from above, in mm.
    least_conditioning
        From 0 to 1, over the whole requirement.
    count
        How many designs to return at most, up to 10.
    seed
        The same seed gives the same designs.
    executor
        Any from ``concurrent.futures`` whose workers can import KinSyn. By default, a child process for each core.
    **values
        Other layout numbers to set, and ``rod_diameter``, ``crank_diameter`` and ``rod_spacing``.

    Returns
    -------
    list of SizedDesign
        The best first, or the nearest alone if none meets it. Each has the ``values`` that varied, its ``design``, its
        ``check``, and the ``diameter`` and the ``height`` in mm of the cylinder that holds it.
    """
    start, fittings = laid_out(layout, values)
    sizing = Sizing(
        _checked(requirement), start, vary, by_name(GOALS, goal, "goal"), footprint, least_conditioning, fittings
    )
    return sized_designs(Monitor(), sizing, count, seed, executor)


def sized_designs(monitor: Monitor, sizing: Sizing, *options: Any) -> list[SizedDesign]:
    """Run a sizing with the `options` that `run_sizing` takes."""
    return [SizedDesign.of(sizing, each) for each in run_sizing(monitor, sizing, *options)]


def _pose(position: list[float], rotation: list[list[float]]) -> tuple[Triple, Triple]:
    return as_triple(position, "position"), as_triple(np.degrees(roll_pitch_yaw_from_matrix(rotation)), "angles")


def _checked(requirement: object) -> Requirement:
    if not isinstance(requirement, Requirement):
        got = reprlib.repr(requirement)
        raise InputError(f"requirement: expected the result of read_requirement or define_requirement, got {got}")
    return requirement
