"""A mechanism as a native Assembly: plain copies of its links, and FreeCAD's own joints between them."""

from __future__ import annotations

import inspect
import math
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import FreeCAD
import Part

from ..core.errors import CheckError, InputError
from ..core.model.mates import End, Freedom, Mate, end
from ..shapes.convert import moved, placement
from .base.actions import all_or_nothing, recompute
from .base.driving import JOINT_TYPES, drive
from .base.feature import proxy_of
from .base.fields import Field, Kind
from .base.labels import set_label
from .base.mechanism import Mechanism
from .base.placing import global_placement, link_poses, pose_of
from .base.riders import Rider, riders_of

NO_ASSEMBLY = "the Assembly workbench was not found; it comes with FreeCAD 1.0 and later"
DRIVEN = Field("Driven", Kind.SWITCH, "", "Fix each input at a value to set, where it would be free to drag")

_LOOKS = ("ShapeAppearance", "Transparency", "LineWidth", "PointSize", "Deviation", "AngularDeflection")
_TOLERANCE, _NUDGE = 1e-6, 1e-4  # of the mechanism's size

Parts = dict[str, FreeCAD.DocumentObject]


def has_assembly() -> bool:
    """Tell whether FreeCAD's Assembly workbench is there."""
    return all(map(find_spec, ("AssemblyApp", "JointObject")))


def add_assembly(mechanism: FreeCAD.DocumentObject, driven: bool) -> FreeCAD.DocumentObject:
    """Add the Assembly where the mechanism is, check it with its own solver, and hide the mechanism."""
    proxy, driven = proxy_of(mechanism, Mechanism, Mechanism.WORDS), DRIVEN.checked(driven)
    if not has_assembly():
        raise InputError(NO_ASSEMBLY)
    recompute(mechanism)
    model, links = proxy.model(mechanism), proxy.links(mechanism)
    mates, names = model.joints, [name for name in proxy.link_names(mechanism) if name in model.bodies]
    riders = [rider for rider in riders_of(mechanism) if rider.link.LinkName in names]
    if missing := [name for name in names if name not in links]:
        raise InputError(f"{mechanism.Label} has lost its link {missing[0]}, without which its joints do not close")
    with all_or_nothing(document := mechanism.Document):
        assembly, blanks = _add_blanks(document, [*(mate.is_input for mate in mates), *[False] * len(riders)])
        assembly.Type = "Assembly"
        set_label(assembly, f"{mechanism.Label} assembly")
        cranks = {mate.second.link for mate in mates if mate.freedom is Freedom.PIN and not driven}
        parts = {name: _copy(links[name], assembly, centred=name in cranks - {names[0]}) for name in names}
        old, new = link_poses(links), link_poses(parts)
        mates = [mate.reframed(old, new) for mate in mates]
        for part in parts.values():  # FreeCAD cannot drag the parts of an Assembly that is itself turned
            part.Placement = global_placement(mechanism) * part.Placement
        carried = {f"{rider.part.Label} ({rider.part.Name})": rider for rider in riders}
        mates = [*mates, *(_fixing(name, rider, parts) for name, rider in carried.items())]
        joints = _Joints(
            assembly, parts := parts | {name: _link_to(rider.part, assembly) for name, rider in carried.items()}
        )
        joints.ground(names[0])
        for blank, mate in zip(blanks, mates, strict=True):
            joints.add(blank, mate, driven)
        _check(assembly, parts, mates, mechanism.Label)
    for obj in (mechanism, *(rider.part for rider in riders)):
        obj.Visibility = False
    if left_out := [each.Label for each in proxy.users_parts(mechanism) if each not in dict(riders)]:
        FreeCAD.Console.PrintWarning(f"{assembly.Label} leaves out {', '.join(left_out)}; attach each to a link\n")
    document.recompute()
    return assembly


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


def _copy(link: FreeCAD.DocumentObject, assembly: FreeCAD.DocumentObject, centred: bool) -> FreeCAD.DocumentObject:
    """Return a copy, since a link to the shape would follow new dimensions and leave the joints behind.

    The Assembly drags a part by its origin, so a crank whose origin was on its axis could not be turned.
    """
    part, where = assembly.newObject("Part::Feature", f"{link.LinkName}Part"), link.Placement.copy()
    if centred:
        where.Base = link.Shape.Solids[0].CenterOfMass
    part.Shape, part.Placement = moved(link.Shape, where.inverse()), where
    set_label(part, f"{link.LinkName} part")
    for name in _LOOKS * FreeCAD.GuiUp:
        setattr(part.ViewObject, name, getattr(link.ViewObject, name))
    part.Visibility = link.Visibility
    return part


def _link_to(part: FreeCAD.DocumentObject, assembly: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return an App::Link to one of the user's parts, so that the Assembly follows its shape."""
    link = assembly.newObject("App::Link", "Link")
    link.LinkedObject, link.Placement = part, global_placement(part)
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
        self._group, self._native = assembly.newObject("Assembly::JointGroup", "Joints"), import_module("JointObject")
        self._inputs = 0

    def ground(self, link: str) -> None:
        joint = self._group.newObject("App::FeaturePython", "GroundedJoint")
        self._native.GroundedJoint(joint, self._parts[link])
        if FreeCAD.GuiUp:
            self._native.ViewProviderGroundedJoint(joint.ViewObject)

    def add(self, joint: FreeCAD.DocumentObject, mate: Mate, driven: bool) -> None:
        locked, self._inputs = driven and mate.is_input, self._inputs + mate.is_input
        kind = JOINT_TYPES[Freedom.NONE if locked else mate.freedom]
        self._group.addObject(joint)
        self._native.Joint(joint, self._native.JointTypes.index(kind))
        set_label(joint, f"Input {self._inputs}" if mate.is_input else f"{mate.first.link} to {mate.second.link}")
        if FreeCAD.GuiUp:
            self._native.ViewProviderJoint(joint.ViewObject)
            joint.Visibility = False  # as the Assembly workbench leaves its own
        for side, (link, frame) in enumerate((mate.first, mate.second), start=1):
            setattr(joint, f"Detach{side}", True)
            setattr(joint, f"Reference{side}", self._reference(self._parts[link]))
            setattr(joint, f"Placement{side}", placement(frame))
        scale = math.degrees(1) if mate.freedom is Freedom.PIN else 1
        if locked:
            drive(joint, mate.freedom, round(scale * mate.value(self._poses), 12))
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
