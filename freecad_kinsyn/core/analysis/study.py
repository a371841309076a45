"""What a design study asks of each variant of a layout."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, KinSynError
from ..model.family import Fittings, Layout
from ..values import Triple, as_number, unknown_name
from .collisions import collisions_of
from .data_sheet import RaySearch
from .query import Query

MOST_VARIANTS = 10_000
_LOST = "not measured, because its worker failed: "


class Variant(NamedTuple):
    """One row of a study.

    Attributes
    ----------
    values
        The numbers that were varied, in millimetres and degrees.
    volume, tilt
        Of the workspace, and the degrees of tilt guaranteed at home. None where there is no answer,
        or the machine has no such freedoms.
    remark
        Why there is none.
    """

    values: dict[str, float]
    volume: float | None
    tilt: float | None
    remark: str

    @classmethod
    def lost(cls, values: dict[str, float], failure: BaseException) -> Variant:
        """Return the row of a variant whose worker failed, and of which nothing is known."""
        return cls(values, None, None, f"{_LOST}{failure}")

    @property
    def is_lost(self) -> bool:
        """Whether its worker failed."""
        return self.remark.startswith(_LOST)


def grid(layout: Layout, vary: Mapping[str, Iterable[Any]]) -> list[dict[str, float]]:
    """Return every combination of some layout numbers' values. The last number changes fastest."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("vary: expected a dictionary of layout numbers and the values to try")
    columns = {}
    for name, values in vary.items():
        if name not in layout.numbers:
            raise unknown_name("layout number", name, layout.numbers)
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"{name}: expected a list of values, got {values!r}")
        columns[name] = [as_number(value, name) for value, _ in zip(values, range(MOST_VARIANTS + 1), strict=False)]
    if not 0 < (count := math.prod(map(len, columns.values()))) <= MOST_VARIANTS:
        raise InputError(
            f"vary: expected 1 to {MOST_VARIANTS} variants, got {count if count < MOST_VARIANTS else 'more'}"
        )
    return [dict(zip(columns, row, strict=True)) for row in product(*columns.values())]


def assess(
    layout: Layout,
    values: dict[str, float],
    tilt_torsion: Triple,
    z_min: float | None,
    around_home: bool,
    fittings: Fittings | None = None,
) -> Variant:
    """Measure one variant. One that cannot be built or measured says why, and does not stop the rest.

    With `fittings`, a collision ends the tilt too. The remark then names that, or one at home.
    """
    volume, tilt, remarks = None, None, []
    try:
        design = (fittings or Fittings()).fitted(layout.varied(values).design())
        collisions = collisions_of(design, fittings.hardware) if fittings else None
        if contacts := collisions.contacts(design.home_state) if collisions else []:
            remarks.append(f"{contacts[0].cause} at home")
        if design.FREEDOMS.has("x"):
            query = Query(design, tilt_torsion, z_min, around_home)
            volume = query.workspace().volume
            remarks.append(query.warning())
        if design.FREEDOMS.has("roll"):
            (search := RaySearch(design, np.array(design.home_position), True, collisions)).check_regular()
            tilt = math.degrees((reach := search.tilt()[0]).amount)
            remarks += [f"the tilt ends in a {reach.cause}"] * bool(reach.cause.parts and not contacts)
    except KinSynError as error:
        remarks = [*remarks[: bool(fittings)], str(error)]
    return Variant(values, volume, tilt, "; ".join(filter(None, remarks)))
