"""The kinds of mechanism: for each a design, its legs or loops, and its presets."""
