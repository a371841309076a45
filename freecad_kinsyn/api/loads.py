"""The loads on any mechanism along a motion, without FreeCAD. Angles are degrees."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..core.analysis.loads.case import LoadCase
from ..core.analysis.loads.dynamics import inverse_dynamics
from ..core.analysis.loads.results import Loads
from ..core.errors import InputError, prefixed
from ..core.families.five_ss.design import FiveSs
from ..core.families.four_bar.design import FourBar
from ..core.families.linkage.design import GROUND, PlanarLinkage
from ..core.families.linkage.moving import linkage_case
from ..core.model.bodies import STANDARD_GRAVITY, Body, Inertia, Model, masses_by_link
from ..core.model.platform import Platform
from ..core.values import as_point
from ..files.load_case import read_hand, read_inertia, read_loads, read_masses, read_motors
from ..files.moves import moved

_PLATFORM = "Platform"


def find_loads(
    design: Any,
    table: Any = None,
    *,
    payload: Any = None,
    masses: Mapping[str, Any] | None = None,
    gravity: Sequence[float] | None = None,
    loads: Sequence[Mapping[str, Any]] = (),
    motors: Any = None,
    hand: Mapping[str, Any] | None = None,
    **motion: Any,
) -> Loads:
    """Find the actuators' efforts, the joints' forces and the shaking of the base along a motion.

    Parameters
    ----------
    design
        A spatial machine, a planar manipulator, a four-bar, a planar linkage or a 5-SS platform.
    table
        A file or rows of poses, or of a linkage's input, with times in seconds.
    payload
        On the platform, in place of the design's: kilograms, or ``{"mass", "centre", "inertia"}`` in kg, mm and kg mm².
    masses
        The same by link or by role; a link's own replaces its role's. They replace a linkage's own, and add to a
        payload. Points are in a link's frame.
    gravity
        Two or three numbers in mm/s², in place of the design's.
    loads
        Besides the design's: ``{"link", "force", "at"}`` in N, ``{"link", "torque"}`` or ``{"link", "friction"}`` in
        N mm, or a spring or damper as ``{"link", "at", "other", "other_at"}`` with any of ``length``, ``stiffness``,
        ``push`` and ``damping``.
    motors
        One for all inputs or a list, with any of ``peak``, ``continuous``, ``speed``, ``stall``, ``inertia``, ``ratio``
        and ``lead``.
    hand
        ``{"link", "at"}`` and any ``direction`` of a force that moves a one-freedom mechanism, in place of a motor.
    **motion
        With a table, `columns`, `from_home` and `cutoff` in Hz. Without: `sines` and a `duration`; or `stops` and the
        `duration` of each move; or a linkage's `speed`, with any `inputs` and `acceleration`. `steps` divides these.

    Returns
    -------
    Loads
        By row: ``times``, ``inputs``, ``rates``, ``accelerations``, ``efforts``, ``powers``, ``joint_forces``,
        ``shaking`` and more; see docs/loads.md#results. What has no true value is NaN.
    """
    own_hand = None if hand is None else read_hand(hand)
    moving, warnings = moved(design, own_hand, motion | ({} if table is None else {"table": table}))
    model, given = _with_masses(moving.model, {} if masses is None else masses, payload)
    own = _own_case(design)
    case = LoadCase(
        own.gravity if gravity is None else as_point(gravity, "gravity"),
        tuple(given),
        (*own.loads, *read_loads(loads)),
        () if motors is None else tuple(read_motors(motors, moving.model.sliding_inputs)),
        own_hand,
    )
    if not (case.masses or case.loads or case.motors or any(body.inertia for body in model.bodies.values())):
        warnings.append("nothing has a mass or a load, so all forces are zero")
    found = inverse_dynamics(replace(moving, model=model), case)
    return replace(found.in_degrees(), warnings=tuple(warnings))


def _with_masses(model: Model, masses: Any, payload: Any) -> tuple[Model, list[tuple[str, Inertia]]]:
    """Return a model without the inertias that some given ones replace, and those."""
    given = list(masses_by_link(read_masses(masses), model.bodies).items())
    replaced = {link for link, _ in given if link != _PLATFORM or GROUND in model.bodies}  # only a linkage has that
    if payload is not None:
        with prefixed(InputError, "payload: "):
            if _PLATFORM not in model.bodies:
                raise InputError("applies only to a mechanism with a platform; give masses")
            given.append((_PLATFORM, read_inertia(payload)))
        replaced.add(_PLATFORM)
    return Model(model.bodies | {link: Body(link) for link in replaced}, model.joints), given


def _own_case(design: Any) -> LoadCase:
    """A planar mechanism lies level unless it says otherwise, so its weight takes no effort."""
    if isinstance(design, PlanarLinkage):
        return linkage_case(design)
    if isinstance(design, (Platform, FiveSs)) or (isinstance(design, FourBar) and not design.PLANAR):
        return LoadCase(getattr(design, "gravity", None) or STANDARD_GRAVITY)
    return LoadCase()
