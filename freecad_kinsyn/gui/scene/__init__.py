"""What is drawn or dragged in the 3D view beside the document. It knows no family."""
