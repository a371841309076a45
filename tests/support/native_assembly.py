"""Which FreeCAD has the Assembly workbench, told apart from KinSyn's own probe, and what is in an Assembly."""

import FreeCAD
import pytest

HAS_ASSEMBLY = FreeCAD.Version()[0] != "0"
with_assembly = pytest.mark.skipif(not HAS_ASSEMBLY, reason="FreeCAD 0.20 has no Assembly")
without_assembly = pytest.mark.skipif(HAS_ASSEMBLY, reason="this FreeCAD has Assembly")


def parts_of(assembly):
    return {obj.Label.rpartition(" part")[0]: obj for obj in assembly.Group if obj.TypeId == "Part::Feature"}
