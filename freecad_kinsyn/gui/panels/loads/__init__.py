"""The panel of the loads on any mechanism."""
