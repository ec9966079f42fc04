from itertools import combinations

import numpy as np
import pytest

from merge_tree_matching import (
    MergeTree,
    distance,
    matching_to_vtk,
    read_field_trees,
    read_trees,
    tree_from_field,
)
from merge_tree_matching.datasets.arrays import cell_points, coordinates
from merge_tree_matching.outputs.drawing.roles import Role
from support import METRICS, SAMPLES, random_trees, ttk
from vtk_support import array

BRANCH, LINK, RING = range(3)


def lines(data, **wanted):
    """The points of each line whose cell arrays have the wanted values."""
    ids, offsets = cell_points(data.GetLines())
    chosen = np.all(
        [array(data.GetCellData(), name) == one for name, one in wanted.items()], axis=0
    )
    points = coordinates(data)
    return [points[ids[offsets[at] : offsets[at + 1]]] for at in np.flatnonzero(chosen)]


def crossings(branches):
    """A horizontal line through a vertical one, or two vertical ones on top of each other."""
    upright = [(line[0, 0], *sorted(line[:2, 1])) for line in branches]
    flat = [(line[1, 1], *sorted(line[1:, 0])) for line in branches if len(line) > 2]
    through = sum(
        left < x < right and low < y <= high if low != y else False
        for x, low, high in upright
        for y, left, right in flat
    )
    overlaps = (
        a[0] == b[0] and max(a[1], b[1]) <= min(a[2], b[2]) for a, b in combinations(upright, 2)
    )
    return through + sum(overlaps)


def test_the_crossing_count_sees_a_crossing():
    trunk, near = np.array([[0, 9], [0, 0]]), np.array([[1, 8], [1, 1], [0, 1]])
    assert crossings([trunk, near, np.array([[2, 7], [2, 3], [0, 3]])]) == 1


@pytest.mark.parametrize("seed", range(12))
def test_planar_trees_stand_apart_at_their_values_without_crossings(seed):
    random = np.random.default_rng(seed)
    field = random.integers(0, 40, (6 + 3 * seed,) * 2)
    trees = [tree_from_field(one) for one in (field, field + random.integers(0, 2, field.shape))]
    result = distance(*trees, search_limit=3000)
    data = matching_to_vtk(result)
    drawn = [lines(data, Kind=BRANCH, Tree=side) for side in (0, 1)]
    assert np.vstack(drawn[0])[:, 0].max() < np.vstack(drawn[1])[:, 0].min()
    for branches, bdt in zip(drawn, [result.matching.first, result.matching.second]):
        assert sorted(tuple(line[:2, 1]) for line in branches) == sorted(zip(bdt.leaf, bdt.saddle))
        assert crossings(branches) == 0


def test_a_movement_rings_the_saddles_that_swap():
    a, b, _ = read_field_trees(SAMPLES / "two_trees")
    data = matching_to_vtk(distance(a, b))
    assert sorted(ring[:-1, 1].mean().round(6) for ring in lines(data, Kind=RING)) == [3, 3, 4, 4]
    assert [line[0, 1] for line in lines(data, Kind=BRANCH, SetsDistance=1, Operation=1)] == [
        6.75
    ] * 2
    explanation = data.GetFieldData().GetAbstractArray("Explanation").GetValue(0)
    assert explanation == distance(a, b).matching.explain()


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("kind", ["split", "join"])
def test_the_highlighted_feature_costs_the_distance(metric, kind):
    result = distance(*read_trees(*ttk(f"a_{kind}"), *ttk(f"b_{kind}")), metric)
    data = matching_to_vtk(result)
    cells = data.GetCellData()
    cost = array(cells, "Cost")
    assert array(data.GetFieldData(), "Distance")[0] == cost.max() == result.value
    assert (
        cost[(array(cells, "SetsDistance") == 1) & (array(cells, "Kind") == BRANCH)].min()
        == result.value
    )


def test_features_that_both_trees_have_are_shown_as_matched():
    (tree,) = random_trees(1, 60)
    values = tree.values
    values[0] += 5
    matching = distance(tree, MergeTree(values, tree.parents)).matching
    assert {pair.operation for pair in matching.pairs} == {"relabel"}


def test_equal_trees_have_no_highlight():
    (tree,) = random_trees(1)
    assert not lines(matching_to_vtk(distance(tree, tree)), SetsDistance=1)


def test_noise_is_minor_and_can_be_hidden():
    field = np.random.default_rng(0).random((40, 40))
    field[5, 5], field[30, 30] = 10, 6
    result = distance(tree_from_field(field), tree_from_field(np.minimum(field, 8)))
    everything, clean = matching_to_vtk(result), matching_to_vtk(result, display_threshold=20)
    assert len(lines(everything, MatchingRole=Role.MINOR)) > 0.7 * len(
        lines(everything, Kind=BRANCH)
    )
    assert len(lines(clean, Kind=BRANCH)) == 4


@pytest.mark.parametrize("offset", [None, (0, 0, 7)])
def test_the_domain_layout_links_the_critical_points(offset):
    a, b = read_trees(*ttk("a_split"), *ttk("b_split"))
    result = distance(a, b)
    data = matching_to_vtk(result, "domain", offset=offset)
    shift = array(data.GetFieldData(), "Offset")[0]
    assert tuple(shift) == offset or a.points[:, 0].max() < (b.points + shift)[:, 0].min()
    expected = [
        [a.points[pair.first].tolist(), (b.points[pair.second] + shift).tolist()]
        for pair in result.matching.pairs
        if None not in pair[:2]
    ]
    assert sorted(link.tolist() for link in lines(data, Kind=LINK)) == sorted(expected)
    assert set(array(data.GetPointData(), "VertexId")) == {*a.vertex_ids, *b.vertex_ids}
