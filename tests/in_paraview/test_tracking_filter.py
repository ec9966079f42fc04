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
def test_fields_any_port_grouped_steps_and_separate_inputs_agree(paraview, series, ranks):
    def each_way(path):
        pv = inside.pv
        reader = pv.OpenDataFile(path)
        fields = [[reader], [pv.GroupTimeSteps(Input=reader)]]
        fields.append([pv.OpenDataFile(f"run/step_{step}.vti") for step in range(6)])
        arcs = [
            [pv.OutputPort(pv.MergeTreeFromField(Input=one), 1) for one in way] for way in fields
        ]
        trees = pv.MergeTreeFromField(Input=reader)
        given = [*arcs, reader, fields[2], trees, pv.OutputPort(trees, 2)]
        return [inside.table(pv.MergeTreeTracking(Input=one), 1)["DeathX"] for one in given]

    found, _ = paraview.on_ranks(ranks, each_way, series)
    assert found == [table_of(track(read_field_trees(series)))["DeathX"]] * 7


def test_one_tree_or_two_series_are_refused_with_the_remedy_first(paraview, series):
    def refused(path):
        pv = inside.pv
        given = inside.opened("a_split_arcs.vtu"), [pv.OpenDataFile(path) for _ in "ab"]
        return [inside.table(pv.MergeTreeTracking(Input=one), 1) for one in given]

    found, log = paraview(refused, series)
    assert found == [{}, {}]
    assert "tracking needs at least two steps" in log
    for remedy in "Give a time series, or its steps in order", "Connect one series, or extract":
        assert f"Merge Trees: {remedy}" in log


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


def test_the_frozen_state_with_events_opens_whole_and_its_trees_keep_their_periods(paraview):
    def load(folder):
        import os

        os.chdir(folder)
        pv = inside.pv
        pv.LoadState("frozen/tracking_2.pvsm")
        tracking = pv.FindSource("tracking")
        found = {"properties": inside.properties(tracking)}
        found["events"] = inside.table(pv.FindSource("of events"))
        trees = pv.MergeTreeFromField(Input=pv.FindSource("steps"), AllArrays=1, Periodic="x")
        again = pv.MergeTreeTracking(Input=trees, MinimumPersistence=0.1)
        found["kinds"] = inside.table(again, 2)["Kind"]
        found["cells"] = inside.columns(inside.fetch(again).GetCellData())
        return found

    found, log = paraview(load, DATA)
    expected = json.loads((DATA / "frozen" / "tracking_2.json").read_text())
    for name in "properties", "events":
        assert found[name].items() >= expected[name].items()
    assert found["kinds"] == ["death", "merge"]
    assert found["cells"]["ConnectedComponentId"] == [0, 1, 1, 2, 1]
    assert found["cells"]["IsConnection"] == [0, 0, 0, 0, 1]
    assert "ERR" not in log
