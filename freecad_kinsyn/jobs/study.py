"""Run a design study on all cores, or on any executor."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from ..core.analysis.study import Variant, assess, grid
from ..core.model.family import Layout
from .pool import Pool
from .worker import Monitor


def run_study(
    monitor: Monitor,
    layout: Layout,
    vary: Mapping[str, Iterable[Any]],
    options: tuple[Any, ...],
    executor: Executor | None = None,
) -> list[Variant]:
    """Assess each variant with the `options` that `assess` takes. One whose worker fails gets a row that says so."""
    variants = grid(layout, vary)
    with Pool(monitor, executor) as pool:
        rows = pool.map(assess, [(layout, values, *options) for values in variants], "Variant")
    return [
        row if isinstance(row, Variant) else Variant.lost(values, row)
        for values, row in zip(variants, rows, strict=True)
    ]
