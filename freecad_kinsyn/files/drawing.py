"""Curves of the plane as DXF and SVG drawings, at full size in millimetres."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from ..core.errors import InputError
from ..core.model.blanks import Label
from ..core.numerics.plane.conics import Form
from ..core.numerics.plane.curves import Arc, Cubic, Curve, chains, chords, ends, shifted
from ..core.values import Triple
from .disk import PathLike, as_path, replace_file

DRAWING_SUFFIXES = (".dxf", ".svg")

_SAG = 1e-6  # of the drawing's extent, where a format lacks a curve
_CUTTING_STROKE = 0.1  # mm
_CAPITALS = 0.72  # of a font's size
_MILLIMETRES, _METRIC = 4, 1  # as DXF numbers them
_DXF_COLOURS = {1: (1, 0, 0), 30: (1, 0.5, 0), 94: (0, 0.6, 0), 4: (0, 1, 1), 5: (0, 0, 1), 192: (0.6, 0, 0.8)} | {
    34: (0.5, 0.25, 0),
    221: (1, 0.5, 0.87),
    7: (0, 0, 0),
    8: (0.5, 0.5, 0.5),
}


class Layer(NamedTuple):
    """Curves, lone points and labels that share a name and a colour.

    Layers of parts to cut name a `sheet`. Each sheet is moved clear of all else, and has no legend.
    """

    name: str
    colour: Triple
    curves: Sequence[Curve]
    points: Sequence[complex] = ()
    labels: Sequence[Label] = ()
    sheet: Hashable = None


def write_drawing(layers: Sequence[Layer], path: PathLike) -> None:
    """Write a file whole or not at all, in the format that its suffix names."""
    if (suffix := as_path(path).suffix.lower()) not in DRAWING_SUFFIXES:
        raise InputError(f"{path}: expected a name that ends in {' or '.join(DRAWING_SUFFIXES)}")
    if not (layers := [layer for layer in layers if layer.curves or layer.points or layer.labels]):
        raise InputError(f"{path}: there is nothing to draw")
    low, high = _box(layers := _side_by_side(layers))
    extent = abs(high - low) or 1.0
    lines = _dxf(layers, _SAG * extent) if suffix == ".dxf" else _svg(layers, low, high, extent)
    replace_file(path, "".join(f"{line}\n" for line in lines).encode())


def hex_colour(colour: Triple) -> str:
    """Return a colour as SVG and rich text spell it."""
    return "#" + "".join(f"{round(255 * each):02x}" for each in colour)


def _box(layers: Sequence[Layer]) -> tuple[complex, complex]:
    """Return the lower left and the upper right corner."""
    curves = (curve.at(np.linspace(curve.start, curve.stop, 65)) for layer in layers for curve in layer.curves)
    labels = ([label.at, label.end] for layer in layers for label in layer.labels)
    points = np.concatenate([*curves, *labels, *(layer.points for layer in layers)])
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def _side_by_side(layers: Sequence[Layer]) -> list[Layer]:
    """Return the layers with each sheet on the x axis, to the right of all before it."""
    placed = [layer for layer in layers if layer.sheet is None]
    for sheet in dict.fromkeys(layer.sheet for layer in layers if layer.sheet is not None):
        low, high = _box(own := [layer for layer in layers if layer.sheet == sheet])
        shift = (_box(placed)[1].real + abs(high - low) / 20 if placed else 0) - low
        for layer in own:
            curves, points = [shifted(each, shift) for each in layer.curves], [each + shift for each in layer.points]
            labels = [label._replace(at=label.at + shift) for label in layer.labels]
            placed.append(layer._replace(curves=curves, points=points, labels=labels))
    return placed


def _printable(text: str) -> str:
    """Return text on one line, without the characters that neither format can hold."""
    return "".join(each if each.isprintable() else " " for each in text)


def _dxf(layers: Sequence[Layer], sag: float) -> Iterator[str]:
    """Write release 12, which every program reads. It has lines, arcs and circles; the rest become polylines."""
    names = [_dxf_name(layer.name) for layer in layers]
    groups: list[tuple[int, Any]] = [(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009")]
    groups += [(9, "$INSUNITS"), (70, _MILLIMETRES), (9, "$MEASUREMENT"), (70, _METRIC), (0, "ENDSEC")]
    groups += [(0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LTYPE"), (70, 1)]
    groups += [(0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB")]
    groups += [(0, "TABLE"), (2, "LAYER"), (70, len(set(names)))]
    for name, layer in dict(zip(names, layers, strict=True)).items():
        colour = min(_DXF_COLOURS, key=lambda number: math.dist(_DXF_COLOURS[number], layer.colour))
        groups += [(0, "LAYER"), (2, name), (70, 0), (62, colour), (6, "CONTINUOUS")]
    groups += [(0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]
    for name, layer in zip(names, layers, strict=True):
        entities = [entity for curve in layer.curves for entity in _dxf_entities(curve, sag)]
        entities += [("POINT", _dxf_point(10, point)) for point in layer.points]
        for text, at, height in layer.labels:
            entities.append(("TEXT", [*_dxf_point(10, at), (40, float(height)), (1, _dxf_text(text))]))
        for kind, members in entities:
            groups += [(0, kind), (8, name), *members]
    return (f"{code:3}\n{value}" for code, value in [*groups, (0, "ENDSEC"), (0, "EOF")])


def _dxf_name(name: str) -> str:
    """Spell a name with what release 12 allows. A working mode's signs become P, M, and X for either."""
    spelt = re.sub(r"(?<!\S)[-+±]{3}(?!\S)", lambda signs: signs[0].translate(str.maketrans("+-±", "PMX")), name)
    return re.sub(r"[^A-Z0-9]+", "_", spelt.upper())[:31]


def _dxf_text(text: str) -> str:
    """Spell text in ASCII, so that it reads the same under any code page, and no part of it as a control code."""
    plain = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), _printable(text)).replace("^", "^ ")
    return re.sub(r"[^ -\[\]-~]", lambda each: f"\\U+{min(ord(each[0]), 0xFFFD):04X}", plain)


def _dxf_point(code: int, point: complex) -> list[tuple[int, Any]]:
    return [(code, float(point.real)), (code + 10, float(point.imag)), (code + 20, 0.0)]


def _dxf_entities(curve: Curve, sag: float) -> list[tuple[str, list[tuple[int, Any]]]]:
    if isinstance(curve, Arc) and curve.conic.form is Form.LINE:
        return [("LINE", _dxf_point(10, ends(curve)[0]) + _dxf_point(11, ends(curve)[1]))]
    if isinstance(curve, Arc) and curve.conic.form is Form.CIRCLE:
        circle = [*_dxf_point(10, curve.conic.origin), (40, curve.conic.a)]
        first, last = (np.degrees(np.sort([curve.start, curve.stop]) + np.angle(curve.conic.axis)) % 360).tolist()
        return [("CIRCLE", circle) if curve.whole else ("ARC", [*circle, (50, first), (51, last)])]
    vertices = [("VERTEX", _dxf_point(10, point)) for point in chords(curve, sag)]
    return [("POLYLINE", [(66, 1), *_dxf_point(10, 0j), (70, 0)]), *vertices, ("SEQEND", [])]


def _svg(layers: Sequence[Layer], low: complex, high: complex, extent: float) -> Iterator[str]:
    """Write the curves with y up, and a legend to their right."""
    margin, line = extent / 40, extent / 36
    named = [layer for layer in layers if layer.sheet is None]
    width = (high - low).real + 3 * margin + 0.5 * line * max((len(layer.name) for layer in named), default=0)
    height = max((high - low).imag, line * len(named)) + 2 * margin
    box = f"{low.real - margin:.9g} {-high.imag - margin:.9g} {width:.9g} {height:.9g}"
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.9g}mm" height="{height:.9g}mm" viewBox="{box}">'
    for row, layer in enumerate(named, start=1):
        colour, name = hex_colour(layer.colour), escape(layer.name)
        yield f'<g fill="none" stroke="{colour}" stroke-width="{extent / 600:.3g}" stroke-linecap="round">'
        yield f"<title>{name}</title>"
        yield from (f'<path d="{_svg_path(curve, _SAG * extent)}"/>' for curve in layer.curves)
        yield from (
            f'<path d="M{_svg_points([point])}h0" stroke-width="{extent / 150:.3g}"/>' for point in layer.points
        )
        place = f'x="{high.real + margin:.9g}" y="{row * line - high.imag:.9g}"'
        font = f'font-family="sans-serif" font-size="{0.75 * line:.3g}"'
        yield f'<text {place} {font} fill="{colour}" stroke="none">{name}</text>'
        yield "</g>"
    for layer in layers:
        yield from () if layer.sheet is None else _svg_sheet(layer, _SAG * extent)
    yield "</svg>"


def _svg_sheet(layer: Layer, sag: float) -> Iterator[str]:
    """Write a layer for a cutter, which wants each loop as one closed path."""
    colour = hex_colour(layer.colour)
    yield f'<g fill="none" stroke="{colour}" stroke-width="{_CUTTING_STROKE}" font-family="sans-serif">'
    yield f"<title>{escape(layer.name)}</title>"
    for chain in chains(layer.curves, sag):
        first, *others = (_svg_path(curve, sag) for curve in chain)
        joined = first + "".join(re.sub("^M[^ACL]+", "", path) for path in others)
        yield f'<path d="{joined}{"Z" if abs(ends(chain[-1])[1] - ends(chain[0])[0]) < sag else ""}"/>'
    for text, at, height in layer.labels:
        place = f'x="{at.real:.9g}" y="{-at.imag:.9g}" font-size="{height / _CAPITALS:.3g}"'
        yield f'<text {place} fill="{colour}" stroke="none">{escape(_printable(text))}</text>'
    yield "</g>"


def _svg_points(points: Any) -> str:
    return " ".join(f"{point.real:.12g},{-point.imag:.12g}" for point in points)


def _svg_path(curve: Curve, sag: float) -> str:
    start = f"M{_svg_points(ends(curve)[:1])}"
    if isinstance(curve, Cubic):
        return f"{start}C{_svg_points(curve.spans[:, 1:].ravel())}"
    if not curve.conic.closed:
        return f"{start}L{_svg_points(chords(curve, sag)[1:])}"
    # In thirds, since two ends say little about a half or a whole ellipse.
    conic, stops = curve.conic, curve.at(np.linspace(curve.start, curve.stop, 4)[1:])
    shape = (
        f"{conic.a:.12g},{conic.b:.12g} {-math.degrees(np.angle(conic.axis)):.12g} 0,{int(curve.stop < curve.start)}"
    )
    return start + "".join(f"A{shape} {_svg_points([stop])}" for stop in stops)
