"""What all spatial machines share, so that the same analyses can follow any."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from typing import Any, ClassVar

import FreeCAD
import numpy as np

from ...core.analysis.collisions import Collisions, collisions_of
from ...core.analysis.forward import as_inputs, forward_kinematics
from ...core.analysis.requirement import Requirement
from ...core.analysis.sizing import Sizing
from ...core.errors import InputError, KinSynError, prefixed
from ...core.model.bodies import Model
from ...core.model.colliders import Hardware
from ...core.model.family import Family, Fittings, Layout
from ...core.model.platform import Platform, State
from ...core.model.rotations import matrix_from_tilt_torsion, radians_from_degrees
from ...core.values import Floats, Triple
from ...files.cutting import cutting_layers
from ...files.drawing import Layer
from .digests import CacheKey
from .feature import Values
from .fields import Field, Kind, internal_field, result_field
from .mechanism import tidy
from .oriented import LEVEL, Oriented
from .parallel import ParallelMechanism
from .sited import Sited

BY_POSE, BY_MOTORS = ("DrivenBy", "Pose"), ("DrivenBy", "Motors")

DRIVEN_BY = Field(
    "DrivenBy", Kind.CHOICE, "Pose", "Set the pose, or set the motors", choices=(BY_POSE[1], BY_MOTORS[1])
)
AT_HOME: Values = LEVEL | {"driven_by": BY_POSE[1], "offset": (0.0, 0.0, 0.0)}
OFFSET = Field("Offset", Kind.POINT, "Pose", "Of the tool point from home, in the base frame", only_if=BY_POSE)
LOAD_FIELDS = (
    Field("Force", Kind.VECTOR, "Load", "On the tool point, in the base frame, in newtons", unit="N"),
    Field("Moment", Kind.VECTOR, "Load", "On the platform, in the base frame, in N mm", unit="N mm"),
)
TOOL_POSITION = result_field("ToolPosition", Kind.POINT, tooltip="In the base frame")
TORQUES = result_field(
    "MotorTorques", Kind.NUMBERS, tooltip="That hold the load, in N mm; empty at a Type 2 singularity"
)
STATE_FIELDS = (
    result_field("Conditioning", Kind.NUMBER, tooltip="From 0 at a singularity to 1"),
    result_field("Singularity", Kind.TEXT, tooltip="Empty unless the pose is at one, or beyond one as seen from home"),
    result_field("NearestLimit", Kind.TEXT, tooltip="The limit of a joint with the least left to go"),
    result_field("Collisions", Kind.TEXTS, tooltip="Each two parts that touch or overlap in this pose"),
    internal_field("CollisionPoints", Kind.VECTORS, tooltip="Where each of those is"),
)

size_field = partial(Field, kind=Kind.LENGTH, group="Design", optional=True)
"""Makes the field of a part's size. Without it, the size follows the rods' diameter."""

PLATE_FIELDS = (
    size_field("PlatformThickness", tooltip="Of the platform's plate", default=5.0),
    size_field("PlatformMargin", tooltip="How far that plate reaches beyond its balls", default=10.0),
)
MOTOR_SIZE_FIELDS = (
    size_field("MotorDiameter", tooltip="Of a cylinder about its axis that holds a motor", default=30.0),
    size_field("MotorLength", tooltip="Of that cylinder", default=30.0),
)
HARDWARE_FIELDS = *PLATE_FIELDS, *MOTOR_SIZE_FIELDS


def motors_field(count: int, unit: str) -> Field:
    """Return the field of the inputs, for when they drive the machine."""
    names = tuple(str(number + 1) for number in range(count))
    return Field(
        "Motors", Kind.NUMBERS, "Pose", f"The inputs, in {unit}", (0.0,) * count, only_if=BY_MOTORS, parts=names
    )


class Machine(Sited, ParallelMechanism):
    """A platform at a pose, which is set or follows from the inputs.

    Attributes
    ----------
    FAMILY
    SHAPES
        Returns the links' solids by name, for a design's `parts`.
    PLATES
        Returns the flat parts among those, to be cut from sheet.
    INPUTS, EFFORTS
        The results that list the actuators' values, and what they must hold.
    NOT_OPTIONS
        The keywords of its analyses that do not apply to it.
    """

    WORDS = "a spatial machine, such as a hexapod or a delta"
    FAMILY: ClassVar[Family]
    SHAPES: ClassVar[Any]
    PLATES: ClassVar[Any]
    INPUTS: ClassVar[Field]
    EFFORTS: ClassVar[Field] = TORQUES
    NOT_OPTIONS: ClassVar[tuple[str, ...]] = ("slivers",)

    @abstractmethod
    def bare_design(self, values: Values) -> Any:
        """Return the design that the fields' values define, with only what its kinematics depend on."""

    def whole_design(self, values: Values) -> Any:
        """Return the design with the rest of its keys, but for its name and note."""
        return self.bare_design(values)

    def layout(self, values: Values) -> Layout:
        layout: Layout = self.bare_design(values)
        return layout

    def sizing(self, values: Values, asked: Requirement, *options: Any) -> Sizing:
        return replace(Sizing(asked, self.layout(values), *options), fittings=self.fittings(values))

    def shape_key(self, values: Values) -> CacheKey:
        """Return all that the links' solids depend on."""
        sizes = {field.keyword: values[field.keyword] for field in HARDWARE_FIELDS if values.get(field.keyword)}
        return {"design": self.bare_design(values), "rod_diameter": values["rod_diameter"], **sizes}

    def hardware(self, values: Values) -> Hardware:
        """Return the sizes of the parts that the fields' values set."""
        return Hardware(**{size.name: values.get(size.name) for size in fields(Hardware)})

    def fittings(self, values: Values) -> Fittings:
        """Return all that the parts depend on besides the layout."""
        return Fittings((), self.hardware(values))

    def collisions(self, values: Values) -> Collisions:
        """Return what finds them between the parts that are shown."""
        return collisions_of(self.whole_design(values), self.hardware(values))

    def design(self, obj: FreeCAD.DocumentObject) -> Any:
        return replace(self.whole_design(self.values(obj)), name=obj.Label, note=obj.Note)

    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        model: Model = self.design(obj).model
        return model

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        parts = self.whole_design(values := self.values(obj)).parts(self.hardware(values))
        with prefixed(InputError, f"{obj.Label}: "):
            plates = self.PLATES(parts)
        return cutting_layers(
            obj.Label, [each.blank for each in plates], [item for each in plates for item in each.items]
        )

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return field.group == "Pose" or super().follows(field, choices)

    def posed(self, design: Platform, values: Values) -> State:
        """Return the state that the fields of the pose set."""
        position = np.add(design.home_position, values["offset"])
        return design.state(position, matrix_from_tilt_torsion(tilt_torsion(LEVEL | values)))

    def pose_values(self, obj: FreeCAD.DocumentObject, design: Platform, position: Floats, rotation: Floats) -> Values:
        """Return the values of those fields for a pose that the design can take."""
        values: Values = {"offset": tidy(position - design.home_position), "height": tidy(position)[2]}
        values |= self.angle_values(obj, rotation) if isinstance(self, Oriented) else {}
        return {
            each.keyword: values[each.keyword]
            for each in self.FIELDS
            if each.only_if == BY_POSE and each.keyword in values
        }

    def results(self, state: State, values: Values) -> Values:
        """Return the values of the results at a pose that can be reached."""
        equation, load = state.velocities, np.array(values["force"] + values["moment"])
        contacts = self.collisions(values).contacts(state)
        return {
            self.INPUTS.keyword: tidy(state.design.input_scale * state.inputs),
            self.EFFORTS.keyword: () if equation.type2 else tidy(equation.leg_forces(load) * equation.levers),
            "conditioning": float(equation.conditioning),
            "singularity": ", ".join(state.remarks()),
            "nearest_limit": _nearest_limit(state),
            "collisions": tuple(contact.cause.parts for contact in contacts),
            "collision_points": tuple(tidy(contact.point) for contact in contacts),
        }

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = self.whole_design(values := self.values(obj))
        self.shape_links(obj, self.shape_key(values), lambda: self.SHAPES(design.parts(self.hardware(values))))
        if obj.DrivenBy == BY_MOTORS[1]:
            state = forward_kinematics(design, as_inputs(design, values["motors"], "motors"))
            self.store(obj, self.pose_values(obj, design, state.positions, state.rotations))
        else:
            state = self.posed(design, values)
        if np.abs([*state.velocities.arms, state.positions - design.home_position]).max() < 1e3 * design.size:
            self.place_links(obj, state.frames())  # some types run off to infinity
            self.store(obj, {"tool_position": tuple(state.positions.tolist())})
        state.check_reachable()
        self._store_results(obj, state, values)

    def _store_results(self, obj: FreeCAD.DocumentObject, state: State, values: Values) -> None:
        self.store(obj, results := self.results(state, values))
        if obj.DrivenBy == BY_POSE[1]:
            self.store(obj, {"motors": results[self.INPUTS.keyword]})

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """Work out the results that an earlier version did not, which would read as zero."""
        is_older = hasattr(obj, "BuiltFrom") and not hasattr(obj, "Collisions")
        super().onDocumentRestored(obj)
        if is_older and self.INPUTS.read(obj):
            with suppress(KinSynError):  # the next recompute says what is wrong
                values = self.values(obj)
                self._store_results(obj, self.posed(self.bare_design(values), values), values)


def tilt_torsion(values: Values) -> Triple:
    """Return the orientation fields' values in radians."""
    return radians_from_degrees([values["azimuth"], values["tilt"], values["torsion"]], "orientation")


def _nearest_limit(state: State) -> str:
    """A radian counts as much as the machine's size."""
    margins = {cause: float(margin) for cause, margin in state.margins.items()}
    if not margins:
        return ""
    scales = {cause: state.design.size if state.is_length(cause) else 1 for cause in margins}
    nearest = min(margins, key=lambda cause: round(margins[cause] / scales[cause], 9))  # of equals, the first
    left = margins[nearest]
    return (
        f"{nearest}, {left:.2f} mm away" if state.is_length(nearest) else f"{nearest}, {math.degrees(left):.1f}° away"
    )
