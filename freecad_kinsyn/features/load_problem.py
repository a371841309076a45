"""All that a Loads object asks of the core, gathered from the document."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import FreeCAD
import numpy as np

from ..core.analysis.loads.case import LoadCase
from ..core.analysis.loads.dynamics import inverse_dynamics
from ..core.analysis.loads.friction import Friction
from ..core.analysis.loads.moving import MovingModel
from ..core.analysis.loads.results import Loads
from ..core.errors import InputError
from ..core.families.four_bar.sweep import scale_of, unit_of
from ..core.model.bodies import STANDARD_GRAVITY, Inertia, Model
from ..core.model.mass_properties import inertia_tensor
from ..core.model.mates import Freedom
from ..core.model.platform import Freedoms
from ..core.model.poses import Pose
from ..core.values import Floats, Triple, as_numbers
from ..files.load_case import read_hand, read_loads
from ..files.loads import faults_of
from ..files.moves import moved, swept
from .base.digests import CacheKey, digest
from .base.feature import Values, has_proxy
from .base.machine import Machine
from .base.masses import LinkMasses, link_masses
from .base.placing import gravity_in_base
from .base.riders import link_of
from .base.spatial_analysis import freedoms_of
from .five_ss import FiveSs
from .four_bar import FourBar
from .linkage import Linkage
from .planar import Planar
from .tables.loads import BY_SINES, DURATION, FOLLOWED, MOTION_FIELDS, SLOWLY, STEPS
from .tables.motors import motors_from
from .trajectory import Trajectory

PLATFORM = "Platform"

_Moved = tuple[MovingModel, list[str]]


class Solution(NamedTuple):
    """The `loads` in degrees on a `moving` model under a `case`, and `warnings` about them in sentences."""

    moving: MovingModel
    case: LoadCase
    loads: Loads
    warnings: list[str]

    def poses(self, row: int) -> dict[str, Pose]:
        """Return where every link is at a row, counted from 0."""
        return self.moving.poses(row)

    def joint_forces(self, row: int) -> dict[str, tuple[Floats, Floats]]:
        """Return by name the centre of each joint that moves, and its force; only that in the plane if it is planar."""
        poses, forces = self.poses(row), self.loads.joint_forces[row].copy()
        forces[:, 3 - self.loads.planar :] = 0
        return {
            name: (poses[mate.second.link].apply(mate.second.frame.position), force)
            for (name, mate), force in zip(self.loads.joints.items(), forces, strict=True)
            if mate.freedom is not Freedom.NONE
        }


def axes_of(mechanism: FreeCAD.DocumentObject) -> dict[str, str]:
    """Return the axes that sines and stops can move a mechanism along, each with its unit."""
    if has_proxy(mechanism, Machine) or has_proxy(mechanism, Planar):
        freedoms = Freedoms.PLANAR if has_proxy(mechanism, Planar) else freedoms_of(mechanism)
        return {axis: unit_of(axis in ("x", "y", "z")) for axis in freedoms.value}
    slides = mechanism.Proxy.model(mechanism).sliding_inputs
    return {f"input{number}": unit_of(each) for number, each in enumerate(slides, start=1)}


def given_payload(values: Values) -> Inertia | None:
    """Return the payload that a Loads object puts in place of its machine's."""
    if values["payload_mass"] is None:
        return None
    return Inertia(values["payload_mass"], values["payload_centre"], values["payload_inertia"])


class LoadProblem:
    """The checked `values` of a Loads object's inputs, for its `mechanism`. Those that do not apply are None.

    Nothing in it depends on how the mechanism is posed.
    """

    def __init__(self, obj: FreeCAD.DocumentObject, values: Values) -> None:
        self.mechanism, self.values = obj.Mechanism, values
        self.motion: Any = obj.Motion if values["drive"] == FOLLOWED else None
        self.model: Model = self.mechanism.Proxy.model(self.mechanism)

    @cached_property
    def design(self) -> Any:
        """The mechanism's. One whose home would be its present pose has the object's Home."""
        design, home = self.mechanism.Proxy.design(self.mechanism), self.values["home"]
        if has_proxy(self.mechanism, FourBar):
            return replace(design, home=as_numbers(home, "home", 1)[0] / scale_of(design.slides[0]) if home else None)
        if has_proxy(self.mechanism, Planar):
            x, y, angle = as_numbers(home, "home", 3)
            return replace(design, home=(x, y, math.radians(angle)))
        return design

    @cached_property
    def moving_links(self) -> list[str]:
        """All but the ground and what is fixed to it."""
        return self.model.moving(self.mechanism.Proxy.link_names(self.mechanism)[0])

    @cached_property
    def weighed(self) -> LinkMasses:
        """The links, with the parts on them."""
        return link_masses(self.mechanism, self.values["density"], self.values["masses"])

    @property
    def payload(self) -> Inertia | None:
        """The object's, or else the machine's."""
        return given_payload(self.values) or getattr(self.design, "payload", None)

    @property
    def gravity(self) -> Triple:
        """In the base frame."""
        own: Triple | None = getattr(self.design, "gravity", None)
        if own and self.values["gravity"] is None:
            return own
        return gravity_in_base(self.mechanism, self.values["gravity"] or STANDARD_GRAVITY)

    @cached_property
    def case(self) -> LoadCase:
        """All that the mechanism carries."""
        values, inertias = self.values, self.weighed.inertias
        masses = [(link, inertias[link]) for link in self.moving_links if link in inertias]
        return LoadCase(
            self.gravity,
            (*masses, *([(PLATFORM, self.payload)] if self.payload else [])),
            tuple(read_loads(values["loads"] or ())),
            motors_from(values, self.model.sliding_inputs),
            read_hand(values["hand"]) if values["hand"] else None,
        )

    def left_out(self) -> list[str]:
        """Say in sentences what the case does not include."""
        mechanism, case = self.mechanism, self.case
        notes, links = self.weighed.notes(self.moving_links), mechanism.Proxy.links(mechanism)
        if lost := [link for link in self.moving_links if link not in links]:
            notes.append(f"These links have been deleted, and add no mass: {', '.join(lost)}.")
        if loose := [part.Label for part in mechanism.Proxy.users_parts(mechanism) if link_of(part) is None]:
            notes.append(f"These parts are attached to no link, and add no mass: {', '.join(loose)}.")
        if has_proxy(mechanism, Machine) and any(any(getattr(mechanism, name, ())) for name in ("Force", "Moment")):
            notes.append("The machine's own Force and Moment are not counted; add them as loads.")
        if not (case.masses or case.loads):
            notes.append("No link has a mass or a load.")
        return notes

    def key(self) -> CacheKey:
        """Return all that the results depend on."""
        entries = ((each.name, getattr(self.design, each.name)) for each in fields(self.design))
        design = tuple(
            (name, tuple(value.items()) if isinstance(value, Mapping) else value)
            for name, value in entries
            if name not in ("name", "note")
        )
        own = (self.values[field.keyword] for field in MOTION_FIELDS)
        return {
            "design": (type(self.design).__name__, design, self._ranges),
            "moves": tuple(json.dumps(each) if isinstance(each, (dict, list)) else each for each in own),
            "motion": self.motion and digest(self.motion.Proxy.cache_key(self.motion)),
            "times": tuple(getattr(self.motion, "Times", ())),
            "masses": tuple((link, _fingerprint(inertia)) for link, inertia in self.case.masses),
            "case": replace(self.case, masses=()),
        }

    def work(self) -> Callable[[], Solution]:
        """Return what solves it without touching the document."""
        return partial(_solve, self._mover(), self.model, self.case, self._ranges)

    @cached_property
    def _ranges(self) -> tuple[Any, ...]:
        """The core knows the limits of every other mechanism from its design."""
        return self.mechanism.Proxy.driven(self.mechanism).ranges if has_proxy(self.mechanism, Linkage) else ()

    def _mover(self) -> Callable[[], _Moved]:
        values, motion, design = self.values, self.motion, self.design
        if has_proxy(motion, Trajectory):
            return partial(moved, design, None, {"table": motion.Proxy.motion(motion), "cutoff": values["cutoff"]})
        if motion is not None:
            return partial(_swept, design, motion.Proxy.ends(motion), motion.Speed, motion.Steps)
        if values["drive"] != SLOWLY:
            kind, usual = ("sines", None) if values["drive"] == BY_SINES else ("stops", DURATION.default)
            duration = usual if values["duration"] is None else values["duration"]
            keywords = {kind: values[kind] or {}, "duration": duration, "steps": values["steps"]}
            return partial(moved, design, self.case.hand, keywords)
        assert STEPS.slider is not None
        if not STEPS.slider[0] <= (steps := values["steps"]) <= STEPS.slider[1]:
            raise InputError(f"steps: expected {STEPS.slider[0]} to {STEPS.slider[1]}, got {steps}")
        if has_proxy(self.mechanism, FiveSs):
            low, high = self.travel()
            return partial(moved, design, self.case.hand, {"inputs": np.linspace(low, high, steps + 1)})
        return partial(_swept, design, self.travel()[:, None], 0, steps)

    def travel(self) -> Floats:
        """Return the working range, or else the whole travel. A 5-SS goes from its first pose to its last."""
        if len(axes_of(self.mechanism)) > 1:
            raise InputError(f"drive: {SLOWLY!r} applies only to a mechanism with one freedom")
        if (ends := self.values["working_range"]) is not None:
            if not ends[0] < ends[1]:
                raise InputError(f"working_range: expected a lower and a higher input, got {ends[0]:g} and {ends[1]:g}")
            return np.array(ends)
        if has_proxy(self.mechanism, FiveSs):
            return np.array([0.0, 100 * self.design.circuit.span])
        if has_proxy(self.mechanism, Linkage):
            return np.array(self.mechanism.Proxy.driven(self.mechanism).strokes[0][:2])
        return np.array(scale_of(self.design.slides[0]) * np.array(self.design.travel(self.design.start())))


def _swept(design: Any, ends: Floats, speed: float, steps: int) -> _Moved:
    return swept(design, ends, speed, steps), []


def _solve(move: Callable[[], _Moved], whole: Model, case: LoadCase, ranges: tuple[Any, ...]) -> Solution:
    """The `whole` model also has the parts, such as motors, that are fixed to a linkage's links."""
    moving, doubts = move()
    fixed = [mate for mate in whole.joints if mate.second.link not in moving.model.bodies]
    moving = replace(moving, model=Model.of([*moving.model.joints, *fixed]))
    loads = inverse_dynamics(moving, case).in_degrees()
    for number, (inputs, ends) in enumerate(zip(loads.inputs.T, ranges, strict=False), start=1):
        if ends and not np.allclose(inputs, inputs.clip(*ends)):
            doubts.append(f"input {number} leaves its range of {ends[0]:g} to {ends[1]:g}")
    if loads.times is None and any(isinstance(each, Friction) or getattr(each, "damping", 0) for each in case.loads):
        doubts.append("friction and dampers give no force, since each row is at rest")
    return Solution(moving, case, loads, [f"{each[0].upper()}{each[1:]}." for each in doubts] + faults_of(loads))


def _fingerprint(inertia: Inertia) -> tuple[float, ...]:
    """Return what changes with a mass, but not with the rounding of a pose or of saving."""
    spread = inertia_tensor(inertia).ravel() / (inertia.mass or 1)
    numbers = np.array([1e7 * inertia.mass, *1e4 * np.array(inertia.centre), *1e2 * spread])
    return tuple(np.floor(numbers + 1 / np.pi).tolist())  # no round number lies at a step
