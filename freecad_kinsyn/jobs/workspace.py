"""Make a workspace's solids, trying one route after another until each piece passes the check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from ..core.errors import CancelledError, CheckError, JobError
from ..core.spatial.workspace_query import WorkspaceQuery
from ..core.values import Triple
from .worker import Worker

_TASKS = "freecad_kinsyn.jobs.tasks"


class Method(Enum):
    """A route to a solid, from the first choice to the last resort."""

    BOOLEAN = "boolean"
    TRACED = "traced"
    FACETED = "faceted"


@dataclass(frozen=True)
class Attempt:
    """One try at one piece.

    Attributes
    ----------
    method
    seed
        Chooses what is arbitrary: seams, order and the like.
    fuzz
        Features smaller than this share of the size are merged.
    jitter
        For tracing, the share of the size by which surfaces are moved out of special positions.
    seconds
        The time after which it counts as failed.
    """

    method: Method
    seed: int = 0
    fuzz: float = 0.0
    jitter: float = 0.0
    seconds: float = 120.0


_BOOLEAN = (
    Attempt(Method.BOOLEAN, seed=0, fuzz=3e-6, seconds=40),
    Attempt(Method.BOOLEAN, seed=1, fuzz=1e-6, seconds=40),
)
_TRACED = (
    Attempt(Method.TRACED, seed=0, fuzz=1e-5, jitter=1e-9),
    Attempt(Method.TRACED, seed=1, fuzz=1e-6, jitter=1e-7),
    Attempt(Method.TRACED, seed=2, fuzz=1e-7, jitter=1e-6),
    Attempt(Method.TRACED, seed=3, fuzz=1e-7, jitter=3e-6),
)
_FACETED = (Attempt(Method.FACETED, seconds=600),)
PLANS = {Method.BOOLEAN: _BOOLEAN + _TRACED + _FACETED, Method.TRACED: _TRACED + _BOOLEAN + _FACETED}


@dataclass(frozen=True)
class CheckedSolid:
    """One piece, as BREP text, with the route that made it, its volume and its lowest and highest coordinates."""

    brep: str
    method: Method
    volume: float
    low: Triple
    high: Triple


@dataclass(frozen=True)
class WorkspaceSolids:
    """Every piece, largest first, and a line about each attempt that failed."""

    solids: tuple[CheckedSolid, ...]
    failures: tuple[str, ...]

    @property
    def volume(self) -> float:
        """Cubic millimetres."""
        return sum(solid.volume for solid in self.solids)

    @property
    def method(self) -> Method:
        """The latest resort that any piece needed."""
        return max((solid.method for solid in self.solids), key=list(Method).index)

    @property
    def extents(self) -> tuple[Triple, Triple]:
        """The lowest and highest coordinates."""
        x, y, z = zip(*(corner for solid in self.solids for corner in (solid.low, solid.high)), strict=True)
        return (min(x), min(y), min(z)), (max(x), max(y), max(z))


def make_solids(worker: Worker, query: WorkspaceQuery, plan: Sequence[Attempt]) -> WorkspaceSolids:
    """Return a checked solid for each piece.

    Raises
    ------
    EmptyWorkspaceError
    CheckError
        If no attempt gave a right solid for some piece.
    """
    worker.monitor.report(0.0, "Measuring the workspace")
    count = worker.call(f"{_TASKS}:count_pieces", query, seconds=600)
    if not count:
        raise query.empty()
    solids, failures = [], []
    for index in range(count):
        for tries, attempt in enumerate(plan):
            step = f"piece {index + 1} of {count}, {attempt.method.value}"
            worker.monitor.report(0.1 + 0.9 * (index + tries / (tries + 2)) / count, f"Making and checking {step}")
            try:
                solids.append(worker.call(f"{_TASKS}:make_piece", query, index, attempt, seconds=attempt.seconds))
                break
            except CancelledError:
                raise
            except (CheckError, JobError) as error:
                failures.append(f"{step}: {error}")
        else:
            raise CheckError(f"no route gave a solid that passes the check; the last was {failures[-1]}")
    return WorkspaceSolids(tuple(solids), tuple(failures))
