"""Who watches the slow jobs that a recompute starts."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

import FreeCAD

from ..jobs.worker import Monitor


def watch(title: str) -> AbstractContextManager[Monitor]:
    """Return a progress window with Cancel if FreeCAD's window is open, and a silent monitor if not."""
    if not FreeCAD.GuiUp:
        return nullcontext(Monitor())
    from ..gui.progress import ProgressWindow

    return ProgressWindow(title)
