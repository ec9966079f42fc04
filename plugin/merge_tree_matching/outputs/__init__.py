"""Results by medium. Each folder imports only those before it: `drawing`, which lays things out,
`tables`, `geometry` (VTK), `figures` (matplotlib), `report` (HTML) and `saving`.

Imports `datasets` and all before it, but no input.
"""
