"""The panels of the planar manipulators."""
