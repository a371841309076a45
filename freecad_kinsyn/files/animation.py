"""A four-bar's motion as an animated GIF, drawn without a window."""

from __future__ import annotations

import io

import numpy as np

from ..core.errors import KinSynError
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.relation import Range
from ..core.families.four_bar.skeleton import skeleton
from ..core.values import Floats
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
    shares = phases if design.is_cycle(travel) else np.sin(np.pi * phases) ** 2
    lines, pins, trace = skeleton(design, travel[0] + (travel[1] - travel[0]) * shares)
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
