import pickle
import subprocess
import sys

import numpy as np
import pytest

from merge_tree_matching import InputError, distance_matrix, read_field_trees, tree_from_field
from support import PACKAGE_ENVIRONMENT, SAMPLES

pytest.importorskip("sklearn")

from sklearn.base import clone
from sklearn.cluster import DBSCAN
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier, KNeighborsTransformer
from sklearn.pipeline import make_pipeline

from merge_tree_matching.learn import DistanceTransformer, NeighborsTransformer, TreeTransformer


def peaks(count, random):
    """A noisy image with so many peaks, anywhere on a lattice."""
    image = 0.1 * random.random((7, 7))
    spots = random.choice(9, count, replace=False)
    image[1 + spots // 3 * 2, 1 + spots % 3 * 2] += 1
    return image


RANDOM = np.random.default_rng(0)
LABELS = np.tile([1, 2, 3], 6)
IMAGES = np.array([peaks(count, RANDOM) for count in LABELS])
TREES = [tree_from_field(image) for image in IMAGES]
VALUES = distance_matrix(TREES).values


@pytest.mark.parametrize("middle", [DistanceTransformer(), NeighborsTransformer(2)])
def test_a_pipeline_is_searched_cloned_and_pickled(middle):
    last = KNeighborsClassifier(1, metric="precomputed")
    pipeline = make_pipeline(TreeTransformer(), middle, last)
    grid = {"treetransformer__max_nodes": [2, 8]}
    search = GridSearchCV(clone(pipeline), grid, cv=2, error_score="raise")
    search.fit(IMAGES[:12], LABELS[:12])
    assert search.best_params_ == {"treetransformer__max_nodes": 8}
    assert pickle.loads(pickle.dumps(search)).predict(IMAGES[12:]).tolist() == [1, 2, 3] * 2


def test_every_form_of_samples_gives_the_same_trees():
    flat = IMAGES.reshape(len(IMAGES), -1)
    for shape, samples in [(None, list(IMAGES)), ((7, 7), flat), ((7, 7), flat.tolist())]:
        trees = make_pipeline(TreeTransformer(shape=shape)).fit(samples).transform(samples)
        assert np.array_equal(distance_matrix(trees).values, VALUES)
    rows = TreeTransformer("join", options={"periodic": "x"}).transform(flat)
    expected = tree_from_field(flat[3], tree_type="join", periodic="x")
    assert np.array_equal(rows[3].diagram, expected.diagram)


def test_distances_are_those_of_the_matrix():
    assert np.array_equal(DistanceTransformer().fit_transform(TREES), VALUES)
    assert np.array_equal(DistanceTransformer().fit(TREES[5:]).transform(TREES[:5]), VALUES[:5, 5:])


@pytest.mark.parametrize("mode", ["distance", "connectivity"])
def test_the_graph_is_that_of_scikit_learn(mode):
    ours = NeighborsTransformer(3, mode=mode).fit(TREES[:12]).transform(TREES)
    theirs = KNeighborsTransformer(n_neighbors=3, mode=mode, metric="precomputed")
    expected = theirs.fit(VALUES[:12, :12]).transform(VALUES[:, :12])
    assert ours.shape == expected.shape
    for name in "data", "indptr":
        assert np.array_equal(getattr(ours, name), getattr(expected, name))
    rows = np.repeat(range(len(TREES)), np.diff(ours.indptr))
    # scikit-learn leaves the order of ties open.
    assert np.array_equal(VALUES[rows, ours.indices], VALUES[rows, expected.indices])


def test_dbscan_finds_the_animals_from_the_graph():
    trees = read_field_trees(SAMPLES / "shapes.vtm")
    pipeline = make_pipeline(
        NeighborsTransformer(6), DBSCAN(0.15, min_samples=2, metric="precomputed")
    )
    assert pipeline.fit_predict(trees).tolist() == np.repeat(range(4), 5).tolist()


def test_misuse_is_named():
    with pytest.raises(NotFittedError):
        DistanceTransformer().transform(TREES)
    for transformer, samples, message in [
        (DistanceTransformer(), IMAGES, "put a TreeTransformer before it"),
        (DistanceTransformer("euclidean"), TREES, "The metric is 'euclidean'"),
        (NeighborsTransformer(18), TREES, "takes 19 fitted trees"),
        (TreeTransformer(shape=(5, 5)), IMAGES, "Sample 0 has 49 values"),
    ]:
        with pytest.raises(InputError, match=message):
            transformer.fit_transform(samples)


def test_the_missing_library_is_named():
    program = "import sys; sys.modules['sklearn'] = None; import merge_tree_matching.learn"
    done = subprocess.run(
        [sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, capture_output=True, text=True
    )
    assert "pip install scikit-learn" in done.stderr
