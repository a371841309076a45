"""What all platforms share whose legs each end in a rod with a ball at both ends."""
