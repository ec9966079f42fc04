"""Until the package names `matching_data` itself."""

from ..matching_data import matching_to_vtk

__all__ = ["matching_to_vtk"]
