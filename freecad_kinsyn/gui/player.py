"""A slider with a Play button."""

from __future__ import annotations

import time
from collections.abc import Callable

from .qt import QtCore, QtWidgets

_TICKS, _SECONDS = 1200, 5.0


class Player:
    """Calls `moved` with a share from 0 to 1. Played, it goes through in a few seconds, again and again."""

    def __init__(self, moved: Callable[[float], None]) -> None:
        self._moved, self._share, self._then = moved, 0.0, 0.0
        self._button, self._slider = QtWidgets.QPushButton("Play"), QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
        self._button.setObjectName("play")
        self._button.clicked.connect(lambda: self._toggle())
        self._slider.setObjectName("place")
        self._slider.setRange(0, _TICKS)
        self._slider.valueChanged.connect(lambda ticks: self._go(ticks / _TICKS))
        self.layout = QtWidgets.QHBoxLayout()
        self.layout.addWidget(self._button)
        self.layout.addWidget(self._slider, 1)
        self._clock = QtCore.QTimer()
        self._clock.setInterval(30)
        self._clock.timeout.connect(self._tick)

    def show(self, share: float) -> None:
        """Move the slider, without calling `moved`."""
        self._share = min(max(share, 0), 1)
        self._slider.blockSignals(True)
        self._slider.setValue(round(self._share * _TICKS))
        self._slider.blockSignals(False)

    def stop(self) -> None:
        """Stand still."""
        self._clock.stop()
        self._button.setText("Play")

    def _toggle(self) -> None:
        if self._clock.isActive():
            self.stop()
            return
        self._then = time.monotonic()
        self._clock.start()
        self._button.setText("Pause")

    def _tick(self) -> None:
        elapsed, self._then = time.monotonic() - self._then, time.monotonic()
        self._go((self._share + min(elapsed / _SECONDS, 0.05)) % 1)

    def _go(self, share: float) -> None:
        self.show(share)
        self._moved(share)
