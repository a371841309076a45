"""What the rank of a linkage's equations says in the drawn position: which links are held, loose or overdriven."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ...errors import InputError
from ...values import Floats
from .constraints import Constraint
from .design import GROUND
from .newton import Equations
from .posture import Posture

_RANK = 1e-7  # a singular value under this counts as zero
_INVOLVED = 1e-5  # of a unit null vector
_MOST_NAMED = 12


class FreedomError(InputError):
    """A linkage has more or fewer freedoms than inputs. `links` are those at fault."""

    def __init__(self, message: str, links: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.links = tuple(links)


def link_words(links: Iterable[str]) -> str:
    """Return the text that names some links."""
    names = [repr(link) for link in dict.fromkeys(links)]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return f"links {', '.join(names[:-1])} and {names[-1]}" if names[1:] else f"link {names[0]}"


def links_at(constraints: Iterable[Constraint], posture: Posture) -> list[str]:
    """Return the moving links that some constraints name, or else those at their joints, or else the ground."""
    parts, links = [each.parts for each in constraints], posture.drawing.links
    named = {link for _, held in parts for link in held}
    at_joints = {link for joints, _ in parts for link in links if set(joints).intersection(links[link])}
    found = named - {GROUND} or at_joints - {GROUND} or {GROUND}
    return [link for link in links if link in found]


def check_freedoms(constraints: Sequence[Constraint], ground: Posture) -> None:
    """Make sure that the inputs can all move, and leave no link loose. `ground` has nothing else placed."""
    links = [link for link in ground.drawing.links if link != GROUND]
    equations = Equations(links, constraints, ground)
    jacobian = equations.drawn_jacobian(ground)
    drawn = equations.put(ground.truncated(0), ground.constant(np.zeros((3 * len(links), 1))))
    owners = [each for each in equations.constraints for _ in each.gaps(drawn)]
    driven = np.array([each.drive is not None for each in owners])
    loose, stresses = _moved(links, _null_space(jacobian)), _null_space(jacobian.T)
    resisted = np.abs(stresses.T @ stresses[:, driven]).max(axis=1) > _INVOLVED
    bound = links_at((each for each, stressed in zip(owners, resisted, strict=True) if stressed), ground)
    inputs = f"{driven.sum()} input{'s' * int(driven.sum() > 1)}"
    if loose and resisted.any() and set(loose) & set(bound):
        raise FreedomError(f"it is drawn at a dead point of {link_words(loose)}: draw it in another position", loose)
    if resisted.any():
        raise FreedomError(f"too few freedoms for {inputs}: the motion is blocked by {link_words(bound)}", bound)
    if loose:
        hint = "; if it is drawn at a change point, draw it in another position" * bool(len(stresses))
        raise FreedomError(f"too many freedoms for {inputs}: nothing holds {link_words(loose)}{hint}", loose)


def smallest_group(constraints: Sequence[Constraint], known: Posture) -> list[str]:
    """Return links that are held by each other and by what is placed, and of which none can be left out."""

    def held(links: Collection[str]) -> list[str]:
        while links:
            jacobian = Equations(list(links), constraints, known).drawn_jacobian(known)
            if not (loose := _moved(list(links), _null_space(jacobian))):
                break
            links = [link for link in links if link not in loose]
        return list(links)

    unplaced, count = [link for link in known.drawing.links if link not in known.anchors], 4
    while not (group := held(unplaced[:count])) and count < len(unplaced):
        count *= 2
    for link in list(group):
        if link in group:
            group = held([other for other in group if other != link]) or group
    return group


def _null_space(matrix: Floats) -> Floats:
    """Return orthonormal rows that a matrix takes to zero."""
    _, values, right = np.linalg.svd(np.vstack([matrix, np.zeros(matrix.shape[1])]))
    return np.asarray(right[(values > _RANK).sum() :])


def _moved(links: Sequence[str], motions: Floats) -> list[str]:
    sizes = np.sqrt((motions**2).sum(axis=0).reshape(-1, 3).sum(axis=1))
    return [link for link, size in zip(links, sizes, strict=True) if size > _INVOLVED]
