"""A platform on five legs, which are rods with a ball at each end or balls on planes. It has one freedom."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from ...errors import InputError, UnreachableError
from ...model.bodies import Model
from ...model.poses import Pose
from ...values import as_numbers, as_text
from .circuit import Circuit, circuits
from .legs import LEG_TYPES, MOVING_PLANE, PlatformLeg, Rod, Shoe

ROD_COUNT = 5
MOST_POSES = 50


@dataclass(frozen=True)
class FiveSs:
    """Five `legs`, and the `poses` that the platform is to go through, as x, y, z and a quaternion.

    It is assembled as near as it can be to the first, and sets out towards the second.
    """

    legs: tuple[PlatformLeg, ...]
    poses: tuple[tuple[float, ...], ...]
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if len(self.legs) != ROD_COUNT:
            raise InputError(f"legs: expected {ROD_COUNT}, got {len(self.legs)}")
        if not isinstance(self.poses, (list, tuple)) or not 0 < len(self.poses) <= MOST_POSES:
            raise InputError(f"poses: expected a list of 1 to {MOST_POSES}")
        for key in ("name", "note"):
            as_text(getattr(self, key), key)
        object.__setattr__(self, "poses", tuple(as_numbers(each, "poses", 7) for each in self.poses))
        if any(abs(math.hypot(*each[3:]) - 1) > 0.02 for each in self.poses):
            raise InputError("poses: expected x, y, z and a quaternion of length 1")
        width = np.linalg.svd(np.diff([leg.moving for leg in self.legs], axis=0), compute_uv=False)[1]
        if width <= 1e-9 * self.size and all(leg.type != MOVING_PLANE for leg in self.legs):
            raise InputError("legs: the platform's balls are in one line, so it would spin freely")

    @property
    def size(self) -> float:
        """The longest rod or, if there is none, the greatest distance between two legs at either end."""
        pairs = combinations(self.legs, 2)
        widest = max(max(math.dist(a.fixed, b.fixed), math.dist(a.moving, b.moving)) for a, b in pairs)
        return max((leg.length for leg in self.legs if isinstance(leg, Rod)), default=widest)

    @property
    def joints(self) -> str:
        """How many legs there are of each type, such as "5-SS" or "4-SS 1-ES"."""
        types = [leg.type for leg in self.legs]
        return " ".join(f"{types.count(each)}-{each}" for each in LEG_TYPES if each in types)

    @property
    def shoes(self) -> list[Shoe]:
        """The legs that are guided by planes."""
        return [leg for leg in self.legs if isinstance(leg, Shoe)]

    @property
    def leg_links(self) -> dict[str, PlatformLeg]:
        """Each leg by the name of its link. A shoe takes the place and the name of a rod."""
        return {f"Rod{number}": leg for number, leg in enumerate(self.legs, start=1)}

    @property
    def model(self) -> Model:
        """Its bodies and joints, of which none is an input."""
        return Model.of(mate for name, leg in self.leg_links.items() for mate in leg.mates(name))

    def link_poses(self, platform: Pose) -> dict[str, Pose]:
        """Return where the links are."""
        return {"Platform": platform} | {name: leg.link_pose(platform) for name, leg in self.leg_links.items()}

    @cached_property
    def circuit(self) -> Circuit:
        """The one through the first pose."""
        if (found := circuits([self.legs], [self.poses])[0]) is None:
            raise UnreachableError(
                "the legs do not close near the first pose, or leave the platform two freedoms there"
            )
        return found
