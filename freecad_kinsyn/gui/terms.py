"""The field's terms: what they mean, for tooltips, and whether a figure of one is good."""

from __future__ import annotations

from ..files.path_report import POOR_TRANSMISSION
from .words import degrees, number, rounded_alike, tr

_CONDITIONINGS = 0.1, 0.25  # what a usable workspace starts by asking for, and the contour of a conditioning map
_TRANSMISSIONS = POOR_TRANSMISSION, 40.0

CONDITIONING = tr(
    "<b>Conditioning</b> says how evenly the motors control the platform: 1 is ideal, and 0 is a singularity. Near "
    "one, forces or speeds grow and accuracy is lost. As a rule of thumb it is poor under {}, and good from {}.",
    *map(number, _CONDITIONINGS),
)
TRANSMISSION = tr(
    "The <b>transmission angle</b> says how squarely the coupler pushes the output, and 90° is ideal. Within {} of a "
    "straight line it is poor, and a loaded linkage may jam. From {} it is good.",
    *(degrees(each, 0) for each in _TRANSMISSIONS),
)
ADVANTAGE = tr("The <b>mechanical advantage</b> is the output's torque or force for each unit of the input's.")
SINGULARITY = tr(
    "At a <b>Type 1 singularity</b> a leg is stretched or folded, and can go no further. At a <b>Type 2 "
    "singularity</b> locked motors do not hold the platform. Keep well away from those."
)
WORKING_MODE = tr("The <b>working mode</b> has a sign for each elbow or pair of sliders: the way that it is bent.")
ASSEMBLY = tr("An <b>assembly</b> is one of the poses that the same inputs allow.")
CONSTRAINT = tr(
    "The <b>constraint strength</b> says how well the legs hold the platform against sliding and twisting. At 0 they "
    "do not."
)
SCALE = tr(
    "The <b>scale</b> is the factor by which the region and the angles can grow and still be reached. From 1 the "
    "requirement is reached, and more is room to spare."
)
EFFORT = tr("An <b>effort</b> is a motor's torque, or its force if it slides. <b>RMS</b> is the mean that heats it.")
BOUNDARY = tr("Each colour is one limit of one leg. Its number is the share of the boundary that this limit makes.")
FOUR_BAR = tr(
    "In a <b>Grashof</b> linkage the shortest link turns fully. A <b>crank</b> turns fully, and a <b>rocker</b> "
    "swings. The output reverses at a <b>toggle</b>. At a <b>fold</b>, or change point, the links line up and may go "
    "on either way. The <b>time ratio</b> is that of the slow stroke to the quick one."
)
DYAD = tr("A <b>dyad</b> is a link or a slide from the ground to the body. Two make a four-bar, and five a platform.")
DEFECT = tr(
    "With a <b>circuit defect</b> a linkage must be taken apart between two poses. With a <b>branch defect</b> it "
    "locks on the way. With an <b>order defect</b> it meets the poses in the wrong order."
)
GENERATOR_ERRORS = tr(
    "The <b>structural error</b> is the angle by which the output misses what is wanted. The <b>design error</b> is "
    "what is left over in the linkage's equation, and has no unit. <b>RMS</b> is the root mean square."
)


def tooltip(*meanings: str) -> str:
    """Return some of those as paragraphs, which Qt wraps."""
    return "".join(f"<p>{each}</p>" for each in meanings)


def graded_conditioning(value: float) -> str:
    """Return a conditioning and its grade."""
    return f"{_conditioning(value)} ({_conditioning_grade(value)})"


def conditioning_words(value: float) -> str:
    """Say how far a pose is from a singularity."""
    return tr("Singularity margin: {} (conditioning {})", _conditioning_grade(value), _conditioning(value))


def transmission_angle(angle: float, decimals: int = 0) -> str:
    """Return an angle of up to 180 degrees, which is not rounded into another grade."""
    return degrees(rounded_alike(angle, decimals, transmission_grade), decimals)


def transmission_grade(*angles: float) -> str:
    """Return that of the worst of some angles, of up to 180 degrees."""
    return _grade(min(min(each, 180 - each) for each in angles), _TRANSMISSIONS)


def transmission_words(angle: float) -> str:
    """Give the transmission angle in one position, and its grade."""
    return tr("Transmission angle {} ({})", transmission_angle(angle, 1), transmission_grade(angle))


def _conditioning(value: float) -> str:
    return number(rounded_alike(value, 2, _conditioning_grade))


def _conditioning_grade(value: float) -> str:
    return _grade(value, _CONDITIONINGS)


def _grade(value: float, bounds: tuple[float, float]) -> str:
    return (tr("poor"), tr("fair"), tr("good"))[sum(round(value, 6) >= each for each in bounds)]
