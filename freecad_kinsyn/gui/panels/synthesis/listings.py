"""The dyads and the linkages of a synthesis from poses, as the cells and the sentences of its panel."""

from __future__ import annotations

from ....core.families.four_bar.design import FourBar
from ....core.synthesis.candidates import COLLISION, FOUR_BAR_LINKS, PLATFORM_LINKS, UNCHECKED, Candidate
from ....core.synthesis.dyads import Dyad
from ....core.synthesis.guidance import Guidance
from ....core.synthesis.task import Space
from ....files.reports import dyad_cells, dyad_numbers, verdict
from ...terms import transmission_angle, transmission_grade
from ...widgets.markup import lines
from ...words import figures, finding, length, length_unit, miss, shortened, tr

_LINKAGES = {
    "planar-4R": tr("Four-bar"),
    "slider-crank": tr("Slider-crank"),
    "inverted-slider-crank": tr("Inverted slider"),
    "trammel": tr("Trammel"),
    "spherical-4R": tr("Spherical"),
}
_DYADS = {"RR": tr("Link"), "PR": tr("Slider"), "RP": tr("Slot"), "SS": tr("Rod"), "ES": tr("Shoe"), "SE": tr("Shoe")}


def dyad_row(dyad: Dyad, flat: bool) -> list[str]:
    """Return its kind, its pivots, its size and its error."""
    _, fixed, moving, size, _ = dyad_cells(dyad, flat)
    numbers = (finding(shortened(each)) for each in (fixed.strip("()"), moving.strip("()"), size))
    return [_DYADS[dyad.type], *numbers, miss(dyad.error, is_length=not dyad.angle)]


def linkage_row(linkage: Candidate) -> list[str]:
    """Return its cells in the list. A dash stands for a link with a slide, which has no length."""
    lengths = map(linkage.lengths.get, FOUR_BAR_LINKS if len(linkage.dyads) == 2 else PLATFORM_LINKS)
    links = ("\N{EN DASH}" if each is None else figures(each / length_unit()[1], 3) for each in lengths)
    unspaced = ("".join(each.split()) for each in links)  # a space between thousands would pass for one between links
    defect = linkage.defects[0].kind if linkage.defects else "none"
    return [_kind(linkage), defect, transmission_angle(linkage.transmission), "  ".join(unspaced)]


def linkage_tip(linkage: Candidate) -> str:
    """Return what the list has no room for."""
    return tr("Joints {}; overall size {}", linkage.joints, length(linkage.size))


def linkage_words(found: Guidance, chosen: Candidate) -> str:
    """Say what a linkage is, how well it meets the poses, and what is wrong with it."""
    dyads = " + ".join(map(str, dyad_numbers(found, chosen)))
    kind = tr("{} of dyads {}", _kind(chosen), dyads) + "".join(chosen.description.partition(", ")[1:])
    errors = miss(chosen.position_error), miss(chosen.angle_error, is_length=False)
    said = verdict(chosen.defects) if chosen.defects or found.scene else tr("no defects of motion")
    fit = tr("Pose error: {}, {}. Transmission: {}.", *errors, transmission_grade(chosen.transmission))
    return lines(kind, fit, warnings=[said])


def tally(found: Guidance) -> list[str]:
    """Say how many linkages are good, and what has not been checked."""
    kinds = [each.defects[0].kind if each.defects else "" for each in found.candidates]
    if found.scene is None or not (found.scene.body and found.scene.obstacles):
        drivable = kinds.count("") + kinds.count(UNCHECKED)
        return [
            tr("<b>{}</b> of {} linkages have no defect of motion.", drivable, len(kinds)),
            tr("To check collisions, pick a body and obstacles."),
        ]
    words = [
        tr("<b>{}</b> of {} linkages are clear, and {} collide.", kinds.count(""), len(kinds), kinds.count(COLLISION))
    ]
    if UNCHECKED in kinds:
        words.append(tr("{} more are checked when you click them.", kinds.count(UNCHECKED)))
    if found.task.space is Space.PLANAR and found.conditions.fixed_region is None:
        words.append(tr("Without a fixed region, pivots may lie where nothing can hold them."))
    return words


def _kind(linkage: Candidate) -> str:
    return _LINKAGES[linkage.design.TYPE] if isinstance(linkage.design, FourBar) else tr("Platform")
