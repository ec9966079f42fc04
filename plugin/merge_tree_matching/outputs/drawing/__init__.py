"""Layouts, colours and words for any medium. Imports no other output, no VTK and no matplotlib."""
