"""Poses, rotations and limits, and the interfaces through which analyses see any machine."""
