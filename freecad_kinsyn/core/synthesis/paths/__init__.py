"""Four-bars and slider-cranks for a path, or for a swing or stroke and a time ratio."""
