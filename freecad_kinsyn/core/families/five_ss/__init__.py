"""The platform on five rods, which has one freedom."""
