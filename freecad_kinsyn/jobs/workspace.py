"""Make a workspace's solids, trying one route after another until each piece passes the check.

The core's work is done here, while the child starts; all that needs OpenCASCADE is done there.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Any

from ..core.analysis.query import Query
from ..core.analysis.workspace import TRACINGS, Summary, TracedPiece, Tracing, Workspace, boolean_tools, meshed, traced
from ..core.errors import CancelledError, CheckError, JobError
from ..core.model.limits import Cause
from ..core.numerics.solids.boundary import Boundary
from ..core.numerics.solids.dividing import divided
from ..core.numerics.solids.faceting import faceted_boundary
from ..core.numerics.solids.meshing import Piece
from ..core.values import Triple
from ..files.brep import solid_text
from ..files.colours import cause_colour, piece_colour
from ..files.step import Body
from .export import solid_name
from .worker import Stop, Worker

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
        For booleans: what chooses the tools.
    tracing
        How to trace again. Without it, the boundary that measured the piece is used.
    seconds
        The time after which a call of the child counts as failed. Booleans get what those that have failed, for any
        piece, have left of it.
    divide
        Whether to put more vertices on the traced edges.
    """

    method: Method
    seed: int = 0
    tracing: Tracing | None = None
    seconds: float = 120.0
    divide: bool = False


_BOOLEANS = tuple(Attempt(Method.BOOLEAN, seed, seconds=10) for seed in range(3))
_TRACED = tuple(
    Attempt(Method.TRACED, tracing=tracing, divide=divide)
    for tracing in (None, *TRACINGS[1:])
    for divide in (False, True)
)
_LAST = Attempt(Method.BOOLEAN, seed=3, seconds=60), Attempt(Method.FACETED, seconds=600)
PLANS = {Method.BOOLEAN: (*_BOOLEANS, *_TRACED, *_LAST), Method.TRACED: (*_TRACED, *_BOOLEANS, *_LAST)}


@dataclass(frozen=True)
class CheckedSolid:
    """One piece, with the route that made it and what each face lies on."""

    body: Body
    method: Method
    causes: tuple[Cause, ...]
    piece: Summary


@dataclass(frozen=True)
class WorkspaceSolids:
    """Every piece, largest first.

    Attributes
    ----------
    solids
    step
        The text of a STEP file of them all, from which each passes the check.
    failures
        A line about each attempt that failed.
    shares
        Of the boundary's area, by cause.
    warnings
        What the user should know of the pieces that were chosen.
    tolerance
        How far inside the true walls the facets of a usable workspace, or of one over a range, may lie.
    """

    solids: tuple[CheckedSolid, ...]
    step: str
    failures: tuple[str, ...]
    shares: dict[Cause, float]
    warnings: tuple[str, ...] = ()
    tolerance: float = 0.0

    @property
    def volume(self) -> float:
        """Cubic millimetres."""
        return sum(solid.piece.volume for solid in self.solids)

    @property
    def method(self) -> Method:
        """The latest resort that any piece needed."""
        return max((solid.method for solid in self.solids), key=list(Method).index)

    @property
    def extents(self) -> tuple[Triple, Triple]:
        """The lowest and highest coordinates."""
        x, y, z = zip(*(corner for each in self.solids for corner in (each.piece.low, each.piece.high)), strict=True)
        return (min(x), min(y), min(z)), (max(x), max(y), max(z))


def make_solids(
    worker: Worker, query: Query, plan: Sequence[Attempt], label: str = "Workspace", shown: bool = True
) -> WorkspaceSolids:
    """Return a solid for each piece that passes the check as it reads back from STEP and, if it is `shown`, as it is.

    Raises
    ------
    EmptyWorkspaceError
    CheckError
        If no attempt gave a right solid for some piece.
    """
    worker.start()
    worker.monitor.report(0.0, "Measuring the workspace")
    workspace = worker.monitor.wait_for(query.filled)
    routes = _Routes(query, workspace, label, shown)
    makers = waiting = [_Maker(routes, index, plan) for index in range(len(workspace.pieces))]
    while waiting:
        _advance(worker, waiting)
        solids = tuple(maker.solid for maker in makers)
        worker.monitor.report(0.8, "Writing STEP and reading it back")
        checks = [(solid.body, solid.piece, solid.method is Method.FACETED) for solid in solids]
        try:
            seconds = sum(max(maker.attempt.seconds, _TRACED[0].seconds) for maker in makers)
            step, faults = worker.call(f"{_TASKS}:checked_step", query, label, checks, seconds=seconds)
        except CancelledError:
            raise
        except (CheckError, JobError) as error:
            step, faults = "", [str(error) * (maker in waiting) for maker in makers]
        waiting = [
            maker.failed(f"read back from STEP, {why}") for maker, why in zip(makers, faults, strict=True) if why
        ]
    failures, warnings = (line for maker in makers for line in maker.failures), [query.warning(), *workspace.remarks()]
    return WorkspaceSolids(solids, step, tuple(failures), workspace.shares, tuple(filter(None, warnings)))


def _advance(worker: Worker, makers: list[_Maker]) -> None:
    """Let each make its next solid. Only booleans take longer than a second child takes to start."""
    queue, stop = iter(makers), Stop()

    def work(child: Worker) -> None:
        for maker in queue:
            maker.advance(child)

    if sum(maker.attempt.method is Method.BOOLEAN for maker in makers) < 2:
        return work(worker)
    with Worker(stop) as helper, ThreadPoolExecutor(1) as thread:
        try:
            helping = thread.submit(work, helper)
            work(worker)
            return worker.monitor.wait_for(helping.result)
        finally:
            stop.wanted = True


class _Maker:
    """Takes one piece down a plan."""

    solid: CheckedSolid

    def __init__(self, routes: _Routes, index: int, plan: Sequence[Attempt]) -> None:
        self._routes, self._index, self._count = routes, index, len(routes.workspace.pieces)
        self._summary = routes.workspace.summary(routes.workspace.pieces[index])
        cuttable = routes.workspace.region.has_tools(self._summary.causes)
        self._plan = (attempt for attempt in plan if cuttable or attempt.method is not Method.BOOLEAN)
        self._spent = 0.0
        self.failures: list[str] = []
        self.attempt = self._next()

    def advance(self, worker: Worker) -> None:
        while True:
            if not self._routes.seconds_for(self.attempt):  # other pieces have failed since it was chosen
                self.attempt = self._next()
            worker.monitor.report(0.1 + 0.7 * self._index / self._count, f"Making and checking {self._step}")
            start = time.monotonic()
            try:
                self.solid = self._routes.make(worker, self.attempt, self._index, self._summary)
                self._spent = time.monotonic() - start
                return
            except CancelledError:
                raise
            except (CheckError, JobError) as error:
                self._spent = time.monotonic() - start
                self.failed(str(error))

    def failed(self, reason: str) -> _Maker:
        self.failures.append(f"{self._step}: {reason}")
        if self.attempt.method is Method.BOOLEAN:
            self._routes.lost_seconds += self._spent
        self.attempt = self._next()
        return self

    def _next(self) -> Attempt:
        if (attempt := next(filter(self._routes.seconds_for, self._plan), None)) is None:
            last = f"; the last was {self.failures[-1]}" if self.failures else ""
            raise CheckError(f"no route gave a solid that passes the check{last}")
        return attempt

    @property
    def _step(self) -> str:
        return f"piece {self._index + 1} of {self._count}, {self.attempt.method.value}"


class _Routes:
    """The ways to a solid, which remember the workspaces that they trace or mesh again for the next piece."""

    def __init__(self, query: Query, workspace: Workspace, label: str, shown: bool) -> None:
        self.workspace, self._query, self._label, self._shown = workspace, query, label, shown
        self._in_mode, self._traced, self._meshed = cache(workspace.region.in_mode), cache(traced), cache(meshed)
        self.lost_seconds = 0.0  # by booleans that failed

    def seconds_for(self, attempt: Attempt) -> float:
        """Return the time that an attempt has, which may be none."""
        return max(attempt.seconds - self.lost_seconds * (attempt.method is Method.BOOLEAN), 0)

    def make(self, worker: Worker, attempt: Attempt, index: int, summary: Summary) -> CheckedSolid:
        def call(task: str, *arguments: object) -> Any:
            return worker.call(f"{_TASKS}:{task}", self._query, summary, *arguments, seconds=self.seconds_for(attempt))

        piece, faceted = self.workspace.pieces[index], attempt.method is Method.FACETED
        if attempt.method is Method.BOOLEAN:
            brep, causes = call("by_booleans", boolean_tools(self._in_mode(summary.mode), piece, attempt.seed))
        else:
            boundary = worker.monitor.wait_for(lambda: self._boundary(attempt, piece, summary))
            brep = solid_text(boundary)
            causes = [self.workspace.region.causes[face.wall] for face in boundary.faces]
        if self._shown:
            call("check_text", brep, faceted)
        name = solid_name(self._label, index, len(self.workspace.pieces), faceted, summary.mode)
        body = Body(
            name,
            brep,
            piece_colour(summary.mode),
            face_colours=tuple(cause_colour(each, summary.mode) for each in causes),
        )
        return CheckedSolid(body, attempt.method, tuple(causes), summary)

    def _boundary(self, attempt: Attempt, piece: TracedPiece | Piece, summary: Summary) -> Boundary:
        region = self._in_mode(summary.mode)
        if attempt.method is Method.FACETED:
            piece = piece if isinstance(piece, Piece) else _likest(self._meshed(region), summary)
            return faceted_boundary(region.gaps, piece.mesh)
        if attempt.tracing is not None:
            piece = _likest(self._traced(region, attempt.tracing), summary)
        if not isinstance(piece, TracedPiece):
            raise CheckError("its edges could not be traced")
        return divided(piece.boundary) if attempt.divide else piece.boundary


def _likest(workspace: Workspace, wanted: Summary) -> TracedPiece | Piece:
    if not workspace.pieces:
        raise CheckError("the piece was not found again")
    return min(
        workspace.pieces,
        key=lambda each: abs(each.volume / wanted.volume - 1) + math.dist(each.centroid, wanted.centroid) / wanted.size,
    )
