import numpy as np
import pytest

from merge_tree_matching import (
    cross_distances,
    distance_matrix,
    nearest,
    read_field_trees,
    read_trees,
    write_trees,
)
from merge_tree_matching.ensemble import tiles
from support import DATA, GAP_CASES, SAMPLES, random_trees, trees_of

SHAPES, THREE = SAMPLES / "shapes.vtm", SAMPLES / "two_trees"


def numbers(rows):
    return [list(map(float, row[1:])) for row in rows[1:]]


@pytest.mark.parametrize("store", ["trees.npz", "trees.vtm"])
def test_saved_trees_are_an_input_among_fields(mtmd, monkeypatch, store):
    with monkeypatch.context() as patch:
        patch.delattr(tiles, "solve")
        assert mtmd(THREE / "a.vti", THREE / "b.vti", "--save-trees", store)[0] == []
    assert mtmd(store, THREE / "c.vti")[0] == mtmd(THREE)[0]
    rows = mtmd(THREE / "c.vti", store, store)[0]
    assert (rows[1][0], len(set(rows[0][1:]))) == ("c", 5)
    assert numbers(rows)[1][3] == 0


def test_a_store_holds_the_trees_as_simplified(mtmd):
    mtmd(SHAPES, "--normalize", "--max-nodes", 6, "--save-trees", "small.npz")
    tree = read_trees("small.npz")[0]
    assert (tree.n_leaves, tree.is_normalized, tree.removed_persistence > 0) == (3, True, True)
    assert "was scaled" in mtmd(THREE, "--against", "small.npz")[1]
    assert "was scaled" not in mtmd(THREE, "--against", "small.npz", "--normalize")[1]


def test_rows_against_columns(mtmd):
    options = "--against", SHAPES, "--against", THREE / "a.vti", "--threshold", 0.1
    paths = THREE, SHAPES, THREE / "a.vti"
    trees = [tree.simplified(0.1) for path in paths for tree in read_field_trees(path)]
    expected = distance_matrix(trees).values[:3, 3:]
    rows, _ = mtmd(THREE, *options, "--pairs", "pairs.csv", "--checkpoint", "run")
    assert (rows[0][1], rows[0][-1], rows[3][0]) == ("person_1", "a", "c")
    assert numbers(rows) == expected.tolist()
    assert np.loadtxt("pairs.csv", delimiter=",", skiprows=1)[:, 2].tolist() == [*expected.flat]
    assert mtmd(THREE, *options, "-o", "cross.npz")[0] == []
    with np.load("cross.npz") as saved:
        bounds = cross_distances(trees[:3], trees[3:]).unsimplified_bounds()
        assert np.array_equal([saved["unsimplified_lower"], saved["unsimplified_upper"]], bounds)
        assert saved["row_names"].tolist() == ["a", "b", "c"]


def test_the_nearest_are_printed_or_saved(mtmd):
    expected = nearest(read_field_trees(SHAPES), k=2, metric="bottleneck")
    rows, _ = mtmd(SHAPES, "--nearest", 2, "--metric", "bottleneck")
    columns = {name: list(column) for name, *column in zip(*rows)}
    for name, column in expected.table().items():
        assert columns[name] == list(map(str, column))
    assert columns["Neighbour_Class"][10] == "lizard"
    mtmd(SHAPES, "--nearest", 2, "--metric", "bottleneck", "-o", "near.npz")
    with np.load("near.npz") as saved:
        assert saved["names"].tolist() == expected.names
        assert np.array_equal(saved["distance"], expected.distance)
    assert "person_1 " in mtmd(SHAPES, "--nearest", 1, "--print", "table")[0][1][0]


def test_fields_take_the_tree_type_of_the_store(mtmd):
    mtmd(SHAPES, "--tree-type", "join", "--save-trees", "join.npz")
    rows, _ = mtmd(SHAPES, "--against", "join.npz", "--nearest", 1)
    assert rows[2][4:6] == ["person_2", "0.0"]
    assert "are mixed" in mtmd(THREE, "join.npz", status=1)[1]


def test_more_members_than_a_matrix_allows(mtmd):
    trees = random_trees(3, 9)
    write_trees([trees[0]] * 10_000 + [trees[1]], "many.npz")
    write_trees(trees[1], "one.npz")
    assert "--nearest" in mtmd("many.npz", status=1)[1]
    assert mtmd("one.npz", "--against", "many.npz", "--nearest", 1)[0][1][3] == "10000"


def test_neighbours_that_are_not_exact_set_the_status(mtmd):
    write_trees(trees_of(GAP_CASES[0]), "hard.npz")
    for options in ["--nearest", 1], ["--against", "hard.npz"]:
        _, said = mtmd("hard.npz", *options, "--search-limit", 0, "--require-exact", status=3)
        assert "not exact" in said


def test_the_pictures(mtmd):
    pytest.importorskip("matplotlib", "3.6")
    from PIL import Image

    heights = []
    for k in 1, 14:
        mtmd(SHAPES, "--nearest", k, "--query", 19, "--nearest-picture", "near.png")
        with Image.open("near.png") as picture:
            heights.append(picture.height)
    assert heights[1] > heights[0] + 200  # a second row
    mtmd(THREE, "--against", SHAPES, "--heat-map", "map.png")
    with Image.open("map.png") as picture:
        assert len(picture.getcolors(10**6)) > 30


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--nearest", 3], "a tree has 2 others"),
        (["--nearest", 0], "1 or more"),
        (["--nearest", 1, "--checkpoint", "run"], "--checkpoint is for a matrix"),
        (["--against", SHAPES, "--summary", "summary.csv"], "summary.csv cannot be made"),
        (["--against", DATA / "frozen" / "version_1.csv"], "a saved matrix, which holds no trees"),
        (["--nearest-picture", "near.png"], "Add --nearest K"),
        (["--against", "a.npz", "--save-trees", "a.npz"], "would be overwritten"),
    ],
)
def test_refusals(mtmd, tmp_path, options, message):
    assert message in mtmd(THREE, *options, status=1)[1]
    assert not list(tmp_path.iterdir())
