"""A shaded picture of some triangle meshes, by a depth buffer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..values import Floats, Integers, Triple, cross, unit
from .graph import ranges

_LIGHT = unit([-0.3, 0.5, 0.8])  # to the right, upwards and towards the eye
_AMBIENT, _OUTLINE = 0.5, 0.35  # of a colour


class Picture(NamedTuple):
    """``(rows, columns, 3)`` colours from the bottom left, and the left, right, bottom and top that they cover."""

    pixels: Floats
    extent: tuple[float, float, float, float]


def shaded(meshes: Sequence[tuple[Floats, Triple]], view: Floats, size: int) -> Picture:
    """Draw meshes on white, each with a dark outline.

    Parameters
    ----------
    meshes
        Each has ``(n, 3, 3)`` triangles and a colour.
    view : (3, 3)
        Its rows are the directions to the right, upwards and towards the eye.
    size
        The pixels along the longer side.
    """
    corners = np.concatenate([triangles for triangles, _ in meshes]) @ view.T
    owners = np.repeat(np.arange(len(meshes)), [len(triangles) for triangles, _ in meshes])
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    pixel = (high - low)[:2].max() / (size - 4)
    low, (columns, rows) = low - 2 * pixel, np.ceil((high - low)[:2] / pixel + 4).astype(np.int64)
    seen = _nearest((corners - low) / pixel, rows, columns)

    normals = unit(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) + 1e-30)
    light = _AMBIENT + (1 - _AMBIENT) * np.abs(normals @ _LIGHT)
    colours = np.vstack([np.array([colour for _, colour in meshes])[owners] * light[:, None], np.ones(3)])
    pixels, bodies = colours[seen], np.append(owners, -1)[seen]
    pixels[(bodies != np.roll(bodies, 1, axis=0)) | (bodies != np.roll(bodies, 1, axis=1))] *= _OUTLINE
    return Picture(pixels, (low[0], low[0] + columns * pixel, low[1], low[1] + rows * pixel))


def _nearest(corners: Floats, rows: int, columns: int) -> Integers:
    """Return the index of the triangle that is nearest the eye at the middle of each pixel, or -1."""
    corners = np.take_along_axis(corners, corners[..., 1].argsort(axis=1)[..., None], axis=1)
    triangles, row = _pixels_between(corners[:, 0, 1], corners[:, 2, 1])
    bottom, middle, top = corners[triangles].swapaxes(0, 1)
    is_low = (row + 0.5 < middle[:, 1])[:, None]
    one, other = _at(bottom, top, row, 1), _at(np.where(is_low, bottom, middle), np.where(is_low, middle, top), row, 1)
    is_left = (one[:, 0] < other[:, 0])[:, None]
    left, right = np.where(is_left, one, other), np.where(is_left, other, one)
    spans, column = _pixels_between(left[:, 0], right[:, 0])
    order = _at(left[spans], right[spans], column, 0)[:, 2].argsort()
    seen = np.full((rows, columns), -1, dtype=np.int64)
    seen[row[spans[order]], column[order]] = triangles[spans[order]]  # the last to be written stays
    return seen


def _pixels_between(starts: Floats, stops: Floats) -> tuple[Integers, Integers]:
    """Return each pixel whose middle lies in some interval, after the index of that interval."""
    return ranges(*(np.ceil(each - 0.5).astype(np.int64) for each in (starts, stops)))


def _at(starts: Floats, stops: Floats, pixels: Integers, axis: int) -> Floats:
    """Return where some segments pass the middles of rows or columns of pixels."""
    shares = (pixels + 0.5 - starts[:, axis]) / np.maximum(stops[:, axis] - starts[:, axis], 1e-30)
    return np.asarray(starts + shares[:, None] * (stops - starts))
