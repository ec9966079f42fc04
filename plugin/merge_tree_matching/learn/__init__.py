"""Transformers for scikit-learn: from fields to trees, and from trees to distances or neighbours.

Imports `inputs` and `ensemble`, and needs scikit-learn.
"""

from .transformers import DistanceTransformer, NeighborsTransformer, TreeTransformer

__all__ = ["DistanceTransformer", "NeighborsTransformer", "TreeTransformer"]
