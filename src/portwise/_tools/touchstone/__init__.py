"""The Touchstone format."""
