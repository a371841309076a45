"""What a simulator needs and a design lacks: a mass and a shape for every link, and servos that hold the load."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.bodies import STANDARD_GRAVITY, Inertia
from ..model.mass_properties import inertia_tensor
from ..model.mates import End, Freedom, Mate, constraint_matrix, end
from ..model.poses import Pose
from ..model.rig import Rig
from ..numerics.linear import frame_about
from ..values import Floats

TIME_STEP = 0.00025
"""In seconds."""

SAG = 0.002
"""In millimetres: how far a servo gives way under the weight of all that moves."""

_STAND_IN_SHARE, _LONE_STAND_IN = 1e-4, 1e-3  # of the known moving mass; and in kg, if none is known
_LIGHT_SHARE = 2e-3  # of all that moves
_SLOW_POLE, _FAST_POLE = 40.0, 1000.0  # of a servo, in 1/s
_SPIN_DECAY = 10.0  # in 1/s


class Servo(NamedTuple):
    """A position servo's `stiffness` and `damping`, and the `armature` that it drives. Units are kg, mm, rad and s."""

    stiffness: float
    damping: float
    armature: float


class Stick(NamedTuple):
    """A capsule between two points of a link."""

    start: Floats
    stop: Floats
    radius: float


class SimulatedMasses:
    """The masses with which a rig can be simulated.

    Attributes
    ----------
    massless
        The names of the moving links that have no mass.
    stand_in
        The kilograms that each of those is given.
    inertias
        Of each moving link, and of any other that has a mass. No principal moment is less than a stand-in's.
    """

    def __init__(self, rig: Rig) -> None:
        known = {name: body.inertia for name, body in rig.model.bodies.items() if body.inertia and body.inertia.mass}
        self.massless = [name for name in rig.moving if name not in known]
        self.stand_in = (
            _STAND_IN_SHARE * sum(known[name].mass for name in rig.moving if name in known) or _LONE_STAND_IN
        )
        self._rig, self._least_moment = rig, self.stand_in * (rig.size / 10) ** 2
        centres = {name: tuple(rig.joint_points(name).mean(axis=0).tolist()) for name in self.massless}
        given = known | {name: Inertia(self.stand_in, centre) for name, centre in centres.items()}
        self.inertias = {name: self._physical(name, inertia) for name, inertia in given.items()}

    @property
    def notes(self) -> list[str]:
        """What a user must be told of them."""
        names = ", ".join(self.massless)
        return [f"No mass is known for {names}. Each has a stand-in of {self.stand_in:.3g} kg."] * bool(names)

    @property
    def spin_damping(self) -> float:
        """For a ball joint, in kg mm²/s. It stops a stand-in rod from spinning about itself for ever."""
        return _SPIN_DECAY * self._least_moment

    @property
    def moving_mass(self) -> float:
        """In kg, with the stand-ins."""
        return sum(self.inertias[name].mass for name in self._rig.moving)

    def armature(self, link: str, freedom: Freedom) -> float:
        """Return the kg, or the kg mm², to add to a link's passive joint. Only a very light link needs any.

        A simulator closes a loop with a spring that it scales to the inertias at the cut, so a light link would gape
        under a heavy payload. Unlike mass, armature stiffens that spring and adds no weight.
        """
        lacking = max(_LIGHT_SHARE * self.moving_mass - self.inertias[link].mass, 0)
        return lacking * (1 if freedom is Freedom.SLIDE else (self._rig.size / 2) ** 2)

    def servo(self, freedom: Freedom) -> Servo:
        """Return one for a pin or a slide, which gives way by `SAG` at most at the end of a lever of the rig's size.

        An explicit integrator can step so stiff a servo only if it drives a large inertia. That armature outweighs
        the links, so all servos close on their targets alike and without overshoot, whatever their loads.
        """
        gravity = float(np.linalg.norm([self._rig.gravity, STANDARD_GRAVITY], axis=1).max())
        stiffness = gravity * self.moving_mass / SAG * (self._rig.size**2 if freedom is Freedom.PIN else 1)
        armature = stiffness / (_SLOW_POLE * _FAST_POLE)
        return Servo(stiffness, armature * (_SLOW_POLE + _FAST_POLE), armature)

    def _physical(self, name: str, inertia: Inertia) -> Inertia:
        """Simulators refuse a point mass, and a thin plate whose moments are rounded the wrong way."""
        moments, axes = np.linalg.eigh(inertia_tensor(inertia))
        if moments[0] + moments[1] < 0.99 * moments[2]:
            listed = ", ".join(f"{moment:.6g}" for moment in moments)
            raise InputError(f"{name}: no body has the principal moments {listed}, where one exceeds the other two")
        moments = np.maximum(moments, min(self._least_moment, inertia.mass * (self._rig.size / 10) ** 2))
        moments[2] = min(moments[2], (1 - 1e-9) * (moments[0] + moments[1]))
        return Inertia(inertia.mass, inertia.centre, (axes * moments @ axes.T).tolist())


def sticks(rig: Rig, link: str) -> list[Stick]:
    """Return plain shapes for a link: from its middle to each joint, and along each rail as far as its slider."""
    slides = (mate for mate in rig.model.joints if mate.freedom is Freedom.SLIDE and mate.first.link == link)
    rails = [(mate.first.frame.position, rig.poses[link].unapply(rig.placed(mate.second).position)) for mate in slides]
    points, radius = np.unique(rig.joint_points(link).round(6), axis=0), rig.size / 100
    spokes = [(points[0], points[-1])] if len(points) <= 2 else [(points.mean(axis=0), point) for point in points]
    return [Stick(*ends, radius * (2 if len(points) == 1 else 1)) for ends in spokes] + [
        Stick(*ends, radius) for ends in rails
    ]


def with_strut(rig: Rig) -> Rig:
    """Drive a mechanism that has one freedom and no input, which would otherwise fall.

    A strut on two balls pushes the fastest joint of the tool's link along its path. Its length is the input.
    """
    link, length, poses = rig.tool.link, rig.size, {name: rig.poses[name] for name in rig.moving}
    constraints = constraint_matrix(rig.model.joints, {rig.ground: rig.poses[rig.ground]} | poses, rig.size)[:, 6:]
    _, values, rows = np.linalg.svd(constraints)
    twists = rows[(values > 1e-9 * values[0]).sum() :].reshape(-1, len(poses), 6)[:, list(poses).index(link)]
    twist = np.linalg.svd(twists)[2][0]  # the other freedoms only spin the rods
    points = rig.poses[link].apply(rig.joint_points(link))
    velocities = twist[:3] + np.cross(twist[3:], (points - rig.poses[link].position) / rig.size)
    fastest = np.linalg.norm(velocities, axis=1).argmax()
    head, velocity = points[fastest], velocities[fastest]
    rotation = frame_about(np.copysign(1, velocity[2]) * velocity)
    foot, barrel, rod = head - length * rotation[:, 2], rig.unused_name("Strut barrel"), rig.unused_name("Strut rod")

    def ball(body: str, point: Floats) -> End:
        return end(body, rig.poses[body].unapply(point))

    strut = [
        Mate(Freedom.BALL, ball(rig.ground, foot), end(barrel)),
        Mate(Freedom.SLIDE, end(barrel), end(rod), True),
        Mate(Freedom.BALL, end(rod), ball(link, head)),
    ]
    driven = rig.rejoined([*rig.model.joints, *strut], {barrel: Pose(foot, rotation), rod: Pose(head, rotation)})
    note = "The design has no actuator, so a strut is added to hold and drive it. The control is that strut's length."
    return replace(driven, inputs=(length,)).noted(note)
