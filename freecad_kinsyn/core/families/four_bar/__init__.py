"""Planar, spherical and spatial four-bar linkages."""
