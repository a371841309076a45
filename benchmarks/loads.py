"""Time the efforts of a hexapod with heavy struts at 100,000 poses, against a Python loop over MuJoCo.

KinSyn starts from the tool's motion, and finds every joint's force too. MuJoCo is handed all its joints' positions,
rates and accelerations, and has the smallest model that will do. It exits with 1 if a target is missed.
"""

from __future__ import annotations

import sys
from pathlib import Path

import mujoco
import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from freecad_kinsyn.core.analysis.loads.case import LoadCase
from freecad_kinsyn.core.analysis.loads.dynamics import inverse_dynamics
from freecad_kinsyn.core.analysis.loads.profiles import sines
from freecad_kinsyn.core.analysis.loads.tool_motion import ToolMotion, moving_machine
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.model.bodies import STANDARD_GRAVITY, Inertia
from timing import best_in_turns, peak

ROWS, STEP, MOST_RATIO, MOST_ERROR = 100_000, 1e-4, 1 / 3, 1e-6
DESIGN = find_preset("Moog").design
PLATFORM = Inertia(1000, (20, -30, 400), (3e8, 4e8, 5e8))
CYLINDER, PISTON = Inertia(30, (0, 0, 300), (1e6, 1e6, 1e-3)), Inertia(10, (0, 0, -250), (3e5, 3e5, 1e-3))
STRUTS = [(f"{role}{leg}", each) for leg in range(1, 7) for role, each in (("Cylinder", CYLINDER), ("Piston", PISTON))]
CASE = LoadCase(STANDARD_GRAVITY, (("Platform", PLATFORM), *STRUTS))


def motion(times: np.ndarray) -> ToolMotion:
    """Return sines on all six axes."""
    offsets = sines(times, np.array([60, 50, 40, 0.1, 0.1, 0.1]), np.linspace(0.6, 1.3, 6), np.arange(6.0))
    return ToolMotion.of_coordinates(times, offsets + np.array([*DESIGN.home_position, 0, 0, 0])[:, None])


def own_efforts(tool: ToolMotion) -> np.ndarray:
    """Return KinSyn's."""
    return inverse_dynamics(moving_machine(DESIGN, tool), CASE).efforts


def peer_model() -> mujoco.MjModel:
    """Return struts on universal joints, whose tips are connected to a free platform. It is in metres."""

    def words(values: object, scale: float = 1e-3) -> str:
        return " ".join(map(str, np.multiply(values, scale)))

    def inertial(own: Inertia) -> str:
        return f'<inertial mass="{own.mass}" pos="{words(own.centre)}" diaginertia="{words(own.inertia, 1e-6)}"/>'

    struts = "".join(
        f'<body pos="{words(leg.base_point)}"><joint axis="1 0 0"/><joint axis="0 1 0"/>{inertial(CYLINDER)}'
        f'<body><joint type="slide" axis="0 0 1"/>{inertial(PISTON)}<site name="tip{k}"/></body></body>'
        for k, leg in enumerate(DESIGN.legs)
    )
    balls = "".join(f'<site name="ball{k}" pos="{words(leg.platform_point)}"/>' for k, leg in enumerate(DESIGN.legs))
    loops = "".join(f'<connect site1="tip{k}" site2="ball{k}"/>' for k in range(6))
    return mujoco.MjModel.from_xml_string(
        f'<mujoco><option gravity="{words(STANDARD_GRAVITY)}" jacobian="dense"/><worldbody>{struts}'
        f"<body><freejoint/>{inertial(PLATFORM)}{balls}</body></worldbody><equality>{loops}</equality></mujoco>"
    )


def peer_states(times: np.ndarray) -> list[np.ndarray]:
    """Return the rows of qpos, qvel and qacc, by central differences."""
    before, now, after = (motion(times + shift).poses for shift in (-STEP, 0, STEP))
    joints = []
    for poses in (before, now, after):
        positions, rotations = poses.at(np.arange(len(times), dtype=float))
        struts = positions[:, None] + DESIGN.arms @ rotations.swapaxes(1, 2) - [leg.base_point for leg in DESIGN.legs]
        (x, y, z), lengths = struts.transpose(2, 0, 1), np.linalg.norm(struts, axis=2)
        legs = np.stack([np.arctan2(-y, z), np.arcsin(x / lengths), lengths / 1000], axis=2).reshape(-1, 18)
        joints.append(np.hstack([legs, (positions - rotations @ DESIGN.tool_point) / 1000]))
    rotations = now.at(np.arange(len(times), dtype=float))[1]
    spins, changes = (np.einsum("nij,in->nj", rotations, each[3:]) for each in motion(times).rates)
    return [
        np.hstack([joints[1], np.roll(now.quaternions, 1, axis=1)]),
        np.hstack([(joints[2] - joints[0]) / (2 * STEP), spins]),
        np.hstack([(joints[2] - 2 * joints[1] + joints[0]) / STEP**2, changes]),
    ]


def peer_efforts(model: mujoco.MjModel, states: list[np.ndarray]) -> np.ndarray:
    """Solve `mj_rne` against the loops' Jacobian, row by row."""
    data, needed, efforts = mujoco.MjData(model), np.zeros(model.nv), np.empty((len(states[0]), 6))
    matrix = np.vstack([np.zeros((18, model.nv)), np.eye(model.nv)[2:18:3]])
    for effort, data.qpos, data.qvel, data.qacc in zip(efforts, *states, strict=True):
        mujoco.mj_kinematics(model, data)
        mujoco.mj_comPos(model, data)
        mujoco.mj_makeConstraint(model, data)
        mujoco.mj_comVel(model, data)
        mujoco.mj_rne(model, data, 1, needed)
        matrix[:18] = data.efc_J.reshape(18, -1)
        effort[:] = np.linalg.solve(matrix.T, needed)[18:]
    return efforts


def main() -> int:
    """Print the figures."""
    times = STEP * np.arange(ROWS)
    tool, model, states = motion(times), peer_model(), peer_states(times)
    expected = peer_efforts(model, states)
    error = np.abs(own_efforts(tool) - expected).max() / np.abs(expected).max()
    own, peer = best_in_turns(2, lambda: own_efforts(tool), lambda: peer_efforts(model, states))
    print(
        f"{ROWS} poses: {own:.2f} s, and MuJoCo {peer:.2f} s: {own / peer:.2f} of its time; they differ by {error:.1e}"
    )
    half, whole = (peak(lambda rows=rows: own_efforts(motion(times[:rows]))) / rows for rows in (ROWS // 2, ROWS))
    print(f"Memory: {half:.0f} bytes a row for {ROWS // 2} rows, and {whole:.0f} for {ROWS}")
    return int(own / peer > MOST_RATIO or error > MOST_ERROR or whole > 1.05 * half)


if __name__ == "__main__":
    sys.exit(main())
