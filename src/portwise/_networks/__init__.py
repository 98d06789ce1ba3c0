"""`Network`, the nine classes, their registry and the public functions. No arithmetic."""
