"""Bring objects up to date, and write them to STEP, with errors that are raised and not just logged."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import FreeCAD

from ..core.errors import InputError
from ..files.disk import PathLike, as_path
from ..files.step import Body
from ..jobs.export import check_step_path, export_step
from ..jobs.worker import Worker
from ..shapes.convert import moved
from .feature import Solid, outer_placement, proxy_of
from .watching import watch


def recompute(obj: FreeCAD.DocumentObject) -> None:
    """Recompute an object's document, and raise the object's own error."""
    proxy = proxy_of(obj)
    proxy.error = None
    obj.touch()
    obj.Document.recompute()
    if proxy.error is None and "Touched" in obj.State:  # skipped, say because its mechanism is posed out of reach
        obj.recompute()
    if proxy.error is not None:
        raise proxy.error
    if "Invalid" in obj.State:  # by an expression
        raise InputError(f"{obj.Label} could not be recomputed: {obj.getStatusString()}")


@contextmanager
def all_or_nothing(document: FreeCAD.Document) -> Iterator[None]:
    """Remove the objects that were added, if an error is raised."""
    before = {obj.Name for obj in document.Objects}
    try:
        yield
    except BaseException:
        for name in [obj.Name for obj in document.Objects if obj.Name not in before]:
            if document.getObject(name):
                document.removeObject(name)
        raise


def export_objects(objects: Sequence[FreeCAD.DocumentObject], path: PathLike) -> None:
    """Write KinSyn objects to one STEP file, where they are in the document."""
    check_step_path(path)
    if not objects:
        raise InputError("expected at least one object to export, got none")
    proxies = [proxy_of(obj) for obj in objects]
    bodies: list[Body] = []
    for obj, proxy in dict(zip(objects, proxies, strict=True)).items():
        recompute(obj)
        bodies += map(_body, proxy.solids(obj))
    with watch("Exporting STEP") as monitor, Worker(monitor) as worker:
        export_step(worker, objects[0].Label if len(objects) == 1 else as_path(path).stem, bodies, path)


def _body(solid: Solid) -> Body:
    """Take the colour that the user sees, if there is a window."""
    name, holder, index, colour = solid
    brep = moved(holder.Shape.Solids[index], outer_placement(holder)).exportBrepToString()
    if not FreeCAD.GuiUp:
        return Body(name, brep, colour)
    view = holder.ViewObject
    if len({tuple(shade[:3]) for shade in view.DiffuseColor}) == 1:
        colour = view.DiffuseColor[0][:3]
    return Body(name, brep, colour, 1 - view.Transparency / 100)
