"""The trees in a filter's inputs, whichever MPI ranks hold them."""

from .selection import gathered_arcs

__all__ = ["gathered_arcs"]
