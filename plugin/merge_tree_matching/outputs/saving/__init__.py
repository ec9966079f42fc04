"""Writes a result in the medium that the ending of a name asks for. Imports all other outputs."""
