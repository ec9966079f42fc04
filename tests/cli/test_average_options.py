import csv

import numpy as np
import pytest
from PIL import Image

from merge_tree_matching import (
    MergeTree,
    average,
    between,
    read_field_trees,
    read_trees,
    write_average,
)
from support import SAMPLES, close

RUNS, PAIR = SAMPLES / "runs", SAMPLES / "landscapes"


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_every_output_agrees_with_python(mtmd, tmp_path):
    outputs = [f"--average=a.{ending}" for ending in ("png", "csv", "vtm", "npz")]
    printed, said = mtmd(RUNS, *outputs, "--average-members", "m.csv", "--require-exact")
    expected = average(read_field_trees(RUNS))
    assert not printed
    assert expected.report() in said
    assert sorted(float(row["Support"]) for row in rows_of(tmp_path / "a.csv")) == [
        0.25,
        0.7,
        1,
        1,
        1,
    ]
    assert [float(row["Distance"]) for row in rows_of(tmp_path / "m.csv")] == list(
        expected.distances
    )
    for name in "a.vtm", "a.npz":
        close(read_trees(tmp_path / name)[0].diagram, expected.tree.diagram)
    assert np.asarray(Image.open(tmp_path / "a.png")).std() > 10


def test_each_cluster_has_its_average(mtmd, tmp_path):
    outputs = [f"--average=a.{ending}" for ending in ("png", "csv", "vtm")]
    mtmd(SAMPLES / "shapes", "--clusters=4", "--summary=s.csv", "--average-members=m.csv", *outputs)
    assert [one.name for one in read_trees(tmp_path / "a.vtm")] == [
        f"cluster {at}" for at in range(4)
    ]
    assert {row["Cluster"] for row in rows_of(tmp_path / "a.csv")} == set("0123")
    clusters = {row["treeName"]: row["ClusterID"] for row in rows_of(tmp_path / "s.csv")}
    assert {row["treeName"]: row["Cluster"] for row in rows_of(tmp_path / "m.csv")} == clusters


def test_between_two(mtmd, tmp_path):
    mtmd(PAIR, "--between", 0.25, "--average", "a.npz", "--average", "a.png")
    close(read_trees(tmp_path / "a.npz")[0].diagram, between(*read_field_trees(PAIR), 0.25).diagram)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ([RUNS, "--average", "a.txt"], 2, ".png"),
        ([RUNS, "--average", "a.csv", "--between", 0.5], 1, "needs two members, not 20"),
        ([PAIR, "--average", "a.csv", "--between", 2], 1, "from 0 to 1"),
        ([PAIR, "--between", 0.5], 1, "goes with --average"),
    ],
)
def test_mistakes_write_nothing(mtmd, tmp_path, arguments, status, words):
    assert words in mtmd(*arguments, status=status)[1]
    assert not list(tmp_path.iterdir())


def test_a_picture_of_join_trees_without_positions_and_of_a_constant(tmp_path):
    for trees in [MergeTree([5, 3, 0, at], [-1, 0, 1, 1]) for at in (1, 2)], [MergeTree([1], [-1])]:
        result = average(trees)
        result.tree.name = "$R&D$"
        write_average(result, tmp_path / "a.png")
        assert np.asarray(Image.open(tmp_path / "a.png")).std() > 5
