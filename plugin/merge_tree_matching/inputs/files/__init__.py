"""File formats, collections and their order. Of the inputs, imports all others."""
