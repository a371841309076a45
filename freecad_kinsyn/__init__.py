"""KinSyn: mechanism design for FreeCAD.

The names here are the public API. Each is imported on first use, so those that need no FreeCAD work without it.
"""

import sys
from importlib import import_module
from typing import Any

__version__ = "0.8.1"

# Old Pythons must get this far, so this file and FreeCAD's entry points keep to the syntax of 3.6.
_LEAST_PYTHON = (3, 10)
if sys.version_info < _LEAST_PYTHON:
    _refusal = (
        f"KinSyn needs Python {_LEAST_PYTHON[0]}.{_LEAST_PYTHON[1]} or later, "
        f"but this is Python {sys.version_info[0]}.{sys.version_info[1]}. "
        "The official builds of FreeCAD 1.0 and later come with one that is new enough."
    )
    if getattr(sys, "argv", None) and sys.argv[0] == "-m":  # python -m imports this before __main__
        sys.exit(_refusal)
    raise ImportError(_refusal)

_MODULES = {
    ".api.macro.machines": (
        "make_machine",
        "make_rus",
        "make_rotobot",
        "make_zero_torsion",
        "make_workspace",
        "make_vertex_spaces",
        "make_edges",
        "make_sections",
        "make_singular_surface",
        "make_orientation_workspace",
        "make_data_sheet",
        "make_comparison",
        "make_domes",
        "make_tilt_map",
    ),
    ".api.macro.tasks": (
        "make_requirement",
        "go_to_worst",
        "size_machine",
        "make_trajectory",
        "load_poses",
        "go_to",
        "make_loads",
    ),
    ".api.macro.planar": (
        "make_planar",
        "make_planar_workspace",
        "make_free_region",
        "make_loci",
        "make_conditioning_map",
        "make_workspace_stack",
    ),
    ".api.macro.linkages": (
        "make_four_bar",
        "make_linkage",
        "make_coupler_curves",
        "make_motion",
        "make_open_chain",
        "make_five_ss",
    ),
    ".api.macro.synthesis": (
        "make_synthesis",
        "make_path_synthesis",
        "make_function_generator",
        "make_manipulator_synthesis",
        "make_part",
    ),
    ".api.macro.own_parts": ("attach", "detach", "make_clearance", "make_envelope"),
    ".api.macro.documents": (
        "edit",
        "update",
        "load",
        "save",
        "design_of",
        "layout_of",
        "make_spreadsheet",
        "make_assembly",
        "export",
        "repair",
    ),
    ".api.hand_off": ("export_firmware_table",),
    ".api.spatial": ("solve_poses", "solve_motors", "analyse_poses", "measure_workspace", "measure_ranges"),
    ".api.studies": ("study_layouts", "save_study"),
    ".api.accuracy": ("find_accuracy",),
    ".api.loads": ("find_loads",),
    ".api.requirements": ("check_requirement", "size_layout"),
    ".api.platforms": ("define_platform", "solve_rotobot", "measure_rotobot", "solve_zero_torsion", "measure_tilt"),
    ".api.planar": ("solve_planar", "analyse_planar", "find_assemblies", "find_loci", "find_singular_angles"),
    ".api.linkages": (
        "define_four_bar",
        "sweep_four_bar",
        "describe_four_bar",
        "find_coupler_curve",
        "define_linkage",
        "sweep_linkage",
        "describe_linkage",
        "find_linkage_loci",
        "save_linkage",
        "pose_open_chain",
        "solve_open_chain",
    ),
    ".api.synthesis": ("synthesize", "hold_pivot", "synthesize_function"),
    ".api.paths": ("synthesize_path", "synthesize_quick_return"),
    ".api.motions": ("interpolate_poses", "check_motion", "fit_legs", "find_surfaces", "shape_surfaces"),
    ".api.tables": ("read_table",),
    ".files.design": ("read_design",),
    ".files.requirement": ("read_requirement", "define_requirement"),
    ".core.errors": (
        "KinSynError",
        "InputError",
        "NoAnswerError",
        "UnreachableError",
        "SingularityError",
        "SelfMotionError",
        "EmptyWorkspaceError",
        "CheckError",
        "JobError",
        "CancelledError",
    ),
}
__all__ = [name for names in _MODULES.values() for name in names]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            if module.startswith(".api.macro") and getattr(sys.modules.get("FreeCAD"), "GuiUp", False):
                import_module(".gui.view_providers", __name__)  # so that its objects get their looks
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
