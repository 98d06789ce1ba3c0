"""The operations. Each checks its arguments, states a P or a wiring, and calls a door."""
