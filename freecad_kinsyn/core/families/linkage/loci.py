"""The workspace and the singularity loci of a planar linkage with two inputs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import CheckError, InputError, prefixed
from ...numerics.plane.curves import Curve
from ...numerics.plane.points import Points
from ...numerics.zeros import bracketed
from ...values import Booleans, Floats, even_sample
from .configurations import ConfigurationSpace, Level, Ranges
from .design import PlanarLinkage
from .tracing import Tracer
from .workspace import Reach, Workspace

_NEARLY_ZERO = 1e-4  # of a sine or a determinant on a Type 1 edge, where rounding errors count by their square root
_ZERO = 1e-9
_MOST_CHORDS = 200
_ALONG_CHORD = (
    np.sin(np.linspace(0.01, np.pi / 2 - 0.01, 12)) ** 2
)  # closer by the edges, where the elbows move fastest
_PROBES = np.array([0.23, 0.47, 0.79])


@dataclass(frozen=True)
class WorkingMode:
    """One choice of branch for every elbow.

    Attributes
    ----------
    workspace
        Where the tool point gets in this mode. It has no edges if the linkage cannot get into the mode.
    type2
        The curves in that workspace, or on its edge, on which the linkage can move with its inputs locked.
    singular_everywhere
        Whether it can do so all over the workspace. `type2` is then empty.
    """

    workspace: Workspace
    type2: tuple[Curve, ...]
    singular_everywhere: bool


@dataclass(frozen=True)
class LinkageLoci:
    """The answer of `find_linkage_loci`, in the drawing's frame and in millimetres.

    Attributes
    ----------
    workspace
        Every place to which some motion takes the tool point from the drawn position, with the inputs in their
        `ranges`. The motion may pass singularities of both types.
    modes
        By name: a sign for each of the `elbows`, which are given by their middle joints.
    drawn_mode
        The name of the mode that the linkage is drawn in.
    parallelograms
        The joints of each. They are taken to stay parallelograms, even after they have lain flat.
    """

    tool: str
    ranges: Ranges
    workspace: Workspace
    elbows: tuple[str, ...]
    modes: dict[str, WorkingMode]
    drawn_mode: str
    parallelograms: tuple[tuple[str, ...], ...]


def linkage_loci(design: PlanarLinkage, tool: str | None, ranges: Any = None) -> LinkageLoci:
    """Return the workspace of a joint, or of the first tracer, and its singularities. Ranges are degrees or mm.

    Raises
    ------
    InputError
        If the linkage is not of a kind that can be worked out, or its workspace is endless.
    CheckError
        If the curves cannot be resolved, which takes very special dimensions.
    """
    if tool is None and not design.tracers:
        raise InputError("tool: expected the name of a joint, since the linkage has no tracer")
    tool = design.tracers[0] if tool is None else tool
    with np.errstate(all="ignore"):
        space = ConfigurationSpace(design, tool, ranges)
        inverse = space.inverse
        numbers = list(range(len(inverse.modes)))
        with prefixed(CheckError, "the workspace is too near degenerate to resolve: "):
            reach = Reach(space)
            whole, workspaces = reach.workspace(numbers), [reach.workspace([mode]) for mode in numbers]
        everywhere = np.array([_singular_everywhere(reach, mode) for mode in numbers])
        with prefixed(CheckError, "the Type 2 loci are too near degenerate to resolve: "):
            curves = _type2(reach, everywhere)
        modes = {}
        for mode, workspace in enumerate(workspaces):
            rims = [edge for edge in workspace.type1 if _nearness(space, edge.at(edge.knots), mode) < _NEARLY_ZERO]
            type2 = () if everywhere[mode] else (*curves[mode], *rims)
            modes[inverse.modes[mode]] = WorkingMode(workspace, type2, bool(everywhere[mode] and workspace.edges))
    loops = tuple(each.joints for each in inverse.parallelograms)
    return LinkageLoci(tool, space.ranges, whole, inverse.elbow_joints, modes, inverse.drawn_mode, loops)


def _nearness(space: ConfigurationSpace, points: Points, mode: int) -> float:
    """Return how far from a Type 2 singularity the linkage is at most of some tool points."""
    measures, gradients = space.linearised(space.solve(points, space.inverse.signs[mode])[0])
    sizes = np.abs(np.column_stack([space.determinant(gradients), measures[:, space.inverse.flat_rows]]))
    return float(np.median(sizes.min(axis=1)))


def _singular_everywhere(reach: Reach, mode: int) -> bool:
    cells = reach.cells
    points = cells.samples[reach.closing[mode, cells.sample_cells].all(axis=1)]
    return len(points) > 0 and _nearness(reach.space, points[:: len(points) // 100 + 1], mode) < _ZERO


def _sign_changes(tracer: Tracer, reach: Reach, mode: int) -> Floats:
    """Return the configurations at which a tracer's equation changes sign along the chords of a mode's workspace."""

    def configurations(points: Points) -> Floats:
        return reach.space.solve(points.ravel(), reach.signs[mode])[0]

    def residuals(points: Points) -> Floats:
        return tracer.residuals(configurations(points)).reshape(points.shape)

    chords = reach.cells.chords[reach.reached[mode, reach.cells.sample_cells]]
    chords = chords[even_sample(len(chords), _MOST_CHORDS)]
    points = chords[:, :1] + np.diff(chords) * _ALONG_CHORD
    changes = np.diff(residuals(points) > 0)
    starts, steps = points[:, :-1][changes, None], np.diff(points)[changes, None]
    shares = bracketed(lambda at: residuals(starts + steps * at), len(starts), 2)
    return configurations(starts + steps * shares[:, None])


def _type2(reach: Reach, everywhere: Booleans) -> list[list[Curve]]:
    """Return for each working mode the curves that lie off its Type 1 edges."""
    space, signs = reach.space, reach.signs

    def excused(sines: Floats) -> Booleans:
        in_singular_mode = (np.sign(sines)[:, None] == signs[everywhere]).all(axis=2).any(axis=1)
        return np.asarray(in_singular_mode | (np.abs(sines) < 10 * _NEARLY_ZERO).any(axis=1))

    pieces = []
    for level in (None, *map(Level, space.inverse.flat_rows.tolist())):
        tracer = Tracer(space, level, whole=True)
        guesses = [_sign_changes(tracer, reach, mode) for mode in np.flatnonzero(~everywhere).tolist()]
        pieces += [piece for piece in tracer.paths(guesses, excused).pieces if piece.signs.all()]
    curves: list[list[Curve]] = [[] for _ in signs]
    if pieces:
        probes = np.array([curve.at(curve.start + (curve.stop - curve.start) * _PROBES) for curve, _ in pieces])
        reached = reach.modes_near(probes.ravel()).reshape(len(signs), *probes.shape).sum(axis=2) > 1
        for (curve, own), modes in zip(pieces, reached.T, strict=True):
            for mode in np.flatnonzero(modes & (signs == own).all(axis=1)):
                curves[mode].append(curve)
    return curves
