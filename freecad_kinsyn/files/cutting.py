"""Flat parts as a drawing to cut from, and their list of parts as a table."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.model.blanks import Blank, Item, Label, laid_out
from ..core.numerics.plane.conics import Conic
from ..core.numerics.plane.curves import Arc
from .drawing import Layer

_LETTERING = 0.5  # of the least margin
_LINE = 1.8  # in heights of a letter


def parts_table(items: Sequence[Item]) -> tuple[list[str], Sequence[Item]]:
    """Return a header and its rows."""
    return [name if name in ("part", "name", "layer", "note") else f"{name} (mm)" for name in Item._fields], items


def cutting_layers(
    title: str, blanks: Sequence[Blank], items: Sequence[Item], warnings: Sequence[str] = ()
) -> list[Layer]:
    """Return one sheet: the holes and the outlines to cut, the labels to engrave, and under them the list of parts."""
    height, sheet = _LETTERING * min(blank.margin for blank in blanks), object()
    placed, labels = zip(*laid_out(blanks, height), strict=True)
    guides = [Arc(Conic.line(a, b - a), 0.0, abs(b - a)) for blank in placed for a, b in blank.guides if a != b]
    bottom = min(blank.points.imag.min() - blank.margin for blank in placed)
    heading = [title, *(f"Warning: {each}" for each in warnings)]
    listed = _listed(heading, items, bottom - 3 * _LINE * height, height)
    return [
        Layer("Cut holes", (0, 0, 1), [hole.circle for blank in placed for hole in blank.holes], sheet=sheet),
        Layer("Cut outlines", (1, 0, 0), [arc for blank in placed for arc in blank.outline], sheet=sheet),
        Layer("Labels", (0, 0.6, 0), guides, labels=labels, sheet=sheet),
        Layer("List of parts", (0.5, 0.5, 0.5), [], labels=listed, sheet=sheet),
    ]


def _listed(heading: Sequence[str], items: Sequence[Item], top: float, height: float) -> list[Label]:
    """Return some lines of text, and under them the items in columns."""
    lines = [*heading[:1], "Sizes in mm. Lines are at true size, with no allowance for kerf.", *heading[1:]]
    labels = [Label(text, complex(0, top - row * _LINE * height), height) for row, text in enumerate(lines)]
    x = 0.0
    for name, cells in zip(Item._fields, zip(*items, strict=True), strict=True):
        rows = enumerate([name, *map(_cell, cells)], start=len(lines) + 1)
        column = [Label(text, complex(x, top - row * _LINE * height), height) for row, text in rows if text]
        if column[1:]:
            labels, x = labels + column, max(label.end.real for label in column) + height
    return labels


def _cell(value: float | str | None) -> str:
    return f"{round(value, 3):.10g}" if isinstance(value, (int, float)) else value or ""
