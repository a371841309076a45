"""The dimension that a macro keyword stands for, on any mechanism."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...model.dimensions import Dimension
from ...model.measuring import Measuring
from ..five_ss.design import FiveSs
from ..four_bar.design import FourBar
from ..legged.design import LeggedPlatform
from ..linkage.design import PlanarLinkage
from ..planar.design import PlanarDesign
from ..rotobot.design import Rotobot
from ..zero_torsion.design import ZeroTorsion
from . import linkages, machines
from .asked import Asked

_FINDERS: dict[type, Callable[[Any, Measuring, Asked], Dimension | None]] = {
    LeggedPlatform: machines.of_legged,
    Rotobot: machines.of_rotobot,
    ZeroTorsion: machines.of_zero_torsion,
    FourBar: linkages.of_four_bar,
    PlanarDesign: linkages.of_manipulator,
    FiveSs: linkages.of_five_ss,
    PlanarLinkage: linkages.of_linkage,
    type(None): linkages.of_open_chain,
}


def dimension_of(
    design: Any, posed: Measuring, values: Mapping[str, Any], keyword: str, entry: int = 0
) -> Dimension | None:
    """Return how to draw one of a mechanism's numbers, or None if nothing on it measures that number.

    Parameters
    ----------
    design
        Of any family, or None for the open chain.
    posed
        Its model, where its links stand.
    values
        All its inputs by macro keyword, in millimetres and degrees. One that is None is drawn as it has come out.
    keyword
        Which of those to draw. It must be one that applies to the design.
    entry
        Which number of a point or a list, from 0. A list of points counts as their coordinates in a row.
    """
    numbers = np.ravel(values[keyword])
    if values[keyword] is not None and entry >= len(numbers):
        return None
    find = next(finder for kind, finder in _FINDERS.items() if isinstance(design, kind))
    found = find(design, posed, Asked(values, keyword, entry))
    return found if found is None or values[keyword] is None else found.showing(float(numbers[entry]))
