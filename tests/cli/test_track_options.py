import csv
from pathlib import Path

import numpy as np
from PIL import Image

import moving_peaks
import track_stories
from merge_tree_matching import read_field_trees, track, tree_to_vtk, write_vtk
from merge_tree_matching.datasets.arrays import numbers
from merge_tree_matching.inputs.files.trees import read_sources
from merge_tree_matching.outputs.drawing.track_colours import COLOURS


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
    _, message = mtmd(
        series,
        *["--tracks", "t.csv", "--tracks", "t.png", "--tracks", "t.vtp", "--maximum-move", "0.01"],
    )
    assert "0 tracks" in message
    assert column("t.csv", "BirthStep") == []
    assert "only one" in mtmd("run/step_0.vti", "--tracks", "one.csv", status=1)[1]
    assert not Path("one.csv").exists()


def test_events_and_a_picture_of_a_periodic_series_from_fields_and_from_stored_trees(mtmd):
    scene = track_stories.scene(52, periodic=True)
    np.save("steps.npy", scene.fields)
    expected = track(scene.trees, minimum_persistence=10, threshold_units="percent")
    options = "--minimum-persistence 10 --threshold-units percent --events e.csv --tracks t.png"
    shares = []
    for step, tree in enumerate(scene.trees):
        write_vtk(tree_to_vtk(tree)[1], f"tree_{step:02}.vtu")
    for given in (
        "steps.npy --stack --periodic xy",
        " ".join(sorted(map(str, Path().glob("*.vtu")))),
    ):
        printed, message = mtmd(*given.split(), *options.split())
        assert not printed
        assert all(line in message for line in expected.findings().splitlines())
        rows = list(csv.DictReader(Path("e.csv").read_text().splitlines()))
        assert len(rows) == len(scene.events) > 3
        for name, values in expected.events().items():
            assert [row[name] for row in rows] == list(map(str, values.tolist()))
        pixels = np.array(Image.open("t.png"))
        shares.append((pixels == 255).all(axis=2).mean())
        for half in np.array_split(pixels, 2, axis=1):
            assert all((half == colour).all(axis=2).any() for colour in COLOURS[1:])
    assert shares[0] < shares[1]  # only the fields have a background
