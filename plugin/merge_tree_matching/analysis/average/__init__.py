"""The tree between two, and the average of many. Imports what `analysis` may."""
