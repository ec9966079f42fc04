"""What is read from matrices and matchings.

Imports `tree`, `distances` and `ensemble`, and like them no VTK.
"""
