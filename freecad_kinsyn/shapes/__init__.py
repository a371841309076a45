"""Core results as Part shapes. Nothing here knows of documents."""
