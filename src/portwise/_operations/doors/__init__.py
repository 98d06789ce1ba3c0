"""The two doors into the algebra, and what both of them do on the way."""
