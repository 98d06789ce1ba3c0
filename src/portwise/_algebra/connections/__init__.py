"""Connections: how they are stated, their shortcuts, and the general solver."""
