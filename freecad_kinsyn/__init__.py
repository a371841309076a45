"""KinSyn."""
