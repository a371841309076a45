"""A planar workspace as faces: whole, or just the part that a pose can reach without a singularity."""

from __future__ import annotations

import math

import numpy as np

from ...errors import CheckError, NoAnswerError, SingularityError, prefixed
from ...numerics.plane.faces import Face, faces
from .kinematics import check_reachable, inverse_kinematics
from .loci import SMOOTH, Locus
from .velocity import PlanarVelocities
from .workspace import Region, Slice


def region_faces(at: Slice, region: Region, locus: Locus | None = None) -> list[Face]:
    """Return a region's faces, divided by Type 2 curves if they are given, and check that they add up to it."""
    with prefixed(CheckError, f"the workspace {at.words} could not be made into faces: "):
        made = faces(region.edges, locus.curves if locus else [], at.design.size) if region.edges else []
        if abs(sum(face.area for face in made) - region.area) > 1e-7 * at.design.size * math.sqrt(abs(region.area)):
            raise CheckError("their areas do not add up")
    return made


def free_region(at: Slice, locus: Locus, position: complex) -> Face:
    """Return the positions that can be reached from one, in the design's working mode, without crossing its `locus`.

    Raises
    ------
    UnreachableError, SingularityError
    """
    design = at.design
    check_reachable(design, joints := inverse_kinematics(design, np.array([position.real, position.imag, at.angle])))
    state = PlanarVelocities.at(design, joints.stances)
    if locus.everywhere or state.remarks():
        what = "the whole workspace is singular" if locus.everywhere else ", ".join(state.remarks())
        raise SingularityError(f"the pose is itself at a singularity: {what}")
    for face in region_faces(at, at.workspace(design.mode), locus):
        if face.holds(position, SMOOTH * design.size / 10):
            return face
    bounded = at.workspace(design.mode).bounded
    raise NoAnswerError(f"the pose is {'on the edge of' if bounded else 'outside the window on'} the workspace")
