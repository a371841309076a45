"""A linkage's motion as an animated GIF, drawn without a window."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np

from ..core.errors import importing
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.relation import Range
from ..core.families.four_bar.skeleton import skeleton
from ..core.values import Floats
from .disk import PathLike, replace_file

FRAMES, _PIXELS, _FINER = 72, 560, 2
PART = "Part"
COLOURS = {"Ground": "#adb2bd", "Input": "#f28c26", "Output": "#5c6b85", "Coupler": "#66c785", PART: "#1f5fa8"}
"""By a link's role, from the back to the front; and then for the user's parts."""

Outlines = Sequence[tuple[str, Floats]]
"""The edges of the user's parts: each the name of a link, and ``(k, 3)`` points in that link's frame."""

_PER_FRAME = 5  # points of a trace
_RED = "#d91a1a"
_OBLIQUE = np.array([[0.87, 0.5, 0], [-0.25, 0.43, 0.87]])


def cycle_shares(is_cycle: bool, backwards: bool) -> Floats:
    """Return the shares of its travel that a linkage is drawn at: a crank's turn, or there and back."""
    phases = np.linspace(0, 1, _PER_FRAME * FRAMES + 1)[:: -1 if backwards else 1]
    return phases if is_cycle else np.sin(np.pi * phases) ** 2


def write_animation(design: FourBar, travel: Range, backwards: bool, path: PathLike, outlines: Outlines = ()) -> None:
    """Write one cycle of a four-bar, with the outlines of any parts on its links."""
    inputs = travel[0] + (travel[1] - travel[0]) * cycle_shares(design.is_cycle(travel), backwards)
    (lines, pins, trace), posture = skeleton(design, inputs), design.posture(inputs)
    view = (np.eye(3)[:2] if design.PLANAR else _OBLIQUE).T
    poses = [posture.poses(index) for index in range(len(inputs))] if outlines else []
    parts = [(PART, np.array([each[link].apply(line) for each in poses]) @ view) for link, line in outlines]
    links = [(role, lines[role] @ view) for role in COLOURS if role in lines]
    write_frames([*links, *parts], pins @ view, trace[:, None] @ view, path)


def write_frames(links: Sequence[tuple[str, Floats]], pins: Floats, tracers: Floats, path: PathLike) -> None:
    """Write a GIF whole or not at all.

    Each link has a role and a polyline. Those, the pins and the tracers are ``(n, k, 2)`` at the `cycle_shares`.
    """
    with importing("animations need Pillow, a part of matplotlib's installation"):
        from PIL import Image, ImageDraw
    flat = np.vstack([each.reshape(-1, 2) for each in (*(line for _, line in links), tracers)])
    scale, corner = 0.88 * _FINER * _PIXELS / np.ptp(flat, axis=0).max(), [flat[:, 0].min(), flat[:, 1].max()]
    margin, bar = 0.06 * _FINER * _PIXELS, 9 * _FINER
    size = (np.ptp(flat, axis=0) * scale + 2 * margin).astype(int) // _FINER

    def pixels(points: Floats) -> list[tuple[float, float]]:
        return list(map(tuple, ((points - corner) * [scale, -scale] + margin).tolist()))

    frames = []
    for index in range(0, _PER_FRAME * FRAMES, _PER_FRAME):
        pen = ImageDraw.Draw(image := Image.new("RGB", tuple(size * _FINER), "white"))
        for role, line in links:
            pen.line(pixels(line[index]), COLOURS[role], _FINER if role == PART else bar, "curve")
        for trace in tracers.swapaxes(0, 1):
            pen.line(pixels(trace), _RED, _FINER)
        for points, fill in ((pins, "white"), (tracers, _RED)):
            for x, y in pixels(points[index]):
                pen.ellipse((x - 0.7 * bar, y - 0.7 * bar, x + 0.7 * bar, y + 0.7 * bar), fill, "#1a1f29", _FINER)
        frames.append(image.reduce(_FINER))
    frames[0].save(data := io.BytesIO(), "GIF", save_all=True, append_images=frames[1:], duration=40, loop=0)
    replace_file(path, data.getvalue())
