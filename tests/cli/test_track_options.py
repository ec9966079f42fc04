import csv
from pathlib import Path

import moving_peaks
from merge_tree_matching import read_field_trees, track
from merge_tree_matching.datasets.arrays import numbers
from merge_tree_matching.inputs.files.trees import read_sources


def column(path, name):
    return [float(row[name]) for row in csv.DictReader(Path(path).read_text().splitlines())]


def test_the_command_gives_the_tracks_of_the_api_and_no_matrix(mtmd, tmp_path):
    series = moving_peaks.saved(tmp_path / "run", moving_peaks.drifting, [0, 0.5, 1, 2.5, 3])
    expected = track(read_field_trees(series))
    options = "--tracks t.csv --tracks t.vtp --track-points p.csv --track-layout space-time"
    printed, message = mtmd(series, *options.split())
    assert not printed
    assert expected.report() in message
    assert column("t.csv", "DeathX") == expected.table()["DeathX"].tolist()
    assert column("p.csv", "Scalar") == expected.points()["Scalar"].tolist()
    assert set(column("p.csv", "Time")) == {0, 0.5, 1, 2.5, 3}
    lines = next(read_sources(["t.vtp"])).data
    assert lines.GetNumberOfLines() == len(expected) > 10
    assert numbers(lines.GetPointData(), "TimeStep").max() == 4
    assert lines.GetBounds()[5] > 0


def test_no_tracks_are_an_empty_table_and_one_step_is_an_error(mtmd, tmp_path):
    series = moving_peaks.saved(tmp_path / "run", moving_peaks.circling, [0, 1])
    _, message = mtmd(series, *["--tracks", "t.csv", "--tracks", "t.vtp", "--maximum-move", "0.01"])
    assert "0 tracks" in message
    assert column("t.csv", "BirthStep") == []
    assert "only one" in mtmd("run/step_0.vti", "--tracks", "one.csv", status=1)[1]
    assert not Path("one.csv").exists()
