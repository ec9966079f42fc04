import json

import inside
import pytest

import moving_peaks
from merge_tree_matching import read_field_trees, track
from support import DATA, close

TIMES = [0, 0.5, 1, 2.5, 3, 4]


@pytest.fixture
def series(tmp_path):
    return moving_peaks.saved(tmp_path / "run", moving_peaks.drifting, TIMES)


def table_of(tracks):
    return {name: column.tolist() for name, column in tracks.table().items()}


def test_a_time_series_is_read_once_and_again_when_its_trees_change(paraview, series):
    def tracked(path):
        pv, found, runs = inside.pv, {}, []
        trees = pv.MergeTreeFromField(Input=pv.OpenDataFile(path))
        trees.GetClientSideObject().AddObserver("EndEvent", lambda *_: runs.append(None))
        tracking = pv.MergeTreeTracking(Input=pv.OutputPort(trees, 1))
        found["default"], found["runs"] = inside.table(tracking, 1), [len(runs)]
        found["points"] = inside.columns(inside.fetch(tracking).GetPointData())
        tracking.MaximumMove, tracking.Layout, tracking.TimeScale = 4, "Space and Time", 10
        found["depth"] = inside.fetch(tracking).GetBounds()[5]
        tracking.UpdatePipeline(2.5)
        found["runs"].append(len(runs))
        trees.TreeType = "Join Tree"
        found["join"] = inside.table(tracking, 1)
        trees.ScalarField = ["POINTS", "absent"]
        found["failed"] = inside.table(tracking, 1), inside.fetch(tracking).GetNumberOfPoints()
        trees.ScalarField = ["POINTS", "height"]
        found["mended"] = inside.table(tracking, 1)
        return found

    found, log = paraview(tracked, series)
    expected = track(read_field_trees(series))
    assert found["default"] == table_of(expected)
    assert found["points"]["Persistence"] == expected.points()["Persistence"].tolist()
    assert log.count(expected.report()) == 1
    assert found["depth"] == 40
    assert len(TIMES) <= found["runs"][0] == found["runs"][1] <= len(TIMES) + 2
    joins = track(read_field_trees(series, tree_type="join"), 4)
    assert found["join"] == found["mended"] == table_of(joins)
    assert found["failed"] == [{}, 0]


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_series_grouped_steps_and_separate_inputs_agree(paraview, series, ranks):
    def three_ways(path):
        pv = inside.pv
        reader = pv.OpenDataFile(path)
        fields = [[reader], [pv.GroupTimeSteps(Input=reader)]]
        fields.append([pv.OpenDataFile(f"run/step_{step}.vti") for step in range(6)])
        arcs = [
            [pv.OutputPort(pv.MergeTreeFromField(Input=one), 1) for one in way] for way in fields
        ]
        return [inside.table(pv.MergeTreeTracking(Input=one), 1)["DeathX"] for one in arcs]

    found, _ = paraview.on_ranks(ranks, three_ways, series)
    assert found == [table_of(track(read_field_trees(series)))["DeathX"]] * 3


def test_one_tree_is_no_series(paraview):
    def alone():
        return inside.table(inside.pv.MergeTreeTracking(Input=inside.opened("a_split_arcs.vtu")), 1)

    found, log = paraview(alone)
    assert found == {}
    assert "tracking needs at least two steps" in log


def test_the_frozen_state_opens_whole(paraview):
    def load(folder):
        import os

        os.chdir(folder)
        inside.pv.LoadState("frozen/tracking_1.pvsm")
        tracking, trees = map(inside.pv.FindSource, ["tracking", "trees"])
        return {
            "properties": inside.properties(tracking),
            "trees": inside.properties(trees),
            "tracks": inside.table(tracking, 1),
        }

    found, log = paraview(load, DATA)
    expected = json.loads((DATA / "frozen" / "tracking_1.json").read_text())
    for name in "properties", "trees":
        assert found[name].items() >= expected[name].items()
    for name, column in expected["tracks"].items():
        close(found["tracks"][name], column)
    assert "ERR" not in log
