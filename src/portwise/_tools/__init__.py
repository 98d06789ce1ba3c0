"""What is built on networks, through their public members alone."""
