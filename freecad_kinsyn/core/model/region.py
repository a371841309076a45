"""What an analysis may ask of the positions that a machine allows at one orientation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..numerics.plane.faces import Face
from ..numerics.solids.mesh import Mesh
from ..numerics.solids.shells import Jitter, Walls
from ..numerics.solids.trimming import Revolved, Tools
from ..values import Booleans, Floats
from .limits import Cause, Limit


@dataclass(frozen=True, eq=False)
class HalfSpace:
    """What lies on the side of a plane that its unit `normal` points to."""

    origin: Floats
    normal: Floats
    limit: Limit = Limit.FLOOR

    @classmethod
    def above(cls, z: float) -> HalfSpace:
        """Return a floor."""
        return cls(np.array([0, 0, z]), np.array([0, 0, 1.0]))

    def height(self, points: Floats) -> Floats:
        """Return the distance of ``(..., 3)`` points above the plane."""
        return np.asarray((points - self.origin) @ self.normal)


class Region(ABC):
    """The positions of the tool point that some limits allow.

    Attributes
    ----------
    causes
        Those limits: the `planes` first, and any pinches last. Of limits that are one surface only the first is listed.
    planes
    size
        The mechanism's, which tolerances are relative to.
    """

    causes: list[Cause]
    planes: tuple[HalfSpace, ...]
    size: float

    @property
    @abstractmethod
    def ball(self) -> tuple[Floats, float]:
        """The centre and radius of a sphere that holds it."""

    @property
    @abstractmethod
    def lever(self) -> float:
        """The length of its shortest link."""

    @property
    @abstractmethod
    def conditions(self) -> str:
        """In what way the legs must close, in words that follow "close"."""

    @property
    @abstractmethod
    def kind(self) -> str:
        """What the shape of its legs' vertex spaces is called."""

    @abstractmethod
    def allows(self, points: Floats) -> Booleans:
        """Tell which of ``(..., 3)`` points are in it."""

    @abstractmethod
    def bounds(self, points: Floats, distance: float) -> tuple[Floats, Floats]:
        """Return each cause's margin at ``(n, 3)`` points, and the most that it changes within a distance of them."""

    @abstractmethod
    def gaps(self, points: Floats) -> Floats:
        """Return, for each cause but the pinches, a smooth length with the sign of its margin: shape ``(..., k)``.

        It is roughly the distance from the wall, which suits a mesh. It bounds nothing; `bounds` does.
        """

    @abstractmethod
    def gap(self, cause: Cause, points: Floats) -> Floats:
        """Return one of the `gaps`."""

    @abstractmethod
    def determinant(self, points: Floats) -> Floats:
        """Return what changes sign across a Type 2 singularity."""

    @abstractmethod
    def singular(self, points: Floats) -> Booleans:
        """Tell which points are at one."""

    @abstractmethod
    def walls(self, jitter: Jitter) -> Walls:
        """Return its exact surfaces, planes first, each moved inwards by a different hair."""

    @abstractmethod
    def has_tools(self, causes: Iterable[Cause]) -> bool:
        """Tell whether booleans can make a piece that some causes bound: whether each is a line or an arc revolved."""

    @abstractmethod
    def tools(self, mesh: Mesh, seed: int) -> Tools:
        """Return the patches of those surfaces that hold a piece's mesh. The `seed` chooses what is arbitrary."""

    @abstractmethod
    def with_planes(self, planes: Sequence[HalfSpace]) -> Region:
        """Return the same with other planes."""

    @abstractmethod
    def chord_length(self, middles: Floats, direction: Floats, halves: Floats) -> float:
        """Return how much lies in it of the segments that reach ``(n,)`` `halves` either way from ``(n, 3)`` points.

        This shares no code with its `walls`, and so checks them.
        """

    def in_mode(self, mode: str) -> Region:
        """Return the region of one working mode. Most machines have the same in every piece."""
        return self

    def outline(self) -> Revolved | None:
        """Return the region as a solid of revolution, if it is a plain one that needs no tracing."""
        return None


class SlicedRegion(Region):
    """A region in several working modes, whose horizontal sections are bounded by arcs and give its volume."""

    @abstractmethod
    def volumes(self, tolerance: float) -> dict[str, float]:
        """Return the volume of each working mode that has any, to within a share of the whole."""

    @abstractmethod
    def heights(self) -> Floats:
        """Return many evenly spaced heights, which are those at which it has some area."""

    @abstractmethod
    def slice(self, height: float) -> dict[str, list[Face]]:
        """Return the faces of each working mode that has any at a height."""
