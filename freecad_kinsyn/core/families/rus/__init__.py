"""The 6-RUS, or rotary Stewart platform, whose legs are cranks and rods."""
