"""What spatial machines and planar manipulators share: they can be put to a requirement, and sized for it."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

from ...core.analysis.requirement import Requirement
from ...core.analysis.sizing import Sizing
from ...core.model.family import Layout
from .feature import Values
from .fields import Field
from .mechanism import Mechanism


class ParallelMechanism(Mechanism):
    """A platform on legs."""

    @abstractmethod
    def layout(self, values: Values) -> Layout:
        """Return the layout that the fields' values define, or say why they define none."""

    @abstractmethod
    def sizing(self, values: Values, asked: Requirement, *options: Any) -> Sizing:
        """Return how to size it from some `values`, with what varies, the goal and the limits as `options`."""

    def layout_fields(self) -> dict[str, Field]:
        """Return the field that holds each of a layout's numbers, by that number's name."""
        return {field.keyword: field for field in self.FIELDS}

    def varied_values(self, layout: Layout, numbers: Mapping[str, float]) -> Values:
        """Return the fields' values that change with some numbers of its layout."""
        return dict(numbers)
