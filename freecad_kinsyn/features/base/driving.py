"""Take a driven Assembly to its inputs in small steps, before FreeCAD's own recompute solves it in one.

FreeCAD's solver finds any assembly near the last one. After a large step that can be on another branch, or even half
a turn from the input, since its fixed joint holds only the lines of the axes. The steps are an observer's work and not
a document object's, so that the Assembly holds nothing that needs KinSyn.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import FreeCAD
import numpy as np

from ...core.model.mates import End, Freedom, Mate, constraint_matrix, crosses_singularity, rank_of
from ...core.values import Floats
from .fields import UNITS, Field, Kind, Role
from .labels import set_label
from .placing import link_poses, pose_of

JOINT_TYPES = {
    Freedom.NONE: "Fixed",
    Freedom.PIN: "Revolute",
    Freedom.SLIDE: "Slider",
    Freedom.BALL: "Ball",
    Freedom.PLANE: "Distance",  # between detached frames, it keeps their xy planes together
}
OUT_OF_REACH = " (input out of reach)"

_DRIVES = {
    Freedom.PIN: (Kind.ANGLE, "vector(0; 0; 0); rotation(vector(0; 0; 1); Input)"),
    Freedom.SLIDE: (Kind.DISTANCE, "vector(0; 0; Input); rotation(vector(0; 0; 1); 0)"),
}
_FREEDOMS = {name: freedom for freedom, name in JOINT_TYPES.items() if freedom is not Freedom.PLANE}  # see _is_active
_STEP = 12.0  # degrees at most. For a slide, the size counts as a radian
_MOST_TURN = math.radians(30)  # of any part in one step
_HALVINGS = 9
_CLOSED = 1e-6  # of the size


def drive(joint: FreeCAD.DocumentObject, freedom: Freedom, value: float) -> None:
    """Have an expression move a fixed joint's first frame by a new property."""
    kind, move = _DRIVES[freedom]
    tooltip = "The value of the mechanism's input. Where KinSyn is not installed, change it in small steps"
    Field("Input", kind, "Joint", tooltip, value).add_to(joint)
    joint.addProperty("App::PropertyPlacement", "Zero", "Joint", "The first frame at an input of zero")
    joint.setEditorMode("Zero", Role.INTERNAL.value)
    joint.Zero = joint.Placement1
    joint.setExpression("Placement1", f"Zero * placement({move})")
    joint.recompute()
    _Input(joint).record(value)
    watch_inputs()


@cache
def watch_inputs() -> None:
    """Start watching. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_InputObserver())


class _Input:
    """A joint that `drive` has made. Its values are degrees or millimetres."""

    def __init__(self, joint: FreeCAD.DocumentObject) -> None:
        self.joint, self.wanted = joint, float(joint.Input.Value)
        self.recorded = float(getattr(joint, "Reached", self.wanted))
        self.turns = joint.Input.Unit == FreeCAD.Units.Unit(UNITS[Kind.ANGLE])

    @staticmethod
    def is_one(joint: FreeCAD.DocumentObject) -> bool:
        """Tell whether a joint is one, and the user has left it so."""
        return hasattr(joint, "Zero") and joint.JointType == "Fixed" and "Placement1" in dict(joint.ExpressionEngine)

    def present(self, parts: dict[str, FreeCAD.DocumentObject]) -> float:
        """Return the value at which the parts stand. Whole turns do not show there, so they come from the record."""
        fixed = _mate(self.joint)
        zero = End(fixed.first.link, pose_of(self.joint.Zero))
        value = Mate(Freedom.PIN if self.turns else Freedom.SLIDE, zero, fixed.second).value(link_poses(parts))
        if not self.turns:
            return value
        return self.recorded + math.remainder(math.degrees(value) - self.recorded, 360)

    def hold(self, value: float) -> None:
        """Have the solver hold the joint at a value, until its expression is next worked out."""
        shift, angle = (0.0, value) if self.turns else (value, 0.0)
        move = FreeCAD.Placement(FreeCAD.Vector(0, 0, shift), FreeCAD.Vector(0, 0, 1), angle)
        self.joint.Placement1 = self.joint.Zero * move

    def record(self, value: float) -> None:
        """Show the user the value at which the parts stand."""
        kind = Kind.ANGLE if self.turns else Kind.DISTANCE
        field = Field("Reached", kind, "Joint", "The input to which KinSyn last moved the parts", role=Role.RESULT)
        field.add_to(self.joint)
        field.write(self.joint, round(value, 9))


class _State(NamedTuple):
    """The inputs' values, and where each part is then."""

    values: Floats
    places: dict[str, FreeCAD.Placement]


class _Driver:
    """Moves one Assembly with its own solver, which also heeds any parts and joints that the user has added."""

    def __init__(self, assembly: FreeCAD.DocumentObject, joints: list[FreeCAD.DocumentObject]) -> None:
        self._assembly = assembly
        self._parts = {obj.Name: obj for obj in assembly.Group if hasattr(obj, "Placement")}
        joints = [joint for joint in joints if {_part_of(joint, 1), _part_of(joint, 2)} <= self._parts.keys()]
        self.inputs = [_Input(joint) for joint in joints if _Input.is_one(joint)]
        self._turns = np.array([each.turns for each in self.inputs])
        shaped = (part for part in self._parts.values() if hasattr(part, "Shape") and not part.Shape.isNull())
        self._size = max((part.Shape.BoundBox.DiagonalLength for part in shaped), default=1.0)
        passive = [joint for joint in joints if not _Input.is_one(joint)]
        if not all(self._is_closed(_mate(joint)) for joint in passive if joint.Detach1 and joint.Detach2):
            self.hold(np.array([each.recorded for each in self.inputs]))  # the user has moved a part, such as the base
            assembly.solve()
        self._passive = list(filter(self._is_closed, map(_mate, passive)))  # a joint of the user's may be flipped

    def state(self, values: Floats | None = None) -> _State:
        """Return how the Assembly stands."""
        if values is None:
            values = np.array([each.present(self._parts) for each in self.inputs])
        # Copies, or FreeCAD 1.0 would write a placement back to its part when a method of it is called.
        return _State(values, {name: part.Placement.copy() for name, part in self._parts.items()})

    def restore(self, state: _State) -> None:
        """Make it stand as it did."""
        self.hold(state.values)
        for name in state.places.keys() & self._parts.keys():
            self._parts[name].Placement = state.places[name]
            self._parts[name].purgeTouched()  # as the solver does

    def hold(self, values: Floats) -> None:
        """Set what the solver is to hold the inputs at."""
        for each, value in zip(self.inputs, values.tolist(), strict=True):
            each.hold(value)

    def rank(self) -> int:
        """Return how many freedoms the joints take away. Near a singularity they take fewer."""
        return rank_of(self._constraints())

    def distance(self, change: Floats) -> float:
        """Return the largest change of an input, in full steps."""
        return float(np.abs(np.where(self._turns, change, np.degrees(change / self._size))).max() / _STEP)

    def reach(self, start: _State, wanted: Floats) -> bool:
        """Move to some values and tell whether that worked. If their way is blocked, go the short way round."""
        change = wanted - start.values
        direct = np.where(self._turns, np.fmod(change, 720), change)  # a kite's motion repeats only after two turns
        short = np.where(self._turns, (change + 180) % 360 - 180, change)
        ways = [direct] if np.allclose(direct, short) else [direct, short]
        return any(self._walk(start, way) for way in ways)

    def _walk(self, start: _State, change: Floats) -> bool:
        """Halve a step that fails or that passes a singularity. Only the least step may pass one, as at a fold."""
        self.restore(last := start)
        longest = 1 / max(self.distance(change), 1)
        done, step, constraints = 0.0, longest / math.sqrt(2), self._constraints()  # so as to land on no round angle
        while done < 1:
            share, is_least = min(done + step, 1), step <= longest / 2**_HALVINGS
            values = start.values + share * change
            reached = self._solve(values, last)
            if reached is not None and (is_least or not crosses_singularity(constraints, reached)):
                done, step, last, constraints = share, min(2 * step, longest), self.state(values), reached
            elif is_least:
                return False
            else:
                self.restore(last)
                step = (share - done) / 2
        return True

    def _solve(self, values: Floats, last: _State) -> Floats | None:
        """Return the constraint matrix at some values, or None unless the joints close there without a jump."""
        self.hold(values)
        self._assembly.solve()
        turns = (last.places[name].Rotation.inverted() * part.Placement.Rotation for name, part in self._parts.items())
        is_near = all(abs(math.remainder(turn.Angle, math.tau)) < _MOST_TURN for turn in turns)
        return self._constraints() if is_near and all(map(self._is_closed, self._mates())) else None

    def _is_closed(self, mate: Mate) -> bool:
        poses = link_poses({end.link: self._parts[end.link] for end in (mate.first, mate.second)})
        return mate.gap(poses, self._size) < _CLOSED * self._size

    def _mates(self) -> list[Mate]:
        return [*self._passive, *(_mate(each.joint) for each in self.inputs)]

    def _constraints(self) -> Floats:
        return constraint_matrix(self._mates(), link_poses(self._parts), self._size)


class _InputObserver:
    """FreeCAD recomputes an Assembly's joints, then their group, and then solves the Assembly."""

    def __init__(self) -> None:
        # A singular pose lies on two branches. So the way on from one starts where the way to it did.
        self._approaches: dict[str, tuple[_State, Floats | None]] = {}

    def slotRecomputedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if obj.TypeId != "Assembly::JointGroup":
            return
        joints = list(filter(_is_active, obj.Group))
        assembly = next((each for each in obj.InList if each.TypeId == "Assembly::AssemblyObject"), None)
        if assembly and any(map(_Input.is_one, joints)) and (driver := _Driver(assembly, joints)).inputs:
            self._follow_inputs(assembly, driver)

    def _follow_inputs(self, assembly: FreeCAD.DocumentObject, driver: _Driver) -> None:
        before, wanted = driver.state(), np.array([each.wanted for each in driver.inputs])
        is_reached = driver.distance(wanted - before.values) < _CLOSED or self._move(assembly, driver, before, wanted)
        if not is_reached:
            driver.restore(before)
            FreeCAD.Console.PrintError(
                f"{assembly.Label.removesuffix(OUT_OF_REACH)}: the parts stay at {_listed(before.values)}, because the "
                f"way to {_listed(wanted)} leaves their reach or ends at a dead point\n"
            )
        driver.hold(values := wanted if is_reached else before.values)
        for each, value in zip(driver.inputs, values.tolist(), strict=True):
            each.record(value)
            each.joint.purgeTouched()
        if is_reached == assembly.Label.endswith(OUT_OF_REACH):
            set_label(assembly, assembly.Label.removesuffix(OUT_OF_REACH) + OUT_OF_REACH * (not is_reached))

    def _move(self, assembly: FreeCAD.DocumentObject, driver: _Driver, start: _State, wanted: Floats) -> bool:
        key = f"{assembly.Document.Uid} {assembly.Name}"
        approach, singular = self._approaches.get(key, (start, None))
        is_singular = (
            singular is not None and len(singular) == len(wanted) and np.allclose(singular, start.values, atol=1e-4)
        )
        for origin in (approach, start) if is_singular else (start,):
            driver.restore(origin)
            rank = driver.rank()
            if driver.reach(origin, wanted):
                self._approaches[key] = origin, wanted if driver.rank() < rank else None
                return True
        return False


def _is_active(joint: FreeCAD.DocumentObject) -> bool:
    """Tell whether the solver heeds a joint, and whether it is of a kind that KinSyn makes for driving.

    A distance joint is not: it would be the user's own, and need not be between planes.
    """
    is_off = getattr(joint, "Suppressed", False) or not getattr(joint, "Activated", True)
    return getattr(joint, "JointType", "") in _FREEDOMS and not is_off


def _part_of(joint: FreeCAD.DocumentObject, side: int) -> str:
    """Return the name of the part at one side. FreeCAD 1.0 gives it as a path from the Assembly."""
    holder, paths = getattr(joint, f"Reference{side}") or (None, [])
    if holder is None or not paths:
        return ""
    return str(paths[0].partition(".")[0] if holder.TypeId == "Assembly::AssemblyObject" else holder.Name)


def _mate(joint: FreeCAD.DocumentObject) -> Mate:
    first, second = (End(_part_of(joint, side), pose_of(getattr(joint, f"Placement{side}"))) for side in (1, 2))
    return Mate(_FREEDOMS[joint.JointType], first, second)


def _listed(values: Floats) -> str:
    return ", ".join(f"{value:g}" for value in values.round(6) + 0.0)
