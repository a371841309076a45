"""A mechanism as MuJoCo's MJCF, with its loops closed, a servo on each input, and its meshes inside the file."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ..core.analysis.simulation import TIME_STEP, SimulatedMasses, sticks, with_strut
from ..core.model.cut_tree import Cut, CutTree, TreeJoint
from ..core.model.mass_properties import inertia_tensor
from ..core.model.mates import Freedom
from ..core.model.poses import Pose
from ..core.model.rig import Rig
from ..core.model.rotations import quaternion_from_matrix
from .disk import PathLike, replace_file
from .robot_xml import METRE, MOVES, STICK_COLOUR, UNITS, Mesh, Meshes, add, document, link_names

_TYPES = {Freedom.PIN: "hinge", Freedom.SLIDE: "slide", Freedom.BALL: "ball"}
_STIFF: dict[str, Any] = {"solref": (2 * TIME_STEP, 1), "solimp": (0.9999, 0.9999, 0.001)}  # as far as MuJoCo goes
_ABOUT = (
    "Written by KinSyn, in metres, kilograms and radians. Each control is an input's own value.",
    "Controls start at zero: load the key 'home', or set them, before the first step.",
    "The servos are ideal. For a real motor's response, or its force in motion, replace kp, kv and armature.",
)


def write_mjcf(rig: Rig, path: PathLike, meshes: Meshes | None = None) -> list[str]:
    """Write the file whole or not at all, and return the notes that its user must be told.

    Parameters
    ----------
    meshes
        Without them, capsules stand in for the links' shapes.
    """
    writer = _Writer(CutTree.of(rig if rig.inputs else with_strut(rig)), meshes)
    notes = [*writer.rig.notes, *writer.masses.notes]
    replace_file(path, document(writer.root, [*_ABOUT, *notes]))
    return notes


class _Writer:
    """Builds the `root` element. Each body has the frame of its link, and all hang from one base."""

    def __init__(self, tree: CutTree, meshes: Meshes | None) -> None:
        self.rig, self._meshes = (rig := tree.rig), meshes
        self.masses, self._names = SimulatedMasses(rig), link_names(rig)
        self.root = root = Element("mujoco", model=rig.name or "mechanism")
        add(root, "compiler", angle="radian", autolimits="true", inertiafromgeom="false")
        add(root, "option", timestep=TIME_STEP, gravity=np.divide(rig.gravity, METRE), tolerance=1e-15)
        add(defaults := add(root, "default"), "geom", contype=0, conaffinity=0)
        add(defaults, "equality", **_STIFF)
        self._assets, world = add(root, "asset"), add(root, "worldbody")
        bodies = {rig.ground: self._add_body(world, rig.ground, rig.poses[rig.ground])}
        for branch in tree.branches:
            pose = rig.poses[branch.child].seen_from(rig.poses[branch.parent])
            bodies[branch.child] = self._add_body(bodies[branch.parent], branch.child, pose)
            self._add_joint(bodies[branch.child], branch)
        add(bodies[rig.tool.link], "site", name="tool", size=rig.size / 80 / METRE, **_placing(rig.tool.frame))
        equalities, actuators = add(root, "equality"), add(root, "actuator")
        for cut in tree.cuts:
            self._close(equalities, cut)
        for branch in tree.inputs:
            self._add_servo(actuators, branch)
        add(
            add(root, "keyframe"),
            "key",
            name="home",
            ctrl=[each.value / UNITS[each.freedom] for each in tree.inputs],
        )

    def _add_body(self, parent: Element, link: str, pose: Pose) -> Element:
        body = add(parent, "body", name=self._names[link], **_placing(pose))
        if inertia := self.masses.inertias.get(link):
            moments, axes = np.linalg.eigh(inertia_tensor(inertia))
            principal = Pose(np.array(inertia.centre), axes * np.linalg.det(axes))
            add(body, "inertial", mass=inertia.mass, diaginertia=moments / METRE**2, **_placing(principal))
        if self._meshes is not None and link in self._meshes:
            for mesh in self._meshes[link]:
                add(body, "geom", type="mesh", mesh=self._add_mesh(mesh), rgba=(*mesh.colour, 1))
            return body
        for start, stop, radius in sticks(self.rig, link):
            is_ball = np.linalg.norm(stop - start) < radius / 100
            shape: dict[str, Any] = {"type": "capsule", "fromto": np.append(start, stop) / METRE}
            shape = {"type": "sphere", "pos": start / METRE} if is_ball else shape
            add(body, "geom", **shape, size=radius / METRE, rgba=STICK_COLOUR)
        return body

    def _add_mesh(self, mesh: Mesh) -> str:
        name = f"mesh{len(self._assets) + 1}"
        vertices, corners = np.unique(mesh.triangles.reshape(-1, 3).round(4), axis=0, return_inverse=True)
        add(self._assets, "mesh", name=name, scale=[1 / METRE] * 3, vertex=vertices, face=corners)
        return name

    def _add_joint(self, body: Element, branch: TreeJoint) -> None:
        """A plane joint becomes two slides and a pin."""
        frame = branch.frame.seen_from(self.rig.poses[branch.child])
        moves = [(Freedom.BALL, 2)] if branch.freedom is Freedom.BALL else MOVES[branch.freedom]
        for freedom, axis in moves:
            unit, more = UNITS[freedom], dict[str, Any]()
            if freedom is Freedom.BALL:
                more["damping"] = self.masses.spin_damping / METRE**2
            else:
                more |= {"axis": branch.sense * frame.rotation[:, axis].round(14), "ref": branch.value / unit}
            if branch.limits:
                more["range"] = np.divide(branch.limits, unit)
            passive = self.masses.armature(branch.child, freedom)
            if armature := self.masses.servo(freedom).armature if branch.is_input else passive:
                more["armature"] = armature * (unit / METRE) ** 2
            name, place = branch.name + f"_{'xyz'[axis]}" * (len(moves) > 1), (frame.position / METRE).round(14)
            add(body, "joint", name=name, type=_TYPES[freedom], pos=place, **more)

    def _close(self, equalities: Element, cut: Cut) -> None:
        """A ball holds one point, and a pin holds two on its axis."""
        first, second = (self._names[link] for link in cut.links)
        if cut.freedom is Freedom.NONE:
            add(equalities, "weld", name=cut.name, body1=first, body2=second)
            return
        frame, reach = cut.frame.seen_from(self.rig.poses[cut.links[0]]), self.rig.size / 20
        for suffix, along in ({"": 0.0} if cut.freedom is Freedom.BALL else {"_a": -reach, "_b": reach}).items():
            anchor = (frame.apply([0, 0, along]) / METRE).round(14)
            add(equalities, "connect", name=cut.name + suffix, body1=first, body2=second, anchor=anchor)

    def _add_servo(self, actuators: Element, branch: TreeJoint) -> None:
        servo, unit = self.masses.servo(branch.freedom), UNITS[branch.freedom]
        stiffness, damping = np.multiply([servo.stiffness, servo.damping], (unit / METRE) ** 2)
        limits = {"ctrlrange": np.divide(branch.limits, unit)} if branch.limits else {}
        add(actuators, "position", name=branch.name, joint=branch.name, kp=stiffness, kv=damping, **limits)


def _placing(pose: Pose) -> dict[str, Any]:
    """MuJoCo's quaternions have their scalar first."""
    return {
        "pos": (pose.position / METRE).round(14),
        "quat": np.roll(quaternion_from_matrix(pose.rotation), 1).round(14),
    }
