"""The 6-UPS, or Stewart platform, whose legs change their length."""
