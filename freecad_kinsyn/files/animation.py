"""A four-bar's motion as an animated GIF, drawn without a window."""

from __future__ import annotations

import io

import numpy as np

from ..core.errors import KinSynError
from ..core.linkages.four_bar import FourBar, as_vectors
from ..core.linkages.planar_bars import PlanarBar
from ..core.linkages.relation import Range
from ..core.linkages.spatial_bars import SpatialBar, Spherical4R
from ..core.values import Floats, unit
from .disk import PathLike, replace_file

FRAMES, _PIXELS, _FINER = 72, 560, 2
_COLOURS = {"Ground": "#adb2bd", "Input": "#f28c26", "Output": "#5c6b85", "Coupler": "#66c785"}
_OBLIQUE = np.array([[0.87, 0.5, 0], [-0.25, 0.43, 0.87]])


def write_animation(design: FourBar, travel: Range, backwards: bool, path: PathLike) -> None:
    """Write one cycle, whole or not at all: a crank's turn, or there and back."""
    try:
        from PIL import Image, ImageDraw
    except Exception as error:  # a broken installation raises all sorts
        raise KinSynError(
            f"animations need Pillow, which comes with matplotlib and could not be loaded: {error}"
        ) from None
    phases = np.arange(5 * FRAMES + 1)[:: -1 if backwards else 1] / (5 * FRAMES)
    shares = phases if design.turns else np.sin(np.pi * phases) ** 2
    lines, pins, trace = _skeleton(design, travel[0] + (travel[1] - travel[0]) * shares)
    view = np.eye(3)[:2] if design.PLANAR else _OBLIQUE
    flat = np.vstack([each.reshape(-1, 3) for each in (*lines.values(), trace)]) @ view.T
    scale, corner = 0.88 * _FINER * _PIXELS / np.ptp(flat, axis=0).max(), [flat[:, 0].min(), flat[:, 1].max()]
    margin, bar = 0.06 * _FINER * _PIXELS, 9 * _FINER
    size = (np.ptp(flat, axis=0) * scale + 2 * margin).astype(int) // _FINER

    def pixels(points: Floats) -> list[tuple[float, float]]:
        return list(map(tuple, ((points @ view.T - corner) * [scale, -scale] + margin).tolist()))

    frames = []
    for index in range(0, 5 * FRAMES, 5):
        pen = ImageDraw.Draw(image := Image.new("RGB", tuple(size * _FINER), "white"))
        for name, colour in _COLOURS.items():
            pen.line(pixels(lines[name][index]), colour, bar, "curve")
        pen.line(pixels(trace), "#d91a1a", _FINER)
        for (x, y), fill in zip(
            pixels(np.vstack([pins[index], trace[index]])), [*["white"] * 4, "#d91a1a"], strict=True
        ):
            pen.ellipse((x - 0.7 * bar, y - 0.7 * bar, x + 0.7 * bar, y + 0.7 * bar), fill, "#1a1f29", _FINER)
        frames.append(image.reduce(_FINER))
    frames[0].save(data := io.BytesIO(), "GIF", save_all=True, append_images=frames[1:], duration=40, loop=0)
    replace_file(path, data.getvalue())


def _skeleton(design: FourBar, inputs: Floats) -> tuple[dict[str, Floats], Floats, Floats]:
    """Return for each input a polyline of each link, the four joints, and the coupler point."""
    posture = design.posture(inputs)
    (first, second), point = (
        (as_vectors(pin.value) for pin in posture.pins),
        as_vectors(posture.point(design.coupler_point).value),
    )
    if isinstance(design, PlanarBar):
        fixed = [as_vectors(np.full(len(inputs), side.origin)) for side in design.sides]
        near, far = (
            pin if side.rail else own for side, pin, own in zip(design.sides, (first, second), fixed, strict=True)
        )
        rails = [
            pin[np.argsort(pin @ [side.rail.real, side.rail.imag, 0])[[0, -1]]] if side.rail else own[:1]
            for side, pin, own in zip(design.sides, (first, second), fixed, strict=True)
        ]
        ground = np.vstack([rails[0], fixed[0][:1], rails[1]]) if design.sides[1].rail else np.vstack(rails)
        lever = (
            []
            if design.span
            else [second + 1.1 * np.linalg.norm(first - second, axis=1).max() * unit(first - second + 1e-300)]
        )
        lines = {
            "Input": [near, first],
            "Output": [far, second, *lever],
            "Coupler": [first, point, second if design.span else first, first],
        }
        names = {"Input": "Output", "Output": "Input"} if design.backwards else {}
        drawn = {names.get(name, name): np.stack(points, axis=1) for name, points in lines.items()}
        return drawn | {"Ground": ground + 0 * first[:, None]}, np.stack([near, first, second, far], axis=1), point
    assert isinstance(design, SpatialBar)
    near = np.array([0, 0, design.arms[0][2]]) + 0 * first
    far = design.output_base.apply([0, 0, design.arms[1][2]]) + 0 * first
    if isinstance(design, Spherical4R):
        near, far = (design.radius * axis + 0 * first for axis in (np.eye(3)[2], design.output_base.rotation[:, 2]))
    spatial = {"Ground": [near, far], "Input": [near, first], "Output": [far, second], "Coupler": [first, second]}
    shares = np.linspace(0, 1, 17)[:, None]
    drawn = {name: start[:, None] + shares * (stop - start)[:, None] for name, (start, stop) in spatial.items()}
    if isinstance(design, Spherical4R):
        drawn = {name: design.radius * unit(line) for name, line in drawn.items()}
    return drawn, np.stack([near, first, second, far], axis=1), point
