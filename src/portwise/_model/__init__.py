"""The model: immutable networks with their grid, reference and units, over the algebra."""
