"""Results as VTK data, for ports and files. Imports VTK, `drawing` and `tables`."""
