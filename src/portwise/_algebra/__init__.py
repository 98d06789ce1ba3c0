"""The algebra: plain functions on arrays, with no units and no network classes.

Matrices come as stacks, (points, rows, columns). Nothing here knows that a point is a frequency.
Ports are counted from 0. A function that can fail returns the points where it did, and leaves
the wording of the error to the doors.
"""
