"""What all pictures share, and the differences in each medium."""

import csv
import subprocess
import sys

import numpy as np
import pytest

from merge_tree_matching import (
    MergeTreeWarning,
    distance,
    distance_matrix,
    matched_regions,
    matching_to_vtk,
    read_field_trees,
    save_matching,
    summarize,
    write_summary,
)
from merge_tree_matching.cli import main
from merge_tree_matching.outputs.drawing.ramp import RAMP
from merge_tree_matching.outputs.figures import canvas, heat_map
from merge_tree_matching.outputs.geometry.differences import differences_table
from support import PACKAGE_ENVIRONMENT, SAMPLES, unavailable
from vtk_support import array

FILES = [SAMPLES / "landscapes" / f"{name}.vti" for name in ("before", "after")]


@pytest.fixture
def drawn(monkeypatch):
    """Each text that reaches the renderer, and whether it is set as mathematics."""
    from matplotlib.backends.backend_agg import RendererAgg

    found, draw = [], RendererAgg.draw_text

    def noting(self, context, x, y, words, font, angle, ismath=False, mtext=None):
        found.append((words, ismath))
        draw(self, context, x, y, words, font, angle, ismath, mtext)

    monkeypatch.setattr(RendererAgg, "draw_text", noting)
    return found


@pytest.mark.filterwarnings("error:.*Glyph")
@pytest.mark.parametrize("picture", ["matching", "regions", "heat map", "summary"])
def test_names_stay_text_and_differences_are_numbered(tmp_path, drawn, picture):
    if canvas._family_with("渦") is None:
        unavailable("no Japanese font is installed")
    trees, path = read_field_trees(*FILES), tmp_path / "p.png"
    trees[0].name, trees[1].name = names = "R&D $x$ <b>", r"渦 $\frac$"
    result, matrix = distance(*trees), distance_matrix(trees)
    {
        "matching": lambda: save_matching(result, path),
        "regions": lambda: matched_regions(result, *FILES).save(path),
        "heat map": lambda: heat_map.write_heat_map(matrix, path),
        "summary": lambda: write_summary(summarize(matrix), path, trees),
    }[picture]()
    assert {(name, False) for name in names} <= set(drawn)
    if picture in ("matching", "regions"):
        said = " ".join(words for words, _ in drawn)
        rows = result.matching.differences(5)["Description"]
        assert all(f"{number} {row}" in said for number, row in enumerate(rows, 1))


def test_a_letter_of_no_font_is_spelled_as_its_code(monkeypatch):
    monkeypatch.setattr(canvas, "_system_fonts", list)
    with pytest.warns(MergeTreeWarning, match="No installed font"):
        assert canvas.legible("a嵐\n") == "a\\u5d50 "


def test_a_large_heat_map_is_averaged_with_its_first_row_on_top():
    values = np.zeros((2500, 1200))
    values[:1250, 600:] = 3
    with canvas.figure_for([], (1, 1)) as figure:
        image = heat_map.paint_distances(figure.subplots(), values)
    colours = image.to_rgba(image.get_array(), bytes=True)[::999, ::999, :3]
    assert np.abs(colours - np.take(RAMP, [[0, -1], [0, 0]], axis=0)).max() <= 1
    assert image.axes.get_ylim() == (2499.5, -0.5)


def test_the_command_the_table_and_the_drawing_hold_the_same_differences(tmp_path, capsys):
    assert main([*map(str, FILES), "--differences", str(tmp_path / "d.csv")]) == 0
    assert not capsys.readouterr().out
    result = distance(*read_field_trees(*FILES))
    expected = result.matching.differences()
    with (tmp_path / "d.csv").open(newline="") as file:
        written = {name: rest for name, *rest in zip(*csv.reader(file))}
    assert written == {name: list(map(str, own.tolist())) for name, own in expected.items()}
    table = differences_table(result).GetRowData()
    assert array(table, "Cost").tolist() == expected["Cost"].tolist()
    assert table.GetAbstractArray("Description").GetValue(1) == expected["Description"][1]
    cells = matching_to_vtk(result).GetCellData()
    numbered = np.column_stack([array(cells, one) for one in ("Difference", "Tree", "Branch")])
    assert {tuple(row) for row in numbered.tolist() if row[0]} == {
        (at + 1, side, expected[name][at])
        for at in range(5)
        for side, name in enumerate(["FirstBranch", "SecondBranch"])
    }


def test_equal_trees_have_a_table_with_columns_and_no_rows():
    tree, _ = read_field_trees(*FILES)
    table = differences_table(distance(tree, tree))
    assert table.GetNumberOfRows() == 0 and table.GetColumnByName("Description") is not None


def test_pictures_of_trees_need_no_vtk_and_leave_pyplot_alone(tmp_path):
    program = """
import sys
sys.modules["vtkmodules"] = None
import merge_tree_matching as m
trees = [m.MergeTree([0, top], [-1, 0]) for top in (1, 2, 4)]
m.save_matching(m.distance(*trees[:2]), "m.png")
m.write_differences(m.distance(*trees[:2]), "d.csv")
m.write_summary(m.summarize(m.distance_matrix(trees)), "s.png", trees)
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run(
        [sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, cwd=tmp_path, check=True
    )
    assert {path.name for path in tmp_path.iterdir()} == {"m.png", "d.csv", "s.png"}


def test_without_matplotlib_a_picture_is_refused_before_any_work(monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["missing.vti", "--regions", str(tmp_path / "r.png")]) == 1
    assert "pip install --upgrade matplotlib" in capsys.readouterr().err
    assert distance(*read_field_trees(*FILES))._repr_png_() is None


def test_a_picture_also_says_what_is_red_if_the_first_row_does_not(drawn):
    a, _, c = read_field_trees(SAMPLES / "two_trees")
    distance(a, c)._repr_png_()
    said = " ".join(words for words, _ in drawn)
    assert "1 The peak of 6.75 at (7, 1.67) in 'a' rises to 10.25 in 'c'." in said
    assert "As drawn in red: the peak of 6.75 at (7, 1.67) in 'a' has no partner in 'c'." in said
