"""One object of every kind, an edit that changes each, and a record of all that a user can see of one."""

import FreeCAD
import numpy as np

import freecad_kinsyn as kinsyn


def _of(make, mechanism, *start, **values):
    return lambda: getattr(kinsyn, make)(getattr(kinsyn, mechanism)(*start), **values)


def _sketch():
    loci = kinsyn.make_loci(kinsyn.make_planar(), working_mode="+++")
    return next(obj for obj in loci.InList if obj.Layer == "Type 2")


def _clearance():
    bar = kinsyn.make_four_bar()
    part, wall = (bar.Document.addObject("Part::Box", name) for name in ("Carried", "Wall"))
    part.Placement.Base, wall.Placement.Base = FreeCAD.Vector(60, 60, 50), FreeCAD.Vector(-90, 20, 70)
    bar.Document.recompute()
    kinsyn.attach(part, bar.Proxy.links(bar)["Coupler"])
    return kinsyn.make_clearance(kinsyn.make_motion(bar), parts=[part], against=[wall])


def _envelope():
    bar = kinsyn.make_four_bar()
    motion = kinsyn.make_motion(bar, working_range=(0, 30))
    return kinsyn.make_envelope(motion, parts=[bar.Proxy.links(bar)["Output"]], tolerance=20)


MAKERS = {
    "Rus": lambda: kinsyn.make_rus(),
    "Ups": lambda: kinsyn.make_machine("Bench positioner"),
    "Pus": lambda: kinsyn.make_machine("6-PUS"),
    "RotaryDelta": lambda: kinsyn.make_machine("rotary-delta"),
    "LinearDelta": lambda: kinsyn.make_machine("linear-delta"),
    "Comparison": lambda: kinsyn.make_comparison(map(kinsyn.make_machine, ("FLSUN Q5", "Moog"))),
    "Workspace": _of("make_workspace", "make_rus", z_min=0, method="Traced"),
    "Requirement": _of("make_requirement", "make_machine", "Bench positioner", size=(10, 10, 10), tilt_up_to=2),
    "VertexSpaces": _of("make_vertex_spaces", "make_rus", legs=[1]),
    "WorkspaceEdges": _of("make_edges", "make_rus", z_min=0),
    "Sections": _of("make_sections", "make_rus"),
    "SingularSurface": _of("make_singular_surface", "make_rus", "Bonev", around_home=True),
    "OrientationWorkspace": _of("make_orientation_workspace", "make_rus"),
    "DataSheet": _of("make_data_sheet", "make_rus"),
    "Trajectory": _of("make_trajectory", "make_rus"),
    "Rotobot": lambda: kinsyn.make_rotobot(),
    "Domes": _of("make_domes", "make_rotobot", "Equal rods"),
    "ZeroTorsion": lambda: kinsyn.make_zero_torsion(),
    "TiltMap": _of("make_tilt_map", "make_zero_torsion"),
    "Planar": lambda: kinsyn.make_planar(),
    "PlanarWorkspace": _of("make_planar_workspace", "make_planar"),
    "FreeRegion": _of("make_free_region", "make_planar"),
    "Loci": _of("make_loci", "make_planar", working_mode="+++"),
    "LociSketch": _sketch,
    "ConditioningMap": _of("make_conditioning_map", "make_planar"),
    "WorkspaceStack": _of("make_workspace_stack", "make_planar", count=3, first_angle=-20, last_angle=20),
    "FourBar": lambda: kinsyn.make_four_bar(),
    "CouplerCurves": _of("make_coupler_curves", "make_four_bar"),
    "Motion": _of("make_motion", "make_four_bar"),
    "Linkage": lambda: kinsyn.make_linkage("Watt I"),
    "LinkageLoci": _of("make_loci", "make_linkage", "Five-bar"),
    "LinkageMotion": _of("make_motion", "make_linkage", "Watt I"),
    "Clearance": _clearance,
    "Envelope": _envelope,
    "Loads": lambda: kinsyn.make_loads(kinsyn.make_motion(kinsyn.make_four_bar(), steps=36), density=2700),
    "OpenChain": lambda: kinsyn.make_open_chain(),
    "Synthesis": lambda: kinsyn.make_synthesis(),
    "PathSynthesis": lambda: kinsyn.make_path_synthesis(),
    "FunctionGenerator": lambda: kinsyn.make_function_generator(),
    "MotionSynthesis": lambda: kinsyn.make_manipulator_synthesis(),
    "FiveSs": lambda: kinsyn.make_five_ss(),
}

_EDITS = {
    "Rus": ("RodLength", 1.02),
    "Ups": ("Stroke", 1.1),
    "Pus": ("RodLength", 1.02),
    "RotaryDelta": ("RodLength", 1.02),
    "LinearDelta": ("RodLength", 1.02),
    "Rotobot": ("RodLength", 1.02),
    "ZeroTorsion": ("PlatformRadius", 1.1),
    "Planar": ("Leg1Distal", 1.05),
    "FourBar": ("Coupler", 1.05),
    "OpenChain": ("Distal", 1.1),
    "Synthesis": ("Poses", 1.01),
    "PathSynthesis": ("Points", 1.01),
    "FunctionGenerator": ("Size", 1.5),
    "MotionSynthesis": ("Poses", 1.01),
    "FiveSs": ("Pose", 2),
}
_REFERENCES = "mechanism", "others", "loci", "sources", "sketch", "motion", "parts", "against", "between"


def kind_of(obj):
    return type(getattr(obj, "Proxy", None)).__name__


def source_of(obj):
    """Return the mechanism that an object follows, or the object itself."""
    return getattr(obj := getattr(obj, "Loci", obj), "Mechanism", obj)


def change(obj):
    """Change one input of an object's source, as the property editor does, without a recompute."""
    for other in getattr(obj, "Others", ()):
        change(other)
    if kind_of(source := source_of(obj)) == "Linkage":
        length = next(each.Name for each in source.Sketch.Constraints if each.Type == "Distance")
        return source.Sketch.setDatum(length, 0.98 * source.Sketch.getDatum(length))
    name, factor = _EDITS[kind_of(source)]
    if getattr(source, "Definition", "") == "Per leg":
        name = "RodLengths"
    value = getattr(source, name)
    return setattr(source, name, [factor * each for each in value] if isinstance(value, list) else factor * value)


def one_of_each():
    """Add every kind to the active document, labelled by its kind, each with a mechanism of its own."""
    for kind, make in MAKERS.items():
        make().Label = f"The {kind}"


def measure(obj):
    """Return the size and the place of what an object shows, which needs no KinSyn."""
    if hasattr(obj, "Mesh"):
        return [obj.Mesh.Area] if obj.Mesh.CountFacets else []
    if not hasattr(obj, "Shape") or hasattr(obj, "Group"):
        return [number for link in obj.Group for number in measure(link)]
    if obj.Shape.isNull() or not obj.Shape.Vertexes:
        return []
    middle = np.mean([tuple(vertex.Point) for vertex in obj.Shape.Vertexes], axis=0)
    return [obj.Shape.Length, obj.Shape.Area, *middle.tolist()]


def record(obj):
    """Return an object's `measure` and the numbers in its properties, and then its words."""
    numbers, words = measure(obj), [kind_of(obj), "Invalid" in obj.State]
    waiting = [value for key, value in obj.Proxy.values(obj).items() if key not in _REFERENCES]
    while waiting:
        if isinstance(value := waiting.pop(), tuple):
            waiting += value
        else:
            (numbers if isinstance(value, float) else words).append(value)
    return [numbers, words]


def records(document):
    """Return the `record` of each KinSyn object by its name."""
    return {obj.Name: record(obj) for obj in document.Objects if kind_of(obj) in MAKERS}


def is_same(one, other):
    """Tell whether two records agree."""
    return one[1] == other[1] and len(one[0]) == len(other[0]) and np.allclose(one[0], other[0], 1e-5, 1e-5)


def reopen_and_change(path):
    """Return the records of a saved `one_of_each` as it opens, after a recompute, and once each is changed."""
    stages = [records(document := FreeCAD.openDocument(str(path)))]
    for obj in document.Objects:
        obj.touch()
    document.recompute()
    stages.append(records(document))
    for obj in (obj for obj in document.Objects if obj.Label.startswith("The ")):
        change(obj)
    document.recompute()
    return [*stages, records(document)]
