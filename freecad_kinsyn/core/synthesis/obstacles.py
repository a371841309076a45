"""Whether the body that a linkage guides enters an obstacle on its way from the first pose to the last.

A closed lid touches its cabinet, and that is no collision. So the body is shrunk by `DEPTH`, and what is left of it
must keep a gap all the way. The search for a clearance bounds that gap, also between its steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..analysis.clearance.course import STRAY, Course, Steps
from ..analysis.clearance.search import Facets, Search
from ..errors import KinSynError
from ..families.four_bar.design import FourBar
from ..families.four_bar.sweep import scale_of
from ..model.poses import Pose
from ..numerics.skins import encloses, shrunk
from ..values import Floats, even_sample
from .candidates import COLLISION, UNCHECKED, Candidate, Defect, in_order
from .task import Task

DEPTH = 0.01
"""How far, in millimetres, an obstacle must reach under the body's surface for a collision."""

DEFLECTION = 0.025
"""How far the triangles of a curved face may be from it. The depth grows by that, so that touching never counts."""

_MOST_POSES = 20  # of more, an even sample is tried for a collision that no linkage could avoid
_BODY = "the body"

Frames = Callable[[Floats], Pose]
"""Returns where a link is at some places of its way."""


class Skin(NamedTuple):
    """The ``(n, 3, 3)`` `triangles` of one solid, anticlockwise from outside, and the `label` of its object."""

    label: str
    triangles: Floats
    is_curved: bool = False


@dataclass(frozen=True, eq=False)
class Scene:
    """The solids of the `body`, as it is drawn in one `pose` (counted from 0), and those of the `obstacles`.

    All are in the frame of the poses. If either is missing, every linkage is marked as not checked.
    """

    body: tuple[Skin, ...]
    obstacles: tuple[Skin, ...]
    pose: int = 0

    def defect(self, candidate: Candidate) -> Defect | None:
        """Return the collision of a linkage that can be driven through its poses, or None if it is clear."""
        if not (self.body and self.obstacles):
            return Defect(UNCHECKED, f"there {'are no obstacles' if self.body else 'is no body'}")
        stations, frames = _way(candidate)
        drawn = frames(stations[[self.pose]]).take(0)
        try:
            found = self._entered(np.array([stations.min(), stations.max()]), frames, drawn)
        except KinSynError as error:
            return Defect(UNCHECKED, str(error))
        if found is None:
            return None
        passed = np.count_nonzero(np.abs(stations[:-1] - stations[0]) <= abs(found[1] - stations[0]))
        return Defect(COLLISION, f"the body enters {found[0]} between poses {passed} and {passed + 1}")

    def blocked_poses(self, task: Task) -> Iterator[tuple[int, str]]:
        """Yield each pose, counted from 0, in which the body is in an obstacle, with the label of that."""
        given = task.given

        def frames(places: Floats) -> Pose:
            return Pose(given.positions[places.astype(int)], given.rotations[places.astype(int)])

        for index in even_sample(task.count, _MOST_POSES).tolist() if self.body and self.obstacles else ():
            if found := self._entered(np.array([float(index)]), frames, task.pose(self.pose)):
                yield index, found[0]

    @cached_property
    def middle(self) -> Floats:
        """Of the box round the body, as it is drawn."""
        corners = np.concatenate([each.triangles for each in self.body]).reshape(-1, 3)
        return np.asarray((corners.min(axis=0) + corners.max(axis=0)) / 2)

    @cached_property
    def _cores(self) -> list[Floats]:
        """The body's solids after shrinking, about its middle, where the bounds on their motion are tightest."""
        curved = sum(any(each.is_curved for each in skins) for skins in (self.body, self.obstacles))
        return [shrunk(each.triangles, DEPTH + curved * DEFLECTION) - self.middle for each in self.body]

    @cached_property
    def _meshes(self) -> list[Facets]:
        meshes = np.concatenate(self._cores), *(each.triangles for each in self.obstacles)
        return [Facets(each, np.zeros(len(each), dtype=np.int64), np.zeros(len(each))) for each in meshes]

    def _entered(self, knots: Floats, frames: Frames, drawn: Pose) -> tuple[str, float] | None:
        """Return an obstacle that the body enters and a place where it does, if it rides on a link from `drawn`."""

        def body_frames(places: Floats) -> dict[str, Pose]:
            link = frames(places)
            return {_BODY: Pose(link.carry(drawn.unapply(self.middle)), link.rotation @ drawn.rotation.T)}

        if label := self._enclosed(body_frames(knots[:1])[_BODY].take(0)):
            return label, knots[0]
        reaches = {_BODY: np.abs(self._meshes[0].triangles).max(axis=(0, 1)), "": np.zeros(3)}
        steps = Steps(Course(knots, body_frames, "along its way"), reaches, lambda: None)
        others = np.arange(1, len(self._meshes), dtype=np.int64)
        search = Search(steps, self._meshes, np.append(0, 0 * others + 1), np.array([0 * others, others]), 1.0)
        search.run(np.ones(search.floors.shape, dtype=bool), lambda _: None)
        if search.floors.min() > STRAY:
            return None
        stretch = search.gaps.round(6).argmin()
        return self.obstacles[search.nearest[stretch]].label, float(steps.places(search.positions[stretch]))

    def _enclosed(self, pose: Pose) -> str:
        """Name an obstacle that is inside the body, or round it, at the start. To get there later, faces must cross."""
        corners = pose.apply([core[0, 0] for core in self._cores])
        for label, triangles, _ in self.obstacles:
            own = pose.unapply(triangles[0, :1])
            if encloses(triangles, corners).any() or encloses(self._meshes[0].triangles, own).any():
                return label
        return ""


def _way(candidate: Candidate) -> tuple[Floats, Frames]:
    """Return the place of each pose on a linkage's way, and the frames of the link that carries the body."""
    design, ground = candidate.design, candidate.frame

    def coupler(inputs: Floats) -> Pose:
        return ground.place(design.posture(inputs).link_poses["Coupler"])

    if isinstance(design, FourBar):
        return np.array(candidate.inputs) / scale_of(design.slides[0]), coupler
    return in_order(design.circuit.stations, 1.0, 1e-3)[0], design.circuit.frames
