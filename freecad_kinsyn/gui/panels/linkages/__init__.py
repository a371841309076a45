"""The panels of the linkages."""
