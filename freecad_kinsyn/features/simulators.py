"""A mechanism in a document as a file for a simulator: in its present pose, with its real shapes and masses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import InputError
from ..core.families.rigs import rig_of
from ..core.model.bodies import Body
from ..core.model.mates import end
from ..core.model.rig import Rig
from ..files.disk import PathLike, check_writable
from ..files.robot_xml import Mesh
from ..files.simulators import write_for_simulator
from ..shapes.carried import Carried
from .base.actions import recompute
from .base.feature import has_proxy, proxy_of
from .base.masses import Piece, link_masses, pieces_of
from .base.mechanism import Mechanism, link_colour
from .base.placing import gravity_in_base, link_poses
from .base.riders import link_of
from .linkage import Linkage
from .load_problem import PLATFORM, given_payload
from .loads import loads_of
from .open_chain import OpenChain

_DEFLECTION = 2e-3  # of a piece's size
_PART_COLOUR = 0.8, 0.8, 0.8


def export_for_simulator(
    objects: Sequence[FreeCAD.DocumentObject], path: PathLike, density: float | None, masses: Mapping[str, Any] | None
) -> None:
    """Write one mechanism as MJCF or URDF, and warn of whatever the file lacks or has a stand-in for.

    The mechanism's newest Loads object gives any payload, and the density and the masses that are None.
    """
    if len(objects) != 1:
        raise InputError(f"{path}: expected one mechanism for a simulator's file, got {len(objects)} objects")
    check_writable(path)
    rig = posed_rig(mechanism := objects[0])
    if (loads := loads_of(mechanism)) is not None:
        given = loads.Proxy.given(loads)
        density, masses = (
            given["density"] if density is None else density,
            given["masses"] if masses is None else masses,
        )
        if payload := given_payload(given):
            bodies = rig.model.bodies | {PLATFORM: Body(PLATFORM, payload)}
            rig = replace(rig, model=replace(rig.model, bodies=bodies))
        if given["density"] or given["masses"] or payload:
            rig = rig.noted(f"The masses are those of {loads.Label}, unless the export was given its own.")
    weighed = link_masses(mechanism, density, masses)
    loose = [part for part in mechanism.Proxy.users_parts(mechanism) if link_of(part) is None]
    hollow = [piece.source for own in weighed.pieces.values() for piece in own if not piece.shape.Solids]
    rig = rig.noted(*weighed.notes(rig.moving))
    for parts, reason in ((loose, "are attached to no link"), (hollow, "have no solid")):
        if parts:
            rig = rig.noted(
                f"These parts are left out, since they {reason}: {', '.join(each.Label for each in parts)}."
            )
    meshes = {name: [_mesh(piece) for piece in own if piece.shape.Solids] for name, own in weighed.pieces.items()}
    for note in write_for_simulator(rig.loaded(weighed.inertias), path, meshes):
        FreeCAD.Console.PrintWarning(f"{mechanism.Label}: {note}\n")


def without_material(mechanism: FreeCAD.DocumentObject) -> list[str]:
    """Return the labels of the moving solids that only a given density can weigh. A Loads object may give one."""
    moving, loads = posed_rig(mechanism).moving, loads_of(mechanism)
    if loads is None:
        pieces = pieces_of(mechanism)
    elif (given := loads.Proxy.given(loads))["density"]:
        return []
    else:
        weighed = link_masses(mechanism, None, given["masses"])
        pieces = {name: weighed.pieces[name] for name in weighed.unknown}
    found = (piece for name in moving for piece in pieces.get(name, ()) if piece.shape.Solids and not piece.density)
    return list(dict.fromkeys(piece.source.Label for piece in found))


def posed_rig(mechanism: FreeCAD.DocumentObject) -> Rig:
    """Return a mechanism as it stands, in its own frame, with no mass but its design's."""
    proxy = proxy_of(mechanism, Mechanism, Mechanism.WORDS)
    recompute(mechanism)
    model, poses = proxy.model(mechanism), link_poses(proxy.links(mechanism))
    if missing := [name for name in model.bodies if name not in poses]:
        raise InputError(f"{mechanism.Label} has lost its link {missing[0]}, without which its joints do not close")
    if has_proxy(mechanism, OpenChain):  # which has no design
        inputs = tuple(mate.value(poses) for mate in model.joints)
        rig = Rig(model, poses, "Ground", end("Hand", (mechanism.Hand.Value, 0, 0)), inputs, name=mechanism.Label)
    else:
        rig = replace(rig_of(proxy.design(mechanism)), model=model).posed(poses)
    if has_proxy(mechanism, Linkage):  # whose crank may be any number of turns from where it is drawn
        driven = proxy.driven(mechanism)
        values = proxy.posed_inputs(mechanism, driven)
        rig = replace(rig, inputs=tuple(np.where(np.equal(driven.units, "deg"), np.radians(values), values).tolist()))
    if getattr(mechanism, "UseGravity", False):  # which is given in its own frame
        return rig
    return replace(rig, gravity=gravity_in_base(mechanism, rig.gravity))


def _mesh(piece: Piece) -> Mesh:
    """It has the colour that the user sees, if there is a window."""
    source, deflection = piece.source, _DEFLECTION * piece.shape.BoundBox.DiagonalLength
    usual = link_colour(source) if hasattr(source, "LinkName") else _PART_COLOUR
    colour = getattr(source.ViewObject, "ShapeColor", usual)[:3]
    return Mesh(Carried(source.Label, "", piece.shape).facets(deflection).triangles, colour)
