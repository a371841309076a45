"""Four-bar linkages: planar, spherical, Bennett and RSSR. They all share one kind of input-output relation."""
