"""Bring a part up to date with its synthesis, or an Assembly with its mechanism."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.errors import InputError
from .assembly import update_assembly
from .base.feature import has_proxy
from .base.mechanism import Mechanism
from .base.origins import origin_of, why_out_of_date
from .synthesized import update_part


def update_copy(copy: Any) -> None:
    """Update one that is out of date, after the part that it is an Assembly of. One that is current is left alone."""
    if not isinstance(copy, FreeCAD.DocumentObject) or (origin := origin_of(copy)) is None:
        expected = "a part or an Assembly whose synthesis or mechanism is still there"
        raise InputError(f"expected {expected}, got {getattr(copy, 'Label', copy)!r}")
    copy.Document.recompute()
    if why_out_of_date(origin):
        update_copy(origin)
    if why_out_of_date(copy):
        (update_part if has_proxy(copy, Mechanism) else update_assembly)(copy, origin)
    copy.Document.recompute()
