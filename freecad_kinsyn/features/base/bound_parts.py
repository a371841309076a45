"""The user's objects that an expression places by a mechanism, and the links that they turn out to be fixed to."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import NoAnswerError
from .fields import Field, Kind
from .placing import global_placement, is_same_place
from .riders import Rider, placed_by_expression

_NUDGE = 0.01  # mm or degrees: far more than rounding, and too little to pass a limit by much
_CONTINUOUS = Kind.ANGLE, Kind.DISTANCE, Kind.LENGTH, Kind.NUMBER, Kind.NUMBERS, Kind.POINT


def bring_along(mechanism: FreeCAD.DocumentObject) -> None:
    """Recompute them, after whatever they depend on the mechanism through, such as a spreadsheet."""
    if placed := placed_by_expression(mechanism):
        dependents = {obj for each in (mechanism, *mechanism.Group) for obj in each.InListRecursive}
        between = {obj for each in placed for obj in each.OutListRecursive if not hasattr(obj, "BuiltFrom")}
        for obj in sorted(between & dependents | set(placed), key=lambda obj: len(obj.OutListRecursive)):
            obj.recompute()


def fixed_to_links(mechanism: FreeCAD.DocumentObject) -> list[Rider]:
    """Return those that move as one with a link. An expression cannot be read for that, so the pose is nudged."""
    if not (parts := placed_by_expression(mechanism)):
        return []
    proxy = mechanism.Proxy
    fields = [field for field in proxy.inputs(mechanism, {}) if field.group == "Pose" and field.kind in _CONTINUOUS]
    pose = {field.keyword: field.read(mechanism) for field in fields}
    links = [link for link in proxy.links(mechanism).values() if not link.Shape.isNull()]

    def seats(values: dict[str, Any]) -> dict[Rider, FreeCAD.Placement]:
        proxy.store(mechanism, values)
        with suppress(NoAnswerError):
            proxy.update(mechanism)
        pairs = (Rider(part, link) for part in parts for link in links)
        return {pair: global_placement(pair.link).inverse() * global_placement(pair.part) for pair in pairs}

    try:
        nudged = seats({each.keyword: _nudged(each, pose[each.keyword], index) for index, each in enumerate(fields)})
    finally:
        at_rest = seats(pose)
    fixed = [rider for rider, seat in at_rest.items() if is_same_place(seat, nudged[rider])]
    return list({rider.part: rider for rider in reversed(fixed)}.values())


def _nudged(field: Field, value: Any, index: int) -> Any:
    """Change each number by a different amount. A point in a plane stays in it."""
    count = len(field.parts) or np.size(value)
    steps = _NUDGE * np.sqrt(2.0 + 7 * index + np.arange(np.size(value))) * (np.arange(np.size(value)) < count)
    return tuple((value + steps).tolist()) if isinstance(value, tuple) else value + float(steps[0])
