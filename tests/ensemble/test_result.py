import tracemalloc

import numpy as np
import pytest

from merge_tree_matching import (
    InputError,
    MergeTree,
    MergeTreeWarning,
    distance,
    distance_matrix,
    read_trees,
)
from merge_tree_matching.ensemble import assembly, tiles
from merge_tree_matching.outputs.tables.matrix_files import write_matrix, write_pairs
from support import DATA, GAP_CASES, TTK, least_traced, random_trees, trees_of


def test_every_array_and_column_holds_the_bounds_of_its_pair():
    trees = [tree for case in GAP_CASES for tree in trees_of(case)] + random_trees(27, 9)
    with pytest.warns(MergeTreeWarning, match="not exact"):
        matrix = distance_matrix(trees, search_limit=0)
    columns = matrix.pair_columns()
    rows, cols = np.triu_indices(len(trees), 1)
    results = [distance(trees[i], trees[j], search_limit=0) for i, j in zip(rows, cols)]
    assert np.array_equal([columns["FirstTree"], columns["SecondTree"]], [rows, cols])
    for name, square, column in [
        ("value", matrix.values, "Distance"),
        ("lower", matrix.lower, "LowerBound"),
        ("exact", matrix.exact, "Exact"),
        ("bottleneck", matrix.bottleneck, "Bottleneck"),
    ]:
        expected = [getattr(result, name) for result in results]
        assert square[rows, cols].tolist() == square[cols, rows].tolist() == expected
        assert columns[column].tolist() == expected


def test_memory_that_is_not_free_is_found_before_any_pair(monkeypatch):
    def full(*_):
        raise MemoryError

    trees = random_trees(3)
    monkeypatch.setattr(tiles, "solve", lambda *_: pytest.fail("a pair was solved"))
    monkeypatch.setattr(assembly.np, "full", full)
    with pytest.raises(InputError, match=r"matrix of 3 trees needs .* GB"):
        distance_matrix(trees)


def test_the_pairs_file_is_streamed(tmp_path):
    count = 300
    made = assembly.Assembly([MergeTree([0, 1], [-1, 0])] * count, tiles.Options.checked())
    for number, tile in enumerate(made.tiles):
        made.add(number, np.ones((tile.size, tiles.FIELDS)))
    matrix = made.finish()

    def peak():
        write_pairs(matrix, tmp_path / "pairs.csv")
        return tracemalloc.get_traced_memory()[1]

    assert least_traced(peak) < matrix.values.nbytes / 2
    assert len((tmp_path / "pairs.csv").read_text().splitlines()) == 1 + count * (count - 1) // 2


def test_results_are_written_as_version_1_wrote_them(tmp_path):
    matrix = distance_matrix(read_trees(TTK / "abc_split_ensemble.vtm"))
    for name in "version_1.csv", "version_1.npz":
        write_matrix(matrix, tmp_path / name)
    assert (tmp_path / "version_1.csv").read_bytes() == (DATA / "frozen/version_1.csv").read_bytes()
    with np.load(tmp_path / "version_1.npz") as new, np.load(DATA / "frozen/version_1.npz") as old:
        assert all(np.array_equal(new[name], old[name]) for name in old)


def test_bounds_in_single_precision_are_rounded_outward():
    matrix = distance_matrix([tree.simplified(0.1) for tree in random_trees(12)])
    names = "UnsimplifiedLowerBound", "UnsimplifiedUpperBound"
    narrow, whole = matrix.columns(dict.fromkeys(names, np.float32)), matrix.pair_columns()
    for name, sign in zip(names, (-1, 1)):
        outward = sign * (narrow[name] - whole[name])
        assert 0 <= outward.min() < outward.max() < 1e-7
