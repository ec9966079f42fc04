"""What a drawn matching says of itself, as geometry and as a picture."""

import numpy as np
import pytest

from merge_tree_matching import (
    InputError,
    MergeTree,
    distance,
    matching_to_vtk,
    read_field_trees,
    read_trees,
    save_matching,
    tree_from_field,
)
from merge_tree_matching.cli import main
from merge_tree_matching.datasets.arrays import cell_points, coordinates
from merge_tree_matching.outputs.drawing.colours import Colour, colours_by_branch
from support import GAP_CASES, REAL, SAMPLES, needs_real_data, path_tree, trees_of
from vtk_support import array, pixels_of, shows


def texts(data):
    """Each text with the corners of its box."""
    words, points = data.GetCellData().GetAbstractArray("Text"), coordinates(data)[:, :2]
    ids, offsets = cell_points(data.GetStrips())
    strips = [points[own] for own in np.split(ids, offsets[1:-1])]
    return [
        (words.GetValue(at), own.min(axis=0), own.max(axis=0))
        for at, own in enumerate(strips, data.GetNumberOfLines())
    ]


def said(result):
    return " ".join(words for words, *_ in texts(matching_to_vtk(result)))


@pytest.fixture
def abc():
    return read_field_trees(SAMPLES / "two_trees")


def test_the_drawing_names_the_distance_its_cause_and_the_trees(abc):
    result = distance(*abc[:2])
    assert f"a b Matching distance 1 {result.matching.explain()} sets the distance" in said(result)
    bare = matching_to_vtk(result, labels=False)
    assert set(array(bare.GetCellData(), "Kind")) == {0, 1, 2}


@pytest.mark.parametrize("kind", ["split", "join"])
@pytest.mark.parametrize(("scale", "base"), [(1, 0), (1e-9, 0), (0.01, 101325), (1e12, -3e12)])
def test_ticks_stand_at_their_values_and_no_text_covers_anything(kind, scale, base):
    fields = base + scale * np.random.default_rng(0).random((2, 9, 9))
    trees = [tree_from_field(one, tree_type=kind) for one in fields]
    trees[0].name, trees[1].name = "W" * 70, "M" * 70
    data = matching_to_vtk(distance(*trees))
    found = texts(data)
    ticks = [one for one in found if one[2][0] < 0 and one[0][-1].isdigit()]
    assert len(ticks) >= 3
    for words, low, high in ticks:
        assert low[1] < float(words) < high[1]
    nodes = coordinates(data)[array(data.GetPointData(), "NodeId") >= 0, :2]
    boxes = [(nodes.min(axis=0), nodes.max(axis=0)), *(one[1:] for one in found)]
    for at, (low, high) in enumerate(boxes):
        assert not any((low < top).all() and (bottom < high).all() for bottom, top in boxes[:at])


def test_long_names_keep_their_difference(abc):
    for tree, viscosity in zip(abc, [0.001, 0.002]):
        tree.name = f"a_simulation_of_the_first_of_march_nu_{viscosity}_at_full_resolution_final"
    words = said(distance(*abc[:2]))
    assert words.count("nu_0.001") == words.count("nu_0.002") == 2
    assert "simulation" not in words


def test_the_heading_says_when_the_number_is_not_the_plain_distance(abc):
    a, _, c = abc
    assert "distance 1.375 The" in said(distance(a, c))
    assert "(maximum move 3)" in said(distance(a, c, maximum_move=3))
    changed = [one.normalized().simplified(max_nodes=4) for one in (a, c)]
    assert "(normalized, simplified)" in said(distance(*changed))
    bounded = said(distance(*trees_of(GAP_CASES[0]), search_limit=0))
    assert "(not exact) In the best matching found, the" in bounded
    assert "sets the distance" not in bounded


def test_partners_and_only_partners_share_a_colour():
    result = distance(*read_field_trees(SAMPLES / "landscapes"))
    cells = matching_to_vtk(result).GetCellData()
    drawn = np.column_stack([array(cells, "Pair"), array(cells, "MatchingColor")])
    pairs, colours = np.unique(drawn[array(cells, "Kind") == 0], axis=0).T
    assert len(pairs) == len(set(pairs)) == len(set(colours)) == 7


@needs_real_data
def test_isabel_shows_few_of_its_thousands_of_branches_in_colour():
    trees = read_trees(REAL / "ensembles" / "isabel.vtm")
    cells = matching_to_vtk(distance(trees[3], trees[4])).GetCellData()
    colours = array(cells, "MatchingColor")[array(cells, "Kind") == 0]
    assert 10 <= np.count_nonzero(colours != Colour.SMALL) <= 30 < 2000 < len(colours)


def test_the_command_the_api_and_a_notebook_give_one_picture(abc, tmp_path, capsys):
    assert main([str(SAMPLES / "two_trees"), "--matching", str(tmp_path / "command.png")]) == 0
    result = distance(*abc[:2])
    assert result.matching.explain() in capsys.readouterr().err
    save_matching(result, tmp_path / "api.png")
    assert (tmp_path / "command.png").read_bytes() == (tmp_path / "api.png").read_bytes()
    assert result._repr_png_() == (tmp_path / "api.png").read_bytes()
    assert result.matching._repr_png_().startswith(b"\x89PNG")
    left, right = np.array_split(pixels_of(tmp_path / "api.png"), 2, axis=1)
    for colour in (
        Colour.CRITICAL,
        *(Colour.PARTNERS + at for at in (0, 1, 3)),
    ):  # 2 is the red one's
        assert shows(left, colour) and shows(right, colour)
    with pytest.raises(InputError, match=r"End it in \.png or \.vtp"):
        save_matching(result, tmp_path / "api.svg")


@pytest.mark.parametrize("layout", ["planar", "domain"])
@pytest.mark.parametrize("labels", [True, False])
def test_constant_and_equal_trees_without_positions_have_a_picture(tmp_path, layout, labels):
    flat, hilly = MergeTree([2, 2], [-1, 0]), path_tree([0, 5, 1, 3])
    for pair in (flat, flat), (hilly, hilly), (flat, hilly):
        save_matching(distance(*pair), tmp_path / "m.png", layout=layout, labels=labels)
        assert shows(pixels_of(tmp_path / "m.png"), Colour.CRITICAL, 1) == (pair[0] is not pair[1])


def test_a_feature_keeps_its_colour_whatever_it_is_compared_with(abc):
    a, b, c = abc
    with_b, with_c = (colours_by_branch(distance(a, one).matching, 0) for one in (b, c))
    assert with_b.tolist() == with_c.tolist()
