"""The macro API's functions that work on FreeCAD documents.

Keywords are the objects' properties in snake case, and ``label``. Lengths are millimetres and angles
degrees; FreeCAD quantities are accepted too. A ``make_`` function that raises leaves nothing behind.

Importing any one of them loads every feature, since FreeCAD restores a proxy only from a module that is loaded.
"""

from . import documents, linkages, machines, own_parts, planar, synthesis, tasks  # noqa: F401
