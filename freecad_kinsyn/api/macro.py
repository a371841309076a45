"""The macro API's functions that work on FreeCAD documents.

Keywords are the objects' properties in snake case, and ``label``. Lengths are millimetres and angles
degrees; FreeCAD quantities are accepted too. A ``make_`` function that raises leaves nothing behind.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any

import FreeCAD

from ..core.analysis.trajectory import example_motion
from ..core.errors import InputError, UnreachableError
from ..core.families.catalogue import find_preset
from ..core.families.five_ss.design import FiveSs as FiveSsDesign
from ..core.families.four_bar.types import FOUR_BAR_PRESETS
from ..core.families.planar.design import PlanarDesign
from ..core.families.rotobot.design import Rotobot as RotobotDesign
from ..core.families.rus.design import RusDesign
from ..core.families.rus.presets import PRESETS
from ..core.families.zero_torsion.design import ZeroTorsion as ZeroTorsionDesign
from ..core.families.zero_torsion.types import ZERO_TORSION_PRESETS
from ..core.model.family import Layout
from ..core.model.notations import SPATIAL_POSES
from ..core.model.platform import Platform
from ..core.values import by_name
from ..features.adding import (
    DESIGNS,
    add_analysis,
    add_mechanism,
    add_solver,
    current_design,
    finish,
    first_build,
)
from ..features.assembly import add_assembly
from ..features.attaching import attach_part, detach_part
from ..features.base import hooks
from ..features.base.actions import add_spreadsheet, all_or_nothing, export_objects, recompute
from ..features.base.feature import has_proxy, proxy_of
from ..features.base.machine import Machine
from ..features.base.turning import NO_TURNS, TURN_FIELDS
from ..features.catalogue import machine_for
from ..features.clearance import Clearance
from ..features.comparison import Comparison
from ..features.conditioning_map import ConditioningMap
from ..features.coupler_curves import CouplerCurves
from ..features.data_sheet import DataSheet
from ..features.design_report import is_design_report, write_design_report
from ..features.domes import Domes
from ..features.edges import WorkspaceEdges
from ..features.envelope import Envelope
from ..features.five_ss import EXAMPLE, FiveSs
from ..features.four_bar import FourBar
from ..features.function_generator import FunctionGenerator
from ..features.linkage import FIRST_PRESET as FIRST_LINKAGE
from ..features.linkage import Linkage
from ..features.linkage_loci import LinkageLoci
from ..features.linkage_motion import LinkageMotion
from ..features.loads import Loads, loaded_mechanism
from ..features.loci import Loci
from ..features.motion import Motion
from ..features.motion_synthesis import MotionSynthesis, legs_values
from ..features.open_chain import OpenChain
from ..features.orientation import OrientationWorkspace
from ..features.over_poses import mechanism_of
from ..features.path_synthesis import PathSynthesis
from ..features.planar import FIRST_PRESET, Planar
from ..features.planar_regions import FreeRegion, PlanarWorkspace
from ..features.repair import repair as repair
from ..features.requirement import Requirement
from ..features.rotobot import Rotobot
from ..features.rus import Rus
from ..features.sections import Sections
from ..features.simulators import export_for_simulator
from ..features.singular_surface import SingularSurface
from ..features.synthesis import Synthesis
from ..features.synthesized import add_part
from ..features.tilt_map import TiltMap
from ..features.trajectory import Trajectory, motion_values, table_values
from ..features.updating import update_copy
from ..features.vertex_spaces import VertexSpaces
from ..features.workspace import Workspace
from ..features.workspace_stack import WorkspaceStack
from ..features.zero_torsion import ZeroTorsion
from ..files.design import Design, of_kind, read_design, write_design
from ..files.disk import PathLike, as_path
from ..files.requirement import GOALS, read_requirement, write_requirement
from ..files.simulators import is_for_simulator
from ..files.tables import read_table
from .requirements import SizedDesign, sized_designs


def make_rus(
    start: str | RusDesign = PRESETS[0].name, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a 6-RUS to a document: the active one, or a new one if there is none.

    `start` is a preset's name or a design from `read_design`. The keywords change it.

    Raises
    ------
    InputError, UnreachableError
    """
    return add_mechanism(Rus, start, document, values)


def make_machine(
    start: str | Platform, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add any spatial machine, as `make_rus` does. `start` may also be a type's name, such as "linear-delta".

    Some `motors` choose to drive it by its "Motors".
    """
    if isinstance(start, str):
        kind, start = machine_for((preset := find_preset(start)).design), preset.name
    else:
        kind = machine_for(of_kind(Platform, start, "start"))
    implied = {"driven_by": "Motors"} if "motors" in values else {}
    if kind is ZeroTorsion:
        return make_zero_torsion(start, document=document, **implied | values)  # type: ignore[arg-type]
    return add_mechanism(kind, start, document, implied | values)


def make_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a mechanism's workspace at an orientation, as checked solids.

    ``usable`` keeps what is reached from home with no collision and no Type 2 singularity. ``tilt_up_to`` and
    ``torsion_range``, or ``roll_range``, ``pitch_range`` and ``yaw_range``, keep the positions that take all those.

    Raises
    ------
    InputError, EmptyWorkspaceError, CheckError, JobError, CancelledError
    """
    return add_analysis(Workspace, mechanism, values)


def make_vertex_spaces(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the spaces that the legs allow at an orientation, whose common part is the workspace."""
    return add_analysis(VertexSpaces, mechanism, values)


def make_edges(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the edges of a mechanism's workspace, as a wireframe."""
    return add_analysis(WorkspaceEdges, mechanism, {"label": "Workspace edges"} | values)


def make_sections(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add plane sections of a mechanism's workspace. A `normal` chooses the plane "Any"."""
    return add_analysis(Sections, mechanism, ({"plane": "Any"} if "normal" in values else {}) | values)


def make_singular_surface(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the Type 2 singularities inside a mechanism's workspace, as a mesh."""
    return add_analysis(SingularSurface, mechanism, {"label": "Singularity surface"} | values)


def make_orientation_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the orientations that a mechanism can take at a position, in cylindrical coordinates."""
    return add_analysis(OrientationWorkspace, mechanism, {"label": "Orientation workspace"} | values)


def make_data_sheet(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a mechanism's ranges of travel, tilt and torsion."""
    return add_analysis(DataSheet, mechanism, {"label": "Data sheet"} | values)


def make_comparison(machines: Iterable[FreeCAD.DocumentObject], **values: Any) -> FreeCAD.DocumentObject:
    """Add several machines' data sheets side by side, and their level workspaces overlaid at the first."""
    listed: list[Any] = (
        list(machines) if isinstance(machines, Iterable) and not isinstance(machines, str) else [machines]
    )
    for machine in listed:
        current_design(machine, Machine)
    if len(listed) < 2 or any(each.Document != listed[0].Document for each in listed):
        raise InputError("machines: expected two or more, in one document")
    with all_or_nothing(listed[0].Document):
        obj = Comparison.create_for(listed[0])
        obj.Others = listed[1:]
        return first_build(obj, values)


def make_requirement(
    mechanism: FreeCAD.DocumentObject, path: PathLike | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a job for a spatial machine or a planar manipulator, and prove it or find a pose that fails.

    The region is a ``size``, a ``diameter`` and a ``height``, or the ``source`` that it is fitted around. The ranges
    of angles are given as for `make_workspace`. Or all comes from a requirement file. Given none, it is an example.
    """
    current_design(mechanism)
    with all_or_nothing(mechanism.Document):
        obj = Requirement.create_for(mechanism)
        if path is not None:
            obj.Proxy.store(obj, obj.Proxy.loaded_values(obj, read_requirement(path)))
        elif values.keys() & {"size", "diameter", "height", "source"}:  # then the example's angles are not wanted
            obj.Proxy.store(obj, {field.keyword: 0.0 for field in TURN_FIELDS} | {"turns": NO_TURNS})
        return first_build(obj, values)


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
    """Do `size_layout` for a requirement's machine, with all its parts. `edit` applies a design's values."""
    proxy = proxy_of(requirement, Requirement, "a requirement")
    current_design(requirement.Mechanism)
    options = vary, by_name(GOALS, goal, "goal"), footprint, least_conditioning
    sizing = proxy.sizing(requirement, proxy.mechanism_values(requirement), *options)
    with hooks.watch("Sizing the machine") as monitor:
        return sized_designs(monitor, sizing, count, seed, executor, proxy.weigher(requirement))


def make_trajectory(
    mechanism: FreeCAD.DocumentObject, path: PathLike | None = None, *, columns: str | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add the poses of a table, and solve them. Without a table or `positions`, it is an example.

    `columns` is a header, such as ``"time (ms),x (m),y (m),z (m)"``, that replaces or supplies the file's.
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
    """Give a trajectory the poses of another table, as `edit` does."""
    proxy_of(trajectory, Trajectory, "a trajectory")
    return edit(trajectory, **table_values(read_table(path, SPATIAL_POSES, columns), path) | values)


def go_to(trajectory: FreeCAD.DocumentObject, row: float) -> FreeCAD.DocumentObject:
    """Pose a trajectory's mechanism at a row, counted from 1, or between two rows. Return the mechanism."""
    values = proxy_of(trajectory, Trajectory, "a trajectory").pose_values(trajectory, row)
    return edit(trajectory.Mechanism, **values)


def go_to_worst(requirement: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Pose a requirement's machine at its worst pose, even if that is out of reach, and return the machine.

    For a clearance, that is where the gap is least.
    """
    kind = Clearance if has_proxy(requirement, Clearance) else Requirement
    proxy = proxy_of(requirement, kind, "a requirement or a clearance")
    recompute(requirement)
    with suppress(UnreachableError):
        edit(requirement.Mechanism, **proxy.pose_values(requirement))
    return requirement.Mechanism


def make_rotobot(
    start: str | RotobotDesign = "Hexel", *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a Rotobot from a preset's name or a design, as `make_rus` does."""
    return add_mechanism(Rotobot, start, document, values)


def make_domes(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the surfaces on which a Rotobot's neighbouring sliders meet."""
    return add_analysis(Domes, mechanism, {"label": "Bohemian domes"} | values)


def make_zero_torsion(
    start: str | ZeroTorsionDesign = ZERO_TORSION_PRESETS[0], *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a zero-torsion platform from a type's name or a design, as `make_rus` does. It starts at home."""
    implied = {"height": values["home_height"]} if "home_height" in values and "motors" not in values else {}
    return add_mechanism(ZeroTorsion, start, document, implied | values)


def make_tilt_map(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add how far a zero-torsion platform can tilt, and how far its centre then moves sideways."""
    return add_analysis(TiltMap, mechanism, {"label": "Tilt map"} | values)


def make_planar(
    start: str | PlanarDesign = FIRST_PRESET, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a planar manipulator from a preset's name or a design, as `make_rus` does."""
    return add_mechanism(Planar, start, document, ({"driven_by": "Inputs"} if "inputs" in values else {}) | values)


def make_planar_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's workspace or its vertex spaces, as faces of true arcs and lines."""
    return add_analysis(PlanarWorkspace, mechanism, {"label": "Workspace"} | values)


def make_free_region(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the singularity-free region around a planar manipulator's pose, as a face."""
    return add_analysis(FreeRegion, mechanism, {"label": "Singularity-free region"} | values)


def make_loci(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's singularity loci, and their sketches. A `working_mode` chooses the modes "One".

    For a linkage with two inputs, they hold the edges of its workspace too.
    """
    if has_proxy(mechanism, Linkage):
        return add_analysis(LinkageLoci, mechanism, {"label": "Workspace and loci"} | values)
    implied = {"modes": "One"} if "working_mode" in values else {}
    return add_analysis(Loci, mechanism, {"label": "Singularity loci"} | implied | values)


def make_conditioning_map(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a map of a planar manipulator's conditioning over its workspace."""
    return add_analysis(ConditioningMap, mechanism, {"label": "Conditioning map"} | values)


def make_workspace_stack(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's (x, y, angle) workspace, as sections with the angle upwards."""
    return add_analysis(WorkspaceStack, mechanism, {"label": "Workspace stack"} | values)


def make_four_bar(
    start: Any = FOUR_BAR_PRESETS[0], *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a four-bar from a preset's name, a design or a sketch of four lines, as `make_rus` does."""
    return add_mechanism(FourBar, start, document, values)


def make_linkage(
    start: Any = FIRST_LINKAGE, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add any planar linkage, which follows a sketch: the one given, or a new one of a preset or a design.

    ``ground``, ``cranks``, ``cylinders``, ``slides``, ``tracers`` and ``pinned`` are lists of the sketch's elements,
    such as ``["Edge1", "Vertex3"]``. The sketch is hidden.
    """
    return add_mechanism(Linkage, start, document, values)


def make_coupler_curves(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the curves that points of a four-bar's coupler trace."""
    return add_analysis(CouplerCurves, mechanism, {"label": "Coupler curves"} | values)


def make_motion(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the analysis of a linkage's motion at a steady speed, which exports as a table, a plot or a GIF."""
    if has_proxy(mechanism, Linkage):
        return add_analysis(LinkageMotion, mechanism, {"label": "Motion"} | values)
    return add_analysis(Motion, mechanism, values)


def make_spreadsheet(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Add a spreadsheet with a copy of an object's table."""
    recompute(obj)
    with all_or_nothing(obj.Document):
        return add_spreadsheet(obj)


def make_open_chain(*, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar chain of three pins. A `position` chooses to drive it by its "Pose"."""
    return add_mechanism(OpenChain, "", document, ({"driven_by": "Pose"} if "position" in values else {}) | values)


def make_synthesis(
    poses: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a synthesis from poses: rows, a file, placements, or a spreadsheet or objects for it to follow.

    Here and in the three functions below, ``columns`` is a header that replaces or supplies the table's.
    """
    return add_solver(Synthesis, poses, document, values)


def make_path_synthesis(
    points: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a synthesis from a path: rows, a file, or a sketch, a wire, points or a spreadsheet for it to follow."""
    return add_solver(PathSynthesis, points, document, {"label": "Path synthesis"} | values)


def make_function_generator(
    pairs: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a synthesis from input and output angles: rows, a file, or a spreadsheet for it to follow."""
    return add_solver(FunctionGenerator, pairs, document, {"label": "Function generator"} | values)


def make_manipulator_synthesis(
    poses: Any = None, start: PlanarDesign | None = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a motion through timed poses, and the legs of a design to follow it. ``fit`` lists the legs to fit."""
    initial = {} if start is None else legs_values(of_kind(PlanarDesign, start, "start"))
    return add_solver(MotionSynthesis, poses, document, {"label": "Manipulator synthesis"} | values, initial)


def make_part(synthesis: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism that any of those has found, where it found it. The keywords change the mechanism."""
    return add_part(synthesis, values)


def make_five_ss(
    start: str | FiveSsDesign = EXAMPLE, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a 5-SS platform from a design, as `make_rus` does. A `travel` chooses to drive it by its "Travel"."""
    return add_mechanism(FiveSs, start, document, ({"driven_by": "Travel"} if "travel" in values else {}) | values)


def make_clearance(
    motion: FreeCAD.DocumentObject,
    *,
    parts: Iterable[FreeCAD.DocumentObject] | None = None,
    against: Iterable[FreeCAD.DocumentObject] = (),
    **values: Any,
) -> FreeCAD.DocumentObject:
    """Add the least gap over a trajectory, a requirement, or the motion of a four-bar or a linkage.

    Parameters
    ----------
    parts
        Links, and parts that ride on them. By default, all that move and are shown.
    against
        The obstacles. Without any, or with ``itself=True``, the rest of the mechanism counts.
    """
    mechanism_of(motion)
    recompute(motion)
    with all_or_nothing(motion.Document):
        return first_build(Clearance.create_over(motion), {"parts": parts, "against": against} | values)


def make_envelope(
    motion: FreeCAD.DocumentObject,
    *,
    parts: Iterable[FreeCAD.DocumentObject] | None = None,
    tolerance: float | None = None,
    **values: Any,
) -> FreeCAD.DocumentObject:
    """Add a solid that holds some parts throughout a trajectory, a requirement, or a four-bar's or linkage's motion.

    Parameters
    ----------
    parts
        Links, and parts that ride on them. By default, all that move and are shown.
    tolerance
        How far it may stand outside what they sweep, in millimetres. By default, about a 60th of its size.
    values
        A `margin` is a gap in millimetres to keep all round them. The tolerance comes on top.
    """
    mechanism_of(motion)
    recompute(motion)
    with all_or_nothing(motion.Document):
        return first_build(Envelope.create_over(motion), {"parts": parts, "tolerance": tolerance} | values)


def make_loads(source: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the actuators' efforts, the joints' forces and the shaking of the base along a motion.

    Parameters
    ----------
    source
        A trajectory or a motion to follow; or a mechanism, with ``sines``, ``stops`` or a ``working_range``.
    **values
        Among them a ``density`` in kg/m³, ``masses``, a ``payload_mass``, ``gravity`` in the document's axes, ratings
        such as ``motor_peak``, and ``loads`` and a ``hand`` as `find_loads` takes them.
    """
    current_design(loaded_mechanism(source))
    with all_or_nothing(source.Document):
        return first_build(Loads.create_over(source), values)


def attach(
    part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject, *, instead: bool = False, every: bool = False
) -> list[FreeCAD.DocumentObject]:
    """Have a solid, a Body, a Part or a Link ride on one of a mechanism's links, from where it stands.

    Parameters
    ----------
    instead
        Hide the link's own shape.
    every
        Also put an App::Link to the part on each link that does the same in another leg.

    Returns
    -------
    list
        The part, and then those links to it.
    """
    return attach_part(part, link, instead, every)


def detach(part: FreeCAD.DocumentObject) -> None:
    """Leave a part that rides on a link where it stands."""
    detach_part(part)


def make_assembly(mechanism: FreeCAD.DocumentObject, *, driven: bool = False) -> FreeCAD.DocumentObject:
    """Add a copy of a mechanism as an Assembly of FreeCAD 1.0 or later, which needs KinSyn no more.

    Its inputs are free to drag or, if they are `driven`, fixed joints with an ``Input`` property to set.

    Raises
    ------
    InputError, UnreachableError, CheckError
    """
    return add_assembly(mechanism, driven)


def update(copy: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Bring a part up to date with its synthesis, or an Assembly with its mechanism, and return it."""
    update_copy(copy)
    return copy


def edit(obj: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Change an object's inputs, recompute its document, and return it.

    A value of the wrong kind changes nothing. If the values are well formed but the object fails, as
    with a pose out of reach, it keeps them and is marked, and the error is raised.
    """
    proxy_of(obj).assign(obj, values)
    finish(obj)
    return obj


def load(path: PathLike, *, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism of a design file to a document, as `make_rus` does."""
    design = read_design(path)
    kind = next(kind for kind, its_design in DESIGNS.items() if isinstance(design, its_design))
    return add_mechanism(kind, design, document, {"label": design.name or as_path(path).stem} | values)


def save(mechanism: FreeCAD.DocumentObject, path: PathLike) -> None:
    """Write a mechanism's dimensions, leg by leg, as a design file; or a requirement as a requirement file."""
    if has_proxy(mechanism, Requirement):
        return write_requirement(mechanism.Proxy.saved(mechanism), path)
    return write_design(design_of(mechanism), path)


def design_of(mechanism: FreeCAD.DocumentObject) -> Design:
    """Return a mechanism's design, for the functions that need no FreeCAD."""
    design: Design = current_design(mechanism)
    return design


def layout_of(mechanism: FreeCAD.DocumentObject) -> Layout:
    """Return the layout of a mechanism that is defined by one, for `study_layouts`."""
    current_design(mechanism, Machine)
    layout: Layout = mechanism.Proxy.layout(mechanism.Proxy.values(mechanism))
    return layout


def export(
    objects: FreeCAD.DocumentObject | Iterable[FreeCAD.DocumentObject],
    path: PathLike,
    *,
    density: float | None = None,
    masses: Mapping[str, Any] | None = None,
) -> None:
    """Write objects to one STEP file, with names and colours, or to a drawing; or one's table, plot or mesh.

    A STEP file is read back first. If a solid differs, `CheckError` is raised and nothing is written.
    One mechanism can also be written for a simulator, as ``.urdf``, or as ``.xml`` for MJCF. As ``.html`` it is
    a design report, with all of its analyses.

    Parameters
    ----------
    density
        For a simulator: of the solids that have no material, in kg/m³.
    masses
        For a simulator: by a link's name, its kilograms, or its ``mass``, ``centre`` and ``inertia`` in its own frame.
        Both are by default those of the mechanism's Loads object.
    """
    listed = list(objects) if isinstance(objects, Iterable) and not isinstance(objects, str) else [objects]
    if is_for_simulator(path):
        return export_for_simulator(listed, path, density, masses)
    if density is not None or masses is not None:
        raise InputError("density and masses apply only to a .urdf or an .xml file")
    return write_design_report(listed, path) if is_design_report(path) else export_objects(listed, path)
