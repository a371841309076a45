"""Spatial parallel mechanisms."""
