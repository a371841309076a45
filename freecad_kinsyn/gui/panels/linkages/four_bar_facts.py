"""What kind of linkage a four-bar is, as the rich text of a panel."""

from __future__ import annotations

from ....core.families.four_bar.summary import FourBarReport, headlines
from ...terms import transmission_angle, transmission_grade
from ...widgets.markup import facts
from ...words import tr

_TITLES = {"Toggles": tr("Reverses at input"), "Folds": tr("Lines up at input")}


def four_bar_facts(report: FourBarReport) -> str:
    """Return its class, its ranges, and how good its transmission angle is at worst."""
    rows = dict(headlines(report))
    if found := report.extremes.get("transmission angle"):
        ends = found.lowest[1], found.highest[1]
        shown = (transmission_angle(each, 1) for each in ends)
        rows["Transmission"] = tr("{} to {} ({})", *shown, transmission_grade(*ends))
    return facts((_TITLES.get(title, title), words) for title, words in rows.items())
