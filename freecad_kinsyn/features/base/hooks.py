"""The two things that a document object needs of the window. `gui` replaces them, so that no import goes upwards."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

import FreeCAD

from ...jobs.worker import Monitor


def attach_view_provider(obj: FreeCAD.DocumentObject) -> None:
    """Give an object its look. Without a window it has none."""


def watch(title: str) -> AbstractContextManager[Monitor]:
    """Return who watches a slow job. In the window that is a progress bar with Cancel."""
    return nullcontext(Monitor())
