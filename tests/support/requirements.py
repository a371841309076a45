"""Requirements for the tests and benchmarks, and a judge of them that shares no code with the proofs."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

import families
import freecad_kinsyn as kinsyn
import machines
import manipulators
import oracle
import planar_oracle
from freecad_kinsyn.core.families.catalogue import FAMILIES
from freecad_kinsyn.core.families.legged.design import LeggedPlatform, LinkDiameters
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.rotobot.design import Rotobot
from freecad_kinsyn.core.families.rus.layout import Horns, RusLayout
from freecad_kinsyn.core.model.limits import Cone


def thick(design, rod, crank=None):
    return replace(design, link_diameters=LinkDiameters(rod, crank))


def box(*size, centre=None, clearance=None, **angles):
    return kinsyn.define_requirement({"shape": "box", "size": size, "centre": centre}, angles, clearance)


def cylinder(diameter, height, centre=None, **angles):
    region = {"shape": "cylinder", "diameter": diameter, "height": height, "centre": centre}
    return kinsyn.define_requirement(region, angles)


def grown(requirement, scale):
    """Scale a region about its centre, and the ranges about their middles."""
    turns = requirement.orientations
    ranges = {
        name: tuple(np.mean(ends) + scale * (ends - np.mean(ends)))
        for name in ("torsion", "roll", "pitch", "yaw")
        for ends in [np.array(getattr(turns, name))]
    }
    region = replace(requirement.region, size=tuple(scale * np.array(requirement.region.size)))
    return replace(requirement, region=region, orientations=replace(turns, tilt=scale * turns.tilt, **ranges))


CAMERA_RIG, HEXA = thick(families.preset("Camera rig"), 6, 12), thick(families.preset("Hexa"), 20, 30)
CAMERA_JOB = box(50, 50, 50, tilt=15, torsion=(-10, 10))
CLOSE_LINKS = thick(RusLayout(100, 90, 30, 30, 70, 160, math.radians(-40)).design(), 18, 18)
CROSSED_RODS = RusLayout(120, 70, 70, 110, 60, 200, horns=Horns.INWARD).design()

# The scales at which the first pose fails, by sampling and descent, good to 0.2 %. codac gives 0.42069 for the Moog.
REFERENCE = {
    "camera-rig": (CAMERA_RIG, CAMERA_JOB, 1.0164),
    "moog": (families.preset("Moog"), box(200, 200, 200, roll=(-10, 10), pitch=(-10, 10), yaw=(-10, 10)), 0.4207),
    "hexa": (HEXA, cylinder(300, 100, (0, 0, -80), tilt=20, torsion=(-20, 20)), 0.7314),
    "flsun": (families.preset("FLSUN Q5"), cylinder(200, 60), 1.0715),
    "bonev": (machines.BONEV, box(4, 4, 4, tilt=3, torsion=(-20, 20)), 1.7461),
    "close-links": (CLOSE_LINKS, box(20, 20, 20, clearance=5, tilt=5, torsion=(-15, 15)), 2.3669),
}


def poses(design, requirement, shares):
    """Return the positions and rotations for ``(n, 6)`` numbers from -1 to 1."""
    region, turns = requirement.region, requirement.orientations
    offsets = shares[:, :3] * region.size / 2
    if region.is_cylinder:
        radii, azimuths = np.sqrt((shares[:, 0] + 1) / 2) * region.size[0] / 2, np.pi * shares[:, 1]
        offsets[:, 0], offsets[:, 1] = radii * np.cos(azimuths), radii * np.sin(azimuths)
    if turns.tilt or any(turns.torsion):
        azimuths, tilts = np.pi * shares[:, 3], turns.tilt * np.sqrt((shares[:, 4] + 1) / 2)
        angles = "ZYZ", np.column_stack([azimuths, tilts, np.interp(shares[:, 5], (-1, 1), turns.torsion) - azimuths])
    else:
        ranges = zip(shares.T[3:], (turns.roll, turns.pitch, turns.yaw), strict=True)
        angles = "xyz", np.column_stack([np.interp(share, (-1, 1), ends) for share, ends in ranges])
    home = (*design.home[:2], 0) if isinstance(design, PlanarDesign) else design.home_position
    return offsets + region.centre + home, Rotation.from_euler(*angles).as_matrix()


def segment_gaps(first, second):
    """Return the distances between ``(2, n, 3)`` segments: the least of four ends' and of the two lines'."""

    def to_segment(point, ends):
        along = ends[1] - ends[0]
        share = np.clip(((point - ends[0]) * along).sum(-1) / (along * along).sum(-1), 0, 1)
        return np.linalg.norm(point - ends[0] - share[:, None] * along, axis=-1)

    gaps = [to_segment(end, other) for ends, other in ((first, second), (second, first)) for end in ends]
    one, other, offset = first[1] - first[0], second[1] - second[0], second[0] - first[0]
    square = ((normal := np.cross(one, other)) ** 2).sum(-1) + 1e-100
    shares = [(np.cross(offset, each) * normal).sum(-1) / square for each in (other, one)]
    between = np.all([(share > 0) & (share < 1) for share in shares], axis=0) & (square > 1e-12)
    return np.min([*gaps, np.where(between, np.abs((offset * normal).sum(-1)) / np.sqrt(square), np.inf)], axis=0)


def judged(design, positions, rotations):
    """Return whether the limits are kept, the determinant, and the least gap between different legs' links."""
    if not isinstance(design, LeggedPlatform):
        return _by_kinematics(design, positions, rotations)
    keeps, rows, links, sizes = True, [], [], design.link_diameters or LinkDiameters()
    for leg in design.legs:
        joints = positions + (arms := rotations @ np.subtract(leg.platform_point, design.tool_point))
        inputs, _, rods, _ = solved = oracle.solve_leg(leg, joints)
        keeps &= oracle.keeps_limits(leg, joints, rotations, solved)
        feet = joints - rods * getattr(leg, "rod_length", inputs[:, None])
        rows.append(np.hstack([rods, np.cross(arms, rods) / design.size])[:, : len(design.legs)])
        links += [(leg, np.array([feet, joints]), sizes.rod)] if sizes.rod else []
        links += [(leg, np.array([feet, leg.motor_centre + 0 * feet]), sizes.crank)] if sizes.crank else []
    pairs = [(a[1], b[1], (a[2] + b[2]) / 2) for a, b in combinations(links, 2) if a[0] is not b[0]]
    if pairs and len(positions) > 10_000:  # of a large random batch, pairs that stay far apart in a sample are left out
        nearest = np.array([(segment_gaps(a[:, :1000], b[:, :1000]) - radii).min() for a, b, radii in pairs])
        pairs = [pair for pair, gap in zip(pairs, nearest, strict=True) if gap < nearest.min() + 0.04 * design.size]
    gaps = [np.full(len(positions), np.inf), *(segment_gaps(a, b) - radii for a, b, radii in pairs)]
    return keeps, np.linalg.det(np.stack(rows, axis=1)), np.min(gaps, axis=0)


def _by_kinematics(design, positions, rotations):
    """The Rotobot and the zero-torsion platforms are judged by KinSyn's own kinematics, which use no bounds."""
    if isinstance(design, PlanarDesign):
        angles = np.arctan2(rotations[:, 1, 0], rotations[:, 0, 0])
        found = planar_oracle.determinant(design, positions[:, :2] @ [1, 1j], angles, design.mode)
        # A leg of two rails and a pin comes apart between the two ways in which they can cross.
        crossings = [leg.platform_angle - leg.base_angle for leg in design.legs if leg.joints == "PRP"]
        keeps = [np.sin(angles + each) * np.sin(design.home[2] + each) > 0 for each in crossings]
        return np.all([np.isfinite(found), *keeps], axis=0), found, np.inf
    state = design.state(*design.nearest(positions, rotations))
    return state.reachable, state.determinant, np.inf


def rooms(design, requirement, positions, rotations):
    """Return a number for each pose, which is negative where it fails and else falls towards a singularity or a gap."""
    if isinstance(design, PlanarDesign):
        home = np.array([(*design.home[:2], 0)]), Rotation.from_euler("z", [[design.home[2]]]).as_matrix()
    else:
        home = np.array([design.home_position]), np.eye(3)[None]
    keeps, determinants, gaps = judged(design, positions, rotations)
    room = np.minimum(determinants / judged(design, *home)[1], 10 * (gaps - requirement.clearance) / design.size)
    return np.where(keeps, room, -1.0)


def least_room(design, requirement, count, descents=4, seed=0):
    return descend_from(design, requirement, scan(design, requirement, count, seed), descents)


def scan(design, requirement, count, seed=0):
    """Return the rooms and shares of the worst of some random poses, many of whose coordinates are at an end."""
    random, worst = np.random.default_rng(seed), []
    for size in np.diff([*range(0, count, 50_000), count]):
        shares = np.clip(random.uniform(-1, 1, (size, 6)) * random.choice([1, 3], (size, 1)), -1, 1)
        turning = [1] * requirement.region.is_cylinder + [3] * (requirement.orientations.tilt > 0)
        shares[:, turning] = random.uniform(-1, 1, (size, len(turning)))
        found = rooms(design, requirement, *poses(design, requirement, shares))
        worst += [(found[row], shares[row]) for row in np.argsort(found)[:4]]
    return sorted(worst, key=lambda each: each[0])


def descend_from(design, requirement, worst, descents):
    def room(shares):
        return float(rooms(design, requirement, *poses(design, requirement, np.clip(shares, -1, 1)[None]))[0])

    ends = (minimize(room, start, method="Nelder-Mead", options={"maxfev": 120}).fun for _, start in worst[:descents])
    return min([worst[0][0], *ends])


def seeded_job(seed):
    """Return a machine of any family, and a requirement for it of a size that it may or may not meet."""
    random = np.random.default_rng([seed, 18])
    kind = (
        "6-RUS",
        "6-UPS",
        "6-PUS",
        "rotary-delta",
        "linear-delta",
        "6-RUS",
        "rotobot",
        "tilting",
        "planar",
        "6-UPS",
    )[seed % 10]
    while True:
        design = _seeded_design(kind, random)
        free = [
            each in ("x", "y", "yaw") if kind == "planar" else design.FREEDOMS.has(each)
            for each in ("x", "z", "roll", "yaw")
        ]
        across, up = (design.size * random.uniform(0.02, 0.15) * each for each in free[:2])
        tilt, twist = (random.uniform(2, 12) * each for each in free[2:])
        middle = math.degrees(design.home[2]) if kind == "planar" else random.uniform(-0.3, 0.3) * twist
        twists = middle - twist, middle + twist
        angles = {"tilt": tilt, "torsion": twists}
        if random.integers(2):
            angles = {"roll": (-tilt, tilt), "pitch": (-tilt / 2, tilt), "yaw": twists}
        job = box(across, 0.7 * across, up, **angles) if random.integers(2) else cylinder(across, up, **angles)
        if getattr(design, "link_diameters", None) and random.integers(2):
            job = replace(job, clearance=0.005 * design.size)
        if least_room(design, grown(job, 0.05), 64, 0) > 0.02:
            return design, job


def _seeded_design(kind, random):
    seed = int(random.integers(10**6))
    if kind == "planar":
        design, pose = manipulators.seeded(seed, limits=bool(seed % 2), scale=100)
        return replace(design, home=tuple(pose))
    if kind == "rotobot":
        return Rotobot(500, random.uniform(450, 650), random.uniform(300, 500))
    if kind == "tilting":
        layout = random.choice(FAMILIES[-1].presets).definition
        return layout.varied({"base_radius": layout.base_radius * random.uniform(0.85, 1.15)})
    design = (
        (machines.limited if seed % 2 else machines.seeded)(seed).design
        if kind == "6-RUS"
        else families.seeded_machine(kind, seed).design
    )
    diameter = 0.015 * design.size
    shares_ball = any(a.shares_ball(b) for a, b in combinations(design.legs, 2))
    return (
        design
        if seed % 3 == 0 or shares_ball
        else thick(design, diameter, 1.5 * diameter * (design.LEG.FOOT == "crank") or None)
    )


def needle(seed):
    """One joint forbids a cone of 0.0005 degrees, which leaves a void like a needle through the region."""
    moog, spot = families.preset("Moog"), np.random.default_rng(seed).uniform(-30, 30, 3)
    away = np.subtract(moog.legs[0].base_point, spot + moog.home + moog.legs[0].platform_point)
    first = replace(moog.legs[0], base_joint_cone=Cone(tuple(away), math.radians(179.9995)))
    return replace(moog, legs=(first, *moog.legs[1:])), box(80, 80, 80)


def thin_rods(seed):
    """Rods of 0.001 mm pass through each other at one yaw, which is not that of the requirement's middle."""
    yaw = np.random.default_rng(seed).uniform(4, 8)
    return thick(CROSSED_RODS, 0.001), box(0, 0, 0, yaw=(yaw - 15, yaw + 15))


def grazed(seed):
    """The singularities of a symmetric 3-RPR are a circle, which one side of the region cuts by a billionth."""
    random = np.random.default_rng(seed)
    design, angle = manipulators.symmetric("R[P]R", 100, 40), random.uniform(0.5, 1)
    radius, y = math.sqrt(100**2 + 40**2 - 2 * 100 * 40 * math.cos(angle)), random.uniform(-3, 3)
    home = radius * (1 - 1e-9) + 10, y, angle
    return replace(design, home=home), box(20, 20, 0, yaw=(math.degrees(angle),) * 2)
