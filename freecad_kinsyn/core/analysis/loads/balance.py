"""The efforts and joint forces that balance a load case, at some rows of a motion."""

from __future__ import annotations

import numpy as np

from ...errors import InputError
from ...model.bodies import Inertia
from ...model.mass_properties import inertia_tensor
from ...numerics import screws
from ...numerics.least_squares import LeastSquares
from ...numerics.screws import cross, turned
from ...values import Floats, unit
from .case import Hand, LoadCase
from .loops import ByLink, Constraint
from .moving import WEAK, LinkMotion, MovingModel

_NEWTONS, _WATTS = 1e-3, 1e-3  # in one kg mm/s², and in one N mm/s
_ROUNDING = 1e-7  # of a self-stress of order one: a force in it that is only rounding
_MOST_OFF_LINE = 0.05  # of a rod's length: how far from its line its centre of mass may be


class CarriedMass:
    """An inertia on a `link`, as arrays in that link's frame."""

    def __init__(self, link: str, inertia: Inertia) -> None:
        self.link, self.mass, self.centre = link, inertia.mass, np.array(inertia.centre)
        self.tensor = inertia_tensor(inertia)

    def spread_round(self, start: Floats, stop: Floats) -> None:
        """Take the mean over all angles about the line between two balls, since a rod can spin to any of them."""
        axis = unit(stop - start)
        offset = self.centre - start - axis * (axis @ (self.centre - start))
        if self.mass and np.linalg.norm(offset) > _MOST_OFF_LINE * np.linalg.norm(stop - start):
            raise InputError(f"{self.link} is free to spin, and its centre of mass is too far off its line to stay put")
        tensor = self.tensor + self.mass * (offset @ offset * np.eye(3) - np.outer(offset, offset))
        polar, along = axis @ tensor @ axis, np.outer(axis, axis)
        self.centre = self.centre - offset
        self.tensor = polar * along + (np.trace(tensor) - polar) / 2 * (np.eye(3) - along)

    def need(self, motion: LinkMotion, gravity: Floats) -> tuple[Floats, Floats]:
        """Return the wrench that moves it against its weight, and where its centre is."""
        twist, acceleration = motion.twists[self.link], motion.accelerations[self.link]
        centre, mass = motion.loops.placed.point(self.link, self.centre), _NEWTONS * self.mass
        need = screws.force_at(mass * (screws.acceleration_at(twist, acceleration, centre) - gravity), centre)
        if self.tensor.any():
            rotation, tensor = motion.loops.placed.rotations[self.link], _NEWTONS * self.tensor
            spin, spin_rate = (turned(rotation.swapaxes(0, 1), each[:3]) for each in (twist, acceleration))
            need[:3] += turned(rotation, tensor @ spin_rate + cross(spin, tensor @ spin))
        return need, centre


def carried_masses(moving: MovingModel, case: LoadCase) -> list[CarriedMass]:
    """Return those of the model's bodies and of a load case."""
    own = [(link, body.inertia) for link, body in moving.model.bodies.items() if body.inertia]
    masses = [CarriedMass(link, inertia) for link, inertia in (*own, *case.masses)]
    poses, mates = moving.first_poses, moving.model.joints
    for rod in moving.tree.rods if moving.closes.any() else ():
        balls = [poses[link].apply(frame.position) for link, frame in (mates[rod.near].second, mates[rod.far].second)]
        for mass in masses:
            if mass.link in rod.links:
                mass.spread_round(*poses[mass.link].unapply(balls))
    return masses


class Balance:
    """Forces are in N and moments in N mm. Results mean nothing where they are not `regular` or where a rod `spins`.

    Attributes
    ----------
    efforts, powers : (actuators, n)
        Of the inputs, or of the hand. A power is in watts.
    reactions : (mates, 6, n)
        As `Loops.reactions` gives them, but NaN where they are indeterminate.
    shaking, on_base : (6, n)
        The wrench of the moving masses on the base; and that with the weights and all loads that reach it.
    regular : (n,)
        Where the actuators can hold the mechanism.
    spins : (n,)
        Where a load turns a rod about its own line.
    """

    def __init__(self, motion: LinkMotion, masses: list[CarriedMass], case: LoadCase) -> None:
        self._loops = loops = motion.loops
        inputs, units = loops.tree.inputs, loops.units[loops.tree.inputs, None]
        needs = self._needs(motion, masses, case)
        matrix, self._actuated = loops.matrix, [] if case.hand else inputs
        if case.hand:
            push = _unit_push(case.hand, motion)
            matrix = np.concatenate([matrix, loops.row(loops.tree.ground, case.hand.link, push / loops.size)[None]])
        self._driving = matrix[:, self._actuated]
        passive = [column for column in range(loops.tree.column_count) if column not in self._actuated]
        solver = LeastSquares(matrix[:, passive])
        self.regular = solver.strength > WEAK

        across, self.spins = loops.rod_forces(needs)
        wanted = loops.generalised(loops.carried(needs, across)) + _rotor_needs(motion, case)
        multipliers = solver.solve_transposed(wanted[passive])
        if case.hand:
            self.efforts = multipliers[-1:] / loops.size
            self.powers = _WATTS * self.efforts * screws.inner(push, motion.twists[case.hand.link])
            needs[case.hand.link] = needs.get(case.hand.link, 0) - push * self.efforts
        else:
            self.efforts = (wanted[inputs] - np.einsum("rcn,rn->cn", self._driving, multipliers)) / units
            self.powers = _WATTS * self.efforts * motion.rates[inputs] * units
        known = across + self._scaled(multipliers)
        carried = loops.carried(needs, known)
        self.reactions, self.on_base = loops.reactions(carried, known), -carried[loops.tree.ground]
        if len(matrix) > len(passive):
            self._blank_self_stresses(solver, len(matrix))

    def _needs(self, motion: LinkMotion, masses: list[CarriedMass], case: LoadCase) -> ByLink:
        """Return the wrench that each link needs from its joints, and add up the shaking."""
        needs: ByLink = {}
        self.shaking, gravity = np.zeros((6, self._loops.placed.count)), self._loops.placed.fixed(case.gravity)
        total, first_moment = sum(each.mass for each in masses), np.zeros(gravity.shape)
        for mass in masses:
            need, centre = mass.need(motion, gravity)
            needs[mass.link] = needs[mass.link] + need if mass.link in needs else need
            first_moment += mass.mass * centre
            self.shaking -= need
        self.shaking -= _NEWTONS * np.vstack([cross(first_moment, gravity), total * gravity])
        for link, wrench in (pair for load in case.loads for pair in load.wrenches(motion)):
            needs[link] = needs.get(link, 0) - wrench
        return needs

    def _scaled(self, multipliers: Floats) -> list[Constraint]:
        pairs = zip(self._loops.constraints, multipliers, strict=False)  # a hand's comes last
        return [constraint._replace(wrench=constraint.wrench * multiplier) for constraint, multiplier in pairs]

    def _blank_self_stresses(self, solver: LeastSquares, count: int) -> None:
        """Redundant joints can strain against each other with no load. Whatever that changes is indeterminate."""
        loops = self._loops
        units = np.repeat([loops.size, 1.0], 3)[:, None]
        for probe in np.sin(np.outer([1, 2], np.arange(1, count + 1) ** 2)):  # two, in case one misses by chance
            stress = solver.residual(np.broadcast_to(probe[:, None], (count, loops.placed.count)))
            known = self._scaled(stress)
            self.reactions[np.abs(loops.reactions(loops.carried({}, known), known)) * units > _ROUNDING] = np.nan
            if self._actuated:
                self.efforts[np.abs(np.einsum("rcn,rn->cn", self._driving, stress)) > _ROUNDING] = np.nan


def _rotor_needs(motion: LinkMotion, case: LoadCase) -> Floats:
    """Return what speeding the motors' rotors up adds to `Loops.generalised`."""
    loops, needs = motion.loops, np.zeros_like(motion.changes)
    for column, motor in zip(loops.tree.inputs, case.motors, strict=False):
        needs[column] = _NEWTONS * motor.reflected_inertia * loops.units[column] ** 2 * motion.changes[column]
    return needs


def _unit_push(hand: Hand, motion: LinkMotion) -> Floats:
    """Return the wrench of one newton of a hand's force."""
    if any(hand.link in rod.links for rod in motion.loops.tree.rods):
        raise InputError(f"hand: {hand.link} is free to spin; expected another link")
    placed = motion.loops.placed
    point = placed.point(hand.link, hand.at)
    if hand.direction:
        return screws.force_at(placed.fixed(unit(hand.direction)), point)
    twists = motion.loops.twists(motion.coordinates(np.ones((1, placed.count))))
    velocity = screws.velocity_at(twists[hand.link], point)
    return screws.force_at(velocity / screws.length(velocity), point)
