"""The task panels, by family."""
