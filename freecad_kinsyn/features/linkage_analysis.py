"""Objects that are computed from a linkage that follows a sketch."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.families.linkage.driven import DrivenLinkage
from .base.analysis import Analysis
from .base.fields import Field, Kind
from .linkage import Linkage

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The linkage that this follows")


class LinkageAnalysis(Analysis):
    """It lies in the plane of the linkage's sketch."""

    OF = Linkage

    def driven(self, obj: FreeCAD.DocumentObject) -> DrivenLinkage:
        """Return the mechanism's design, with its ranges."""
        self.mechanism_values(obj)  # which says if it has been lost
        driven: DrivenLinkage = obj.Mechanism.Proxy.driven(obj.Mechanism)
        return driven

    def design_key(self, obj: FreeCAD.DocumentObject) -> dict[str, Any]:
        """Return the entries of a `cache_key` that stand for those."""
        design = (driven := self.driven(obj)).design
        drawn = tuple(design.joints.items()), tuple(design.links.items()), design.slots
        return {"drawn": drawn, "roles": (design.inputs, design.tracers, design.through_folds), "ranges": driven.ranges}
