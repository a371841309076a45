"""The colours of results: a hue for each leg, a shade of it for each limit, and one for each planar working mode."""

from __future__ import annotations

from ..core.model.limits import Cause, Limit
from ..core.values import Triple

WORKSPACE_COLOUR: Triple = (0.2, 0.6, 0.9)
EDGE_COLOUR: Triple = (0.1, 0.12, 0.16)
SINGULAR_COLOUR: Triple = (0.85, 0.1, 0.1)
COLLISION_COLOUR: Triple = (0.85, 0.0, 0.75)
VERDICT_COLOURS: dict[str, Triple] = {"met": (0.1, 0.7, 0.3), "not met": SINGULAR_COLOUR, "undecided": (1.0, 0.7, 0.1)}
AXIS_COLOURS: tuple[Triple, ...] = ((0.85, 0.15, 0.15), (0.1, 0.65, 0.2), (0.2, 0.35, 0.95))

LEG_COLOURS: dict[int, Triple] = {
    1: (1.0, 0.55, 0.05),
    2: (0.25, 0.65, 1.0),
    3: (0.1, 0.75, 0.45),
    4: (0.98, 0.92, 0.2),
    5: (0.6, 0.42, 0.95),
    6: (1.0, 0.4, 0.6),
}

MACHINE_COLOURS = tuple(LEG_COLOURS[number] for number in (2, 1, 3, 6, 5, 4))
"""Of the machines in a comparison."""

MODE_COLOURS: dict[str, Triple] = {
    "+++": SINGULAR_COLOUR,
    "++-": (1.0, 0.55, 0.05),
    "+-+": (0.05, 0.6, 0.25),
    "+--": (0.1, 0.3, 0.9),
    "-++": (0.6, 0.2, 0.8),
    "-+-": (0.0, 0.72, 0.78),
    "--+": (0.55, 0.36, 0.15),
    "---": (1.0, 0.4, 0.72),
}

# The share of white in a limit's shade or, if negative, of black. Length is light and joints are dark.
# A limit has that of the first of these that its text ends in.
_SHADES = {
    "stretched": 0.45,
    "extended": 0.45,
    "folded": 0.72,
    "retracted": 0.72,
    "pinch": 0.85,
    "high": 0.2,
    "low": 0.0,
    "platform joint": -0.4,
    "platform rod end +": -0.5,
    "platform rod end -": -0.6,
    "joint": -0.17,
    "rod end +": -0.25,
    "rod end -": -0.33,
}
_OWN_COLOURS = {Limit.TYPE_2: SINGULAR_COLOUR, Limit.COLLISION: COLLISION_COLOUR, Limit.CONDITIONING: (0.55, 0.2, 0.15)}
_MODE_SHADES = {Limit.ORDER: 0.4, Limit.FLOOR: -0.25}
_PIECE_COLOURS = {"--+": LEG_COLOURS[1], "-+-": LEG_COLOURS[3], "+--": LEG_COLOURS[5], "-++": LEG_COLOURS[4]}
_PIECE_COLOURS |= {"+-+": LEG_COLOURS[6], "++-": MODE_COLOURS["-+-"], "+++": MODE_COLOURS["--+"]}


def piece_colour(mode: str) -> Triple:
    """Return the colour of a piece of a workspace, which may be in one of a Rotobot's working modes."""
    return _PIECE_COLOURS.get(mode, WORKSPACE_COLOUR)


def cause_colour(cause: Cause, mode: str = "") -> Triple:
    """Return the colour of the faces that a limit makes: a shade of its leg's or its mode's. A plane's is grey."""
    if cause.limit in _OWN_COLOURS:
        return _OWN_COLOURS[cause.limit]
    if not (cause.leg or mode):
        return 0.6, 0.6, 0.6
    shades = (shade for ending, shade in _SHADES.items() if cause.limit.value.endswith(ending))
    shade = _MODE_SHADES.get(cause.limit, 0.0) if mode else next(shades, 0.0)
    hue = piece_colour(mode) if mode else LEG_COLOURS[cause.leg]
    red, green, blue = (round(each * (1 - abs(shade)) + max(shade, 0), 3) for each in hue)
    return red, green, blue
