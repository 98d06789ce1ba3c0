"""The values that a network is made of. They know no operation."""
