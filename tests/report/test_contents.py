"""What a report holds, and what `write_report` takes."""

import base64
import json
import re
import subprocess
import sys
import zlib
from itertools import combinations

import numpy as np
import pytest
import xarray

from merge_tree_matching import (
    InputError,
    MergeTree,
    distance_matrix,
    read_field_trees,
    summarize,
    trees_from_fields,
    write_report,
)
from merge_tree_matching.cli import main
from merge_tree_matching.outputs.report.packing import packed_matrix
from merge_tree_matching.workflows.report import making
from support import PACKAGE_ENVIRONMENT, SAMPLES, TTK, random_trees, ttk

pytestmark = pytest.mark.filterwarnings("ignore::merge_tree_matching.MergeTreeWarning")


def unpacked(text):
    return zlib.decompress(base64.b64decode(text))


def data_of(path):
    return json.loads(unpacked(re.search('id="packed-data">(.*?)<', path.read_text("utf-8"))[1]))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.html"


def test_the_pairs_that_people_look_at_are_included(path):
    trees = random_trees(14, length=9)
    summary = summarize(distance_matrix(trees), 3, series=True)
    write_report(summary, path, trees)
    wanted = [*combinations(summary.medoids, 2), *zip(range(13), range(1, 14))]
    wanted += [*enumerate(summary.nearest_neighbour), *enumerate(summary.medoids[summary.cluster])]
    pairs = data_of(path)["pairs"]
    assert re.search("could not be made.*position", path.read_text("utf-8"))  # the tracks
    assert set(pairs) == {f"{min(one)} {max(one)}" for one in wanted if one[0] != one[1]}
    for name, pair in pairs.items():
        value = summary.table.values[tuple(map(int, name.split()))]
        assert pair["distance"] == pair["rows"][0]["cost"] == f"{value:.4g}"


def test_surfaces_from_files_and_volumes_get_pictures(path):
    files = sorted((SAMPLES / "shapes").iterdir())[::7]
    write_report(read_field_trees(*files), path, fields=files)
    assert all(-1 in field["regions"] for field in data_of(path)["fields"])
    volumes = np.random.default_rng(0).random((3, 4, 6, 12))
    write_report(
        [tree.simplified(0.2) for tree in trees_from_fields(*volumes)], path, fields=volumes
    )
    assert {one["caption"] for one in data_of(path)["fields"]} == {"x 0 to 11, y 0 to 5, projected"}


def test_the_members_of_an_xarray_dataset_get_pictures(path):
    values = np.random.default_rng(0).random((2, 3, 4, 5))
    axes = {
        "level": [500, 850],
        "time": [0, 1, 2],
        "lat": np.arange(4.0),
        "lon": np.arange(10.0, 15),
    }
    data = xarray.Dataset({name: (list(axes), values) for name in "uv"}, axes)
    options = {"array": "v", "select": {"level": 850}}
    trees = trees_from_fields(data, **options)
    write_report(summarize(distance_matrix(trees), series=False), path, trees, data, **options)
    assert [one["caption"] for one in data_of(path)["fields"]] == ["x 10 to 14, y 0 to 3"] * 3


def test_only_the_trees_that_came_with_a_segmentation_have_pictures(path):
    inputs = TTK / "a_split_grouped.vtm", *ttk("b_split")
    assert main([*map(str, inputs), "--report", str(path)]) == 0
    data = data_of(path)
    assert sorted(map(bool, data["fields"])) == [False, True] and data["pairs"]["0 1"]["rows"]


def test_constant_and_equal_members(path):
    fields = [np.zeros((3, 4)), np.zeros((3, 4)), np.eye(3, 4)]
    write_report(trees_from_fields(fields), path, fields=fields)
    same = data_of(path)["pairs"]["0 1"]
    assert not same["rows"] and same["remark"] == "The trees are the same."


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_distances_keep_four_digits_and_bounds_stay_bounds(scale, path):
    values = np.array([[0, 1.23441, 0.0012], [1.23441, 0, 9.99996], [0.0012, 9.99996, 0]]) * scale
    for is_bound, expected in (False, [1.234, 0.0012, 10]), (True, [-1.235, -0.0012, -10]):
        codes = np.frombuffer(unpacked(packed_matrix(values, np.full((3, 3), is_bound))), "<i2")
        np.testing.assert_allclose(codes[:3] * 10.0 ** codes[3:].astype(float) / scale, expected)
    write_report([MergeTree([0, top * scale], [-1, 0]) for top in (1, 3)], path)
    assert float(data_of(path)["pairs"]["0 1"]["distance"]) == pytest.approx(2 * scale, abs=0)


def test_what_does_not_belong_together_is_refused_and_the_old_file_stays(path):
    fields = list(np.random.default_rng(0).random((4, 5, 5)))
    trees = trees_from_fields(fields)
    matrix = distance_matrix(trees)
    path.write_text("old")
    for arguments, words in [
        ((matrix, path, trees[:3]), "3 trees, and 4 members"),
        ((matrix, path, random_trees(4)), "as they were compared"),
        ((trees, path, None, fields[:3]), "3 fields, and 4 trees"),
        ((trees, path, None, fields[::-1]), "does not give the tree"),
        ((matrix, path, None, fields), "no trees"),
        ((trees, path.with_suffix(".png")), "ends in .html"),
        ((path, trees), "no name for a report"),
        (("runs", path), "read_field_trees"),
    ]:
        with pytest.raises(InputError, match=words):
            write_report(*arguments)
    assert path.read_text() == "old"


def test_too_many_members_are_refused_before_any_distance(path, monkeypatch, capfd):
    monkeypatch.setattr(making, "MAX_MEMBERS", 19)
    matrix = path.with_suffix(".csv")
    assert main([str(SAMPLES / "shapes.vtm"), "-o", str(matrix), "--report", str(path)]) == 1
    assert "limit of a report is 19" in capfd.readouterr().err and not matrix.exists()


def test_trees_need_no_vtk(path):
    program = f"""
import sys
sys.modules["vtkmodules"] = None
from merge_tree_matching import MergeTree, write_report
write_report([MergeTree([0, top], [-1, 0]) for top in (1, 2, 4)], {str(path)!r})
"""
    subprocess.run([sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, check=True)
    assert data_of(path)["pairs"]["1 2"]["distance"] == "2"


def test_a_summary_shows_itself_in_a_notebook():
    shown = summarize([[0, 1, 5], [1, 0, 5], [5, 5, 0]], 2, names=["a", "b", "<i>"])._repr_html_()
    assert "2 clusters" in shown and "&lt;i&gt;" in shown and "<i>" not in shown
    assert base64.b64decode(re.search('base64,(.*?)"', shown)[1]).startswith(b"\x89PNG")
