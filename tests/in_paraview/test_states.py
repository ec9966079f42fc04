import json
import re
import shutil

import inside
import pytest

from merge_tree_matching import distance_matrix, read_field_trees
from support import DATA, ROOT, SAMPLES, close

STATES = ROOT / "sample_states"
SAMPLE_TREES = {
    "two_trees": ("a to c", ["two_trees/a.vti", "two_trees/c.vti"], "split"),
    "stability": ("matching", ["stability.vtm"], "split"),
    "vortex_street": ("distance", ["vortex_street"], "join"),
    "shapes": ("distance", ["shapes.vtm"], "split"),
}


def load(state, folder):
    import os

    os.chdir(folder)
    inside.pv.LoadState(state)
    return {
        name: {
            "matrix": inside.matrix(one),
            "shown": inside.shown(one)["Distance"],
            "properties": inside.properties(one),
        }
        for name, one in inside.distances_in_state().items()
    }


def test_a_saved_state_gives_the_same_numbers_in_a_new_process(paraview, tmp_path):
    def save():
        readers = inside.opened("a_contour_arcs.vtu", "b_join_arcs.vtu", "c_join_arcs.vtu")
        distance = inside.pv.MergeTreeMatchingDistance(registrationName="saved", Input=readers)
        distance.TreeType, distance.Metric, distance.MaximumNodes = "Join Tree", "Interleaving", 6
        distance.FirstTree, distance.SecondTree = 2, 1
        inside.pv.SaveState("saved.pvsm")
        return inside.matrix(distance)

    matrix, _ = paraview(save)
    found, log = paraview(load, "saved.pvsm", tmp_path)
    assert found["saved"]["matrix"] == matrix
    assert found["saved"]["shown"] == [matrix[2][1]] != [0]
    assert "ERROR" not in log


def test_the_state_of_version_1_still_opens_whole(paraview):
    found, log = paraview(load, "frozen/version_1.pvsm", DATA)
    for name, expected in json.loads((DATA / "frozen" / "version_1.json").read_text()).items():
        close(found[name]["matrix"], expected["matrix"])
        close(found[name]["shown"], expected["shown"])
        assert found[name]["properties"].items() >= expected["properties"].items()
    assert "ERR" not in log


def expected_matrix(name):
    _, files, kind = SAMPLE_TREES[name]
    return distance_matrix(
        read_field_trees(*(SAMPLES / one for one in files), tree_type=kind)
    ).values.tolist()


def drawn(state, folder):
    """The matrices, how far displays are shifted, and how many of them show nothing."""
    import os

    os.chdir(folder)
    inside.pv.LoadState(state)
    inside.pv.RenderAllViews()
    displays = [
        display
        for view in inside.pv.GetRenderViews()
        for display in view.Representations
        if display.Visibility and hasattr(display, "Representation")
    ]
    shifts = [
        list(one.Translation if "Translation" in one.ListProperties() else one.Position)
        for one in displays
    ]
    return {
        "matrices": {name: inside.matrix(one) for name, one in inside.distances_in_state().items()},
        "shifts": sorted(filter(any, shifts)),
        "empty": sum(
            not one.GetRepresentedDataInformation().GetNumberOfCells() for one in displays
        ),
    }


@pytest.mark.parametrize("name", sorted(one.stem for one in STATES.glob("*.pvsm")))
def test_a_sample_opens_cleanly_from_another_place_and_as_its_script_makes_it(
    paraview, tmp_path, name
):
    moved = shutil.copytree(STATES, tmp_path / "moved here")
    assert str(ROOT) not in (moved / f"{name}.pvsm").read_text()
    kept, log = paraview.with_display(drawn, f"{name}.pvsm", moved)
    log += paraview.command("pvpython", STATES / f"{name}.py", tmp_path).log
    assert not re.search("ERR|(?i:warn)", log), log
    assert (tmp_path / f"{name}.png").stat().st_size > 20_000
    assert paraview.with_display(drawn, tmp_path / f"{name}.pvsm", STATES).value == kept
    assert not kept["empty"]
    if name in SAMPLE_TREES:
        assert kept["matrices"][SAMPLE_TREES[name][0]] == expected_matrix(name)


def test_the_ttk_script_runs_or_says_that_ttk_is_missing(paraview):
    process = paraview.start("pvpython", STATES / "from_ttk.py")
    log = process.communicate(timeout=120)[0]
    assert ("This ParaView has no TTK" if process.returncode else "joins the peak of") in log


def test_the_heat_map_is_drawn_whole_after_loading_and_after_the_input_grows(paraview):
    def cells_drawn():
        pv = inside.pv
        readers = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu", "c_split_arcs.vtu")
        pv.Show(
            pv.OutputPort(pv.MergeTreeMatchingDistance(Input=readers[:2]), 3), pv.CreateRenderView()
        )
        pv.SaveState("heat.pvsm")
        pv.ResetSession()
        pv.LoadState("heat.pvsm")
        (view,), (distance,) = pv.GetRenderViews(), inside.distances_in_state().values()
        (display,) = (one for one in view.Representations if hasattr(one, "Input"))
        cells = []
        for _ in range(2):
            pv.Render(view)
            cells.append(display.GetRepresentedDataInformation().GetNumberOfCells())
            distance.Input = inside.opened(*(f"{one}_split_arcs.vtu" for one in "abc"))
        return cells

    assert paraview.with_display(cells_drawn).value == [4, 9]


def test_the_script_of_the_tutorial(paraview, tmp_path):
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    (tmp_path / "script.py").write_text(tutorial.split("```python")[1].split("```")[0])
    (tmp_path / "sample_states").symlink_to(STATES)
    assert "| 1.375 " in paraview.finish(paraview.start("pvpython", "script.py")).log
