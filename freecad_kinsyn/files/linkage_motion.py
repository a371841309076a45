"""A planar linkage's steady motion as a table, as plots and as an animation."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.families.linkage.bodies import Bodies
from ..core.families.linkage.design import GROUND, Cylinder, Turn
from ..core.families.linkage.motion import SteadyMotion
from ..core.numerics.plane.points import as_points, as_rows
from ..core.values import Floats
from .animation import COLOURS, PART, Outlines, cycle_shares, write_frames
from .disk import PathLike
from .motion import LEGEND_ABOVE, RATES, rate_columns, rate_unit, table_rows


def motion_table(motion: SteadyMotion) -> tuple[list[str], list[list[float | None]]]:
    """Return a header and its rows, with the place or the angle of each joint and link that moves, and its rates."""
    signals = {f"{name}_{part}": each for name, parts in motion.signals.items() for part, each in parts.items()}
    return table_rows(motion.inputs, motion.driven.units[motion.index], motion.speed, rate_columns(signals))


def motion_plot(motion: SteadyMotion, watched: str, figure: Any) -> None:
    """Draw the position, the velocity and the acceleration of one joint or link on a matplotlib figure."""
    signals, inner_steps = motion.signals_of(watched), slice(motion.steps // 12, motion.steps - motion.steps // 12 + 1)
    for order, axes in enumerate(figure.subplots(len(RATES), sharex=True)):
        for part, (signal, _) in signals.items():
            axes.plot(motion.inputs, signal[order], label=f"{watched} {part}".replace("$", r"\$").lstrip("_"))
        axes.set_ylabel(", ".join(dict.fromkeys(rate_unit(unit, order) for _, unit in signals.values())))
        if order and any(motion.stroke.locks):  # or the locks would flatten all else
            rates = np.array([signal for signal, _ in signals.values()])[:, order, inner_steps]
            axes.set_ylim(np.array([-1.5, 1.5]) * (np.abs(np.nan_to_num(rates)).max() or 1))
        if not order:
            axes.legend(ncol=3, handlelength=1, **LEGEND_ABOVE)
    axes.set(xlabel=f"Input, {rate_unit(motion.driven.units[motion.index])}", xlim=motion.stroke[:2])


def write_motion(motion: SteadyMotion, path: PathLike, outlines: Outlines = ()) -> None:
    """Write one cycle as an animated GIF, with the outlines of any parts on its links."""
    shares = cycle_shares(motion.stroke.is_cycle, motion.speed < 0)
    design, paths = motion.driven.design, motion.paths(shares)

    def through(joints: Any) -> Floats:
        return np.stack([paths[joint] for joint in joints], axis=1) if joints else np.zeros((len(pins), 0, 2))

    pins = np.stack(list(paths.values()), axis=1)
    roles = {link: "Coupler" if {*design.tracers} & {*joints} else "Output" for link, joints in design.links.items()}
    roles |= {each.link: "Input" for each in design.inputs if isinstance(each, Turn)} | {GROUND: "Ground"}
    lines = [(roles[link], through([*joints, joints[0]])) for link, joints in design.links.items()]
    lines += [("Input", through(each.cylinder)) for each in design.inputs if isinstance(each, Cylinder)]
    lines += [(roles[slot.link], through([design.links[slot.link][0], slot.joint])) for slot in design.slots]
    bodies = Bodies(design, motion.sweep(shares))
    lines += [(PART, as_rows(bodies.carried(link, as_points(line)).T[1:])) for link, line in outlines]
    write_frames(sorted(lines, key=lambda line: list(COLOURS).index(line[0])), pins, through(design.tracers), path)
