"""Files, to and from core types."""
