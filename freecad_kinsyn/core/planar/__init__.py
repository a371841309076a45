"""Planar parallel manipulators with three legs. A pose is ``(x, y, angle)`` of the platform's frame."""
