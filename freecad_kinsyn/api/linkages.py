"""The macro API's functions on four-bars, other planar linkages and open chains, which need numpy alone.

Lengths are millimetres, angles degrees and time seconds.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..core.families.four_bar.circuits import circuits
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.planar_bars import Planar4R
from ..core.families.four_bar.sextic import DoublePoint, double_points, sextic
from ..core.families.four_bar.summary import FourBarReport, summary
from ..core.families.four_bar.sweep import FourBarSweep, scale_of
from ..core.families.four_bar.types import TYPES, defined
from ..core.families.linkage.design import PlanarLinkage
from ..core.families.linkage.loci import LinkageLoci, linkage_loci
from ..core.families.linkage.presets import LINKAGE_PRESETS
from ..core.families.linkage.report import LinkageReport, report
from ..core.families.linkage.sweep import LinkageSweep
from ..core.families.planar.open_chain import chain_angles, chain_pose
from ..core.values import Booleans, Floats, Triple, as_batch, as_length, as_number, as_triple, by_name, by_type
from ..files import linkage_design
from ..files.design import of_kind, write_design
from ..files.disk import PathLike


class CouplerCurve(NamedTuple):
    """The answer of `find_coupler_curve`. Only a planar 4R has the last two.

    Attributes
    ----------
    circuits
        For each, ``(n, 3)`` points that end where they start.
    sextic : (7, 7)
        The factor on ``x**i * y**j`` at ``[i, j]``.
    double_points
    """

    circuits: list[Floats]
    sextic: Floats | None
    double_points: list[DoublePoint]


class ChainSolution(NamedTuple):
    """The answer of `solve_open_chain`: ``(..., 3)`` `angles`, which come as near as they can where not `reachable`."""

    angles: Floats
    reachable: Booleans


def define_four_bar(kind: str, **keys: Any) -> FourBar:
    """Return the four-bar that a type's name and the keys of a design file stand for."""
    return defined(by_type(TYPES, kind), keys)


def sweep_four_bar(
    design: FourBar, inputs: ArrayLike, speed: ArrayLike | None = None, acceleration: ArrayLike = 0
) -> FourBarSweep:
    """Move a four-bar to any number of inputs, in its own branch. With the input's `speed`, there are rates too."""
    rates = _rates(speed, acceleration)
    return FourBarSweep(of_kind(FourBar, design), as_batch(inputs, "inputs"), rates)


def describe_four_bar(design: FourBar, speed: float = 1, *, at: float | None = None) -> FourBarReport:
    """Classify a four-bar, and find its limits and its extremes at a steady speed, over the travel that holds `at`."""
    start = of_kind(FourBar, design).start() if at is None else as_number(at, "at") / scale_of(design.slides[0])
    return summary(design, design.travel(start), as_number(speed, "speed"))


def find_coupler_curve(design: FourBar, point: Iterable[float] | None = None) -> CouplerCurve:
    """Trace a point of the coupler, or the design's own, around every circuit."""
    own = of_kind(FourBar, design).coupler_point if point is None else design.checked_point(point, "point")
    lines = [circuit.trace(own).points(8) for circuit in circuits(design)]
    if isinstance(design, Planar4R):
        return CouplerCurve(lines, sextic(design, own), double_points(design, own))
    return CouplerCurve(lines, None, [])


def define_linkage(preset: str | None = None, **keys: Any) -> PlanarLinkage:
    """Return the planar linkage that a design file's keys stand for; or a preset, in which they replace its own."""
    own = {} if preset is None else linkage_design.members_of(by_name(LINKAGE_PRESETS, preset, "preset"))
    if keys.keys() & {"joints", "links", "slots"}:
        own.pop("note", None)  # it names the source of the preset's dimensions
    return linkage_design.read(own | keys)


def sweep_linkage(
    design: PlanarLinkage, inputs: ArrayLike, speed: ArrayLike | None = None, acceleration: ArrayLike = 0
) -> LinkageSweep:
    """Move a planar linkage from its drawn position to any number of inputs. With their `speed`, there are rates too.

    One input takes values of any shape. Several take ``(..., inputs)`` rows, and go through them in order.
    """
    count, rates = len(of_kind(PlanarLinkage, design).inputs), _rates(speed, acceleration) or ()
    if count > 1:
        return LinkageSweep(design, as_batch(inputs, "inputs", count), rates)
    return LinkageSweep(design, as_batch(inputs, "inputs")[..., None], [rate[..., None] for rate in rates])


def describe_linkage(design: PlanarLinkage) -> LinkageReport:
    """Split a planar linkage into its groups and, if it has one input, find its travel and its change points."""
    return report(of_kind(PlanarLinkage, design))


def find_linkage_loci(
    design: PlanarLinkage, tool: str | None = None, ranges: Sequence[Sequence[float] | None] | None = None
) -> LinkageLoci:
    """Find the workspace of a planar linkage with two inputs, and its singularity loci in each working mode.

    Parameters
    ----------
    design
        A linkage that falls into dyads when its tool point is held.
    tool
        The joint whose places are wanted. By default, the first tracer.
    ranges
        For each input, ``(low, high)`` or None: degrees or millimetres from the drawn position, or a cylinder's length
        between its pins. An input without one turns fully or is endless. An endless workspace is refused.
    """
    return linkage_loci(of_kind(PlanarLinkage, design), tool, ranges)


def save_linkage(design: PlanarLinkage, path: PathLike) -> None:
    """Write a planar linkage as a design file."""
    write_design(of_kind(PlanarLinkage, design), path)


def pose_open_chain(lengths: Iterable[float], angles: ArrayLike) -> Floats:
    """Find the ``(x, y, angle)`` of the tip of a planar chain of three pins, from ``(..., 3)`` joint angles."""
    return chain_pose(_lengths(lengths), np.radians(as_batch(angles, "angles", 3))) * [1, 1, math.degrees(1)]


def solve_open_chain(lengths: Iterable[float], poses: ArrayLike, branch: int = 1) -> ChainSolution:
    """Find the joint angles for ``(..., 3)`` poses of the tip. Branch +1 has the elbow to the left."""
    angles, reachable = chain_angles(_lengths(lengths), as_batch(poses, "poses", 3) * [1, 1, math.radians(1)], branch)
    return ChainSolution(np.degrees(angles), reachable)


def _rates(speed: ArrayLike | None, acceleration: ArrayLike) -> tuple[Floats, Floats] | None:
    if speed is None and as_batch(acceleration, "acceleration").any():
        raise InputError("acceleration: applies only with a speed")
    return None if speed is None else (as_batch(speed, "speed"), as_batch(acceleration, "acceleration"))


def _lengths(lengths: Any) -> Triple:
    first, second, third = (as_length(each, "lengths") for each in as_triple(lengths, "lengths"))
    return first, second, third
