"""The 6-PUS, whose legs are sliders on straight rails, and rods."""
