"""A Trajectory or a Motion as a table for firmware."""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.firmware import Calibration, Sampled, sample_poses, sample_stroke
from ..core.errors import InputError
from ..files.disk import PathLike, as_path
from ..files.tables import write_table
from .base.feature import has_proxy
from .linkage_motion import LinkageMotion
from .trajectory import Trajectory


def sampled_inputs(motion: FreeCAD.DocumentObject, rate: float, duration: float | None) -> Sampled:
    """Return the inputs of a `Movement` that is up to date, at a steady rate."""
    proxy = motion.Proxy
    if has_proxy(motion, Trajectory):
        collisions = proxy.collisions(motion, motion.FlagCollisions)
        return sample_poses(proxy.design(motion), proxy.motion(motion), rate, duration, collisions)
    if duration is not None:
        raise InputError("duration: applies only to a trajectory; a motion has its speed")
    posed, index = np.zeros(1), 0
    if has_proxy(motion, LinkageMotion):
        steady = proxy.motion(motion)
        posed, index = steady.posed, steady.index
    return sample_stroke(proxy.course(motion).knots, motion.Speed, rate, posed, index, proxy.sliding_inputs(motion))


def write_firmware_table(
    motion: FreeCAD.DocumentObject, path: PathLike, rate: float, duration: float | None = None, **calibration: Any
) -> None:
    """Write the commands of a `Movement` that is up to date, whole or not at all, with the keys of a `Calibration`."""
    if as_path(path).suffix.lower() != ".csv":
        raise InputError(f"{path}: expected a name that ends in .csv")
    header, rows = Calibration(**calibration).table(sampled_inputs(motion, rate, duration))
    write_table(path, header, rows.tolist())
