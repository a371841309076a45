"""The linkages for a path in words."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.synthesis.paths.generators import PathGenerator
from ..core.synthesis.paths.path import Path
from .reports import aligned, number, point, small

POOR_TRANSMISSION, _POOR_FIT = 30.0, 0.05  # degrees; a share of the path's size


def path_report(path: Path, found: Sequence[PathGenerator], rank: int = 1) -> str:
    """List the linkages, and give the dimensions of the one of some rank."""
    rows = [["Rank", "Linkage", "Worst error", "Sum of squares", "Stray", "Transmission", "Longest link"]]
    for place, each in enumerate(found, start=1):
        name = each.type + ", part turn" * (not each.full_turn)
        errors = f"{small(each.distances.max())} mm", f"{round(each.error, 16):.4g} mm²", f"{small(each.stray)} mm"
        rows.append([str(place), name, *errors, f"{each.transmission:.1f}°", f"{max(each.lengths.values()):.4g} mm"])
    chosen = found[rank - 1]
    facts = [[name.capitalize(), f"{number(length)} mm"] for name, length in chosen.lengths.items()]
    facts += [[f"Joint {name}", point(place)] for name, place in chosen.design.joints.items()]
    facts += [["B slides along", point(slot.direction)] for slot in chosen.design.slots]
    facts += [["Input", f"from 0° to {number(chosen.inputs[-1])}°"]]
    kind = f"{'a closed' if path.closed else 'an open'} path, with {'free' if path.turns is None else 'given'} timing"
    title = f"Linkage {rank}, at the first point. Its crank is OA, and its tracer P"
    return "\n".join([f"{len(path.points)} points on {kind}", "", *aligned(rows), "", title, *aligned(facts)])


def path_warnings(path: Path, chosen: PathGenerator, has_least_transmission: bool) -> list[str]:
    """Say what would disappoint whoever builds a linkage. A transmission angle that was asked for does not."""
    warnings = []
    if chosen.transmission < POOR_TRANSMISSION and not has_least_transmission:
        warnings.append(f"the transmission angle falls to {chosen.transmission:.1f}°, so it may jam; set a least one")
    if (worst := chosen.distances.max()) > _POOR_FIT * path.size:
        share = f"{100 * worst / path.size:.0f} % of the path's size"
        warnings.append(f"point {chosen.distances.argmax() + 1} is missed by {worst:.3g} mm, {share}")
    if chosen.stray > worst + max(path.longest_step / 3, _POOR_FIT * path.size):
        warnings.append(f"between the points the tracer strays by {chosen.stray:.3g} mm; give more points to hold it")
    return warnings
