"""A Rotobot's platform as a flat part to cut."""

from __future__ import annotations

from ..plates import FittedPlate
from .parts import TrackParts


def rotobot_plates(parts: TrackParts) -> list[FittedPlate]:
    """Return that alone, since the track is a turned rail."""
    return [FittedPlate.of_head(parts.head, parts.design.joints)]
