"""The transformers. A sample is a field or a tree, and parameters are checked on use."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse import csr_matrix

from ..distances.options import Options
from ..ensemble.cross import cross_distances
from ..ensemble.matrix import distance_matrix
from ..ensemble.members import checked_members
from ..ensemble.nearest import nearest
from ..ensemble.settings import Simplification, picked
from ..errors import InputError, library, one_of, whole_number
from ..inputs.trees import trees_from_fields
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree

if not TYPE_CHECKING:
    library("sklearn", "merge_tree_matching.learn", "scikit-learn")

from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted


class TreeTransformer(TransformerMixin, BaseEstimator):
    """Fields to a list of simplified trees. It learns nothing.

    `X` lists arrays, VTK datasets or trees, or is one array whose first axis counts the samples.
    Flat rows, as in scikit-learn's datasets, are folded to `shape`. `options` holds more arguments
    of `trees_from_fields`, such as `array` or `periodic`.
    """

    def __init__(
        self,
        tree_type: str = "split",
        *,
        shape: Sequence[int] | None = None,
        threshold: float = 0.0,
        threshold_units: str = "absolute",
        max_nodes: int = 0,
        normalize: bool = False,
        workers: int = 1,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.tree_type, self.shape = tree_type, shape
        self.threshold, self.threshold_units = threshold, threshold_units
        self.max_nodes, self.normalize = max_nodes, normalize
        self.workers, self.options = workers, options

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def fit(self, X: Any, y: Any = None) -> TreeTransformer:
        return self

    def transform(self, X: Any) -> list[MergeTree]:
        rule = picked(Simplification, vars(self))
        if isinstance(X, str) or not isinstance(X, Iterable) or getattr(X, "ndim", 1) == 0:
            raise InputError(f"X is a {type(X).__name__}. Give a list or an array of fields.")
        samples = list(np.asarray(X) if hasattr(X, "iloc") else X)  # a frame lists its headings
        if all(isinstance(one, MergeTree) for one in samples):
            return rule.applied_to_all(checked_members(samples, "The samples"))
        fields = [self._field(one, at) for at, one in enumerate(samples)]
        trees = trees_from_fields(
            *fields, tree_type=self.tree_type, workers=self.workers, **(self.options or {})
        )
        if len(trees) != len(samples):
            raise InputError(
                f"{len(samples)} samples gave {len(trees)} trees. Give one field for each sample."
            )
        return rule.applied_to_all(trees)

    def _field(self, sample: Any, index: int) -> Any:
        field = np.asarray(sample) if isinstance(sample, (list, tuple)) else sample
        if self.shape is None:
            return field
        if np.size(field) != math.prod(self.shape):
            raise InputError(
                f"Sample {index} has {np.size(field)} values, which do not fill the shape "
                f"{self.shape}. Correct the shape, or leave it out."
            )
        return np.reshape(field, self.shape)


class DistanceTransformer(TransformerMixin, BaseEstimator):
    """Trees to their distances from the fitted ones, for `metric="precomputed"`.

    The parameters are those of `distance_matrix`.
    """

    def __init__(
        self,
        metric: str = "matching",
        *,
        maximum_move: float | None = None,
        search_limit: int | None = None,
        workers: int = 1,
    ) -> None:
        self.metric, self.maximum_move = metric, maximum_move
        self.search_limit, self.workers = search_limit, workers

    def fit(self, X: Iterable[MergeTree], y: Any = None) -> DistanceTransformer:
        self.trees_ = _fitted(self, X)
        return self

    def transform(self, X: Iterable[MergeTree]) -> Floats:
        check_is_fitted(self)
        return cross_distances(X, self.trees_, **self.get_params()).values

    def fit_transform(self, X: Iterable[MergeTree], y: Any = None) -> Floats:
        """Each pair is solved once."""
        if len(self.fit(X).trees_) == 1:
            return np.zeros((1, 1))
        return distance_matrix(self.trees_, **self.get_params()).values


class NeighborsTransformer(TransformerMixin, BaseEstimator):
    """Trees to the sparse graph of their nearest fitted ones, as `KNeighborsTransformer` gives it.

    As there, a fitted sample is its own neighbour, so a row of the mode "distance" has
    `n_neighbors + 1` entries, nearest first. The other parameters are those of `nearest`.
    """

    def __init__(
        self,
        n_neighbors: int = 5,
        *,
        mode: str = "distance",
        metric: str = "matching",
        maximum_move: float | None = None,
        search_limit: int | None = None,
        workers: int = 1,
    ) -> None:
        self.n_neighbors, self.mode = n_neighbors, mode
        self.metric, self.maximum_move = metric, maximum_move
        self.search_limit, self.workers = search_limit, workers

    def fit(self, X: Iterable[MergeTree], y: Any = None) -> NeighborsTransformer:
        self.trees_ = _fitted(self, X)
        self.n_samples_fit_ = len(self.trees_)
        return self

    def transform(self, X: Iterable[MergeTree]) -> Any:
        check_is_fitted(self)
        has_distances = one_of("The mode", self.mode, ("distance", "connectivity")) == "distance"
        k = whole_number("n_neighbors", self.n_neighbors, 1) + has_distances
        if k > len(self.trees_):
            raise InputError(
                f"n_neighbors is {self.n_neighbors}, which takes {k} fitted trees in the mode "
                f"'{self.mode}', and there are {len(self.trees_)}. Ask for fewer."
            )
        found = picked(nearest, {**vars(self), "queries": X, "reference": self.trees_, "k": k})
        entries = found.distance.ravel() if has_distances else np.ones(found.index.size)
        starts = np.arange(0, found.index.size + 1, k)
        shape = len(found.index), len(self.trees_)
        return csr_matrix((entries, found.index.ravel(), starts), shape)


def _fitted(transformer: Any, samples: Iterable[MergeTree]) -> list[MergeTree]:
    picked(Options.checked, vars(transformer))
    trees = list(samples) if isinstance(samples, Iterable) else []
    if not trees or not all(isinstance(one, MergeTree) for one in trees):
        raise InputError(
            f"{type(transformer).__name__} takes a list of trees. For fields, put a "
            "TreeTransformer before it."
        )
    return checked_members(trees, "The samples")
