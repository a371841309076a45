"""How a requirement's panels put the demands of its duty into words."""

from __future__ import annotations

import html
import math

import numpy as np

from ....core.analysis.demands import SHARE, Demand, Demands
from ...widgets.markup import lines, table
from ...words import figures, length_unit, number, sentence, tr


def demands_table(demands: Demands | None, has_links: bool = True) -> str:
    """Return each figure at home and at worst, and then the notes. A link's address is its figure's index."""
    if demands is None:
        return ""
    rows = [[tr("Found by search"), f"&nbsp;{tr('Home')}", f"&nbsp;{tr('Worst')}", ""]] * bool(demands.figures)
    for index, each in enumerate(demands.figures):
        (home, unit), (worst, _) = _amount(each.at_home, each.unit), _amount(each.amount, each.unit)
        worst = f"<b>{worst}</b>" if each.unit == SHARE and not each.amount <= 100 else worst
        worst = f'<a href="{index}">{worst}</a>' if has_links else worst
        rows.append([each.kind.capitalize(), f"&nbsp;{home}", f"&nbsp;{worst}", f"&nbsp;{unit}"])
    notes = " ".join(html.escape(sentence(note)) for note in demands.notes)
    return (table(rows, [1, 2]) if rows else "") + lines(notes)


def rating_words(tightest: Demand) -> str:
    """Name the motor that takes most of a rating."""
    if math.isnan(tightest.amount):
        return tr("A pose is too near a singularity to find the motors' efforts.")
    share, _ = _amount(tightest.amount, SHARE)
    return tr("By a search, motor {} needs {} % of its {}.", tightest.motor, share, tightest.kind)


def _amount(amount: float, unit: str) -> tuple[str, str]:
    """Return a figure and its unit. Lengths and speeds are in the user's unit of length."""
    if unit in ("mm", "mm/s"):
        amount, unit = amount / length_unit()[1], unit.replace("mm", length_unit()[0])
    if unit == SHARE:  # rounded up, so that an overload never reads as 100
        amount, unit = float(np.ceil(round(amount, 9))), tr("% used")
        return number(amount, 0) if math.isfinite(amount) else tr("unknown"), unit
    if math.isnan(amount):
        return tr("unknown"), unit
    words = figures(round(amount, 9), 3) if math.isfinite(amount) else "∞"
    return words, unit.replace(" ", "&nbsp;")
