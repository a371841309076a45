"""Give each kind of object its view provider. Importing this fills in the hooks of the document objects."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ..features.base import hooks
from ..features.clearance import Clearance
from ..features.comparison import Comparison
from ..features.conditioning_map import ConditioningMap
from ..features.coupler_curves import CouplerCurves
from ..features.data_sheet import DataSheet
from ..features.domes import Domes
from ..features.edges import WorkspaceEdges
from ..features.envelope import Envelope
from ..features.five_ss import FiveSs
from ..features.four_bar import FourBar
from ..features.function_generator import FunctionGenerator
from ..features.legged import LeggedMachine
from ..features.linkage import Linkage
from ..features.linkage_loci import LinkageLoci
from ..features.linkage_motion import LinkageMotion
from ..features.loads import Loads
from ..features.loci import Loci
from ..features.loci_sketch import LociSketch
from ..features.motion import Motion
from ..features.motion_synthesis import MotionSynthesis
from ..features.open_chain import OpenChain
from ..features.orientation import OrientationWorkspace
from ..features.path_synthesis import PathSynthesis
from ..features.planar import Planar
from ..features.planar_regions import FreeRegion, PlanarWorkspace
from ..features.requirement import Requirement
from ..features.rotobot import Rotobot
from ..features.rus import Rus
from ..features.sections import Sections
from ..features.singular_surface import SingularSurface
from ..features.synthesis import Synthesis
from ..features.tilt_map import TiltMap
from ..features.trajectory import Trajectory
from ..features.vertex_spaces import VertexSpaces
from ..features.workspace import Workspace
from ..features.workspace_stack import WorkspaceStack
from ..features.zero_torsion import ZeroTorsion
from . import envelope_views, linkage_views, planar_views, platform_views, synthesis_views, views
from .provider import ViewProvider
from .widgets.progress import ProgressWindow

_PROVIDERS: dict[type, type[ViewProvider]] = {
    Rus: views.ViewProviderRus,
    LeggedMachine: platform_views.ViewProviderMachine,
    Comparison: platform_views.ViewProviderComparison,
    Requirement: platform_views.ViewProviderRequirement,
    Workspace: views.ViewProviderWorkspace,
    VertexSpaces: views.ViewProviderVertexSpaces,
    WorkspaceEdges: views.ViewProviderEdges,
    Sections: views.ViewProviderSections,
    SingularSurface: views.ViewProviderSingularSurface,
    OrientationWorkspace: views.ViewProviderOrientationWorkspace,
    DataSheet: views.ViewProviderDataSheet,
    Trajectory: views.ViewProviderTrajectory,
    Clearance: views.ViewProviderClearance,
    Envelope: envelope_views.ViewProviderEnvelope,
    Loads: views.ViewProviderLoads,
    Rotobot: platform_views.ViewProviderRotobot,
    Domes: platform_views.ViewProviderDomes,
    ZeroTorsion: platform_views.ViewProviderZeroTorsion,
    TiltMap: platform_views.ViewProviderTiltMap,
    Planar: planar_views.ViewProviderPlanar,
    PlanarWorkspace: planar_views.ViewProviderPlanarWorkspace,
    FreeRegion: planar_views.ViewProviderFreeRegion,
    Loci: planar_views.ViewProviderLoci,
    LociSketch: planar_views.ViewProviderLociSketch,
    ConditioningMap: planar_views.ViewProviderConditioningMap,
    WorkspaceStack: planar_views.ViewProviderWorkspaceStack,
    FourBar: linkage_views.ViewProviderFourBar,
    Linkage: linkage_views.ViewProviderLinkage,
    LinkageLoci: planar_views.ViewProviderLoci,
    LinkageMotion: linkage_views.ViewProviderMotion,
    OpenChain: linkage_views.ViewProviderOpenChain,
    CouplerCurves: linkage_views.ViewProviderCouplerCurves,
    Motion: linkage_views.ViewProviderMotion,
    Synthesis: synthesis_views.ViewProviderSynthesis,
    PathSynthesis: synthesis_views.ViewProviderPathSynthesis,
    FunctionGenerator: synthesis_views.ViewProviderFunctionGenerator,
    MotionSynthesis: synthesis_views.ViewProviderManipulatorSynthesis,
    FiveSs: synthesis_views.ViewProviderFiveSs,
}


def attach_view_provider(obj: FreeCAD.DocumentObject) -> None:
    """Restore an object's look, or give it one if it is new or was saved without a window."""
    view = obj.ViewObject
    if view is None:
        return
    if isinstance(view.Proxy, ViewProvider):
        view.Proxy.restore(view)
        return
    was_lost = view.Proxy is not None  # FreeCAD has put a number in its place
    view.Proxy = provider = next(_PROVIDERS[kind] for kind in type(obj.Proxy).__mro__ if kind in _PROVIDERS)()
    if was_lost:
        _attach_again(view)
    if was_lost and _has_look(obj):
        provider.restore(view)
    else:
        provider.style(view)
        view.Visibility = True


def _attach_again(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    """FreeCAD attaches only a view's first proxy. A repair that has been undone may have left its nodes."""
    for node in list(view.RootNode.getChildren()):
        if node.getName() == "KinSynExtras":
            view.RootNode.removeChild(node)
    if hasattr(view.Proxy, "attach"):
        view.Proxy.attach(view)
    view.signalChangeIcon()


def _has_look(obj: FreeCAD.DocumentObject) -> bool:
    """Tell whether a look was saved with an object, by a setting that KinSyn always takes off FreeCAD's default."""
    if hasattr(obj, "Mesh"):
        return bool(obj.ViewObject.Lighting == "Two side")
    shaped = (each.ViewObject for each in getattr(obj, "Group", [obj]) if hasattr(each, "Shape"))
    return any(float(getattr(view, "AngularDeflection", 90)) <= views.ANGULAR_DEFLECTION for view in shaped)


hooks.attach_view_provider, hooks.watch = attach_view_provider, ProgressWindow
