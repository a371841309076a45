"""What the rows of a planar manipulator's legs need, in any panel that has them."""

from __future__ import annotations

from typing import Any

from ....core.families.planar.leg import chain_of
from ....features.tables.planar import LEG_FIELDS
from ..base.panel import Panel

JOINT_UNITS = {"R": "deg", "P": "mm"}


def drop_outdated_limits(panel: Panel, keyword: str, value: Any) -> None:
    """Before a chain is changed, take away the limits of its pins that become slides, and the other way round."""
    if keyword.endswith("_chain"):
        old, new = (chain_of(each).__name__ for each in (panel.values[keyword], value))
        for joint in (each for each in range(3) if old[each] != new[each]):
            panel.values[name := keyword.replace("chain", f"range{joint + 1}")] = None
            panel.row[name].show(None)


def set_limit_units(panel: Panel) -> None:
    """Give each joint's limits the unit of its kind."""
    for fields in LEG_FIELDS.values():
        for joint, letter in enumerate(chain_of(panel.values[fields["chain"].keyword]).__name__, start=1):
            panel.row[fields[f"range{joint}"].keyword].set_units([JOINT_UNITS[letter]] * 2)
