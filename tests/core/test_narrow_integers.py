"""The core gives the same answers where numpy's default integer has 32 bits. Run as a script, this file finds those."""

import dataclasses
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import narrow_integers

if __name__ == "__main__":
    narrow_integers.install()

import freecad_kinsyn as kinsyn
import planted
from freecad_kinsyn.core.analysis.chords import LINES, chord_volume
from freecad_kinsyn.core.analysis.orientation import Orientations
from freecad_kinsyn.core.analysis.query import Query
from freecad_kinsyn.core.analysis.section import sections
from freecad_kinsyn.core.analysis.type2 import singular_surface
from freecad_kinsyn.core.analysis.workspace import meshed
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset
from freecad_kinsyn.core.families.rotobot.design import ROTOBOT_PRESETS
from freecad_kinsyn.core.numerics.solids.cells import boundary_cells
from freecad_kinsyn.core.numerics.solids.clipping import clip
from freecad_kinsyn.core.numerics.solids.contours import contour, lattice
from freecad_kinsyn.core.numerics.solids.faceting import faceted_boundary
from machines import BONEV, QUICK, REFERENCE, ROOT, query
from manipulators import FIGURES, HAYES


def area(triangles):
    return np.linalg.norm(np.cross(*(triangles[:, 1:] - triangles[:, :1]).swapaxes(0, 1)), axis=1).sum() / 2


def length(polylines):
    return sum(np.linalg.norm(np.diff(points, axis=0), axis=1).sum() for points in polylines)


def measures(pieces):
    return [(piece.volume, piece.centroid) for piece in pieces]


def singularity_surface():
    return area(singular_surface(query(BONEV, (20, 10, 5), around_home=True).workspace()))


def workspace_with_limits():
    asked = REFERENCE["cones-general"][0]
    workspace = asked.workspace()
    return measures(workspace.pieces), workspace.summary(workspace.pieces[0]).size, asked.preview().volume


def many_chords():
    cells = boundary_cells(QUICK.region.bounds, *QUICK.region.ball)
    return [chord_volume(QUICK.region, cells.centres, cells.radius, count) for count in LINES[2:4]]


def meshed_workspace():
    workspace = meshed(QUICK.region)
    facets = faceted_boundary(workspace.region.gaps, workspace.pieces[0].mesh, triangles=500)
    return measures(workspace.pieces), len(facets.faces)


def many_walls_and_many_points():
    """There are more walls than bits, and more points than the root of the largest integer. Indices come narrow."""
    points, tetrahedra = lattice(np.full(3, -1.0), np.eye(3) / 20, np.indices((40, 40, 40), np.int32).reshape(3, -1).T)
    normals, tetrahedra = np.exp(2j * np.pi * np.arange(40) / 40), tetrahedra.astype(np.int32)
    walls = np.column_stack([0.93 - np.abs(points[:, 2]), 0.51 - np.outer(points @ [1, 1j, 0], normals).real])
    corners, triangles = contour(lambda at: 0.91 - (at**2).sum(axis=1), points, tetrahedra)
    return measures(clip(points, walls, tetrahedra)), area(corners[triangles])


def orientation_workspace():
    space = Orientations(BONEV, np.array(BONEV.home)).space(around_level=True)
    return measures(space.pieces), space.projection


def section_with_singularities():
    (cut,) = sections(query(BONEV, (20, 10, 5)), (0, 0, 1), 85, singularities=True)
    return cut.areas, length(cut.curves)


def rotobot():
    workspace = Query(ROTOBOT_PRESETS["Long rods"], (0.0, 0.17, 0.0)).workspace()
    return measures(workspace.pieces), area(singular_surface(workspace, 20))


def planar_loci():
    modes = [mode for figure in ("2.11", "2.13") for mode in kinsyn.find_loci(FIGURES[figure]).values()]
    return [(mode.area, length(line.points for line in mode.type2)) for mode in modes], kinsyn.find_singular_angles(
        HAYES
    )


def linkages():
    design = four_bar_preset("Crank-rocker")
    swept = kinsyn.sweep_four_bar(design, np.linspace(0, 360, 100_000))
    return swept.point().value, kinsyn.describe_four_bar(design)


def synthesis():
    tasks = (planted.poses(np.random.default_rng(0), space, kind)[0] for space, kind in planted.TYPES)
    return [[(each.dyads, each.defects) for each in kinsyn.synthesize(rows).candidates] for rows in tasks]


WORKS = [
    singularity_surface,
    workspace_with_limits,
    many_chords,
    meshed_workspace,
    many_walls_and_many_points,
    orientation_workspace,
    section_with_singularities,
    rotobot,
    planar_loci,
    linkages,
    synthesis,
]


def numbers(value):
    """Return all the numbers in a result, as one array."""
    if dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, (dict, list, tuple)):
        return np.concatenate([[], *map(numbers, value.values() if isinstance(value, dict) else value)])
    return np.ravel(value) if np.asarray(value).dtype.kind in "biufc" else np.empty(0)


def outcome(work):
    narrow_integers.overflows.clear()
    try:
        return numbers(work()), sorted(narrow_integers.overflows)
    except Exception as error:
        return np.empty(0), [*sorted(narrow_integers.overflows), repr(error)]


@pytest.fixture(scope="module")
def narrow(tmp_path_factory):
    path = tmp_path_factory.mktemp("narrow") / "outcomes"
    folders = os.pathsep.join(map(str, [ROOT, ROOT / "tests/support"]))
    subprocess.run([sys.executable, __file__, path], env=os.environ | {"PYTHONPATH": folders}, check=True)
    return pickle.loads(path.read_bytes())


@pytest.mark.parametrize("work", WORKS)
def test_32_bit_integers_change_nothing(work, narrow):
    (found, faults), expected = narrow[work.__name__], numbers(work())
    assert faults == []
    assert expected.any()
    np.testing.assert_allclose(found, expected, rtol=1e-4, atol=1e-6)  # rounding may move a mesh from run to run


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("1 << np.array([42])", 0),
        ("np.arange(2, 3) * 2**30", -(2**31)),
        ("np.full(1, 4) * np.int64(2**30)", 0),
        ("np.ones(1).astype(int) << 32", 0),
        ("np.ones(4, dtype=bool).sum() * 2**30", 0),
        ("np.prod([2**16, 2**16])", 0),
        ("np.where(np.ones(1) > 0, 4, 0) @ [2**30]", 0),
        ("np.ones(1, dtype=np.int64) << 42", 2**42),
        ("np.flatnonzero([0, 1]) << 42", 2**42),
        ("np.arange(1, 2) * 2**42", 2**42),
    ],
)
def test_the_emulation_follows_numpy_1_on_windows(source, expected):
    assert narrow_integers.run(source) == expected


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps({work.__name__: outcome(work) for work in WORKS}))
