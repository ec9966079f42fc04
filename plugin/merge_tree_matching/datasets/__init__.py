"""VTK's arrays, blocks and cells as numpy arrays, and back. Imports VTK and `tree`."""
