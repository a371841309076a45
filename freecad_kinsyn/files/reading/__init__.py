"""Find a table of numbers among cells as people fill them, and say how it was read."""
