"""The dyads and the linkages of a synthesis from poses, as the cells and the sentences of its panel."""

from __future__ import annotations

from ....core.families.four_bar.design import FourBar
from ....core.synthesis.candidates import COLLISION, FOUR_BAR_LINKS, PLATFORM_LINKS, UNCHECKED, Candidate
from ....core.synthesis.dyads import Dyad
from ....core.synthesis.guidance import Guidance
from ....core.synthesis.task import Space
from ....core.values import Triple
from ....files.reports import dyad_cells, dyad_numbers, verdict
from ...terms import transmission_angle, transmission_grade
from ...widgets.markup import lines
from ...words import degrees, digits, figures, finding, length, length_unit, marked, miss, place, tr

_LINKAGES = {
    "planar-4R": tr("Four-bar"),
    "slider-crank": tr("Slider-crank"),
    "inverted-slider-crank": tr("Inverted slider"),
    "trammel": tr("Trammel"),
    "spherical-4R": tr("Spherical"),
}
_DYADS = {"RR": tr("Link"), "PR": tr("Slider"), "RP": tr("Slot"), "SS": tr("Rod"), "ES": tr("Shoe"), "SE": tr("Shoe")}


def dyad_titles(found: Guidance) -> list[str]:
    """Return those of the columns of `dyad_row`. On a sphere, pivots are directions."""
    if found.task.space is Space.SPHERICAL:
        return [tr("Type"), tr("Fixed axis"), tr("Moving axis"), tr("Size"), tr("Error")]
    unit = length_unit()[0]
    return [tr("Type"), tr("Fixed, {}", unit), tr("Moving, {}", unit), tr("Size"), tr("Error")]


def dyad_row(found: Guidance, dyad: Dyad) -> list[str]:
    """Return its kind, its pivots, its size or its slide's direction, and its error."""
    (unit, scale), on_sphere = length_unit(), found.task.space is Space.SPHERICAL

    def listed(values: Triple, scale: float) -> str:
        return "  ".join(digits(round(each / scale, 3), 4) for each in values[: 3 - found.task.is_flat])

    size = degrees(dyad.angle, 1) if dyad.angle else f"{digits(dyad.length / scale, 4)} {unit}"
    if dyad.direction:
        size = (tr("along {}") if "P" in dyad.type else tr("normal {}")).format(listed(dyad.direction, 1))
    pivots = (listed(each, 1 if on_sphere else scale) for each in (dyad.fixed, dyad.moving))
    return [_DYADS[dyad.type], *pivots, size, miss(dyad.error, is_length=not dyad.angle)]


def dyad_tip(found: Guidance, dyad: Dyad) -> str:
    """Return its joints in the papers' letters, and its pivots to more figures."""
    return finding(tr("Joints {}; fixed {}; moving {}", *dyad_cells(dyad, found.task.is_flat)[:3]))


def motion_words(found: Guidance) -> str:
    """Say in which planes the body moves or about what it turns, unless that goes without saying."""
    if found.planes and not found.task.is_flat:
        normal = marked(", ".join(f"{round(each, 3) + 0.0:g}" for each in found.planes.normal))
        return tr("The body moves in planes whose normal is ({}).", normal)
    return tr("The body turns about {}.", place(found.centre)) if found.centre and any(found.centre) else ""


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
    kind = tr("{} (dyads {})", _kind(chosen), dyads) + "".join(chosen.description.partition(", ")[1:])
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
