"""The merge tree, and the sweep that builds it from any graph. Imports numpy and scipy only."""
