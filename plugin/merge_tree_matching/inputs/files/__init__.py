"""File formats, collections and their order. Of the inputs, imports `ttk` and `fields`."""
