"""The merge tree, the sweep that builds it, and its simplification."""
