"""Features followed through a series of trees. Imports `tree`, `distances` and `ensemble`."""
