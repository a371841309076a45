"""The panels of the spatial machines and their analyses."""
