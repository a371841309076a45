"""The joints of the spatial platforms, in the frames that each one's `link_poses` gives its links."""

from __future__ import annotations

import math
from functools import partial

from ..motion.mates import Freedom, Mate, end, rod_mates
from .five_ss import FiveSs
from .rotobot import Rotobot
from .rus import RusDesign
from .zero_torsion import SIDES, BallsOnPlatform, Prs, Psp, Rps, Rrs, Rsr, ZeroTorsion

_pinned = partial(end, z=(0, -1, 0), x=(0, 0, 1))  # in a link of a zero-torsion leg, whose own z runs along it


def rus_mates(design: RusDesign) -> list[Mate]:
    """A rod has a ball at both ends, as its part has, so it is free to spin."""
    mates = []
    for number, leg in enumerate(design.legs, start=1):
        motor, crank = f"Motor{number}", f"Crank{number}"
        mates += [
            Mate(Freedom.NONE, end("Base", leg.motor_centre, leg.motor_axis, leg.crank_zero), end(motor)),
            Mate(Freedom.PIN, end(motor), end(crank), True, leg.motor_range),
            *rod_mates(
                end(crank, (leg.crank_length, 0, 0)),
                f"Rod{number}",
                leg.rod_length,
                end("Platform", leg.platform_point),
            ),
        ]
    return mates


def rotobot_mates(design: Rotobot) -> list[Mate]:
    """A slider on the circular track turns about the track's axis."""
    mates = []
    for number, joint in enumerate(design.joints.repeat(2, axis=0), start=1):
        slider = f"Slider{number}"
        ball = end(slider, (design.track_radius, 0, 0))
        mates += [
            Mate(Freedom.PIN, end("Base"), end(slider), True),
            *rod_mates(ball, f"Rod{number}", design.rod_length, end("Platform", joint)),
        ]
    return mates


def five_ss_mates(design: FiveSs) -> list[Mate]:
    """No joint is an input."""
    return [
        mate
        for number, (fixed, moving, length) in enumerate(design.legs, start=1)
        for mate in rod_mates(end("Base", fixed), f"Rod{number}", length, end("Platform", moving))
    ]


def zero_torsion_mates(design: ZeroTorsion) -> list[Mate]:
    """Return three for each leg, from the base."""
    return [mate for number in (1, 2, 3) for mate in _zero_torsion_leg(design, number)]


def _zero_torsion_leg(design: ZeroTorsion, number: int) -> list[Mate]:
    (outward, across, up), lower, upper = SIDES[number - 1].T, f"Lower{number}", f"Upper{number}"
    driven, passive = (
        partial(Mate, is_input=True, limits=design.input_range),
        partial(Mate, limits=design.passive_range),
    )
    foot = design.base_radius * outward
    hinge = end("Base", foot, -across, outward)
    if isinstance(design, Psp):
        return [
            driven(Freedom.SLIDE, end("Base", foot, up, outward), end(lower)),
            Mate(Freedom.BALL, end(lower), end(upper)),
            passive(Freedom.SLIDE, end("Platform", z=outward, x=-up), end(upper)),
        ]
    if isinstance(design, Rsr):
        tip = 0, 0, design.link_length
        return [
            driven(Freedom.PIN, hinge, _pinned(lower)),
            Mate(Freedom.BALL, end(lower, tip), end(upper, tip)),
            passive(Freedom.PIN, end("Platform", foot, across, outward), _pinned(upper, z=(0, 1, 0))),
        ]
    if isinstance(design, Prs):
        c, s, reach = math.cos(design.rail_angle), math.sin(design.rail_angle), design.link_length
        rail = end("Base", foot, c * outward + s * up, s * outward - c * up)
        mates = [driven(Freedom.SLIDE, rail, end(lower)), passive(Freedom.PIN, _pinned(lower), _pinned(upper))]
    elif isinstance(design, Rrs):
        knee, reach = _pinned(lower, (0, 0, design.proximal)), design.distal
        mates = [driven(Freedom.PIN, hinge, _pinned(lower)), passive(Freedom.PIN, knee, _pinned(upper))]
    else:
        assert isinstance(design, Rps)
        mates, reach = [passive(Freedom.PIN, hinge, _pinned(lower)), driven(Freedom.SLIDE, end(lower), end(upper))], 0
    assert isinstance(design, BallsOnPlatform)
    return [*mates, Mate(Freedom.BALL, end(upper, (0, 0, reach)), end("Platform", design.platform_radius * outward))]
