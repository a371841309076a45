"""Regions of space: their cells, meshes, traced edges and faces."""
