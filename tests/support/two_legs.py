"""Five-bars on cranks, sliders or cylinder-driven cranks, with a loop closure that shares no code with the core."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

import freecad_kinsyn as kinsyn

LEG_KINDS = ("crank", "slider", "cylinder")
_GRID = 240


def linkage(joints, links, inputs, slots=()):
    """Return a design from complex points, links whose joints each have one letter, and slots as tuples."""
    return kinsyn.define_linkage(
        joints={name: (complex(point).real, complex(point).imag) for name, point in joints.items()},
        links={name: list(points) for name, points in links.items()},
        inputs=list(inputs),
        slots=[
            {"joint": joint, "link": link, "direction": (way.real, way.imag)} | ({"block": block[0]} if block else {})
            for joint, link, way, *block in slots
        ],
    )


def apex(start, near, stop, far, sign=1):
    """Return the points at two distances from two others, to the left for sign 1; NaN where there is none."""
    base = np.abs(stop - start)
    with np.errstate(all="ignore"):
        angle = np.arccos((near**2 + base**2 - far**2) / (2 * near * base))
        return start + (stop - start) / base * near * np.exp(1j * sign * angle)


@dataclass
class Leg:
    """A crank from `base` to `knee`, which a cylinder from `anchor` may drive; or a slider from `knee` to `base`."""

    kind: str
    base: complex
    knee: complex
    anchor: complex = 0j
    ends: tuple | None = None

    def knees(self, places):
        """Return the knee after a turn in degrees, or a slide."""
        arm = self.knee - self.base
        if self.kind == "slider":
            return self.knee - arm / abs(arm) * places
        return self.base + arm * np.exp(1j * np.radians(places))

    def places(self, tips, rod, sign):
        """Return the turns or slides that put the knee a rod's length from some tips."""
        arm = self.knee - self.base
        with np.errstate(all="ignore"):
            if self.kind == "slider":
                local = (self.knee - tips) / arm * abs(arm)
                return local.real + sign * np.sqrt(rod**2 - local.imag**2)
            turns = np.degrees(np.angle((apex(self.base, abs(arm), tips, rod, sign) - self.base) / arm))
            middle = sum(self.span) / 2
            return (turns - middle + 180) % 360 - 180 + middle

    def inputs(self, places):
        return np.abs(self.knees(places) - self.anchor) if self.kind == "cylinder" else places

    def allows(self, places):
        low, high = self.ends or (-math.inf, math.inf)
        return (low <= self.inputs(places)) & (self.inputs(places) <= high)

    @property
    def endless(self):
        return self.kind == "cylinder" or not self.ends

    @property
    def span(self):
        return (-180, 180) if self.endless else self.ends


@dataclass
class TwoLegs:
    """Two legs whose rods meet at a `pin`. The `tool` is that, or another point of the first rod."""

    legs: tuple
    pin: complex
    tool: complex

    @classmethod
    def seeded(cls, seed, kinds, on_pin, limited, step=0):
        """Return a random one. With a `step`, its points lie on a lattice, which makes many dimensions special."""
        rng = np.random.default_rng(seed)

        def point():
            x, y = rng.uniform(-100, 100, 2)
            return complex(round(x / step), round(y / step)) * step if step else complex(x, y)

        legs = tuple(Leg(kind, point(), point(), point()) for kind in kinds)
        for leg in legs:
            below, above = rng.choice([0, 30, 45, 90, 135], 2) if step else rng.uniform(5, 170, 2)
            drawn = abs(leg.knee - leg.anchor)
            ends = (drawn * (1 - below / 250), drawn * (1 + above / 250)) if leg.kind == "cylinder" else (-below, above)
            leg.ends = tuple(map(float, ends)) if limited or leg.kind == "slider" else None
        return cls(legs, pin := point(), pin if on_pin else point())

    @property
    def design(self):
        joints = {"A": self.legs[0].knee, "B": self.legs[1].knee, "P": self.pin}
        links, inputs, slots = {"ground": "", "first": "AP", "second": "BP"}, [], []
        if self.tool != self.pin:
            joints["T"], links["first"] = self.tool, "APT"
        for leg, (knee, base, anchor) in zip(self.legs, ("AMC", "BND"), strict=True):
            if leg.kind == "slider":
                slots.append((knee, "ground", leg.base - leg.knee))
                inputs.append({"joint": knee})
                continue
            joints[base], links[base + knee] = leg.base, base + knee
            links["ground"] += base
            if leg.kind == "cylinder":
                joints[anchor] = leg.anchor
                links["ground"] += anchor
            inputs.append({"cylinder": [anchor, knee]} if leg.kind == "cylinder" else {"link": base + knee})
        return linkage(joints, links, inputs, slots)

    @property
    def question(self):
        """The arguments of `find_linkage_loci`."""
        return self.design, "P" if self.tool == self.pin else "T", [leg.ends for leg in self.legs]

    def inverse(self, tools, mode):
        """Return both legs' places and the pin."""
        (first, second), signs = self.legs, [1 if sign == "+" else -1 for sign in mode]
        places = first.places(tools, abs(self.tool - first.knee), signs[0])
        knees = first.knees(places)
        pins = knees + (tools - knees) * (self.pin - first.knee) / (self.tool - first.knee)
        return places, second.places(pins, abs(self.pin - second.knee), signs[1]), pins

    def determinant(self, tools, mode):
        """Return that of the inputs' rates by the tool's, from central differences."""
        places = self.inverse(tools + 2e-5 * np.array([[1], [-1], [1j], [-1j]]), mode)
        rates = [leg.inputs(each) for leg, each in zip(self.legs, places[:2], strict=True)]
        (a, b), (c, d) = ((each[::2] - each[1::2] + 180) % 360 - 180 for each in rates)
        return a * d - b * c

    def allows(self, tools, mode):
        first, second, _ = self.inverse(tools, mode)
        return self.legs[0].allows(first) & self.legs[1].allows(second)

    def reaches(self, tools, mode, flooded):
        """Tell which tool points are in a working mode's workspace, given what `flood` returns."""
        near, both_assemblies = flooded
        *places, pins = self.inverse(tools, mode)
        knees = [leg.knees(each) for leg, each in zip(self.legs, places, strict=True)]
        drawn = cmath.phase((self.pin - self.legs[0].knee) / (self.pin - self.legs[1].knee))
        with np.errstate(all="ignore"):
            assembled = both_assemblies | (np.angle((pins - knees[0]) / (pins - knees[1])) * drawn > 0)
        return self.allows(tools, mode) & near[self._nodes(places)] & assembled

    def flood(self, count=_GRID):
        """Fill a grid of the legs' places from the drawn ones.

        Return the nodes at or beside those reached, and whether the rods line up there, so that the pin can cross over.
        """
        self.count = count
        rows, columns = np.meshgrid(*(np.linspace(*leg.span, count) for leg in self.legs), indexing="ij", sparse=True)
        first, second = self.legs
        apart = np.abs(first.knees(rows) - second.knees(columns))
        near, far = (abs(self.pin - leg.knee) for leg in self.legs)
        closes, allowed = (abs(near - far) < apart) & (apart < near + far), first.allows(rows) & second.allows(columns)
        reached = np.zeros_like(closes)
        reached[self._nodes(np.zeros(2))] = True
        while not np.array_equal(grown := self._grown(reached) & closes & allowed, reached):
            reached = grown
        knees_meet = math.isclose(near, far) and apart[reached].min() < 300 / count  # at a point between the nodes
        return self._grown(self._grown(reached)), knees_meet or (self._grown(reached) & allowed & ~closes).any()

    def _nodes(self, places):
        return tuple(
            np.interp(np.nan_to_num(each), leg.span, (0, self.count - 1)).round().astype(int)
            for leg, each in zip(self.legs, places, strict=True)
        )

    def _grown(self, nodes):
        for leg in self.legs:
            padded = np.pad(nodes, ((1, 1), (0, 0)), mode="wrap" if leg.endless else "edge")
            nodes = (padded[:-2] | nodes | padded[2:]).T
        return nodes
