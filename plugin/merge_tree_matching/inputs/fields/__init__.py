"""Trees from scalar fields on grids and meshes. Of the inputs, imports `ttk`."""
