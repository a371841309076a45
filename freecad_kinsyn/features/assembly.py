"""A mechanism as a native Assembly: plain copies of its links, and FreeCAD's own joints between them."""

from __future__ import annotations

import inspect
import math
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import FreeCAD
import Part

from ..core.errors import CheckError, InputError
from ..core.model.mates import End, Freedom, Mate, end
from ..shapes.convert import moved, placement
from .base.actions import all_or_nothing, recompute, remove_object
from .base.driving import JOINT_TYPES, drive
from .base.feature import proxy_of
from .base.fields import Field, Kind, Role
from .base.labels import set_label
from .base.mechanism import Mechanism
from .base.origins import note_origin, plain_label
from .base.placing import global_placement, link_poses, pose_of
from .base.riders import Rider

NO_ASSEMBLY = "the Assembly workbench was not found; it comes with FreeCAD 1.0 and later"
DRIVEN = Field("Driven", Kind.SWITCH, "", "Fix each input at a value to set, where it would be free to drag")

_STANDS_FOR = Field("StandsFor", Kind.TEXT, "KinSyn", "The link or joint that this copies", role=Role.INTERNAL)
_GROUNDING = "grounded joint"
_LOOKS = ("ShapeAppearance", "Transparency", "LineWidth", "PointSize", "Deviation", "AngularDeflection")
_TOLERANCE, _NUDGE = 1e-6, 1e-4  # of the mechanism's size

Parts = dict[str, FreeCAD.DocumentObject]


def has_assembly() -> bool:
    """Tell whether FreeCAD's Assembly workbench is there."""
    return all(map(find_spec, ("AssemblyApp", "JointObject")))


def add_assembly(mechanism: FreeCAD.DocumentObject, driven: bool) -> FreeCAD.DocumentObject:
    """Add the Assembly where the mechanism is, check it with its own solver, and hide the mechanism."""
    proxy_of(mechanism, Mechanism, Mechanism.WORDS)
    driven, (mates, _, riders) = DRIVEN.checked(driven), _contents(mechanism)
    with all_or_nothing(document := mechanism.Document):
        assembly, blanks = _add_blanks(document, [*(mate.is_input for mate in mates), *[False] * len(riders)])
        assembly.Type = "Assembly"
        set_label(assembly, f"{plain_label(mechanism)} assembly")
        _fill(assembly, mechanism, driven, blanks)
    mechanism.Visibility = False
    document.recompute()
    return assembly


def update_assembly(assembly: FreeCAD.DocumentObject, mechanism: FreeCAD.DocumentObject) -> None:
    """Copy the mechanism again, into the same parts and joints. So all that the user has joined to them stays."""
    inputs = [joint for joint in _copies_in(assembly).values() if hasattr(joint, "Zero")]
    bound = {joint.Name: dict(joint.ExpressionEngine).get("Input") for joint in inputs}
    try:
        _fill(assembly, mechanism, bool(inputs), [])
    finally:
        for joint in filter(None, map(assembly.Document.getObject, bound)):
            joint.setExpression("Input", bound[joint.Name])


def _contents(mechanism: FreeCAD.DocumentObject) -> tuple[Sequence[Mate], Parts, list[Rider]]:
    """Return a mechanism's joints, the links that they join, from the ground, and the riders on those."""
    if not has_assembly():
        raise InputError(NO_ASSEMBLY)
    recompute(mechanism)
    model, links = mechanism.Proxy.model(mechanism), mechanism.Proxy.links(mechanism)
    names = [name for name in mechanism.Proxy.link_names(mechanism) if name in model.bodies]
    if missing := [name for name in names if name not in links]:
        raise InputError(f"{mechanism.Label} has lost its link {missing[0]}, without which its joints do not close")
    riders = [rider for rider in mechanism.Proxy.carried(mechanism) if rider.link.LinkName in names]
    return model.joints, {name: links[name] for name in names}, riders


def _fill(
    assembly: FreeCAD.DocumentObject,
    mechanism: FreeCAD.DocumentObject,
    driven: bool,
    blanks: list[FreeCAD.DocumentObject],
) -> None:
    """Make an Assembly's parts and joints those of a mechanism. New joints are made of some `blanks` first.

    The parts are copies, since a link to a shape would follow new dimensions, and the joints would not.
    """
    (mates, links, riders), unused = _contents(mechanism), _copies_in(assembly)
    ground, cranks = next(iter(links)), {mate.second.link for mate in mates if mate.freedom is Freedom.PIN}
    parts = {name: unused.pop(name, None) or _add_part(link, assembly) for name, link in links.items()}
    outer = global_placement(mechanism)
    for name, part in parts.items():
        origin = outer.inverse() if name == ground else _origin(links[name], centred=name in cranks and not driven)
        part.Shape, part.Placement = moved(links[name].Shape, origin.inverse()), origin
    old, new = link_poses(links), link_poses(parts)
    mates = [mate.reframed(old, new) for mate in mates]
    for part in parts.values():  # FreeCAD cannot drag the parts of an Assembly that is itself turned
        part.Placement = outer * part.Placement
    parts[ground].Placement = FreeCAD.Placement()  # exactly: FreeCAD 1.0 drops a drag's step if rounding moves it
    for rider in riders:
        name = f"rider {rider.part.Name}"
        mates.append(_fixing(name, rider, parts))
        parts[name] = unused.pop(name, None) or _link_to(rider.part, assembly, name)
        parts[name].Placement = global_placement(rider.part)
    joints = _Joints(assembly, parts)
    joints.ground(ground, unused.pop(_GROUNDING, None))
    for mate in mates:
        key = f"{mate.freedom.name} {mate.first.link} {mate.second.link}"
        joints.seat(unused.pop(key, None) or joints.add(blanks.pop(0) if blanks else None, mate, key), mate, driven)
    for leftover in reversed(unused.values()):
        remove_object(leftover)
    _check(assembly, parts, mates, mechanism.Label)
    note_origin(assembly, mechanism)
    for rider in riders:
        rider.part.Visibility = False
    if left_out := [each.Label for each in mechanism.Proxy.users_parts(mechanism) if each not in dict(riders)]:
        FreeCAD.Console.PrintWarning(f"{assembly.Label} leaves out {', '.join(left_out)}; no link moves as they do\n")


def _copies_in(assembly: FreeCAD.DocumentObject) -> Parts:
    """Return the parts that KinSyn has put in an Assembly, and then the joints, by what each stands for."""
    members = [*assembly.Group, *(joint for group in _joint_groups(assembly) for joint in group.Group)]
    oldest_last = sorted(members, key=lambda each: -each.ID)  # a copy that the user has made of one is the user's
    found = {each.StandsFor: each for each in oldest_last if _STANDS_FOR.name in each.PropertiesList}
    return dict(sorted(found.items(), key=lambda item: item[1].TypeId == "App::FeaturePython"))


def _joint_groups(assembly: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    return [each for each in assembly.Group if each.TypeId == "Assembly::JointGroup"]


def _tagged(obj: FreeCAD.DocumentObject, key: str) -> FreeCAD.DocumentObject:
    _STANDS_FOR.add_to(obj)
    _STANDS_FOR.write(obj, key)
    return obj


@cache
def _joints_name_the_assembly() -> bool:
    """FreeCAD 1.0's joints name a part by its path from the assembly. Later ones name the part itself."""
    return "assembly" in inspect.signature(import_module("UtilsAssembly").getMovingPart).parameters


def _add_blanks(document: FreeCAD.Document, inputs: list[bool]) -> tuple[Any, list[FreeCAD.DocumentObject]]:
    """Return an assembly and an object for each input or other joint, in an order in which Undo can remove them.

    FreeCAD 1.0.0 crashes if a joint goes before the assembly that it names. 1.1 logs an error if it goes after.
    """
    add_empty = partial(document.addObject, "Assembly::AssemblyObject", "Assembly")
    early = add_empty() if _joints_name_the_assembly() else None
    blanks = [document.addObject("App::FeaturePython", "Input" if is_input else "Joint") for is_input in inputs]
    return early or add_empty(), blanks


def _add_part(link: FreeCAD.DocumentObject, assembly: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return a part that looks like a link, and has no shape yet."""
    part = assembly.newObject("Part::Feature", f"{link.LinkName}Part")
    set_label(part, f"{link.LinkName} part")
    for name in _LOOKS * FreeCAD.GuiUp:
        setattr(part.ViewObject, name, getattr(link.ViewObject, name))
    part.Visibility = link.Visibility
    return _tagged(part, link.LinkName)


def _origin(link: FreeCAD.DocumentObject, centred: bool) -> FreeCAD.Placement:
    """Return the frame of a link's copy in its mechanism.

    The Assembly drags a part by its origin, so a crank whose origin was on its axis could not be turned.
    """
    where = link.Placement.copy()
    if centred:
        where.Base = link.Shape.Solids[0].CenterOfMass
    return where


def _link_to(part: FreeCAD.DocumentObject, assembly: FreeCAD.DocumentObject, key: str) -> FreeCAD.DocumentObject:
    """Return an App::Link to one of the user's parts, so that the Assembly follows its shape."""
    link = _tagged(assembly.newObject("App::Link", "Link"), key)
    link.LinkedObject = part
    set_label(link, f"{part.Label} part")
    link.Visibility = part.Visibility
    return link


def _fixing(name: str, rider: Rider, parts: Parts) -> Mate:
    """Return the joint that holds a rider, which the Assembly knows by some name, on the copy of its link."""
    seat = parts[rider.link.LinkName].Placement.inverse() * global_placement(rider.part)
    return Mate(Freedom.NONE, End(rider.link.LinkName, pose_of(seat)), end(name))


class _Joints:
    """Adds joints whose frames are detached, so that they depend on no face's number."""

    def __init__(self, assembly: FreeCAD.DocumentObject, parts: Parts) -> None:
        self._assembly, self._parts, self._poses = assembly, parts, link_poses(parts)
        self._group = next(iter(_joint_groups(assembly)), None) or assembly.newObject("Assembly::JointGroup", "Joints")
        self._native, self._inputs = import_module("JointObject"), 0

    def ground(self, link: str, joint: FreeCAD.DocumentObject | None) -> None:
        """Ground a part where it is, with a new joint unless there is one."""
        if joint is None:
            joint = _tagged(self._group.newObject("App::FeaturePython", "GroundedJoint"), _GROUNDING)
            self._native.GroundedJoint(joint, self._parts[link])
            if FreeCAD.GuiUp:
                self._native.ViewProviderGroundedJoint(joint.ViewObject)
        joint.ObjectToGround = self._parts[link]
        if hasattr(joint, "Placement"):  # FreeCAD 1.0 keeps the place there
            joint.Placement = self._parts[link].Placement

    def add(self, blank: FreeCAD.DocumentObject | None, mate: Mate, key: str) -> FreeCAD.DocumentObject:
        """Return a new joint, which joins nothing yet."""
        joint = blank or self._assembly.Document.addObject("App::FeaturePython", "Input" if mate.is_input else "Joint")
        self._group.addObject(joint)
        self._native.Joint(joint, self._native.JointTypes.index(JOINT_TYPES[mate.freedom]))
        second = self._parts[mate.second.link].Label.removesuffix(" part")
        set_label(joint, f"Input {self._inputs + 1}" if mate.is_input else f"{mate.first.link} to {second}")
        if FreeCAD.GuiUp:
            self._native.ViewProviderJoint(joint.ViewObject)
            joint.Visibility = False  # as the Assembly workbench leaves its own
        return _tagged(joint, key)

    def seat(self, joint: FreeCAD.DocumentObject, mate: Mate, driven: bool) -> None:
        """Give a joint its parts, its frames, and its limits or its input."""
        locked, self._inputs = driven and mate.is_input, self._inputs + mate.is_input
        if hasattr(joint, "Zero"):
            for name in ("Placement1", "Input"):
                joint.setExpression(name, None)
            joint.removeProperty("Zero")
        joint.JointType = JOINT_TYPES[Freedom.NONE if locked else mate.freedom]
        for side, (link, frame) in enumerate((mate.first, mate.second), start=1):
            setattr(joint, f"Detach{side}", True)
            setattr(joint, f"Reference{side}", self._reference(self._parts[link]))
            setattr(joint, f"Placement{side}", placement(frame))
        scale = math.degrees(1) if mate.freedom is Freedom.PIN else 1
        if locked:
            value = round(scale * mate.value(self._poses), 12)
            if hasattr(joint, "Input"):
                joint.Input = value
            drive(joint, mate.freedom, value)
        elif mate.limits:
            for which, limit in zip(("Min", "Max"), mate.limits, strict=True):
                name = f"{'Angle' if mate.freedom is Freedom.PIN else 'Length'}{which}"
                setattr(joint, name, scale * limit)
                setattr(joint, f"Enable{name}", True)

    def _reference(self, part: FreeCAD.DocumentObject) -> tuple[Any, list[str]]:
        return (self._assembly, [f"{part.Name}."] * 2) if _joints_name_the_assembly() else (part, ["", ""])


def _check(assembly: FreeCAD.DocumentObject, parts: Parts, mates: list[Mate], label: str) -> None:
    """The solver must close a joint that is pulled open, which shows that it heeds them, and must keep the pose."""
    places = {name: part.Placement for name, part in parts.items()}
    size = max(Part.getShape(part).BoundBox.DiagonalLength for part in parts.values())
    parts[mates[-1].second.link].Placement.Base += FreeCAD.Vector(1, 1, 1) * (_NUDGE * size)
    assembly.solve()
    solved = link_poses(parts)
    if max(mate.gap(solved, size) for mate in mates) > 10 * _TOLERANCE * size:
        raise CheckError(f"the Assembly's solver cannot close the joints of {label}; move it away from singularities")
    for name, part in parts.items():
        part.Placement = places[name]
    assembly.solve()
    for name, part in parts.items():
        step = places[name].inverse() * part.Placement
        if step.Base.Length / size + math.hypot(*step.Rotation.Q[:3]) > _TOLERANCE:
            raise CheckError(f"the Assembly's solver moves the {name} of {label}; move it away from singularities")
