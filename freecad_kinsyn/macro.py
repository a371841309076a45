"""The macro API's functions that work on FreeCAD documents.

Keywords are the objects' properties in snake case, and ``label``. Lengths are millimetres and angles
degrees; FreeCAD quantities are accepted too. A ``make_`` function that raises leaves nothing behind.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD

from .core.errors import InputError
from .core.linkages.four_bar import FourBar as FourBarDesign
from .core.linkages.types import FOUR_BAR_PRESETS
from .core.planar.design import PlanarDesign
from .core.spatial.five_ss import FiveSs as FiveSsDesign
from .core.spatial.rus import RusDesign
from .core.spatial.rus_layout import RusLayout
from .core.spatial.rus_presets import PRESETS
from .core.spatial.trajectory import example_motion
from .features.actions import add_spreadsheet, all_or_nothing, export_objects, recompute
from .features.conditioning_map import ConditioningMap
from .features.coupler_curves import CouplerCurves
from .features.data_sheet import DataSheet
from .features.edges import WorkspaceEdges
from .features.feature import Values, global_placement, proxy_of
from .features.five_ss import EXAMPLE, FiveSs
from .features.follower import Follower
from .features.four_bar import FourBar
from .features.function_generator import FunctionGenerator
from .features.loci import Loci
from .features.mechanism import Mechanism
from .features.motion import Motion
from .features.motion_synthesis import MotionSynthesis, legs_values
from .features.open_chain import OpenChain
from .features.orientation import OrientationWorkspace
from .features.planar import FIRST_PRESET, Planar
from .features.planar_regions import FreeRegion, PlanarWorkspace
from .features.rus import Rus
from .features.rus_fields import layout_from
from .features.sections import Sections
from .features.singular_surface import SingularSurface
from .features.solver import Solver
from .features.synthesis import Synthesis
from .features.table_field import sources_in
from .features.trajectory import Trajectory, motion_values
from .features.vertex_spaces import VertexSpaces
from .features.workspace import Workspace
from .features.workspace_stack import WorkspaceStack
from .files.design import Design, of_kind, read_design, write_design
from .files.disk import PathLike, as_path
from .files.tables import read_poses


def make_rus(
    start: str | RusDesign = PRESETS[0].name, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a 6-RUS to a document: the active one, or a new one if there is none.

    `start` is a preset's name or a design from `read_design`. The keywords change it.

    Raises
    ------
    InputError, UnreachableError
    """
    return _make_mechanism(
        Rus, start if isinstance(start, str) else of_kind(RusDesign, start, "start"), document, values
    )


def make_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a mechanism's workspace at an orientation, as checked solids.

    Raises
    ------
    InputError, EmptyWorkspaceError, CheckError, JobError, CancelledError
    """
    return _make_follower(Workspace, mechanism, values)


def make_vertex_spaces(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the spaces that the legs allow at an orientation, whose common part is the workspace."""
    return _make_follower(VertexSpaces, mechanism, values)


def make_edges(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the edges of a mechanism's workspace, as a wireframe."""
    return _make_follower(WorkspaceEdges, mechanism, {"label": "Workspace edges"} | values)


def make_sections(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add plane sections of a mechanism's workspace. A `normal` chooses the plane "Any"."""
    return _make_follower(Sections, mechanism, ({"plane": "Any"} if "normal" in values else {}) | values)


def make_singular_surface(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the Type 2 singularities inside a mechanism's workspace, as a mesh."""
    return _make_follower(SingularSurface, mechanism, {"label": "Singularity surface"} | values)


def make_orientation_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the orientations that a mechanism can take at a position, in cylindrical coordinates."""
    return _make_follower(OrientationWorkspace, mechanism, {"label": "Orientation workspace"} | values)


def make_data_sheet(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a mechanism's ranges of travel, tilt and torsion."""
    return _make_follower(DataSheet, mechanism, {"label": "Data sheet"} | values)


def make_trajectory(
    mechanism: FreeCAD.DocumentObject, path: PathLike | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add the poses of a table, and solve them. Without a table or `positions`, it is an example."""
    if path is not None:
        values = {"label": as_path(path).stem} | motion_values(read_poses(path)) | values
    elif "positions" not in values:
        values = {"from_home": True} | motion_values(example_motion(_design(mechanism, Rus))) | values
    return _make_follower(Trajectory, mechanism, values)


def load_poses(trajectory: FreeCAD.DocumentObject, path: PathLike, **values: Any) -> FreeCAD.DocumentObject:
    """Give a trajectory the poses of another table, as `edit` does."""
    proxy_of(trajectory, Trajectory, "a trajectory")
    return edit(trajectory, **motion_values(read_poses(path)) | values)


def go_to(trajectory: FreeCAD.DocumentObject, row: float) -> FreeCAD.DocumentObject:
    """Pose a trajectory's mechanism at a row, counted from 1, or between two rows. Return the mechanism."""
    values = proxy_of(trajectory, Trajectory, "a trajectory").pose_values(trajectory, row)
    return edit(trajectory.Mechanism, **values)


def make_planar(
    start: str | PlanarDesign = FIRST_PRESET, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a planar manipulator from a preset's name or a design, as `make_rus` does."""
    start = start if isinstance(start, str) else of_kind(PlanarDesign, start, "start")
    return _make_mechanism(Planar, start, document, ({"driven_by": "Inputs"} if "inputs" in values else {}) | values)


def make_planar_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's workspace or its vertex spaces, as faces of true arcs and lines."""
    return _make_follower(PlanarWorkspace, mechanism, {"label": "Workspace"} | values)


def make_free_region(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the singularity-free region around a planar manipulator's pose, as a face."""
    return _make_follower(FreeRegion, mechanism, {"label": "Singularity-free region"} | values)


def make_loci(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's singularity loci, and their sketches. A `working_mode` chooses the modes "One"."""
    implied = {"modes": "One"} if "working_mode" in values else {}
    return _make_follower(Loci, mechanism, {"label": "Singularity loci"} | implied | values)


def make_conditioning_map(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a map of a planar manipulator's conditioning over its workspace."""
    return _make_follower(ConditioningMap, mechanism, {"label": "Conditioning map"} | values)


def make_workspace_stack(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's (x, y, angle) workspace, as sections with the angle upwards."""
    return _make_follower(WorkspaceStack, mechanism, {"label": "Workspace stack"} | values)


def make_four_bar(
    start: Any = FOUR_BAR_PRESETS[0], *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a four-bar from a preset's name, a design or a sketch of four lines, as `make_rus` does."""
    if hasattr(start, "Geometry"):
        document = document or start.Document
    elif not isinstance(start, str):
        of_kind(FourBarDesign, start, "start")
    return _make_mechanism(FourBar, start, document, values)


def make_coupler_curves(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the curves that points of a four-bar's coupler trace."""
    return _make_follower(CouplerCurves, mechanism, {"label": "Coupler curves"} | values)


def make_motion(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the analysis of a four-bar's motion at a steady speed, which exports as a table, a plot or a GIF."""
    return _make_follower(Motion, mechanism, values)


def make_spreadsheet(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Add a spreadsheet with a copy of an object's table."""
    recompute(obj)
    with all_or_nothing(obj.Document):
        return add_spreadsheet(obj)


def make_open_chain(*, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar chain of three pins. A `position` chooses to drive it by its "Pose"."""
    return _make_mechanism(OpenChain, "", document, ({"driven_by": "Pose"} if "position" in values else {}) | values)


def make_synthesis(
    poses: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a synthesis from poses: rows, a CSV file, placements, or a spreadsheet or objects for it to follow."""
    return _make_solver(Synthesis, poses, document, values)


def make_function_generator(
    pairs: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a synthesis from input and output angles: rows, a CSV file, or a spreadsheet for it to follow."""
    return _make_solver(FunctionGenerator, pairs, document, {"label": "Function generator"} | values)


def make_manipulator_synthesis(
    poses: Any = None, start: PlanarDesign | None = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a motion through timed poses, and the legs of a design to follow it. ``fit`` lists the legs to fit."""
    initial = {} if start is None else legs_values(of_kind(PlanarDesign, start, "start"))
    return _make_solver(MotionSynthesis, poses, document, {"label": "Manipulator synthesis"} | values, initial)


def make_part(synthesis: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism that any of those three has found, where it found it. The keywords change the mechanism."""
    proxy = proxy_of(synthesis, Solver, "a synthesis")
    recompute(synthesis)
    kind, design, frame = proxy.outcome(synthesis)
    with all_or_nothing(synthesis.Document):
        obj = kind.create_with(synthesis.Document, kind.start_values(design))
        obj.Placement = global_placement(synthesis) * frame
        return _first_build(obj, values)


def make_five_ss(
    start: str | FiveSsDesign = EXAMPLE, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a 5-SS platform from a design, as `make_rus` does. A `travel` chooses to drive it by its "Travel"."""
    start = start if isinstance(start, str) else of_kind(FiveSsDesign, start, "start")
    return _make_mechanism(FiveSs, start, document, ({"driven_by": "Travel"} if "travel" in values else {}) | values)


def edit(obj: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Change an object's inputs, recompute its document, and return it.

    A value of the wrong kind changes nothing. If the values are well formed but the object fails, as
    with a pose out of reach, it keeps them and is marked, and the error is raised.
    """
    proxy_of(obj).assign(obj, values)
    _finish(obj)
    return obj


def load(path: PathLike, *, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism of a design file to a document, as `make_rus` does."""
    design = read_design(path)
    kinds: dict[type, type[Mechanism]] = {RusDesign: Rus, PlanarDesign: Planar, FiveSsDesign: FiveSs}
    kind = kinds.get(type(design), FourBar)
    return _make_mechanism(kind, design, document, {"label": design.name or as_path(path).stem} | values)


def save(mechanism: FreeCAD.DocumentObject, path: PathLike) -> None:
    """Write a mechanism's dimensions, leg by leg, as a design file."""
    write_design(design_of(mechanism), path)


def design_of(mechanism: FreeCAD.DocumentObject) -> Design:
    """Return a mechanism's design, for the functions that need no FreeCAD."""
    design: Design = _design(mechanism)
    return design


def layout_of(mechanism: FreeCAD.DocumentObject) -> RusLayout:
    """Return the layout of a mechanism that is defined by one, for `study_layouts`."""
    _design(mechanism, Rus)
    return layout_from(mechanism.Proxy.values(mechanism))


def export(objects: FreeCAD.DocumentObject | Iterable[FreeCAD.DocumentObject], path: PathLike) -> None:
    """Write objects to one STEP file, with names and colours, or to a drawing; or one object's table or plot.

    A STEP file is read back first. If a solid differs, `CheckError` is raised and nothing is written.
    """
    export_objects(list(objects) if isinstance(objects, Iterable) and not isinstance(objects, str) else [objects], path)


def _design(mechanism: FreeCAD.DocumentObject, kind: type[Mechanism] = Mechanism) -> Any:
    """Refuse any other kind of object, and bring the mechanism's expressions up to date."""
    proxy = proxy_of(mechanism, kind, kind.WORDS)
    if mechanism.ExpressionEngine:
        mechanism.Document.recompute([mechanism])
    return proxy.design(mechanism)


def _make_mechanism(
    kind: type[Mechanism], start: Any, document: FreeCAD.Document | None, values: dict[str, Any]
) -> FreeCAD.DocumentObject:
    initial = kind.start_values(start)
    with all_or_nothing(document := _document(document)):
        return _first_build(kind.create_with(document, initial), values)


def _make_solver(
    kind: type[Solver], table: Any, document: FreeCAD.Document | None, values: Values, initial: Values | None = None
) -> FreeCAD.DocumentObject:
    sources = sources_in(table)
    with all_or_nothing(document := _document(document or (sources[0].Document if sources else None))):
        obj = kind.create(document)
        obj.Proxy.store(obj, initial or {})
        return _first_build(obj, values | ({} if table is None else {kind.TABLE.keyword: table}))


def _document(document: FreeCAD.Document | None) -> FreeCAD.Document:
    if document is not None and not hasattr(document, "addObject"):
        raise InputError(f"document: expected a FreeCAD document, got {document!r}")
    return document or FreeCAD.ActiveDocument or FreeCAD.newDocument()


def _make_follower(
    kind: type[Follower], mechanism: FreeCAD.DocumentObject, values: dict[str, Any]
) -> FreeCAD.DocumentObject:
    _design(mechanism, kind.OF)
    with all_or_nothing(mechanism.Document):
        return _first_build(kind.create_for(mechanism), values)


def _first_build(obj: FreeCAD.DocumentObject, values: dict[str, Any]) -> FreeCAD.DocumentObject:
    """Build outside a recompute, where FreeCAD would log an error that the caller is about to get."""
    obj.Proxy.assign(obj, values)
    obj.Proxy.update(obj)
    _finish(obj)
    return obj


def _finish(obj: FreeCAD.DocumentObject) -> None:
    recompute(obj)
    count = len(obj.Document.Objects)
    obj.Proxy.complete(obj)
    if len(obj.Document.Objects) > count:
        recompute(obj)
