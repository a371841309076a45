"""A mechanism and what has been found out about it, as one page for a design review."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from .. import __version__
from ..core.errors import CancelledError, InputError, KinSynError
from ..files.disk import PathLike, as_path, check_writable
from ..files.html_page import Page
from ..files.plots import Drawing, render, views_plot
from ..shapes.carried import Carried, relocated
from .base.actions import recompute
from .base.analysis import Analysis
from .base.feature import Table, has_proxy, proxy_of
from .base.fields import Field, Kind, Role
from .base.mechanism import Mechanism
from .base.placing import global_placement, outer_placement
from .data_sheet import DataSheet
from .requirement import Requirement
from .tables.assumptions import ALWAYS, ASSUMPTIONS, QUESTIONS

_GOOD_VERDICTS = "met", "clear", "within ratings"
_FAULTS = "Flags", "Warnings", "LeftOut", "Remarks"
_UNITS = {Kind.LENGTH: " mm", Kind.DISTANCE: " mm", Kind.POINT: " mm", Kind.ANGLE: "°"}
_UNITS |= {Kind.AREA: " mm²", Kind.VOLUME: " mm³"}
_LONGEST_LIST, _MOST_TEXTS = 12, 30  # more are for a CSV file
_DEFLECTION = 2e-3  # of a solid's size


def is_design_report(path: PathLike) -> bool:
    """Tell whether a file's name asks for one."""
    return as_path(path).suffix.lower() in (".html", ".htm")


def write_design_report(objects: Sequence[FreeCAD.DocumentObject], path: PathLike) -> None:
    """Write that of the one mechanism that some objects are or follow, with all of its analyses."""
    for obj in objects:
        proxy_of(obj)
    mechanisms = list(dict.fromkeys(getattr(obj, "Mechanism", obj) for obj in objects))
    if len(mechanisms) != 1 or not has_proxy(mechanism := mechanisms[0], Mechanism):
        raise InputError(f"{path}: expected one mechanism for a design report, or analyses of one")
    check_writable(path)
    recompute(mechanism)
    analyses = [obj for obj in mechanism.Document.Objects if has_proxy(obj, Analysis) and obj.Mechanism == mechanism]
    failures = {obj: reason for obj in analyses if (reason := _failure(obj))}

    page = Page(mechanism.Label)
    made = f"{datetime.date.today()} by KinSyn {__version__}, from the document {mechanism.Document.Label}"
    page.paragraph(f"Design report on {mechanism.Proxy.WORDS}. Made on {made}.", "aside")
    _add_summary(page, mechanism, analyses, failures)
    _add_mechanism(page, mechanism)
    for obj in analyses:
        page.heading(obj.Label)
        if obj in failures:
            page.paragraph(f"No result: {failures[obj]}.", "warning")
        else:
            _add_analysis(page, obj)
    page.heading("Assumptions")
    kinds = dict.fromkeys(obj.Proxy.NAME for obj in analyses)
    page.bullets([*ALWAYS, *(ASSUMPTIONS[kind] for kind in kinds if kind in ASSUMPTIONS)])
    page.write(path)


def _failure(obj: FreeCAD.DocumentObject) -> str:
    """Bring an analysis up to date, and say why if that fails. If the user cancels it, there is no report."""
    try:
        recompute(obj)
    except CancelledError:
        raise
    except KinSynError as error:
        return str(error)
    return ""


def _add_summary(page: Page, mechanism: Any, analyses: Sequence[Any], failures: dict[Any, str]) -> None:
    page.heading("Findings")
    rows = [(obj.Label, f"no result: {reason}") for obj, reason in failures.items()]
    for obj in (each for each in analyses if each not in failures):
        if verdict := getattr(obj, "Verdict", ""):
            cause = "" if verdict.startswith(_GOOD_VERDICTS) else getattr(obj, "Cause", getattr(obj, "WorstDemand", ""))
            rows.append((obj.Label, f"{verdict}: {cause}".removesuffix(": ")))
        rows += [(obj.Label, _first_of(faults)) for name in _FAULTS if (faults := getattr(obj, name, None))]
    for name in ("LostJoints", "Collisions", "Clashes"):
        if faults := getattr(mechanism, name, None):
            rows.append((f"{mechanism.Label}: {_field(mechanism, name).title.lower()}", _first_of(faults)))
    warnings = (index for index, (_, finding) in enumerate(rows) if not finding.startswith(_GOOD_VERDICTS))
    page.table(["Check", "Finding"], rows, warnings=warnings)
    kinds = {"Duty" if _has_efforts(obj) else obj.Proxy.NAME for obj in analyses if obj not in failures}
    if missing := [question for question, answers in QUESTIONS.items() if kinds.isdisjoint(answers)]:
        page.paragraph(f"Not checked in this document: {'; '.join(missing)}.")


def _has_efforts(obj: FreeCAD.DocumentObject) -> bool:
    """Tell whether it is a requirement whose duty has found the motors' efforts."""
    demands = zip(obj.Demands, obj.DemandValues, strict=True) if has_proxy(obj, Requirement) else ()
    return any(line.startswith("effort:") and np.isfinite(amount) for line, amount in demands)


def _add_mechanism(page: Page, obj: FreeCAD.DocumentObject) -> None:
    proxy, into_base = obj.Proxy, global_placement(obj).inverse()
    meshes = []
    for solid in proxy.solids(obj):
        shape = relocated(solid.shape, into_base * outer_placement(solid.holder))
        facets = Carried(solid.name, "", shape).facets(_DEFLECTION * shape.BoundBox.DiagonalLength)
        meshes.append((facets.triangles, solid.colour))
    page.heading("The mechanism")
    if meshes:
        _add_plot(page, partial(views_plot, meshes), "Three views of the mechanism, in its own frame")
    if left_out := proxy.left_out(obj):
        page.paragraph(f"Not shown: {', '.join(left_out)}.", "aside")

    choices, inputs = proxy.choices(obj, {}), proxy.inputs(obj, {})
    shown = [
        each for each in proxy.FIELDS if each in inputs or (each.role is Role.INPUT and proxy.follows(each, choices))
    ]
    by_leg = [field for field in shown if field.group == "Legs" and field.kind.value.endswith("List")]
    page.heading("Dimensions", 3)
    _add_fields(
        page, obj, (each for each in shown if each.group not in ("Pose", "Load", "Joints") and each not in by_leg)
    )
    if lists := [field for field in by_leg if field.read(obj) != field.default]:
        legs = [f"Leg {number}" for number in range(1, len(lists[0].read(obj)) + 1)]
        rows = [[field.title, *(_text(each, "\n") for each in field.read(obj))] for field in lists]
        page.table(["In mm and degrees", *legs], rows)
    page.heading("The pose that is shown", 3)
    _add_fields(page, obj, [*(each for each in inputs if each.group in ("Pose", "Load")), *_results(obj)])
    if proxy.offers("table"):
        with suppress(InputError):  # a spatial four-bar has no plates to list
            parts = proxy.table(obj)
            page.heading("Parts", 3)
            _add_table(page, parts)


def _add_analysis(page: Page, obj: FreeCAD.DocumentObject) -> None:
    proxy = obj.Proxy
    links = [each for each in proxy.FIELDS if each.role is Role.INPUT and each.kind in (Kind.LINK, Kind.LINKS)]
    asked = [*(each for each in links if each.name != "Mechanism"), *proxy.inputs(obj, {})]
    if proxy.offers("text"):  # which states what was asked too
        page.verbatim(proxy.text(obj))
    elif has_proxy(obj, DataSheet):
        _add_fields(page, obj, asked, "Asked")
        _add_table(page, proxy.table(obj))
    else:
        _add_fields(page, obj, asked, "Asked")
        _add_fields(page, obj, _results(obj), "Found")
    with suppress(InputError):  # a delta's data sheet has no plot
        for drawing in proxy.plots(obj):
            _add_plot(page, drawing, f"A plot of {obj.Label}")


def _add_plot(page: Page, drawing: Drawing, description: str) -> None:
    try:
        page.picture(render(drawing, (1400, 760), dpi=200)[0], description)
    except KinSynError as error:
        page.paragraph(f"{description} is missing: {error}.", "warning")


def _add_table(page: Page, table: Table) -> None:
    header, rows = table
    page.table([title.replace("_", " ").capitalize() for title in header], [list(map(_text, row)) for row in rows])


def _add_fields(page: Page, obj: FreeCAD.DocumentObject, fields: Iterable[Field], title: str = "Quantity") -> None:
    """Leave out what is switched off or empty, and long lists of numbers. Lists of texts come after the table."""
    rows, lists = [], []
    for field in fields:
        value = field.read(obj)
        if field.kind is Kind.TEXTS:
            lists += [(field, value)] * bool(value)
        elif not (isinstance(value, tuple) and len(value) > _LONGEST_LIST) and (text := _text(value)):
            name = f"{field.group}: {field.title.lower()}" if field.group[-1].isdigit() else field.title
            rows.append((name, text + _UNITS.get(field.kind, ""), field.tooltip))
    page.table([title, "Value", "Meaning"], rows, "explained")
    for field, texts in lists:
        page.heading(field.title, 4)
        page.paragraph(f"{field.tooltip}.", "aside")
        page.bullets([*texts[:_MOST_TEXTS], *[f"and {len(texts) - _MOST_TEXTS} more"] * (len(texts) > _MOST_TEXTS)])


def _text(value: Any, between: str = ", ") -> str:
    if isinstance(value, tuple):
        return ("\n" if any(isinstance(each, tuple) for each in value) else between).join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        shown = np.format_float_positional(round(value, 9) + 0.0, 6, fractional=False, trim="-")
        return shown if np.isfinite(value) else "unknown"
    return "" if value is None else str(getattr(value, "Label", value))


def _results(obj: FreeCAD.DocumentObject) -> list[Field]:
    return [field for field in obj.Proxy.FIELDS if field.role is Role.RESULT]


def _field(obj: FreeCAD.DocumentObject, name: str) -> Field:
    return next(field for field in _results(obj) if field.name == name)


def _first_of(faults: Sequence[str]) -> str:
    return faults[0] + f", and {len(faults) - 1} more" * (len(faults) > 1)
