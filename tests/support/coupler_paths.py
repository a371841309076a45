"""Standard and planted path problems, and a judge of path generators that shares no code with the core.

The standard problems and their bounds are as in Nguyen-Van, Lieu, Xuan-Mung and Nguyen, Symmetry 14(2):381, 2022. They
come from Cabrera, Simon and Prado 2002, Kunjur and Krishnamurty 1997, and Acharyya and Mandal 2009. An error is the
sum of squared distances. That of line6 is the best published; the others are the best of long random searches.
"""

import math
from typing import NamedTuple

import numpy as np


class Problem(NamedTuple):
    """No link, coordinate of the crank's pivot or coordinate of the tracer on the coupler may exceed the `bound`."""

    x: tuple
    y: tuple
    bound: float
    error: float
    inputs: tuple = ()
    from_ground: bool = False  # the inputs are angles from the ground link, and not only steps
    ground_on_x: bool = False  # the crank's pivot is the origin, and the ground runs along +x

    @property
    def rows(self):
        return np.column_stack([self.x, self.y, *[self.inputs] * bool(self.inputs)])

    @property
    def keywords(self):
        """Those of `synthesize_path` that state the problem. The tracer's square is only enclosed, by a circle."""
        square = self.bound * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
        return {
            "type": "four-bar",
            "lengths": (0, self.bound),
            "longest_arm": self.bound * math.sqrt(2),
            "crank_pivot": [(0, 0)] if self.ground_on_x else square,
            "rocker_pivot": [(0, 0), (self.bound, 0)] if self.ground_on_x else None,
            "first_angle": self.inputs[0] if self.from_ground else None,
        }

    def admits(self, design):
        """Tell whether a design keeps the problem's own bounds and conditions."""
        o, a, b, q, p = (complex(*design.joints[name]) for name in "OABQP")
        on_coupler = (p - a) / (b - a) * abs(b - a)
        sizes = np.abs([a - o, b - a, q - b, o - q, o.real, o.imag, on_coupler.real, on_coupler.imag])
        first = np.angle((a - o) / (q - o), deg=True)
        return bool(
            sizes.max() <= self.bound
            and (not self.from_ground or abs(first - self.inputs[0]) < 1e-6)
            and (not self.ground_on_x or (abs(o) + abs(q.imag) < 1e-6 and q.real > 0))
        )


STANDARD = {
    "line6": Problem((20,) * 6, (20, 25, 30, 35, 40, 45), 60, 1.31001e-11),
    "timed5": Problem(
        (3, 2.759, 2.372, 1.89, 1.355), (3, 3.363, 3.663, 3.862, 3.943), 50, 7.416e-7, (30, 45, 60, 75, 90), True, True
    ),
    "loop18": Problem(
        (0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0, 0, 0.03, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.6),
        (1.1, 1.1, 1.1, 1, 0.9, 0.75, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9, 1),
        50,
        0.009029,
        tuple(range(0, 360, 20)),
    ),
    "arc6": Problem(
        (0, 1.9098, 6.9098, 13.09, 18.09, 20),
        (0, 5.8779, 9.5106, 9.5106, 5.8779, 0),
        50,
        1.216,
        (30, 60, 90, 120, 150, 180),
        True,
    ),
    "ellipse10": Problem(
        (20, 17.66, 11.736, 5, 0.60307, 0.60307, 5, 11.736, 17.66, 20),
        (10, 15.142, 17.878, 16.928, 12.736, 7.2638, 3.0718, 2.1215, 4.8577, 10),
        80,
        0.000402,
    ),
}


def far_pin(pin, pivot, coupler, rocker, branch):
    """Return where a coupler on the crank's `pin` meets a rocker on its `pivot`, by the law of cosines."""
    diagonal = abs(pivot - pin)
    cosine = (coupler**2 + diagonal**2 - rocker**2) / (2 * coupler * diagonal)
    return pin + coupler * (pivot - pin) / diagonal * np.exp(1j * branch * np.arccos(cosine))


def driven(design, inputs):
    """Return the tracer's places and the acute transmission angles at some inputs, in the branch that is drawn."""
    o, a, b, p = (complex(*design.joints[name]) for name in "OABP")
    pins = o + (a - o) * np.exp(1j * np.radians(inputs))
    if design.slots:
        rail = complex(*design.slots[0].direction)
        offsets = (pins - b) / rail
        ahead = np.sign(((b - a) / rail).real) * np.sqrt(abs(b - a) ** 2 - offsets.imag**2)
        ends, normals = b + rail * (offsets.real + ahead), 1j * rail
    else:
        q = complex(*design.joints["Q"])
        ends = far_pin(pins, q, abs(b - a), abs(b - q), np.sign(((b - a) / (q - a)).imag))
        normals = ends - q
    angles = np.degrees(np.arcsin(np.abs(np.sin(np.angle((ends - pins) / normals)))))
    return pins + (p - a) * (ends - pins) / (b - a), angles


def misses(found, rows):
    """Return the distances from a generator's tracer to the points of a table."""
    return np.abs(driven(found.design, found.inputs)[0] - rows[:, :2] @ [1, 1j])


def size(rows):
    """Return the greatest distance between two points of a table."""
    points = rows[:, :2] @ [1, 1j]
    return np.abs(points[:, None] - points).max()


def planted(seed, spacing="crank", timed=False, whole=True, count=None):
    """Return a table of points on a random coupler curve, of 1 mm to 1 m, at any place and angle.

    Seven tenths are of crank-rockers, and the rest of double cranks and slider-cranks. The `spacing` is even in the
    "crank" angle or along the "curve", or "random".
    """
    random = np.random.default_rng(seed)
    trace, count = _coupler_curve(random), count or random.integers(12, 41)
    span = random.choice([-1, 1]) * (math.tau if whole else random.uniform(2, 5))
    angles = random.uniform(0, math.tau) + np.linspace(0, span, 4001)
    along = np.append(0, np.cumsum(np.abs(np.diff(trace(angles))))) if spacing == "curve" else np.arange(4001)
    shares = np.sort(random.uniform(size=count)) if spacing == "random" else np.arange(count) / count
    angles = np.interp(shares * along[-1], along, angles)
    place, turn = complex(*random.uniform(-20, 20, 2)), np.exp(1j * random.uniform(0, math.tau))
    points = 10 ** random.uniform(0, 3) * (place + turn * trace(angles) / 2)
    return np.column_stack([points.real, points.imag, *[np.degrees(angles)] * timed])


def _coupler_curve(random):
    """Return the curve of a linkage with a crank of one and a transmission angle of 10° or more."""
    kind, branch, limit = random.uniform(), random.choice([-1, 1]), math.cos(math.radians(10))
    while True:
        ground, coupler, rocker = random.uniform(1.2, 5, 3)
        if kind < 0.15:
            ground, coupler, rocker = random.uniform(0.2, 0.8), *random.uniform(0.6, 2, 2)
        offset = random.uniform(-2, 2)
        cosines = (coupler**2 + rocker**2 - (ground + np.array([-1, 1])) ** 2) / (2 * coupler * rocker)
        if ((1 + abs(offset)) / coupler if kind > 0.85 else np.abs(cosines).max()) < limit:
            break
    tracer = complex(random.uniform(-1, 2), random.uniform(-1.5, 1.5))

    def trace(angles):
        pins = np.exp(1j * angles)
        if kind > 0.85:
            return pins + tracer * coupler * np.exp(1j * np.arcsin((offset - pins.imag) / coupler))
        return pins + tracer * (far_pin(pins, ground, coupler, rocker, branch) - pins)

    return trace
