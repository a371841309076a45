"""Planar manipulators from first principles, with no code of the core's: joint by joint, and force by force."""

import numpy as np


def _turn(angle):
    return np.exp(1j * np.asarray(angle))


def _cross(first, second):
    return (np.conj(first) * second).imag


def _dot(first, second):
    return (np.conj(first) * second).real


def pose_of(leg, values):
    """Walk one leg from the base, as docs/design-files.md defines its joints. Return x + iy and the angle."""
    (a, b, c), base, near = values, complex(*leg.base), leg.base_angle
    point, far = {
        "RRR": lambda: (leg.lengths[0] * _turn(near + a) + leg.lengths[1] * _turn(near + a + b), near + a + b + c),
        "RPR": lambda: ((b + 1j * leg.offset) * _turn(near + a), near + a + c),
        "PRR": lambda: (a * _turn(near) + leg.lengths[0] * _turn(near + b), near + b + c),
        "RRP": lambda: (leg.lengths[0] * _turn(near + a) - c * _turn(near + a + b), near + a + b),
        "PRP": lambda: (a * _turn(near) - c * _turn(near + b), near + b),
        "PPR": lambda: (a * _turn(near) + b * _turn(near + leg.slide_angle), near + c),
        "RPP": lambda: (-b * _turn(near + a + leg.slide_angle) - c * _turn(near + a), near + a),
    }[leg.chain.replace("[", "").replace("]", "")]()
    angle = far - leg.platform_angle
    return base + point - _turn(angle) * complex(*leg.platform), angle


def stand(leg, position, angle, sign):
    """Return the joints' values, and for each its centre or its direction. Out of reach they are NaN."""
    start, end = complex(*leg.base), position + _turn(angle) * complex(*leg.platform)
    near, far, reach = _turn(leg.base_angle), _turn(angle + leg.platform_angle), end - start
    letters = leg.chain.replace("[", "").replace("]", "")
    with np.errstate(invalid="ignore", divide="ignore"):
        if letters == "RRR":
            first, second = leg.lengths
            spread = np.arccos((first**2 + abs(reach) ** 2 - second**2) / (2 * first * abs(reach)))
            elbow = start + first * _turn(np.angle(reach) + sign * spread)
            links = [near, elbow - start, end - elbow, far]
            return [np.angle(links[k + 1] / links[k]) for k in range(3)], (start, elbow, end)
        if letters == "RPR":
            slide = sign * np.sqrt(abs(reach) ** 2 - leg.offset**2)
            along = reach / (slide + 1j * leg.offset)
            return [np.angle(along / near), slide, np.angle(far / along)], (start, along, end)
        if letters in ("PRR", "RRP"):
            rail = near if letters == "PRR" else far
            height = _cross(rail, reach)
            link = rail * (sign * np.sqrt(leg.lengths[0] ** 2 - height**2) + 1j * height)
            turns = [np.angle(link / near), np.angle(far / link)]
            if letters == "PRR":
                return [_dot(rail, reach - link), *turns], (rail, end - link, end)
            return [*turns, _dot(rail, link - reach)], (start, start + link, rail)
        across, turn = _turn(leg.slide_angle), np.angle(far / near) + 0 * reach.real
        one, other = {"PRP": (near, -far), "PPR": (near, near * across), "RPP": (-far * across, -far)}[letters]
        a, b = _cross(reach, other) / _cross(one, other), _cross(one, reach) / _cross(one, other)
    return {
        "PRP": ([a, turn, b], (near, start + a * near, far)),
        "PPR": ([a, b, turn], (one, other, end)),
        "RPP": ([turn, a, b], (start, one, other)),
    }[letters]


def determinant(design, position, angle, mode, limits=True):
    """Return the determinant of the rows (moment, unit force) as Bonev has them, or NaN outside the workspace."""
    rows, inside = [], np.ones(np.shape(position), dtype=bool)
    for leg, sign in zip(design.legs, mode, strict=True):
        values, axes = stand(leg, position, angle, 1 if sign == "+" else -1)
        letters, passive = (
            leg.chain.replace("[", "").replace("]", ""),
            [k for k in range(3) if k != leg.chain.index("[")],
        )
        pins, slides = ([axes[k] for k in passive if letters[k] == kind] for kind in "RP")
        with np.errstate(invalid="ignore"):
            force = (
                0 * position if not pins else 1j * slides[0] if slides else (pins[1] - pins[0]) / abs(pins[1] - pins[0])
            )
        moment = _cross(pins[0] - position, force) if pins else design.size
        rows.append(np.stack(np.broadcast_arrays(moment, np.real(force), np.imag(force)), axis=-1))
        for letter, value, (low, high) in zip(letters, values, (r or (None, None) for r in leg.ranges), strict=True):
            inside &= np.isfinite(value)
            if limits and low is not None:
                with np.errstate(invalid="ignore"):
                    inside &= (
                        (value - low) % (2 * np.pi) <= high - low if letter == "R" else (low <= value) & (value <= high)
                    )
    return np.where(inside, np.sum(np.cross(rows[0], rows[1]) * rows[2], axis=-1), np.nan)


def scan(design, angle, mode, grid):
    """Return points of the Type 2 locus between the neighbours of a grid, each found by bisection."""
    values = determinant(design, grid, angle, mode)
    pairs = ((np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1]))
    low, high = (
        np.concatenate([grid[pair[k]][values[pair[0]] * values[pair[1]] < 0] for pair in pairs]) for k in (0, 1)
    )
    sign = np.sign(determinant(design, low, angle, mode))
    for _ in range(45):
        same = determinant(design, middle := (low + high) / 2, angle, mode) * sign > 0
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    zero = np.abs([determinant(design, end, angle, mode) for end in (low, high)]).max(axis=0, initial=0)
    return low[zero < 1e-9 * design.size]
