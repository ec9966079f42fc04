import copy
import pickle

import numpy as np
import pytest

from merge_tree_matching import InputError, MergeTree, distance_matrix, read_trees, write_trees
from merge_tree_matching.inputs.files.tree_store import is_store, read_store
from support import DATA, SMALL_CASES, TTK, trees_of

ARRAYS = "values", "parents", "points", "node_ids", "vertex_ids", "diagram"
PLAIN = "name", "tree_type", "periods", "removed_persistence", "is_normalized", "field_data"


def sample():
    """What the frozen store holds."""
    rich = MergeTree(
        [9, 7, 0.1, 3, 7, 5],
        [-1, 0, 1, 1, 1, 4],
        name="R&D <é> \udcff\0",
        points=np.arange(18).reshape(6, 3) / 7,
        node_ids=np.arange(6) + 2**40,
        vertex_ids=[5, 4, 3, 2, 1, 0],
        field_data={"run": 2**60 + 1, "Re": 0.1, "site": "Tromsø", "wind": (1.5, -np.inf)},
        periods=[360, 0, 0],
    )
    plain = MergeTree([4, 1], [-1, 0], name="plain")
    cut = rich.normalized().simplified(max_nodes=4)
    cut.name = "cut"
    return [rich, plain, cut, MergeTree([2], [-1], name="flat", tree_type="join")]


def assert_same(found, expected):
    assert len(found) == len(expected)
    for tree, fresh in zip(found, expected):
        for name in PLAIN:
            assert repr(getattr(tree, name)) == repr(getattr(fresh, name))
        for name in ARRAYS:
            one, other = getattr(tree, name), getattr(fresh, name)
            assert (one.dtype, one.tolist()) == (other.dtype, other.tolist())
        assert tree.branches.elder == fresh.branches.elder
        assert np.array_equal(tree.branches.places, fresh.branches.places)


def test_a_store_keeps_everything(tmp_path):
    write_trees(sample(), tmp_path / "a.npz")
    assert_same(read_store(tmp_path / "a.npz"), sample())
    for remade in copy.deepcopy, lambda trees: pickle.loads(pickle.dumps(trees)):
        assert_same(remade(read_store(tmp_path / "a.npz")), sample())
    with np.load(tmp_path / "a.npz", allow_pickle=False) as archive:
        assert all(archive[name].dtype.kind in "biuf" for name in archive)


def test_the_store_of_version_1_still_opens():
    assert_same(read_store(DATA / "frozen" / "trees_1.npz"), sample())


def test_ties_stay_broken_as_they_were(tmp_path):
    trees = [tree for case in SMALL_CASES for tree in trees_of(case)]
    for at, tree in enumerate(trees):
        tree.name = f"a_{at}"
    write_trees(trees, tmp_path / "a.npz")
    assert_same(read_store(tmp_path / "a.npz"), trees)
    cut = [tree.simplified(max_nodes=6) for tree in read_store(tmp_path / "a.npz")]
    assert_same(cut, [tree.simplified(max_nodes=6) for tree in trees])


def test_the_form_of_ttk_reads_back(tmp_path):
    trees = read_trees(TTK / "abc_split_ensemble.vtm")
    write_trees(trees, tmp_path / "a.vtm")
    found = read_trees(tmp_path / "a.vtm")
    assert [tree.name for tree in found] == [tree.name for tree in trees]
    assert np.array_equal(distance_matrix(found).values, distance_matrix(trees).values)


@pytest.mark.parametrize(
    ("trees", "name", "message"),
    [
        ([], "a.npz", "empty list"),
        ([*sample(), MergeTree([0, 1], [-1, 0])], "a.npz", "Split and join trees are mixed"),
        ([MergeTree([0], [-1], field_data={"a": {1}})], "a.npz", "field data holds {1}"),
        (sample(), "a.csv", ".npz or .vtm"),
    ],
)
def test_a_refused_store_leaves_the_old_file(tmp_path, trees, name, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        write_trees(trees, tmp_path / name)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_any_damage_to_the_bytes_is_an_error_or_harmless(tmp_path):
    whole, path = (DATA / "frozen" / "trees_1.npz").read_bytes(), tmp_path / "a.npz"
    for end in 64, len(whole) // 2, len(whole) - 1:
        path.write_bytes(whole[:end])
        assert is_store(path)
        with pytest.raises(InputError, match="npz is damaged"):
            read_store(path)
    for at in range(0, len(whole), 11):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :])
        try:
            assert_same(read_store(path), sample())
        except InputError as error:
            assert "damaged" in str(error)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("merge_trees", lambda old: old + 1, "version 2.*Upgrade"),
        ("members", lambda _: np.frombuffer(b'{"names":[],"field_data":[]}', "u1"), "no tree"),
        ("elders", lambda old: old[::-1], "before its elder"),
        ("values", lambda old: old * np.nan, "not finite"),
        ("values", lambda old: old[:, ::-1], "no merge tree"),
        ("n_leaves", lambda old: old + 1, "'values' has shape"),
        ("periods", lambda old: -old, "no length"),
        ("points", lambda old: old.astype(object), "damaged"),
    ],
)
def test_a_store_that_breaks_the_format_is_refused(tmp_path, name, change, message):
    with np.load(DATA / "frozen" / "trees_1.npz") as archive:
        np.savez(tmp_path / "a.npz", **{**archive, name: change(archive[name])})
    with pytest.raises(InputError, match=message):
        read_store(tmp_path / "a.npz")
