"""A mechanism's model, assembled in one pose: all that a simulator needs to know of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..values import Floats, Triple
from .bodies import STANDARD_GRAVITY, Body, Inertia, Model
from .mass_properties import combined
from .mates import End, Freedom, Mate
from .poses import Pose


@dataclass(frozen=True, eq=False)
class Rig:
    """A `model` whose bodies are at some `poses` in the base frame, with all its joints closed.

    Attributes
    ----------
    ground
        The name of the body that is fixed.
    tool
        The frame whose motion matters.
    inputs
        In radians or millimetres, for the model's input joints in order. An input may differ from its joint's
        variable by a constant, as a cylinder's length does from its extension.
    gravity
        In the base frame, in mm/s².
    name
        Free text.
    notes
        What whoever simulates it must be told, such as what has been left out.
    """

    model: Model
    poses: Mapping[str, Pose]
    ground: str
    tool: End
    inputs: tuple[float, ...]
    gravity: Triple = STANDARD_GRAVITY
    name: str = ""
    notes: tuple[str, ...] = ()

    @cached_property
    def input_joints(self) -> list[int]:
        """The indices, among the model's joints, of the inputs."""
        return [index for index, mate in enumerate(self.model.joints) if mate.is_input]

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round the joints and the tool."""
        return float(np.linalg.norm(np.ptp([self.placed(end).position for end in self._ends], axis=0)))

    @cached_property
    def moving(self) -> list[str]:
        """The names of the bodies that are not fixed to the ground."""
        return self.model.moving(self.ground)

    @property
    def _ends(self) -> list[End]:
        return [self.tool, *(end for mate in self.model.joints for end in (mate.first, mate.second))]

    def placed(self, end: End) -> Pose:
        """Return where a frame of a link is in the base frame."""
        return self.poses[end.link].place(end.frame)

    def joint_points(self, link: str) -> Floats:
        """Return the ``(n, 3)`` places of a link's joints in its own frame, and that of the tool if it has it."""
        return np.array([end.frame.position for end in self._ends if end.link == link])

    def variable(self, index: int) -> tuple[float, tuple[float, float] | None]:
        """Return the value and the limits of a pin or a slide, by its index. An input counts from its own zero."""
        mate = self.model.joints[index]
        value = mate.value(self.poses)
        shift = self.inputs[self.input_joints.index(index)] - value if mate.is_input else 0.0
        return value + shift, mate.limits and (mate.limits[0] + shift, mate.limits[1] + shift)

    def posed(self, poses: Mapping[str, Pose]) -> Rig:
        """Return it at other poses of its bodies. Each turning input gets there the short way round."""
        mates = [self.model.joints[index] for index in self.input_joints]
        steps = np.array([mate.value(poses) - mate.value(self.poses) for mate in mates])
        is_free = [mate.freedom is Freedom.PIN and not mate.limits for mate in mates]
        steps -= np.multiply(is_free, 2 * np.pi * np.round(steps / (2 * np.pi)))
        return replace(self, poses=poses, inputs=tuple((self.inputs + steps).tolist()))

    def loaded(self, inertias: Mapping[str, Inertia]) -> Rig:
        """Return it with more mass on some bodies, besides any that they have, such as a payload."""
        bodies = dict(self.model.bodies)
        for name in bodies.keys() & inertias.keys():
            bodies[name] = Body(name, combined(filter(None, (bodies[name].inertia, inertias[name]))))
        return replace(self, model=replace(self.model, bodies=bodies))

    def rejoined(self, joints: Iterable[Mate], added: Mapping[str, Pose]) -> Rig:
        """Return it with other joints, which also hold some `added` bodies that have no mass."""
        bodies = self.model.bodies | {name: Body(name) for name in added}
        return replace(
            self, model=replace(self.model, bodies=bodies, joints=list(joints)), poses={**self.poses, **added}
        )

    def noted(self, *notes: str) -> Rig:
        """Return it with more notes."""
        return replace(self, notes=(*self.notes, *notes))

    def unused_name(self, name: str) -> str:
        """Return a name, or one like it, that no body has."""
        return self.unused_name(f"{name}_") if name in self.model.bodies else name
