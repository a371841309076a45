"""The panels that find a linkage from poses or from a function."""
