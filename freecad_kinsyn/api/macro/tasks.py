"""Give a mechanism in a document a job to do: a requirement, a trajectory, or loads to carry."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any

import FreeCAD

from ...core.analysis.trajectory import example_motion
from ...core.errors import InputError, UnreachableError
from ...core.model.notations import SPATIAL_POSES
from ...core.values import by_name
from ...features.adding import add_analysis, current_design, first_build
from ...features.base import hooks
from ...features.base.actions import all_or_nothing, recompute
from ...features.base.feature import has_proxy, proxy_of
from ...features.base.machine import Machine
from ...features.base.turning import NO_TURNS, TURN_FIELDS
from ...features.clearance import Clearance
from ...features.loads import Loads, loaded_mechanism
from ...features.requirement import Requirement
from ...features.trajectory import Trajectory, motion_values, table_values
from ...files.disk import PathLike, as_path
from ...files.requirement import GOALS, read_requirement
from ...files.tables import read_table
from ..requirements import SizedDesign, sized_designs
from .documents import edit


def make_requirement(
    mechanism: FreeCAD.DocumentObject, path: PathLike | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a job for a machine, and prove that the machine does it or find a pose that fails.

    Parameters
    ----------
    mechanism
        A spatial machine or a planar manipulator.
    path
        A requirement file. With neither a file nor a region, the job is an example.
    **values
        Its properties; see docs/requirements.md. The region is a ``size``, a ``diameter`` and a ``height``, or the
        ``source`` solid that it is fitted around. Ranges of angles are given as for `make_workspace`.

    Returns
    -------
    DocumentObject
        The requirement, with its ``Verdict``.
    """
    current_design(mechanism)
    with all_or_nothing(mechanism.Document):
        obj = Requirement.create_for(mechanism)
        if path is not None:
            obj.Proxy.store(obj, obj.Proxy.loaded_values(obj, read_requirement(path)))
        elif values.keys() & {"size", "diameter", "height", "source"}:  # then the example's angles are not wanted
            obj.Proxy.store(obj, {field.keyword: 0.0 for field in TURN_FIELDS} | {"turns": NO_TURNS})
        return first_build(obj, values)


def go_to_worst(requirement: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Put a mechanism in the worst pose of a requirement, even one that is out of reach, or where a clearance is least.

    Parameters
    ----------
    requirement
        The result of `make_requirement` or of `make_clearance`.

    Returns
    -------
    DocumentObject
        The mechanism.
    """
    kind = Clearance if has_proxy(requirement, Clearance) else Requirement
    proxy = proxy_of(requirement, kind, "a requirement or a clearance")
    recompute(requirement)
    with suppress(UnreachableError):
        edit(requirement.Mechanism, **proxy.pose_values(requirement))
    return requirement.Mechanism


def size_machine(
    requirement: FreeCAD.DocumentObject,
    vary: Mapping[str, tuple[float, float]],
    *,
    goal: str = "scale",
    footprint: float | None = None,
    least_conditioning: float | None = None,
    count: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
) -> list[SizedDesign]:
    """Find dimensions with which a requirement's machine meets it, as `size_layout` does.

    All its parts count as they are shown. The document is not changed.

    Parameters
    ----------
    requirement
        The result of `make_requirement`.
    vary
        The lowest and the highest value of each dimension that may change, by its keyword, in mm or degrees.
    goal
        The greatest "scale", the least "size" or the best "conditioning".
    footprint
        The greatest diameter from above, in mm.
    least_conditioning
        From 0 to 1, over the whole requirement.
    count
        How many designs to return at most, up to 10.
    seed
        The same seed gives the same designs.
    executor
        Any from ``concurrent.futures`` whose workers can import KinSyn. By default, a child process for each core.

    Returns
    -------
    list of SizedDesign
        As for `size_layout`. ``edit(machine, **design.values)`` applies one.
    """
    proxy = proxy_of(requirement, Requirement, "a requirement")
    current_design(requirement.Mechanism)
    options = vary, by_name(GOALS, goal, "goal"), footprint, least_conditioning
    sizing = proxy.sizing(requirement, proxy.mechanism_values(requirement), *options)
    with hooks.watch("Sizing the machine") as monitor:
        return sized_designs(monitor, sizing, count, seed, executor, proxy.weigher(requirement))


def make_trajectory(
    mechanism: FreeCAD.DocumentObject, path: PathLike | None = None, *, columns: str | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a table of poses for a machine to follow, and solve them.

    Parameters
    ----------
    mechanism
        A spatial machine.
    path
        A table of poses; see docs/tables.md. With neither a table nor ``positions``, the poses are an example.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.
    **values
        Its properties; see docs/analysis.md#trajectory. In place of a table, give ``positions`` in mm, ``quaternions``
        as one flat list, and ``times`` in seconds.

    Returns
    -------
    DocumentObject
        The trajectory.
    """
    if path is not None:
        values = {"label": as_path(path).stem} | table_values(read_table(path, SPATIAL_POSES, columns), path) | values
    elif columns is not None:
        raise InputError("columns: applies only with a table's path")
    elif "positions" not in values:
        values = {"from_home": True} | motion_values(example_motion(current_design(mechanism, Machine))) | values
    return add_analysis(Trajectory, mechanism, values)


def load_poses(
    trajectory: FreeCAD.DocumentObject, path: PathLike, *, columns: str | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Give a trajectory the poses of another table.

    Parameters
    ----------
    trajectory
        The result of `make_trajectory`.
    path
        A table of poses; see docs/tables.md.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.
    **values
        Other properties to change, as for `edit`.

    Returns
    -------
    DocumentObject
        The trajectory.
    """
    proxy_of(trajectory, Trajectory, "a trajectory")
    return edit(trajectory, **table_values(read_table(path, SPATIAL_POSES, columns), path) | values)


def go_to(trajectory: FreeCAD.DocumentObject, row: float) -> FreeCAD.DocumentObject:
    """Put a machine in one of its trajectory's poses. Call it in a loop to animate the machine.

    Parameters
    ----------
    trajectory
        The result of `make_trajectory`.
    row
        Counted from 1. A fraction is a pose between two rows.

    Returns
    -------
    DocumentObject
        The machine.
    """
    values = proxy_of(trajectory, Trajectory, "a trajectory").pose_values(trajectory, row)
    return edit(trajectory.Mechanism, **values)


def make_loads(source: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the actuators' efforts, the joints' forces and the shaking of the base along a motion.

    Parameters
    ----------
    source
        A trajectory or a motion to follow; or a mechanism, with ``sines``, ``stops`` or a ``working_range``.
    **values
        Its properties; see docs/loads.md. Among them are a ``density`` in kg/m³, ``masses``, a ``payload_mass`` in kg,
        ``gravity`` in mm/s² in the document's axes, ratings such as ``motor_peak``, and ``loads`` and a ``hand`` as
        `find_loads` takes them.

    Returns
    -------
    DocumentObject
        The loads.
    """
    current_design(loaded_mechanism(source))
    with all_or_nothing(source.Document):
        return first_build(Loads.create_over(source), values)
