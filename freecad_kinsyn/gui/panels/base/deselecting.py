"""Let a panel's preview show in its own colours."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ....features.base.feature import has_proxy


def deselect_ours() -> None:
    """Take KinSyn's objects out of the selection. The user's own stay in it, since a panel may yet ask for them."""
    for chosen in FreeCADGui.Selection.getSelectionEx("", 0):  # with whole paths, which alone remove what is in a part
        for path in chosen.SubElementNames or [""]:
            if _shows_ours(chosen.Object.getSubObject(path, retType=1) if path else chosen.Object):
                FreeCADGui.Selection.removeSelection(chosen.DocumentName, chosen.ObjectName, path)


def _shows_ours(obj: FreeCAD.DocumentObject | None) -> bool:
    """Tell whether an object is one of KinSyn's, a mechanism's link, or a container of such."""
    return has_proxy(obj) or hasattr(obj, "LinkName") or any(map(_shows_ours, getattr(obj, "Group", ())))
