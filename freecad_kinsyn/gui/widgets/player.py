"""A slider with a Play button."""

from __future__ import annotations

import time
from collections.abc import Callable

import FreeCAD

from ..qt import QtCore, QtWidgets
from ..transactions import is_busy
from ..words import tr

_TICKS, _SECONDS = 3600, 5.0


def _steadily(share: float, seconds: float) -> float:
    return (share + min(seconds / _SECONDS, 0.05)) % 1


class Player:
    """Calls `moved` with a `share` from 0 to 1. Played, it asks `advance` where some seconds take a share."""

    def __init__(self, moved: Callable[[float], object], advance: Callable[[float, float], float] = _steadily) -> None:
        self._moved, self._advance, self.share, self._then = moved, advance, 0.0, 0.0
        self._button = QtWidgets.QPushButton(tr("Play"))
        self._button.setObjectName("play")
        self._button.clicked.connect(lambda: self._toggle())
        self._slider = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
        self._slider.setObjectName("place")
        self._slider.setRange(0, _TICKS)
        self._slider.valueChanged.connect(lambda ticks: self.go(ticks / _TICKS))
        self.layout = QtWidgets.QHBoxLayout()
        self.layout.addWidget(self._button)
        self.layout.addWidget(self._slider, 1)
        self._clock = QtCore.QTimer()
        self._clock.setInterval(30)
        self._clock.timeout.connect(self._tick)

    def show(self, share: float) -> None:
        """Move the slider, without calling `moved`."""
        self.share = min(max(share, 0), 1)
        self._slider.blockSignals(True)
        self._slider.setValue(round(self.share * _TICKS))
        self._slider.blockSignals(False)

    def go(self, share: float) -> None:
        """Move the slider as a user does."""
        self.show(share)
        self._moved(self.share)

    def stop(self) -> None:
        """Stand still."""
        self._clock.stop()
        self._button.setText(tr("Play"))

    def _toggle(self) -> None:
        if self._clock.isActive():
            self.stop()
            return
        self._then = time.monotonic()
        self._clock.start()
        self._button.setText(tr("Pause"))

    def _tick(self) -> None:
        elapsed, self._then = time.monotonic() - self._then, time.monotonic()
        if not any(map(is_busy, FreeCAD.listDocuments().values())):  # a pose would join the user's undo step
            self.go(self._advance(self.share, elapsed))
