"""A mechanism as URDF: a tree, with a pair of frames wherever a loop is cut, and its meshes in a folder beside it."""

from __future__ import annotations

import hashlib
import re
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ..core.analysis.simulation import SimulatedMasses, sticks
from ..core.model.cut_tree import CutTree, TreeJoint
from ..core.model.mass_properties import inertia_tensor
from ..core.model.mates import End, Freedom
from ..core.model.poses import Pose
from ..core.model.rig import Rig
from ..core.model.rotations import roll_pitch_yaw_from_matrix
from ..core.numerics.linear import frame_about
from .disk import PathLike, as_path, replace_with_attachments
from .robot_xml import METRE, MOVES, STICK_COLOUR, UNITS, Meshes, add, document, link_names
from .stl import stl_bytes

_HOLDS = {Freedom.BALL: "origins", Freedom.PIN: "origins and z axes", Freedom.NONE: "origins and all axes"}
_UNRATED = 1e9  # URDF demands an effort and a speed with every limit
_ABOUT = (
    "Written by KinSyn, in metres, kilograms and radians. With every joint at zero, all loops are closed.",
    "No actuator has been chosen, so the limits on effort and velocity are placeholders.",
)


def write_urdf(rig: Rig, path: PathLike, meshes: Meshes | None = None) -> list[str]:
    """Write the file and its meshes, all or none, and return the notes that its user must be told.

    Parameters
    ----------
    meshes
        Without them, cylinders and spheres stand in for the links' shapes.
    """
    writer = _Writer(tree := CutTree.of(rig), meshes, f"{_plain(as_path(path).stem)}_meshes")
    notes = [*rig.notes, *writer.masses.notes]
    zeros = (f"{each.name} at zero is an input of {each.value / UNITS[each.freedom]:.12g}." for each in tree.inputs)
    cuts = (f"Keep the {_HOLDS[cut.freedom]} of {cut.name}_a and {cut.name}_b together." for cut in tree.cuts)
    replace_with_attachments(path, document(writer.root, [*_ABOUT, *notes, *zeros, *cuts]), writer.attachments)
    return notes


class _Writer:
    """Builds the `root` element and the mesh files. As URDF demands, each link has the frame of its joint."""

    def __init__(self, tree: CutTree, meshes: Meshes | None, folder: str) -> None:
        self._rig, self._meshes, self._folder = (rig := tree.rig), meshes, folder
        self.masses, self._names = SimulatedMasses(rig), link_names(rig)
        self.root, self.attachments = Element("robot", name=rig.name or "mechanism"), dict[str, bytes]()
        self._frames = {rig.ground: Pose(np.zeros(3), np.eye(3))} | {each.child: each.frame for each in tree.branches}
        self._add_link(rig.ground)
        for branch in tree.branches:
            self._add_link(branch.child)
            self._add_joints(branch)
        self._add_frame("tool", rig.tool.link, rig.placed(rig.tool))
        for cut in tree.cuts:
            for suffix, link in zip("ab", cut.links, strict=True):
                self._add_frame(f"{cut.name}_{suffix}", link, cut.frame)

    def _add_link(self, link: str) -> None:
        element = add(self.root, "link", name=self._names[link])
        if inertia := self.masses.inertias.get(link):
            self._add_origin(inertial := add(element, "inertial"), link, Pose(np.array(inertia.centre), np.eye(3)))
            add(inertial, "mass", value=inertia.mass)
            tensor, upper = inertia_tensor(inertia) / METRE**2, zip(*np.triu_indices(3), strict=True)
            add(inertial, "inertia", **{f"i{'xyz'[row]}{'xyz'[column]}": tensor[row, column] for row, column in upper})
        if self._meshes is not None and link in self._meshes:
            for mesh in self._meshes[link]:
                data = stl_bytes(mesh.triangles)
                name = f"{self._folder}/{_plain(link)}-{hashlib.sha256(data).hexdigest()[:12]}.stl"
                self.attachments[name] = data
                geometry = self._add_visual(element, link, Pose(np.zeros(3), np.eye(3)), (*mesh.colour, 1))
                add(geometry, "mesh", filename=name, scale=[1 / METRE] * 3)
            return
        for start, stop, radius in sticks(self._rig, link):
            is_ball = (length := np.linalg.norm(stop - start)) < radius / 100
            pose = Pose((start + stop) / 2, np.eye(3) if is_ball else frame_about(stop - start))
            sizes = {"radius": radius / METRE} | ({} if is_ball else {"length": length / METRE})
            add(self._add_visual(element, link, pose, STICK_COLOUR), "sphere" if is_ball else "cylinder", **sizes)

    def _add_visual(self, element: Element, link: str, pose: Pose, colour: tuple[float, ...]) -> Element:
        """Return the empty geometry of a new visual."""
        self._add_origin(visual := add(element, "visual"), link, pose)
        geometry, code = add(visual, "geometry"), bytes(round(255 * share) for share in colour).hex()
        add(add(visual, "material", name=f"colour_{code}"), "color", rgba=colour)
        return geometry

    def _add_origin(self, element: Element, link: str, pose: Pose) -> None:
        """Place something at a pose in the frame that KinSyn gives a link."""
        add(element, "origin", **_placing(self._frames[link], self._rig.placed(End(link, pose))))

    def _add_joints(self, branch: TreeJoint) -> None:
        """A ball or a plane joint becomes three joints in a row, with two bare links between them."""
        parent, placing = self._names[branch.parent], _placing(self._frames[branch.parent], branch.frame)
        if branch.freedom is Freedom.NONE:
            self._add_joint(branch.name, "fixed", parent, self._names[branch.child], placing)
            return
        for freedom, axis in (moves := MOVES[branch.freedom]):
            name = branch.name + f"_{'xyz'[axis]}" * (len(moves) > 1)
            child = self._names[branch.child] if axis == 2 else add(self.root, "link", name=name).attrib["name"]
            kind = "prismatic" if freedom is Freedom.SLIDE else "revolute" if branch.limits else "continuous"
            joint = self._add_joint(name, kind, parent, child, placing)
            add(joint, "axis", xyz=branch.sense * np.eye(3)[axis])
            if kind != "continuous":
                travel = (
                    np.subtract(branch.limits, branch.value) if branch.limits else self._rig.size * np.array([-2, 2])
                )
                lower, upper = travel / UNITS[freedom]
                add(joint, "limit", lower=lower, upper=upper, effort=_UNRATED, velocity=_UNRATED)
            parent, placing = child, {}

    def _add_frame(self, name: str, link: str, pose: Pose) -> None:
        add(self.root, "link", name=name)
        self._add_joint(f"{name}_frame", "fixed", self._names[link], name, _placing(self._frames[link], pose))

    def _add_joint(self, name: str, kind: str, parent: str, child: str, placing: dict[str, Any]) -> Element:
        joint = add(self.root, "joint", name=name, type=kind)
        add(joint, "parent", link=parent)
        add(joint, "child", link=child)
        add(joint, "origin", **placing)
        return joint


def _placing(frame: Pose, pose: Pose) -> dict[str, Any]:
    seen = pose.seen_from(frame)
    return {"xyz": (seen.position / METRE).round(14), "rpy": roll_pitch_yaw_from_matrix(seen.rotation).round(14)}


def _plain(name: str) -> str:
    """Return a part of a file's name that every system and every reader of URDF takes as it is."""
    return re.sub(r"[^A-Za-z0-9-]+", "_", name)[:40]
