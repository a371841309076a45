"""What the document objects share. Nothing here knows a family."""
