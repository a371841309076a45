"""The macro API's function on the workspace of a planar linkage with two inputs, which needs numpy alone."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.errors import InputError
from ..core.families.linkage.design import PlanarLinkage
from ..core.families.linkage.loci import LinkageLoci, linkage_loci
from ..files.design import of_kind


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
    tracers = of_kind(PlanarLinkage, design).tracers
    if tool is None and not tracers:
        raise InputError("tool: expected the name of a joint, since the linkage has no tracer")
    return linkage_loci(design, tracers[0] if tool is None else tool, ranges)
