"""Planar parallel manipulators, and the open chain that one of their legs is."""
