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
    """Make the design of a four-bar from numbers.

    Parameters
    ----------
    kind
        A type's name, such as "planar-4R".
    **keys
        Those of a design file of that type; see docs/design-files.md#four-bars.

    Returns
    -------
    FourBar
        The design.
    """
    return defined(by_type(TYPES, kind), keys)


def sweep_four_bar(
    design: FourBar, inputs: ArrayLike, speed: ArrayLike | None = None, acceleration: ArrayLike = 0
) -> FourBarSweep:
    """Move a four-bar to any number of inputs, in its own branch.

    Parameters
    ----------
    design
        A four-bar's design.
    inputs : (...)
        In degrees, or in mm for an input that slides.
    speed, acceleration
        Of the input, in degrees or mm and in seconds. They broadcast with `inputs`.

    Returns
    -------
    FourBarSweep
        ``reachable``, ``transmission_angle``, ``mechanical_advantage``, and a planar one's ``instant_centres``, each
        ``(x, y, 1)``, or a direction ``(x, y, 0)`` at infinity. Its signals are ``output``, a planar ``coupler``'s
        angle, the relative ``joints``, the coupler's two ``pins``, and ``point(point=None)``. Each signal has a
        ``value`` and, with a speed, a ``velocity`` and an ``acceleration``.
    """
    rates = _rates(speed, acceleration)
    return FourBarSweep(of_kind(FourBar, design), as_batch(inputs, "inputs"), rates)


def describe_four_bar(design: FourBar, speed: float = 1, *, at: float | None = None) -> FourBarReport:
    """Classify a four-bar, and find its limits and its extremes.

    Parameters
    ----------
    design
        A four-bar's design.
    speed
        The input's steady speed, in degrees or mm a second.
    at
        An input within the travel to describe. By default, the design's own.

    Returns
    -------
    FourBarReport
        ``classification``, ``grashof``, ``input_mobility``, ``output_mobility``, ``joint_mobilities``, ``relations``,
        ``circuits`` and ``input_ranges``. For that ``travel``: ``folds``, ``toggles``, ``output_range``,
        ``time_ratio``, ``extremes`` and their ``units``. An extreme has ``lowest``, ``highest`` and ``stationary``
        pairs of an input and a value.
    """
    start = of_kind(FourBar, design).start() if at is None else as_number(at, "at") / scale_of(design.slides[0])
    return summary(design, design.travel(start), as_number(speed, "speed"))


def find_coupler_curve(design: FourBar, point: Iterable[float] | None = None) -> CouplerCurve:
    """Trace a point of a four-bar's coupler around every circuit.

    Parameters
    ----------
    design
        A four-bar's design.
    point
        In the coupler's frame, as a design file's ``coupler_point`` is. By default, the design's own.

    Returns
    -------
    CouplerCurve
        The ``circuits``, as ``(n, 3)`` polylines in mm. A planar 4R also has its ``sextic``, with the factor on
        ``x**i * y**j`` at ``[i, j]``, and its ``double_points``.
    """
    own = of_kind(FourBar, design).coupler_point if point is None else design.checked_point(point, "point")
    lines = [circuit.trace(own).points(8) for circuit in circuits(design)]
    if isinstance(design, Planar4R):
        return CouplerCurve(lines, sextic(design, own), double_points(design, own))
    return CouplerCurve(lines, None, [])


def define_linkage(preset: str | None = None, **keys: Any) -> PlanarLinkage:
    """Make the design of any planar linkage from numbers, or from a preset; see docs/linkages.md#without-freecad.

    Parameters
    ----------
    preset
        A preset's name, such as "Jansen leg".
    **keys
        Those of a design file; see docs/design-files.md#planar-linkages. They replace the preset's own.

    Returns
    -------
    PlanarLinkage
        The design.
    """
    own = {} if preset is None else linkage_design.members_of(by_name(LINKAGE_PRESETS, preset, "preset"))
    if keys.keys() & {"joints", "links", "slots"}:
        own.pop("note", None)  # it names the source of the preset's dimensions
    return linkage_design.read(own | keys)


def sweep_linkage(
    design: PlanarLinkage, inputs: ArrayLike, speed: ArrayLike | None = None, acceleration: ArrayLike = 0
) -> LinkageSweep:
    """Move a planar linkage from its drawn position to any number of inputs.

    Parameters
    ----------
    design
        A planar linkage's design.
    inputs : (...) or (..., inputs)
        Degrees or mm from the drawn position, or a cylinder's length between its pins. A linkage with several inputs
        goes through the rows in order.
    speed, acceleration
        Of the input, in degrees or mm and in seconds. They broadcast with `inputs`.

    Returns
    -------
    LinkageSweep
        ``reachable``; and ``joints[name]``, ``links[name]`` and ``point(link, at)``, each with a ``value`` and, with a
        speed, a ``velocity`` and an ``acceleration``. Where it is not reachable, they are NaN.
    """
    count, rates = len(of_kind(PlanarLinkage, design).inputs), _rates(speed, acceleration) or ()
    if count > 1:
        return LinkageSweep(design, as_batch(inputs, "inputs", count), rates)
    return LinkageSweep(design, as_batch(inputs, "inputs")[..., None], [rate[..., None] for rate in rates])


def describe_linkage(design: PlanarLinkage) -> LinkageReport:
    """Split a planar linkage into its groups and, if it has one input, find its travel and its change points.

    Parameters
    ----------
    design
        A planar linkage's design.

    Returns
    -------
    LinkageReport
        Its ``groups`` in solving order, and ``by_dyads``. For one input also its ``travel``, ``turns_fully``, the links
        that end the travel as ``locks``, and its ``folds``.
    """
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

    Returns
    -------
    LinkageLoci
        The ``workspace``, the ``modes`` with their loci, and the ``drawn_mode``; see docs/linkage-workspaces.md.
    """
    return linkage_loci(of_kind(PlanarLinkage, design), tool, ranges)


def save_linkage(design: PlanarLinkage, path: PathLike) -> None:
    """Write a planar linkage as a design file, which `read_design` reads.

    Parameters
    ----------
    design
        A planar linkage's design.
    path
        The file to write.
    """
    write_design(of_kind(PlanarLinkage, design), path)


def pose_open_chain(lengths: Iterable[float], angles: ArrayLike) -> Floats:
    """Find where the tip of a planar arm with three pins is.

    Parameters
    ----------
    lengths : (3,)
        Of its links from the base, in mm.
    angles : (..., 3)
        Of its joints, each from the link before, in degrees.

    Returns
    -------
    (..., 3)
        The tip's x and y in mm, and its angle in degrees.
    """
    return chain_pose(_lengths(lengths), np.radians(as_batch(angles, "angles", 3))) * [1, 1, math.degrees(1)]


def solve_open_chain(lengths: Iterable[float], poses: ArrayLike, branch: int = 1) -> ChainSolution:
    """Find the joint angles that put the tip of a planar arm with three pins in some poses.

    Parameters
    ----------
    lengths : (3,)
        Of its links from the base, in mm.
    poses : (..., 3)
        The tip's x and y in mm, and its angle in degrees.
    branch
        +1 has the elbow to the left of the line to the wrist, and -1 to the right.

    Returns
    -------
    ChainSolution
        The ``angles`` in degrees, of shape ``(..., 3)``; and ``reachable``. Out of reach, they come as near as they
        can.
    """
    angles, reachable = chain_angles(_lengths(lengths), as_batch(poses, "poses", 3) * [1, 1, math.radians(1)], branch)
    return ChainSolution(np.degrees(angles), reachable)


def _rates(speed: ArrayLike | None, acceleration: ArrayLike) -> tuple[Floats, Floats] | None:
    if speed is None and as_batch(acceleration, "acceleration").any():
        raise InputError("acceleration: applies only with a speed")
    return None if speed is None else (as_batch(speed, "speed"), as_batch(acceleration, "acceleration"))


def _lengths(lengths: Any) -> Triple:
    first, second, third = (as_length(each, "lengths") for each in as_triple(lengths, "lengths"))
    return first, second, third
