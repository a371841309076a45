"""Platforms on three legs that tilt and plunge."""
