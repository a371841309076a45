"""Inverse dynamics of any `Model`: the efforts of its actuators, and the forces in its joints and on its base."""
