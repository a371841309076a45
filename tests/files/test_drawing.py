import re
from xml.etree import ElementTree

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.planar.workspace import Slice
from freecad_kinsyn.core.numerics.plane.curves import chords, distance
from freecad_kinsyn.files.drawing import Layer, write_drawing
from freecad_kinsyn.files.layers import loci_layers
from freecad_kinsyn.files.stl import write_stl
from manipulators import FIGURES


def _layers(figure):
    return list(loci_layers(Slice(FIGURES[figure], 0.1), FIGURES[figure].distinct_modes).values())


def _svg_arc_middle(start, stop, a, b, tilt, large, sweep):
    """The middle of an elliptical arc, from the end-point form of the SVG specification."""
    turn = np.exp(1j * np.radians(tilt))
    ends = [complex((each / turn).real / a, (each / turn).imag / b) for each in (start, stop)]
    half = (ends[1] - ends[0]) / 2
    across = 1j * half / abs(half) * (1 if sweep else -1)
    centre = ends[0] + half + across * np.sqrt(1 - abs(half) ** 2) * (-1 if large else 1)
    middle = centre - across
    return turn * complex(a * middle.real, b * middle.imag)


@pytest.mark.parametrize("figure", ["2.4", "2.6", "2.13"])
def test_an_svg_has_every_curve_in_place_at_full_size(tmp_path, figure):
    write_drawing(layers := _layers(figure), path := tmp_path / "loci.svg")
    root = ElementTree.parse(path).getroot()
    assert [root.get("width"), root.get("height")] == [f"{each}mm" for each in root.get("viewBox").split()[2:]]
    layers = [layer for layer in layers if layer.curves or layer.points]
    for layer, group in zip(layers, root, strict=True):
        assert group.findtext("{*}text") == layer.name
        for curve, drawn in zip(layer.curves, group.findall("{*}path"), strict=False):
            points = []
            for letter, words in re.findall(r"([MLCA])([^MLCA]+)", drawn.get("d")):
                numbers = np.array(re.split("[ ,]", words), dtype=float)
                if letter == "A":
                    points += [_svg_arc_middle(points[-1], stop := complex(*numbers[5:]), *numbers[:5]), stop]
                else:
                    points += list(
                        (numbers.reshape(-1, 2) @ [1, 1j])[2::3] if letter == "C" else numbers.reshape(-1, 2) @ [1, 1j]
                    )
            line = chords(curve, 1e-4)
            assert np.abs(np.conj(points)[[0, -1]] - line[[0, -1]]).max() < 1e-8
            assert max(distance(np.conj(point), line) for point in points) < 2e-4


def test_a_dxf_has_true_arcs_and_a_layer_for_each_mode(tmp_path):
    write_drawing(_layers("2.13"), path := tmp_path / "loci.DXF")
    lines = path.read_text(encoding="ascii").splitlines()
    pairs = list(zip(map(int, lines[::2]), lines[1::2], strict=True))
    assert {value for code, value in pairs if code == 8} >= {"TYPE_1", "TYPE_2_PPP", "TYPE_2_MPM"}
    assert {round(float(value), 6) for code, value in pairs if code == 40} == {0, 10, 30, 40, 70}
    assert pairs[-1] == (0, "EOF")


def test_a_drawing_needs_a_known_suffix_and_something_to_draw(tmp_path):
    with pytest.raises(kinsyn.InputError, match=r"\.dxf or \.svg"):
        write_drawing(_layers("2.4"), tmp_path / "loci.dwg")
    with pytest.raises(kinsyn.InputError, match="nothing to draw"):
        write_drawing([Layer("Empty", (0, 0, 0), [])], tmp_path / "loci.svg")
    assert not list(tmp_path.iterdir())


def test_a_dxf_says_that_it_is_in_millimetres(tmp_path):
    write_drawing(_layers("2.4"), path := tmp_path / "loci.dxf")
    header = path.read_text().partition("ENDSEC")[0].split()
    assert dict(re.findall(r"9 (\$\w+) 70 (\d+)", " ".join(header))) == {"$INSUNITS": "4", "$MEASUREMENT": "1"}


def test_an_stl_can_say_so_only_in_its_header(tmp_path):
    write_stl(np.eye(3)[None], path := tmp_path / "mesh.stl")
    assert b"in millimetres" in path.read_bytes()[:80]
