"""Make the part that a synthesis has found, with its body on it, and bring that part up to date."""

from __future__ import annotations

import FreeCAD

from ..core.errors import InputError, KinSynError
from .adding import build_mechanism, finish
from .attaching import check_part
from .base.actions import all_or_nothing, recompute, remove_object
from .base.feature import Values, proxy_of
from .base.fields import Role
from .base.origins import note_origin, plain_label
from .base.placing import global_placement, outer_placement
from .base.riders import dismount, is_placed_by_expression, link_of, mount, reseat, riders_of
from .base.solver import Outcome, Solver
from .linkage import Linkage, sketched
from .tables.linkage import INPUT_FIELDS, ROLE_FIELDS

_USERS_OWN = "label", "note", "link_width", "rod_diameter", "placement"  # of a mechanism's start values
_GUIDED, _STILL = ("Coupler", "Platform"), ("Ground", "Base")
_MADE_AT, _GUIDED_AT = "MadeAt", "GuidedAt"
_PLACES = {_MADE_AT: "Where the synthesis put it", _GUIDED_AT: "Where its coupler or platform was then, in its frame"}


def add_part(synthesis: FreeCAD.DocumentObject, values: Values) -> FreeCAD.DocumentObject:
    """Add the mechanism where it was found. Its body gets on before some `values` change the pose."""
    outcome = _outcome(synthesis)
    kind, where = outcome.kind, global_placement(synthesis) * outcome.frame
    with all_or_nothing(synthesis.Document):
        part = kind.create_with(synthesis.Document, {**kind.start_values(outcome.design), **outcome.values})
        part.Proxy.put_at(part, where)
        part.Proxy.update(part)
        for name, tooltip in _PLACES.items():
            part.addProperty("App::PropertyPlacement", name, "KinSyn", tooltip)
            part.setEditorMode(name, Role.INTERNAL.value)
        loose = {body: body.Placement.copy() for body in outcome.body if link_of(body) is None}
        _settle(part, synthesis, outcome, where)
        try:
            return build_mechanism(part, values)
        except BaseException:
            for body in filter(link_of, loose):
                dismount(body)
                body.Placement = loose[body]
            raise


def update_part(part: FreeCAD.DocumentObject, synthesis: FreeCAD.DocumentObject) -> None:
    """Give a part the dimensions, the place and the pose that a new one would have, and keep all else.

    If the user has moved it from where it was made, it stays moved by as much.
    """
    outcome = _outcome(synthesis)
    values = _changes(part, outcome, synthesis.Label)
    where = global_placement(synthesis) * outcome.frame
    moved = global_placement(part) * getattr(part, _MADE_AT).inverse()
    places, old_sketch = _places_as_made(part), getattr(part, "Sketch", None)
    with all_or_nothing(part.Document):
        if isinstance(part.Proxy, Linkage):
            values |= sketched(part.Document, values["design"], plain_label(part))
            values |= {field.keyword: 0.0 for field in INPUT_FIELDS}
        _rebuild(part, values, moved * where)
    for rider, place in places.items():
        reseat(rider, place)
    _settle(part, synthesis, outcome, where)
    if old_sketch:
        part.Sketch.Visibility = old_sketch.Visibility
        if not old_sketch.InList:
            remove_object(old_sketch)
    finish(part)


def _rebuild(part: FreeCAD.DocumentObject, values: Values, where: FreeCAD.Placement) -> None:
    """Build a part from other values at a place in the document or, if that fails, as it was."""
    proxy = part.Proxy
    old_values, old_placement = proxy.values(part), part.Placement.copy()
    try:
        _store(part, values)
        proxy.put_at(part, outer_placement(values.get("sketch", part)).inverse() * where)
        proxy.update(part)
    except KinSynError:
        _store(part, {key: value for key, value in old_values.items() if key in values})
        part.Placement = old_placement
        part.Document.recompute()
        raise


def _store(part: FreeCAD.DocumentObject, values: Values) -> None:
    if "sketch" in values:  # or a pick that has the same name in the new sketch would stay in the old one
        part.Proxy.store(part, {field.keyword: () for field in ROLE_FIELDS})
    part.Proxy.store(part, values)


def _outcome(synthesis: FreeCAD.DocumentObject) -> Outcome:
    proxy = proxy_of(synthesis, Solver, "a synthesis")
    recompute(synthesis)
    outcome: Outcome = proxy.outcome(synthesis)
    return outcome


def _changes(part: FreeCAD.DocumentObject, outcome: Outcome, name: str) -> Values:
    """Return the values that the synthesis decides. Refuse to change the kind of object, or a bound dimension."""
    label, kind = plain_label(part), outcome.kind
    if not isinstance(part.Proxy, kind):
        raise InputError(f"{name} has now found {kind.WORDS}, and {label} is {part.Proxy.WORDS}; make a new part")
    values = {**kind.start_values(outcome.design), **outcome.values}
    values = {key: value for key, value in values.items() if key not in _USERS_OWN}
    dimensions = (field for field in kind.FIELDS if field.keyword in values and field.group != "Pose")
    if bound := [field.name for field in dimensions if field.expressions(part)]:
        raise InputError(f"an expression sets {bound[0]} of {label}; remove it, or make a new part")
    if is_placed_by_expression(part):
        raise InputError(f"an expression places {label}; remove it, or make a new part")
    return values


def _guided_link(part: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    links = part.Proxy.links(part)
    return next((links[name] for name in _GUIDED if name in links), None)


def _places_as_made(part: FreeCAD.DocumentObject) -> dict[FreeCAD.DocumentObject, FreeCAD.Placement]:
    """Return the placements of the riders on the ground and on the guided link, in the pose that the part was made in.

    These belong to the task, as a cabinet and its lid do, and must not go along with the pivots.
    """
    places = {}
    for rider, link in riders_of(part):
        if link == _guided_link(part):
            seat = global_placement(link).inverse() * global_placement(rider)
            places[rider] = outer_placement(rider).inverse() * global_placement(part) * getattr(part, _GUIDED_AT) * seat
        elif link.LinkName in _STILL:
            places[rider] = rider.Placement.copy()
    return places


def _settle(
    part: FreeCAD.DocumentObject, synthesis: FreeCAD.DocumentObject, outcome: Outcome, where: FreeCAD.Placement
) -> None:
    """Note what a part that stands as it was found is made from, put the body on it, and warn of any defect."""
    note_origin(part, synthesis)
    setattr(part, _MADE_AT, where)
    if guided := _guided_link(part):
        setattr(part, _GUIDED_AT, guided.Placement)
    for body in outcome.body:
        try:
            _carry(body, part, guided)
        except InputError as error:
            FreeCAD.Console.PrintWarning(f"{plain_label(part)} does not carry the body: {error}\n")
    if outcome.fault:
        FreeCAD.Console.PrintWarning(f"{plain_label(part)}: {outcome.fault}\n")


def _carry(body: FreeCAD.DocumentObject, part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject | None) -> None:
    if link is None:
        raise InputError("it has lost its coupler or its platform")
    if (ridden := link_of(body)) is None:
        check_part(body, part)
        mount(body, link)
    elif ridden != link:
        raise InputError(f"{body.Label} rides on {ridden.Label} already")
