"""Each family's dimensions from the sites of its joints, on parts that are drawn in one assembled position."""
