"""Make the solids of a usable workspace, or of one over a range of orientations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..core.analysis.usable import Inscribed, Usable
from ..core.analysis.workspace import Summary
from ..core.numerics.solids.faceting import facets
from ..core.values import as_triple
from ..files.brep import solid_text
from ..files.colours import WORKSPACE_COLOUR, cause_colour
from ..files.step import Body
from .export import solid_name
from .worker import Monitor, Worker
from .workspace import Attempt, CheckedSolid, Method, WorkspaceSolids, make_solids


def make_usable_solids(
    worker: Worker, usable: Usable, plan: Sequence[Attempt], label: str = "Workspace", shown: bool = True
) -> WorkspaceSolids:
    """Return faceted solids that lie inside it. If its demands take nothing away, they are the `plan`'s exact ones.

    Faceted ones that are `shown` are checked as they are, and any others as they read back from STEP.
    """
    worker.start()
    worker.monitor.report(0.0, "Looking for singularities and collisions" if usable.demands.usable else "Sampling")
    if worker.monitor.wait_for(usable.is_plain):
        made = make_solids(worker, replace(usable.query, around_home=True), plan, label, shown)
        return replace(made, warnings=tuple(dict.fromkeys([*made.warnings, *usable.warnings])))
    found = _inscribed(worker.monitor, usable)
    worker.monitor.report(0.6, "Making and checking the solid")
    solids = worker.monitor.wait_for(lambda: tuple(_solid(usable, found, n, label) for n in range(len(found.meshes))))
    bodies, volumes = [each.body for each in solids], [each.piece.volume for each in solids]
    step = worker.call("freecad_kinsyn.jobs.tasks:check_facets", label, bodies, volumes, not shown, seconds=900)
    accuracy = (
        f"its walls are triangles that lie inside the true ones, nearly all within {found.tolerance:.2g} mm, "
        f"and leave out about {found.shortfall:.1%} of the volume"
    )
    return WorkspaceSolids(solids, step, (), found.shares, (*found.warnings, accuracy), found.tolerance)


def _inscribed(monitor: Monitor, usable: Usable) -> Inscribed:
    stages, left = usable.stages(), 0.5
    monitor.report(0.6 - left, "Finding the walls of the workspace")
    while not (found := monitor.wait_for(lambda: next(stages))):
        left *= 0.7  # how many stages there are is not known
        monitor.report(0.6 - left, "Fitting triangles inside the workspace")
    return found


def _solid(usable: Usable, found: Inscribed, index: int, label: str) -> CheckedSolid:
    mesh = found.meshes[index]
    boundary, by_triangle = facets(mesh), usable.face_causes(mesh)
    causes = tuple(by_triangle[face] for shell in boundary.shells for face in shell)
    colours = {cause: cause_colour(cause) for cause in causes}
    name = solid_name(label, index, len(found.meshes), True, "")
    body = Body(name, solid_text(boundary), WORKSPACE_COLOUR, face_colours=tuple(map(colours.__getitem__, causes)))
    centroid, low, high = (as_triple(point, "point") for point in (mesh.centroid, *mesh.bounds))
    return CheckedSolid(
        body, Method.FACETED, causes, Summary(mesh.volume, found.volume, centroid, low, high, tuple(colours))
    )
