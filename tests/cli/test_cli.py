import csv
import os
import pty
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from vtkmodules.vtkIOImage import vtkPNGReader

from merge_tree_matching import MergeTree, distance_matrix, read_trees, tree_to_vtk, write_vtk
from merge_tree_matching.outputs.drawing.ramp import RAMP
from merge_tree_matching.writing import replacing
from support import GAP_CASES, PACKAGE_ENVIRONMENT, SAMPLES, TTK, close, random_trees, trees_of, ttk
from vtk_support import array, load

COMMAND = [sys.executable, "-m", "merge_tree_matching"]
ABC = TTK / "abc_split_ensemble.vtm"


def save(trees, folder):
    folder.mkdir()
    for index, tree in enumerate(trees):
        write_vtk(tree_to_vtk(tree)[1], folder / f"t{index}.vtu")
    return folder


def test_every_output(mtmd, tmp_path):
    expected = distance_matrix(read_trees(ABC)).values
    outputs = "-o m.csv -o m.npz --pairs p.csv --heat-map h.png --matching m.vtp --first-tree 2"
    rows, message = mtmd(ABC, *outputs.split(), "--print", "csv")
    assert rows == list(csv.reader((tmp_path / "m.csv").read_text().splitlines()))
    assert rows[0] == ["tree", "a", "b", "c"]
    assert [[float(one) for one in row[1:]] for row in rows[1:]] == expected.tolist()
    assert np.array_equal(np.load("m.npz")["values"], expected)
    assert np.load("m.npz")["names"].tolist() == ["a", "b", "c"]
    assert np.genfromtxt("p.csv", delimiter=",", names=True)["Distance"][2] == expected[1, 2]
    assert array(load("m.vtp").GetFieldData(), "Distance")[0] == expected[2, 1]
    assert message.startswith("mtmd: c to b: 2.12743. The ")
    reader = vtkPNGReader()
    reader.SetFileName("h.png")
    reader.Update()
    pixels = array(reader.GetOutput().GetPointData(), "PNGImage")
    cells = [
        (pixels == colour).all(axis=1).sum() // (640 // 3) ** 2 for colour in (RAMP[0], RAMP[-1])
    ]
    assert cells == [3, 2]  # the diagonal, and the farthest pair


def test_fields_and_trees_mix_in_the_order_given(mtmd):
    rows, _ = mtmd(TTK / "fields" / "b.vti", *ttk("a_split"), TTK / "fields" / "a.vti")
    assert rows[0] == ["tree", "b", "a_split", "a"]
    close([float(one) for one in rows[2][1:]], [1.9694690704345703, 0, 0])


def test_the_options_of_the_filter(mtmd):
    fields = SAMPLES / "two_trees"
    assert mtmd(fields)[0][1][2:] == ["1.0", "1.375"]
    assert mtmd(fields, "--metric", "bottleneck", "--array", "height")[0][1][2] == "0.0"
    for options in "--max-nodes 4", "--threshold 4", "--threshold 40 --threshold-units percent":
        assert mtmd(fields, *options.split())[0][1][2] == "0.0"
    close(
        float(mtmd(TTK / "fields/a.vti", TTK / "fields/b.vti", "--tree-type", "join")[0][1][2]),
        0.12191896140575409,
    )


def test_two_comes_before_ten(mtmd, tmp_path):
    folder = save(random_trees(11), tmp_path / "in")
    names = [f"t{index}" for index in range(11)]
    assert mtmd(folder)[0][0][1:] == names
    assert mtmd(*sorted(folder.iterdir()))[0][0][1:] == names
    assert mtmd(*sorted(folder.iterdir()), "--keep-order")[0][0][1:] == sorted(names)


def test_a_time_series_stands_for_its_files(mtmd):
    options = "--metric", "bottleneck"
    assert mtmd(SAMPLES / "vortex_street.pvd", *options) == mtmd(
        SAMPLES / "vortex_street", *options
    )


def test_names_stay_text(mtmd, tmp_path):
    names = ["=1+1", "@sum", 'a,"b"', "\x1b[31m$x$ é"]
    for name in names:
        shutil.copy(ttk("a_split")[1], tmp_path / f"{name}.vtu")
    files = [f"{name}.vtu" for name in names]
    rows, _ = mtmd(*files, "--heat-map", "h.png")
    assert rows[0][1:] == [row[0] for row in rows[1:]] == ["'=1+1", "'@sum", *names[2:]]
    assert "\x1b" not in "".join(row[0] for row in mtmd(*files, "--print", "table")[0])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "give files"),
        ([ABC, "-o", "m.xlsx"], 2, "must end in .csv or .npz"),
        (["absent.vtu"], 1, "absent.vtu does not exist"),
        (["."], 1, "holds no VTK file"),
        (ttk("a_split"), 1, "only one tree"),
        ([ABC, "--threshold", "-1"], 1, "threshold is -1.0"),
        ([ABC, "--workers", "-1"], 1, "workers is -1"),
        ([ABC, "-o", "m.csv", "--second-tree", "3"], 1, "from 0 to 2"),
        ([ABC, "-o", "no/m.csv"], 1, "folder does not exist"),
        ([ABC, "-o", "m.csv", "--pairs", "m.csv"], 1, "named twice"),
        ([SAMPLES / "two_trees", "--array", "depth"], 1, "among: height"),
    ],
)
def test_mistakes_get_a_message_and_write_nothing(mtmd, tmp_path, arguments, status, message):
    assert message in mtmd(*arguments, status=status)[1]
    assert not list(tmp_path.iterdir())


def test_a_matching_beside_the_inputs_is_not_read_back(mtmd, tmp_path):
    folder = save(random_trees(2), tmp_path / "in")
    assert mtmd(folder, "--matching", "in/m.vtp") == mtmd(folder, "--matching", "in/m.vtp")


def test_inexact_results_warn_and_can_fail(mtmd, tmp_path):
    folder = save(trees_of(GAP_CASES[0]), tmp_path / "in")
    assert "warning: 1 of 1 pairs are not exact" in mtmd(folder, "--search-limit", 9)[1]
    mtmd(folder, "--search-limit", 9, "--require-exact", status=3)


@pytest.mark.parametrize("option", ["-o m.csv", "--heat-map m.png", "--checkpoint m.run"])
def test_a_read_only_file_is_kept(mtmd, tmp_path, option):
    path = tmp_path / option.split()[1]
    path.write_text("mine")
    path.chmod(0o444)
    assert f"{path.name} is read-only" in mtmd(ABC, *option.split(), status=1)[1]
    assert path.read_text() == "mine"


def test_normalize_leaves_only_the_shape(mtmd, tmp_path):
    (tree,) = random_trees(1)
    louder = MergeTree(8 * tree.values - 3, tree.parents)
    folder = save([tree, louder], tmp_path / "in")
    assert float(mtmd(folder)[0][1][2]) > 1
    assert float(mtmd(folder, "--normalize")[0][1][2]) < 1e-15


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "m.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "m.csv") as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_progress_bar_shows_on_a_terminal_only(mtmd):
    ours, theirs = pty.openpty()
    subprocess.run(
        [*COMMAND, ABC],
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        env=PACKAGE_ENVIRONMENT,
        check=True,
    )
    assert b"#] 3 of 3 pairs" in os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    assert mtmd(ABC)[1] == ""


def test_a_killed_run_resumes(mtmd, tmp_path):
    trees = random_trees(130, 14)
    arguments = [save(trees, tmp_path / "in"), "--checkpoint", "run", "-o", "m.npz"]
    process = subprocess.Popen([*COMMAND, *arguments], env=PACKAGE_ENVIRONMENT)
    while process.poll() is None and not (os.path.exists("run") and os.path.getsize("run") > 9000):
        time.sleep(0.005)
    process.kill()
    assert process.wait() == -9
    before = (tmp_path / "run").read_bytes()
    assert "another metric" in mtmd(*arguments, "--metric", "bottleneck", status=1)[1]
    mtmd(*arguments)
    assert (tmp_path / "run").read_bytes().startswith(before)
    assert np.array_equal(np.load("m.npz")["values"], distance_matrix(trees).values)
