"""The old place of `inputs.trees`."""

from ..trees import segment_field, tree_from_field, trees_from_fields

__all__ = ["segment_field", "tree_from_field", "trees_from_fields"]
