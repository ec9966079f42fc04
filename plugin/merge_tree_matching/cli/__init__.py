"""The command `mtmd`. Imports all but `filters`."""

from .command import main

__all__ = ["main"]
