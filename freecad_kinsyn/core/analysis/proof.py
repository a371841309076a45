"""Prove that all the poses of a requirement are good, by halving boxes of them until bounds hold on each.

On a box, affine arithmetic shows that every limit's margin is positive, that the wrenches are independent, and that a
plane stays between each two parts. The poses hang together, so one pose then tells their side of the singularities.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..model.enclosure import Enclosure, PoseBoxes
from ..model.pose_sets import Chart
from ..numerics.affine import Affine, is_regular
from ..values import Booleans, Floats, Integers, even_sample
from .requirement import Trial

SLACK = 1e-9
"""By how much a bound must clear zero, as a pure number. It stands in for rounding, which is not directed."""

_FEWEST, _MOST = 192, 2048  # boxes at a time: fewer cost as much, and more outgrow the processor's cache
_NARROWEST = 1e-7  # of a place
_LEVER = 0.5  # of the size: about how far from the tool point a turn is felt


class Boxes(NamedTuple):
    """Boxes of places.

    Attributes
    ----------
    lows, highs : (n, d)
    shown : (n, 3)
        Which of limits, singularities and collisions are ruled out.
    stirs : (n, d)
        About how much each coordinate moves the machine across its box, as a pure number. The most is cut first.
    """

    lows: Floats
    highs: Floats
    shown: Booleans
    stirs: Floats

    @classmethod
    def between(cls, lows: Floats, highs: Floats) -> Boxes:
        """Return some of which nothing is known."""
        return cls(lows, highs, np.zeros((len(lows), 3), dtype=bool), highs - lows)

    def halved(self) -> Boxes:
        """Cut each in two. The halves stay neighbours."""
        lows, highs, shown, stirs = self.take(np.arange(len(self.lows)).repeat(2))
        rows, columns = np.arange(len(self.lows)), self.stirs.argmax(axis=1)
        highs[2 * rows, columns] = lows[2 * rows + 1, columns] = (self.lows + self.highs)[rows, columns] / 2
        stirs[np.arange(len(stirs)), columns.repeat(2)] /= 2
        return Boxes(lows, highs, shown, stirs)

    def take(self, rows: Booleans | Integers | slice) -> Boxes:
        """Return some of them."""
        return Boxes(self.lows[rows], self.highs[rows], self.shown[rows], self.stirs[rows])


class Proof(NamedTuple):
    """A proof ends with all poses good, with a place that fails, or with neither; and after how many `boxes`."""

    holds: bool
    failing: Floats | None
    boxes: int


def prove(trial: Trial, scale: float, budget: int, poll: Callable[[], None] = lambda: None) -> Proof:
    """Try to prove a requirement at a scale, with a `budget` of boxes. `poll` is called now and then, and may raise."""
    chart = trial.requirement.chart
    if trial.fails(centre := np.zeros(len(chart.free))):
        return Proof(False, centre, 0)
    if not chart.free:
        return Proof(True, None, 0)
    waiting, count = [Boxes.between(*(corner[None] for corner in chart.corners(scale)))], 0
    while waiting:
        poll()
        boxes = waiting.pop()
        while waiting and len(boxes.lows) < _MOST // 2:
            boxes = Boxes._make(np.concatenate(both) for both in zip(waiting.pop(), boxes, strict=True))
        if len(boxes.lows) > _MOST // 2:
            waiting.append(boxes.take(slice(-_MOST // 2)))
            boxes = boxes.take(slice(-_MOST // 2, None))
        if count >= budget or (boxes.highs - boxes.lows).max(axis=1).min() < _NARROWEST:
            return Proof(False, None, count)
        boxes = boxes.halved()
        while count and len(boxes.lows) < _FEWEST:
            boxes = boxes.halved()
        count += len(boxes.lows)
        if len((boxes := unproved(trial, boxes)).lows):
            places = _suspects(chart, boxes)
            if (fails := trial.fails(places)).any():
                return Proof(False, min(places[fails], key=chart.scales), count)
            waiting.append(boxes)
    return Proof(True, None, count)


def unproved(trial: Trial, boxes: Boxes) -> Boxes:
    """Bound the conditions over some boxes, and return those on which that leaves a doubt."""
    shown = boxes.shown.copy()
    with np.errstate(all="ignore"):  # what is undefined somewhere in a box comes out as NaN, and proves nothing
        poses = trial.boxes(boxes.lows.T, boxes.highs.T)
        machine = trial.machine.enclose(poses)
        shown[:, 0] |= np.all([margin.low > SLACK for margin in machine.margins], axis=0)
        if len(rows := np.flatnonzero(shown[:, 0] & ~shown[:, 1])):
            shown[rows, 1] = is_regular(machine.wrenches.in_boxes(rows))
        if not trial.collisions:
            shown[:, 2] = True
        elif len(rows := np.flatnonzero(shown[:, 0] & shown[:, 1] & ~shown[:, 2])):
            anchors = machine.all_anchors(poses).in_boxes(rows)
            shown[rows, 2] = trial.collisions.are_clear(anchors, SLACK * trial.machine.size)
        stirs = _of_sectors(trial.requirement.chart, boxes, _stirs(poses, machine, trial.machine.size))
    return boxes._replace(shown=shown, stirs=stirs).take(np.flatnonzero(~shown.all(axis=1)))


def _suspects(chart: Chart, boxes: Boxes) -> Floats:
    """Return the middles of some of the boxes, and their corners that are farthest from the requirement's centre."""
    lows, highs, *_ = boxes.take(even_sample(len(boxes.lows), _FEWEST))
    middles = (lows + highs) / 2
    return np.vstack([np.where(chart.is_round, middles, np.where(middles > 0, highs, lows)), middles])


def _stirs(poses: PoseBoxes, machine: Enclosure, size: float) -> Floats:
    """Go by the platform alone in a box that is too wide to tell anything of the legs."""
    platform = _stir(poses.position) / size + _LEVER * _stir(poses.axes)
    legs = _stir(machine.wrenches) + 2 * sum(map(_stir, machine.anchors)) / size
    return np.where(machine.wrenches.error.max(axis=(0, 1, 2)) < 1, platform + legs, platform).T


def _of_sectors(chart: Chart, boxes: Boxes, stirs: Floats) -> Floats:
    """Move to each azimuth the part of its radius's stir that comes from the sector's bulge.

    A sector is enclosed in a rectangle, which stays deep however often the radius alone is cut.
    """
    stirs, azimuths = stirs.copy(), np.flatnonzero(chart.is_round)
    inner, outer = boxes.lows[:, azimuths + 1], boxes.highs[:, azimuths + 1]
    cosine = np.cos(np.pi / 2 * (boxes.highs - boxes.lows)[:, azimuths])
    bulge = inner - np.minimum(inner * cosine, outer * cosine)
    moved = stirs[:, azimuths + 1] * bulge / (bulge + outer - inner)
    stirs[:, azimuths] += moved
    stirs[:, azimuths + 1] -= moved
    return stirs


def _stir(quantity: Affine) -> Floats:
    return np.asarray(np.sqrt((quantity.slopes**2).reshape(-1, *quantity.slopes.shape[-2:]).sum(axis=0)))
