"""Put the user's own parts on a mechanism, and find the room that they need."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD

from ...features.adding import first_build
from ...features.attaching import attach_part, detach_part
from ...features.base.actions import all_or_nothing, recompute
from ...features.clearance import Clearance
from ...features.envelope import Envelope
from ...features.over_poses import mechanism_of


def attach(
    part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject, *, instead: bool = False, every: bool = False
) -> list[FreeCAD.DocumentObject]:
    """Have one of your own parts ride on a link of a mechanism, from where it stands; see docs/own-parts.md.

    Parameters
    ----------
    part
        A solid, a Body, a Part or a Link.
    link
        One of the objects in the mechanism's ``Group``.
    instead
        Hide the link's own shape.
    every
        Also put an App::Link to the part on the same link of each other leg.

    Returns
    -------
    list of DocumentObject
        The part, and then any links to it.
    """
    return attach_part(part, link, instead, every)


def detach(part: FreeCAD.DocumentObject) -> None:
    """Stop a part from riding on its link, and leave it where it stands.

    Parameters
    ----------
    part
        One that is attached.
    """
    detach_part(part)


def make_clearance(
    motion: FreeCAD.DocumentObject,
    *,
    parts: Iterable[FreeCAD.DocumentObject] | None = None,
    against: Iterable[FreeCAD.DocumentObject] = (),
    **values: Any,
) -> FreeCAD.DocumentObject:
    """Add the least gap between real shapes as a mechanism moves.

    Parameters
    ----------
    motion
        A trajectory, a requirement, or the motion of a four-bar or a linkage.
    parts
        Links, and parts that ride on them. By default, all that move and are shown.
    against
        The obstacles. Without any, or with ``itself=True``, the rest of the mechanism counts.
    **values
        Its properties; see docs/clearance.md.

    Returns
    -------
    DocumentObject
        The clearance.
    """
    mechanism_of(motion)
    recompute(motion)
    with all_or_nothing(motion.Document):
        return first_build(Clearance.create_over(motion), {"parts": parts, "against": against} | values)


def make_envelope(
    motion: FreeCAD.DocumentObject,
    *,
    parts: Iterable[FreeCAD.DocumentObject] | None = None,
    tolerance: float | None = None,
    **values: Any,
) -> FreeCAD.DocumentObject:
    """Add a solid that holds some parts wherever a mechanism takes them.

    Parameters
    ----------
    motion
        A trajectory, a requirement, or the motion of a four-bar or a linkage.
    parts
        Links, and parts that ride on them. By default, all that move and are shown.
    tolerance
        How far the solid may stand outside what the parts sweep, in mm. By default, about a 60th of its size.
    **values
        Its properties; see docs/envelope.md. A ``margin`` is a gap in mm to keep all round the parts, on top of the
        tolerance.

    Returns
    -------
    DocumentObject
        The envelope.
    """
    mechanism_of(motion)
    recompute(motion)
    with all_or_nothing(motion.Document):
        return first_build(Envelope.create_over(motion), {"parts": parts, "tolerance": tolerance} | values)
