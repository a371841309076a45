"""Bring objects up to date, and write them to files, with errors that are raised and not just logged."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from string import ascii_uppercase

import FreeCAD

from ...core.errors import InputError
from ...files.disk import PathLike, as_path, replace_file
from ...files.drawing import write_drawing
from ...files.plots import PLOT_SUFFIXES, is_plot, save_plot
from ...files.step import Body
from ...files.stl import write_stl
from ...files.tables import write_table
from ...jobs.export import check_step_path, export_step
from ...jobs.worker import Worker
from ...shapes.convert import moved
from . import hooks
from .feature import Solid, proxy_of
from .placing import outer_placement

_MOST_ROWS = 5000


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


def remove_object(obj: FreeCAD.DocumentObject) -> None:
    """Delete an object. Its expressions go first, or FreeCAD 26.3 crashes at the next change of what they refer to."""
    for path, _ in obj.ExpressionEngine:
        obj.setExpression(path, None)
    obj.Document.removeObject(obj.Name)


@contextmanager
def all_or_nothing(document: FreeCAD.Document) -> Iterator[None]:
    """Remove the objects that were added, if an error is raised."""
    before = {obj.Name for obj in document.Objects}
    try:
        yield
    except BaseException:
        for name in [obj.Name for obj in document.Objects if obj.Name not in before]:
            if obj := document.getObject(name):
                remove_object(obj)
        raise


def export_results(obj: FreeCAD.DocumentObject, path: PathLike) -> None:
    """Write an object's table, plot, report, mesh or animation as it is, whichever the suffix asks for."""
    if (suffix := as_path(path).suffix.lower()) == ".txt":
        replace_file(path, f"{proxy_of(obj).text(obj)}\n".encode())
    elif suffix == ".gif":
        proxy_of(obj).animation(obj, path)
    elif suffix == ".stl":
        write_stl(proxy_of(obj).mesh(obj), path)
    elif is_plot(path):
        save_plot(proxy_of(obj).plot(obj), path)
    else:
        write_table(path, *proxy_of(obj).table(obj))


def export_objects(objects: Sequence[FreeCAD.DocumentObject], path: PathLike) -> None:
    """Write KinSyn objects to a STEP file, where they are in the document, or to a drawing; or one's table or plot."""
    suffix = as_path(path).suffix.lower()
    if suffix == ".dxf" or (suffix == ".svg" and any(proxy_of(obj).offers("drawing") for obj in objects)):
        for obj in objects:
            recompute(obj)
        return write_drawing([layer for obj in dict.fromkeys(objects) for layer in obj.Proxy.drawing(obj)], path)
    if suffix in (".csv", ".gif", ".stl", ".txt", *PLOT_SUFFIXES) and len(objects) == 1:
        recompute(objects[0])
        return export_results(objects[0], path)
    check_step_path(path)
    if not objects:
        raise InputError("expected at least one object to export, got none")
    proxies = [proxy_of(obj) for obj in objects]
    bodies: list[Body] = []
    for obj, proxy in dict(zip(objects, proxies, strict=True)).items():
        recompute(obj)
        if not (solids := proxy.solids(obj)):
            others = [*proxy.result_kinds(), *["dxf"] * proxy.offers("drawing")]
            cure = f"; it exports as .{', .'.join(others)}" if others else ""
            raise InputError(f"{obj.Label} has no shape that STEP can hold{cure}")
        if left_out := proxy.left_out(obj):
            FreeCAD.Console.PrintWarning(f"{obj.Label}: the export leaves out {', '.join(left_out)}\n")
        bodies += map(step_body, solids)
    with hooks.watch("Exporting STEP") as monitor, Worker(monitor) as worker:
        return export_step(worker, objects[0].Label if len(objects) == 1 else as_path(path).stem, bodies, path)


def step_body(solid: Solid) -> Body:
    """Return a solid where it is in the document. It has the colour that the user sees, if that is one colour."""
    brep = moved(solid.shape, outer_placement(solid.holder)).exportBrepToString()
    view = solid.holder.getLinkedObject().ViewObject if FreeCAD.GuiUp else None
    if view is None or not hasattr(view, "DiffuseColor"):
        return Body(solid.name, brep, solid.colour, face_colours=solid.face_colours)
    if len({tuple(shade[:3]) for shade in view.DiffuseColor}) == 1:
        return Body(solid.name, brep, view.DiffuseColor[0][:3], 1 - view.Transparency / 100)
    return Body(solid.name, brep, solid.colour, 1 - view.Transparency / 100, solid.face_colours)


def add_spreadsheet(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Copy an object's table into a new spreadsheet."""
    header, rows = proxy_of(obj).table(obj)
    if len(rows) > _MOST_ROWS:
        raise InputError(
            f"{obj.Label} has {len(rows)} rows, and a spreadsheet is given at most {_MOST_ROWS}; export CSV instead"
        )
    columns = [a + b for a in ("", *ascii_uppercase) for b in ascii_uppercase]
    if len(header) > len(columns):
        raise InputError(f"{obj.Label} has {len(header)} columns, and a spreadsheet {len(columns)}; export CSV instead")
    sheet = obj.Document.addObject("Spreadsheet::Sheet", "Table")
    sheet.Label = f"{obj.Label} table"
    for number, row in enumerate([header, *rows], start=1):
        for column, cell in zip(columns, row, strict=False):
            if cell is not None:  # a quote keeps text from being read as a formula
                sheet.set(f"{column}{number}", f"'{cell}" if isinstance(cell, str) else f"{cell + 0.0:.12g}")
    sheet.recompute()
    return sheet
