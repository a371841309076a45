"""The Function generator object: from pairs of angles to a four-bar."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.families.four_bar.planar_bars import Planar4R
from ..core.synthesis.examples import SQUARE_LAW
from ..core.synthesis.figures import four_bar_lines
from ..core.synthesis.freudenstein import EQUATIONS, equation_for
from ..core.synthesis.functions import PAIRS, Generator, Goal, Method, Wanted, generate
from ..files.plots import Drawing, generator_plot
from ..files.reports import generator_report, verdict
from .base.feature import Table
from .base.fields import Field, Kind, result_field
from .base.solver import FAINT_COLOUR, LINK_COLOUR, SOLVER_FIELDS, Outcome, Solver, Strokes
from .base.table_field import TableField
from .four_bar import FourBar

_option = partial(Field, group="Task")
_SETTLED = (
    _option(
        "ShaftAngle", Kind.ANGLE, tooltip="Between the two shafts; found if it is not set", default=90.0, optional=True
    ),
    _option(
        "InputOffset", Kind.DISTANCE, tooltip="Of the input's ball along its shaft; found if not set", optional=True
    ),
    _option(
        "OutputOffset", Kind.DISTANCE, tooltip="Of the output's ball along its shaft; found if not set", optional=True
    ),
)
OPTIONS = (
    _option("Type", Kind.CHOICE, tooltip="Of the four-bar", choices=tuple(EQUATIONS)),
    _option(
        "Method",
        Kind.CHOICE,
        tooltip="Fit the pairs, the whole range of the function through them, or Chebyshev's points of that range",
        choices=tuple(each.value for each in Method),
    ),
    _option(
        "Minimise",
        Kind.CHOICE,
        tooltip="What is left of the input-output equation, or how far the output is from its wanted angle",
        choices=tuple(each.value for each in Goal),
    ),
    _option("Size", Kind.LENGTH, tooltip="The ground's length, or the sphere's radius", default=100.0),
    *_SETTLED,
)


class FunctionGenerator(Solver):
    """Its shape is the linkage at the first and the last input."""

    NAME = "FunctionGenerator"
    TABLE = TableField("Pairs", Kind.NUMBERS, "Task", "The input and output angles", SQUARE_LAW, contents=PAIRS)
    FIELDS = (
        TABLE,
        *SOLVER_FIELDS,
        *OPTIONS,
        result_field(
            "DesignError", Kind.NUMBER, tooltip="The root mean square of what is left of the input-output equation"
        ),
        result_field("StructuralError", Kind.ANGLE, tooltip="The most by which the output misses its wanted angle"),
        result_field("Transmission", Kind.ANGLE, tooltip="The least transmission angle over the range"),
        result_field("Verdict", Kind.TEXT, tooltip="Any defect, with its reason"),
    )

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        owners = [kind for kind, equation in EQUATIONS.items() if field.keyword in equation.KEYS]
        return f"a type of {' or '.join(owners)}" if field in _SETTLED and choices["Type"] not in owners else ""

    def found(self, obj: FreeCAD.DocumentObject) -> Generator:
        """Return the core's answer."""
        return _found(self.asked(obj))

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        found = self.found(obj)
        errors = {"design_error": found.design_error, "structural_error": found.structural_error[0]}
        self.store(obj, errors | {"transmission": found.transmission, "verdict": verdict(found.defects)})
        first, last = (four_bar_lines(found.design, found.turns[[end]]) for end in (0, -1))
        return [
            Strokes("At the first pair", LINK_COLOUR, first),
            Strokes("At the last pair", FAINT_COLOUR, [] if found.defects else last),
        ]

    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        return Outcome(FourBar, self.found(obj).design, FreeCAD.Placement())

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return bool(obj.Type == Planar4R.TYPE)

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        errors = self.found(obj).errors
        made = np.where(errors.reachable, [errors.generated, errors.structural_error], None)  # type: ignore[call-overload]
        header = ["input (deg)", "wanted (deg)", "generated (deg)", "structural error (deg)", "design error"]
        return header, list(zip(errors.inputs, errors.wanted, *made, errors.design_error, strict=True))

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(generator_plot, self.found(obj).errors)

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        return generator_report(self.found(obj))


@lru_cache(maxsize=8)
def _found(asked: tuple[tuple[str, Any], ...]) -> Generator:
    values = dict(asked)
    given = (values[field.keyword] if field.keyword in EQUATIONS[values["type"]].KEYS else None for field in _SETTLED)
    method, table = Method(values["method"]), FunctionGenerator.TABLE.table(values["pairs"])
    equation = equation_for(values["type"], values["size"], *given)
    return generate(equation, Wanted.of(table, method), method, Goal(values["minimise"]))
