"""What is known of a linkage as a whole: its groups, its travel and its change points."""

from __future__ import annotations

from typing import NamedTuple

from .design import PlanarLinkage
from .structure import Group, Structure
from .travel import Travel


class LinkageReport(NamedTuple):
    """How a linkage is solved and, if it has one input, how far that moves, in degrees or millimetres.

    Attributes
    ----------
    groups
        The links of each dyad or larger group, in solving order.
    by_dyads
        Whether all have a closed form.
    travel
        The least and the greatest input; or 0 and the whole turns after which the motion repeats.
    turns_fully
        Whether it is the latter.
    locks
        At each end of the travel, the links that are at a dead point.
    folds
        The inputs at which it passes a change point.
    """

    groups: list[tuple[str, ...]]
    by_dyads: bool
    travel: tuple[float, float] | None = None
    turns_fully: bool = False
    locks: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    folds: tuple[float, ...] = ()


def report(design: PlanarLinkage) -> LinkageReport:
    """Analyse a linkage."""
    structure = Structure(design)
    groups, by_dyads = [step.links for step in structure.steps if isinstance(step, Group)], not structure.unknowns
    if len(design.inputs) > 1:
        return LinkageReport(groups, by_dyads)
    travel, drawing = Travel(structure, design.through_folds), structure.drawing
    low, high, *folds = (drawing.drawn_inputs + drawing.input_units * [*travel.limits, *travel.folds]).tolist()
    below, above = (track.lock.links if track and track.lock else () for track in (travel.backward, travel.forward))
    return LinkageReport(groups, by_dyads, (low, high), travel.period is not None, (below, above), tuple(folds))
