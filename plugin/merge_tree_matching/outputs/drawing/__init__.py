"""A matching as geometry, for a view or a picture. Imports what `outputs` may."""
