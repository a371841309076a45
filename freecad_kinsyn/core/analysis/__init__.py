"""What is asked of a spatial machine. Nothing here knows its family."""
