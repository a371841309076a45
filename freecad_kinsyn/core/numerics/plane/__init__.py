"""Curves and regions in the plane, whose points are complex numbers."""
