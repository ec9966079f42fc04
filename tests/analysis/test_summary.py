import warnings

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import cdist, squareform

from merge_tree_matching import (
    InputError,
    MergeTreeWarning,
    distance_matrix,
    read_field_trees,
    summarize,
)
from support import REAL, SAMPLES, close, needs_real_data, random_trees


def blobs(sizes, seed=0, spread=0.05):
    """The distances of points around the corners of a simplex, and the corner of each."""
    labels = np.repeat(np.arange(len(sizes)), sizes)
    noise = np.random.default_rng(seed).normal(0, spread, (len(labels), len(sizes)))
    points = np.eye(len(sizes))[labels] + noise
    return cdist(points, points), labels


def together(labels):
    return np.equal.outer(labels, labels).tolist()


def quietly(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", MergeTreeWarning)
        return summarize(*arguments, **options)


def real_matrix(name):
    return np.load(REAL / "ensembles" / f"{name}_full.npz")["matching"]


@pytest.mark.parametrize("sizes", [(6, 6), (3, 12, 7), (4, 4, 4, 4, 9)])
def test_clusters_are_found_unasked_with_their_medoids_and_radii(sizes):
    values, labels = blobs(sizes)
    summary = summarize(values)
    assert together(summary.cluster) == together(labels)
    assert (np.diff(summary.cluster[summary.order]) >= 0).all()
    for cluster, medoid in enumerate(summary.medoids):
        members = np.flatnonzero(summary.cluster == cluster)
        assert medoid == members[values[np.ix_(members, members)].sum(axis=1).argmin()]
        assert summary.radii[cluster] == values[medoid, members].max()
    assert f"silhouette of {summary.silhouette:.2f}" in summary.explain()


@pytest.mark.parametrize("method", ["average", "complete", "single", "ward"])
def test_a_given_number_cuts_the_dendrogram_and_the_silhouette_follows_its_definition(method):
    values, _ = blobs((9, 9, 9), spread=0.5)
    summary = quietly(values, 4, linkage=method)
    labels = summary.cluster
    assert together(labels) == together(
        fcluster(linkage(squareform(values), method), 4, "maxclust")
    )
    scores = []
    for own, row in zip(labels, values):
        size = np.count_nonzero(labels == own)
        within = row[labels == own].sum() / max(size - 1, 1)
        beside = min(row[labels == other].mean() for other in set(labels) - {own})
        scores.append((beside - within) / max(within, beside) * (size > 1))
    close(summary.member_silhouette, scores)
    close(summary.silhouette, np.mean(scores))


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_ward_finds_the_same_clusters_in_any_unit(scale):
    values, labels = blobs((3, 12, 7))
    assert together(summarize(values * scale, linkage="ward").cluster) == together(labels)


@pytest.mark.parametrize("dimensions", [1, 2, 20])
def test_an_evenly_filled_cloud_is_said_to_have_no_clusters(dimensions):
    points = np.random.default_rng(1).random((80, dimensions))
    with pytest.warns(MergeTreeWarning, match="no real cluster structure"):
        assert "no real cluster structure" in summarize(cdist(points, points)).explain()


@pytest.mark.parametrize("seed", range(20))
def test_the_order_of_the_members_changes_nothing_even_with_ties(seed):
    random = np.random.default_rng(seed)
    points = random.integers(0, 4, (14, 3))
    values, names = cdist(points, points, "chebyshev"), np.array([f"m{at}" for at in range(14)])
    order = random.permutation(14)
    one = quietly(values, 3, names=names.tolist())
    other = quietly(values[np.ix_(order, order)], 3, names=names[order].tolist())
    for name in "cluster", "position", "outlier_score":
        assert np.array_equal(getattr(one, name)[order], getattr(other, name))
    assert np.array_equal(one.medoids, order[other.medoids])
    assert np.array_equal(one.order, order[other.order])


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_the_map_of_points_in_a_plane_is_true(scale):
    points = np.random.default_rng(0).random((30, 2))
    values = cdist(points, points)
    summary = quietly(values * scale)
    position = summary.position / scale
    np.testing.assert_allclose(cdist(position, position), values, atol=1e-6)
    assert summary.stress < 1e-6


def test_the_stress_is_that_of_the_map():
    values, _ = blobs((5, 5, 5, 5, 5))
    summary = summarize(values)
    errors = cdist(summary.position, summary.position) - values
    close(summary.stress, np.linalg.norm(errors) / np.linalg.norm(values))
    assert summary.stress > 0.1


def test_two_strays_do_not_hide_each_other():
    values, _ = blobs((20, 2))
    summary = quietly(values)
    assert set(summary.outlier_score.argsort()[-2:]) == {20, 21}
    assert summary.nearest_neighbour[20:].tolist() == [21, 20]


def test_two_members_and_identical_members():
    two = summarize([[0, 3], [3, 0]])
    close(np.linalg.norm(two.position[0] - two.position[1]), 3)
    assert two.nearest_neighbour.tolist() == [1, 0]
    assert summarize([[0, 3], [3, 0]], 2, 1).key_frame_distance == 3
    same = summarize(np.zeros((5, 5)))
    assert not same.cluster.any() and not same.position.any() and not same.outlier_score.any()
    with pytest.warns(MergeTreeWarning, match="there is only 1"):
        assert len(summarize(np.zeros((5, 5)), 3).medoids) == 1


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (np.zeros((2, 3)), "not square"),
        ([[0]], "fewer than two"),
        ([[0, 1], [2, 0]], "the same both ways"),
        ([[1, 1], [1, 1]], "0 from a member to itself"),
        ([[0, -1], [-1, 0]], "not negative"),
        ([[0, np.nan], [np.nan, 0]], "finite"),
        ([["a", "b"], ["c", "d"]], "no array of real numbers"),
    ],
)
def test_what_is_no_distance_matrix_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        summarize(values)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"clusters": 4}, "only 3 members"),
        ({"key_frames": -1}, "number of key frames"),
        ({"key_frames": 2, "tolerance": 1}, "Give only one"),
        ({"linkage": "centroid"}, "linkage"),
        ({"names": ["a"]}, "one name for each"),
    ],
)
def test_bad_settings_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        summarize(1 - np.eye(3), **options)


def test_distances_that_are_not_exact_are_owned_up_to():
    with pytest.warns(MergeTreeWarning, match="not exact"):
        matrix = distance_matrix(random_trees(5, length=200), search_limit=1)
    count = np.count_nonzero(~matrix.exact) // 2
    with pytest.warns(MergeTreeWarning, match=f"{count} of 10 distances are not exact"):
        assert summarize(matrix, 1).exact is False
    assert summarize(matrix.values, 1).exact is None


def test_the_four_classes_of_the_sample_are_found_unasked():
    trees = read_field_trees(SAMPLES / "shapes.vtm")
    summary = summarize(distance_matrix(trees))
    assert together(summary.cluster) == together(np.repeat(range(4), 5))
    assert summary.exact and not summary.is_series


@needs_real_data
def test_the_known_structure_of_the_real_ensembles():
    assert together(summarize(real_matrix("isabel"), 3).cluster) == together(np.arange(12) // 4)
    assert together(summarize(real_matrix("shapes")).cluster) == together(np.arange(20) // 10)
    assert quietly(real_matrix("vortex_street")).lag_dips[:2].tolist() == [37, 75]


@needs_real_data
@pytest.mark.parametrize("lion", range(10, 20))
def test_a_lion_among_ten_cats_is_the_top_outlier(lion):
    members = [*range(10), lion]
    assert quietly(real_matrix("shapes")[np.ix_(members, members)]).outlier_score.argmax() == 10
