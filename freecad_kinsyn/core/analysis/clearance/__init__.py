"""The least gap between solids over a motion."""
