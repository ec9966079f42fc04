"""The merge tree, and the sweep that builds it. Imports numpy and scipy only.

`grid` and `graph` each reduce a part of a field to a small graph, and `sweep` merges their union.
"""
