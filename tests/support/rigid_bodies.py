"""MuJoCo as the judge of inverse dynamics. It shares only the mates and the frames with the core.

Every link is a free body, whose rates are differences of its frames. `mj_rne` gives the wrenches that those need, and
least squares shares them out among the joints by MuJoCo's Jacobians. All is in metres here, and millimetres outside.
"""

from typing import NamedTuple

import mujoco
import numpy as np
from scipy.spatial.transform import Rotation

from freecad_kinsyn.core.model.bodies import Inertia

OFFSETS = np.arange(-6, 7)
"""The steps of time about the row that is judged, at which frames are needed."""

_SLOPE = np.array([-1, 9, -45, 0, 45, -9, 1]) / 60
_HELD = {"fixed": range(6), "pin": range(5), "slide": (0, 1, 3, 4, 5), "ball": range(3), "plane": (2, 3, 4)}


class Verdict(NamedTuple):
    """Efforts; each joint's least force and moment; the shaking force; and the watts that go into the links."""

    efforts: np.ndarray
    reactions: np.ndarray
    shaking: np.ndarray
    power: float


def slope(values, step):
    """Return the derivatives at all but the first and last three of some evenly spaced rows."""
    return sum(weight * values[k : len(values) - 6 + k] for k, weight in enumerate(_SLOPE)) / step


def rod_lines(model):
    """Return by link two points of the line that it is free to spin about."""
    balls = {}
    for mate in model.joints:
        for link, frame in (mate.first, mate.second):
            balls.setdefault(link, []).append(frame.position if mate.freedom.value == "ball" else None)
    lines = {link: own for link, own in balls.items() if len(own) == 2 and all(each is not None for each in own)}
    return lines | {link: [np.zeros(3), np.array([0, 0, 1.0])] for link in balls if link[:6] in ("Cylind", "Piston")}


def heavy_links(moving, seed):
    """Return an inertia for each link but the ground. That of a rod is round."""
    random, lines, size, inertias = np.random.default_rng(seed), rod_lines(moving.model), moving.size, {}
    for link in (link for link in moving.model.bodies if link != moving.ground):
        mass, centre, spread = random.uniform(1, 5), size * random.uniform(-0.2, 0.2, 3), random.normal(size=(3, 5))
        second_moments = spread @ spread.T
        if link in lines:
            start, chord = lines[link][0], lines[link][1] - lines[link][0]
            centre = start + random.uniform(0.2, 0.8) * chord
            second_moments = np.eye(3) + 3 * np.outer(chord, chord) / (chord @ chord)
        tensor = mass * (size / 10) ** 2 * (np.trace(second_moments) * np.eye(3) - second_moments)
        inertias[link] = Inertia(mass, centre, tensor.tolist())
    return inertias


def judge(moving, step, inertias, gravity, push=None):
    """Judge the middle row of a motion at `OFFSETS` of a `step`. `push` is a hand's link, point and direction."""
    links = list(inertias)
    model = mujoco.MjModel.from_xml_string(_mjcf(inertias, gravity))
    data, lines = mujoco.MjData(model), rod_lines(moving.model)
    frames = dict(moving.frames)
    for mate in (mate for mate in moving.model.joints if mate.freedom.value == "fixed"):
        frames.setdefault(mate.second.link, frames[mate.first.link])
    frames = {
        link: (np.broadcast_to(pose.position, (13, 3)) / 1000, np.broadcast_to(pose.rotation, (13, 3, 3)))
        for link, pose in frames.items()
    }
    states = zip(*(_state(*frames[link], step, lines.get(link)) for link in links), strict=True)
    data.qpos, data.qvel, data.qacc = map(np.concatenate, states)
    for stage in (mujoco.mj_kinematics, mujoco.mj_comPos, mujoco.mj_comVel):
        stage(model, data)
    mujoco.mj_rne(model, data, 1, needed := np.zeros(model.nv))

    def jacobian(link, point):
        rows = np.zeros((6, model.nv))
        if link in links:
            mujoco.mj_jac(model, data, rows[:3], rows[3:], point, 1 + links.index(link))
        return rows

    def place(link, point):
        return frames[link][0][6] + frames[link][1][6] @ point / 1000

    rows, owners, actuators = [], [], []
    for index, mate in enumerate(moving.model.joints):
        centre = place(mate.second.link, mate.second.frame.position)
        axes = np.kron(np.eye(2), (frames[mate.first.link][1][6] @ mate.first.frame.rotation).T)
        relative, held = (
            jacobian(mate.second.link, centre) - jacobian(mate.first.link, centre),
            _HELD[mate.freedom.value],
        )
        shoe = [5] * (mate.freedom.value == "plane")
        driven = [k for k in range(6) if k not in held] if mate.is_input and not push else []
        for k in [*held, *shoe, *driven]:
            rows.append(axes[k] @ relative)
            owners.append((index, axes[k] * np.repeat([1, 1000], 3)))
        actuators += [(len(rows) - 1, 1 if k < 3 else 1000) for k in driven]
    if push:
        actuators.append((len(rows), 1))
        rows.append(np.array(push[2]) @ jacobian(push[0], place(push[0], np.array(push[1])))[:3])
    shares = np.linalg.lstsq(np.transpose(rows), needed, rcond=1e-10)[0]
    assert np.abs(shares @ rows - needed).max() < 1e-6 * np.abs(needed).max(), "no joint forces give this motion"
    reactions = np.zeros((len(moving.model.joints), 6))
    for (index, direction), share in zip(owners, shares, strict=False):
        reactions[index] += direction * share
    weight = sum(each.mass for each in inertias.values()) * np.divide(gravity, 1000)
    shaking = -needed.reshape(-1, 6)[:, :3].sum(axis=0) - weight
    return Verdict(np.array([shares[row] * unit for row, unit in actuators]), reactions, shaking, needed @ data.qvel)


def _state(positions, rotations, step, line):
    """Return a free joint's qpos, qvel and qacc. A rod's frames spin only by convention, so that is taken out."""
    skews = slope(rotations, step) @ rotations[3:-3].swapaxes(1, 2)
    spins = skews[:, [2, 0, 1], [1, 2, 0]]
    if line:
        axes = rotations[3:-3] @ (line[1] - line[0]) / np.linalg.norm(line[1] - line[0])
        spins = spins - axes * (axes * spins).sum(axis=1, keepdims=True)
    velocities, rotation = slope(positions, step), rotations[6]
    return (
        [*positions[6], *np.roll(Rotation.from_matrix(rotation.copy()).as_quat(), 1)],
        [*velocities[3], *spins[3] @ rotation],
        [*slope(velocities, step)[0], *slope(spins, step)[0] @ rotation],
    )


def _mjcf(inertias, gravity):
    def words(values):
        return " ".join(f"{each:.17g}" for each in values)

    bodies = []
    for each in inertias.values():
        moments, axes = np.linalg.eigh(np.array(each.inertia) / 1e6)
        turn = np.roll(Rotation.from_matrix(axes * np.linalg.det(axes)).as_quat(), 1)
        mass = f'mass="{each.mass!r}" pos="{words(np.divide(each.centre, 1000))}"'
        inertia = f'quat="{words(turn)}" diaginertia="{words(moments)}"'
        bodies.append(f'<body><freejoint align="false"/><inertial {mass} {inertia}/></body>')
    option = f'<option gravity="{words(np.divide(gravity, 1000))}"/>'
    return f"<mujoco>{option}<worldbody>{''.join(bodies)}</worldbody></mujoco>"
