"""Trees from TTK's nodes, arcs and segmentations. Imports no other input."""
