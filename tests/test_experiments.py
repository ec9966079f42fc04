"""What each sample shows."""

import subprocess
import sys

import numpy as np

from merge_tree_matching import distance, distance_matrix, read_field_trees
from support import PACKAGE_ENVIRONMENT, ROOT, SAMPLES, lag_means, nearest_neighbours
from vtk_support import array, load


def test_two_trees_share_a_diagram_and_still_differ():
    a, b, _ = read_field_trees(SAMPLES / "two_trees")
    assert distance(a, b, "bottleneck").value == 0
    assert distance(a, b).value == 1
    assert distance(a, b).matching.critical.operation == "move"


def test_stability_with_a_strict_gain_where_the_topology_changes():
    baseline, *others = read_field_trees(SAMPLES / "stability.vtm")
    blocks = load(SAMPLES / "stability.vtm")
    fields = [array(blocks.GetBlock(at).GetPointData(), "height") for at in range(37)]
    assert len(others) == 36
    assert {tree.n_leaves for tree in [baseline, *others]} == {3}
    changes = 0
    for tree, field in zip(others, fields[1:]):
        result = distance(baseline, tree)
        changed = tree.branches.elder != baseline.branches.elder
        assert result.exact
        assert result.bottleneck <= result.value <= np.abs(field - fields[0]).max()
        assert (result.bottleneck < result.value) == changed == tree.field_data["SaddlesSwap"]
        assert tree.field_data["LInfinity"] == np.abs(field - fields[0]).max()
        changes += changed
    assert 5 < changes < 31


def test_the_vortex_street_shows_its_period():
    trees = read_field_trees(SAMPLES / "vortex_street", tree_type="join")
    means = lag_means(distance_matrix(trees).values)
    assert sorted(sorted(means, key=means.get)[:2]) == [16, 32]


def test_the_shapes_fall_into_their_classes():
    trees = read_field_trees(SAMPLES / "shapes.vtm")
    values = distance_matrix(trees).values
    classes = np.array([tree.field_data["Class"] for tree in trees])
    assert len(set(classes)) == 4
    assert (classes[nearest_neighbours(values)] == classes).all()
    alike = classes[:, None] == classes
    assert values[alike & (values > 0)].mean() < values[~alike].mean() / 3


def test_the_generators_make_the_fields_that_are_kept(tmp_path):
    generator = ROOT / "sample_states" / "generators" / "make_data.py"
    subprocess.run([sys.executable, generator, tmp_path], check=True, env=PACKAGE_ENVIRONMENT)
    for name in "two_trees", "stability.vtm", "vortex_street":
        for made, kept in zip(read_field_trees(tmp_path / name), read_field_trees(SAMPLES / name)):
            assert distance(made, kept).value < 0.005  # a last digit may round the other way
    assert len(read_field_trees(tmp_path / "shapes.vtm")) == 20  # VTK's decimation varies
