import csv
import sys
from pathlib import Path

import numpy as np
import pytest

from merge_tree_matching import distance_matrix, read_field_trees, read_matrix, summarize
from support import DATA, SAMPLES, close

SHAPES = SAMPLES / "shapes.vtm"


def columns(path):
    rows = list(csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()))
    return {name: [row[name] for row in rows] for name in rows[0]}


def test_fields_and_saved_matrices_give_the_summary_of_the_api(mtmd):
    expected = summarize(distance_matrix(read_field_trees(SHAPES)))
    options = "-o m.npz -o m.csv --summary first.csv --summary s.png"
    _, message = mtmd(SHAPES, *options.split())
    assert "4 clusters, with a silhouette of 0.76" in message
    assert Path("s.png").stat().st_size > 50_000
    assert columns("first.csv")["Class"][0] == "person"
    mtmd("m.npz", "--summary", "second.csv")
    assert "does not record whether" in mtmd("m.csv", "--summary", "third.csv")[1]
    for name in "first.csv", "second.csv", "third.csv":
        found = columns(name)
        assert found["treeName"] == expected.names
        assert list(map(int, found["ClusterID"])) == expected.cluster.tolist()
        assert list(map(float, found["Component_0"])) == expected.position[:, 0].tolist()
        assert list(map(float, found["OutlierScore"])) == expected.outlier_score.tolist()


def test_key_frames_and_lags_of_a_series(mtmd):
    options = "--tree-type join --key-frames 5 --summary s.csv --summary s.png --lags lags.csv"
    _, message = mtmd(SAMPLES / "vortex_street.pvd", *options.split())
    assert "dips at lags 16, 32" in message
    assert columns("s.csv")["IsKeyFrame"].count("1") == 5
    assert np.array(columns("lags.csv")["MeanDistance"], dtype=float).argmin() + 1 in (16, 32)


def test_the_results_of_version_1_are_read():
    values = np.load(DATA / "frozen" / "version_1.npz")["values"]
    for ending in "npz", "csv":
        close(read_matrix(DATA / "frozen" / f"version_1.{ending}").values, values)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("tree,a,é,007\na,0,1.5,2\né,1.5,0,3\n007,2,3,0\n", "utf-8-sig"),
        ("Runs\r\n\r\ntree;a;é;007\r\na;0;1,5;2\r\né;1,5;0;3\r\n007;2;3;0\r\n;;;\r\n", "utf-16"),
        ("tree,007,a,é\na,2,0,1.5\né,3,1.5,0\n007,0,2,3\n", "utf-8"),
        ("Tree0,Tree1,Tree2,treeID,treeName\n2,3,0,2,007\n0,1.5,2,0,a\n1.5,0,3,1,é\n", "utf-8"),
    ],
)
def test_a_matrix_that_went_through_a_spreadsheet(tmp_path, text, encoding):
    (tmp_path / "m.csv").write_bytes(text.encode(encoding))
    table = read_matrix(tmp_path / "m.csv")
    assert table.names == ["a", "é", "007"]
    assert table.values.tolist() == [[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("tree,a,b\na,0,1\nb,2,0\n", "", "m.csv is no distance matrix: from 'b' to 'a'"),
        ("tree,a,b\na,0,one\nb,1,0\n", "", "line 2, has 'one' for a number"),
        ("tree,a,b,c\na,0,1,1\nb,1,0,1\n", "", "column 'c' has no row"),
        ("tree,a,b\na,0,1\nb,1,0\n", "--normalize", "--normalize does not apply"),
        ("tree,a,b\na,0,1\nb,1,0\n", "--clusters 3", "only 2 members"),
    ],
)
def test_a_bad_saved_matrix_writes_nothing(mtmd, text, options, words):
    Path("m.csv").write_text(text)
    assert words in mtmd("m.csv", "--summary", "s.csv", *options.split(), status=1)[1]
    assert not Path("s.csv").exists()


def test_a_figure_without_matplotlib_is_refused_before_the_work(mtmd, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "needs matplotlib" in mtmd(SHAPES, "-o", "m.npz", "--summary", "s.png", status=1)[1]
    assert not Path("m.npz").exists()
