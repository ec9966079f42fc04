"""Folders, collections and Cinema databases: which files are members, and in what order."""

import json
import random
import shutil
import tracemalloc

import numpy as np
import pytest

from field_support import hearing, image, noise, pairs_of, plain_pairs
from merge_tree_matching import InputError, read_field_trees, read_trees, write_vtk
from merge_tree_matching.cli import main
from merge_tree_matching.inputs.fields import sweeper
from merge_tree_matching.inputs.files.order import sorted_naturally
from support import least_traced, ttk


def names(path, **options):
    with hearing():
        return [tree.name for tree in read_field_trees(path, **options)]


def collection(path, entries):
    lines = "".join(f'<DataSet timestep="{t}" part="{p}" file="{f}"/>' for t, p, f in entries)
    path.write_text(f'<VTKFile type="Collection"><Collection>{lines}</Collection></VTKFile>')
    return path


@pytest.fixture
def abc(tmp_path):
    (tmp_path / "run").mkdir()
    for seed, name in enumerate("abc"):
        write_vtk(image(noise(5, 5, seed=seed)), tmp_path / "run" / f"{name}.vti")
    return tmp_path


@pytest.mark.parametrize(
    "ordered",
    [
        "t_0.05 t_0.1 t_0.15 t_1 t_1.5 t_10",
        "t_3.9 t_4 t_4.2",
        "run.9 run.10 run.100",
        "t_-2 t_-0.5 t_0 t_1e-05 t_0.001 t_2",
        "run-1 run-2 run-10",
        "v1.9 v1.10 v1.11",
        "Re50_t2 Re50_t10 Re100_t1",
        "2020.1.9 2020.1.10 2020.2.1",
    ],
)
def test_numbered_names(ordered):
    files = [f"{name}.vti" for name in ordered.split()]
    for seed in range(3):
        assert sorted_naturally(random.Random(seed).sample(files, len(files))) == files


def test_a_collection_goes_by_its_times_and_a_restart_counts_once(abc):
    entries = [(10, 0, "run\\a.vti"), (2, 0, "run/b.vti"), ("1.0e1", 0, "run/c.vti")]
    assert names(collection(abc / "all.pvd", entries)) == ["b", "c"]
    listed = [{"name": f"run/{name}.vti", "time": time} for name, time in zip("abc", [3, 1, 2])]
    (abc / "all.vti.series").write_text(json.dumps({"files": listed}))
    assert names(abc / "all.vti.series") == ["b", "c", "a"]


def test_the_parts_of_a_step_are_one_member(tmp_path):
    steps, entries = noise(2, 6, 9), []
    for time, step in enumerate(steps):
        for part, start in enumerate([0, 4]):
            entries.append((time, part, name := f"step_{time}_{part}.vti"))
            write_vtk(image(step[:, start : start + 5], first=(start, 0, 0)), tmp_path / name)
    collection(tmp_path / "run.pvd", entries)
    trees = read_field_trees(tmp_path)
    assert [tree.name for tree in trees] == ["step_0", "step_1"]
    assert list(map(pairs_of, trees)) == list(map(plain_pairs, steps))


def test_plots_and_tables_in_a_folder_are_no_members(tmp_path):
    for name in "ab":
        np.save(tmp_path / f"{name}.npy", noise(4, 4))
    for name in "a.png", "b.png", "c.png", "log.csv", "notes.txt", "._a.npy":
        (tmp_path / name).write_text("1,2")
    with hearing() as said:
        assert len(read_field_trees(tmp_path)) == 2
    assert "also holds a.png and 3 more" in said[0]


def test_a_cinema_database_of_fields(abc):
    (abc / "data.csv").write_text(
        "Time,Re,case,solver,FILE_plot,FILE\n"
        "2,1.5,007,=new,a.png,run/a.vti\n0,,008,old,b.png,run\\b.vti\n1,2,010,,c.png,run/c.vti\n"
    )
    for path in abc, abc / "data.csv":
        assert [(tree.name, tree.field_data) for tree in read_field_trees(path)] == [
            ("b", {"Time": 0, "case": "008", "solver": "old"}),
            ("c", {"Time": 1, "Re": 2.0, "case": "010"}),
            ("a", {"Time": 2, "Re": 1.5, "case": "007", "solver": "=new"}),
        ]


def test_a_cinema_database_of_trees(tmp_path):
    lines = ["Run;FILE_nodes;FILE_arcs"]
    for name in "ba":
        files = [shutil.copy(file, tmp_path) and file.name for file in ttk(f"{name}_split")]
        lines.append(";".join([name, *files]))
    (tmp_path / "data.csv").write_text("\r\n".join(lines), encoding="utf-16")
    trees = read_trees(tmp_path)
    assert [tree.field_data["Run"] for tree in trees] == ["b", "a"]
    assert list(map(pairs_of, trees)) == [pairs_of(*read_trees(*ttk(f"{n}_split"))) for n in "ba"]


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (None, "lacks its data.csv"),
        ("a,b\n1,2\n", "no column FILE"),
        ("a,FILE\n1,lost.vti\n", "lost.vti, which is missing"),
        ("a,FILE\n1,5,x.vti\n", "line 2, has more cells"),
        ("a,FILE\n1,x.docx\n", "no file of a known type"),
    ],
)
def test_a_bad_cinema_database(tmp_path, index, words):
    (database := tmp_path / "runs.cdb").mkdir()
    if index:
        (database / "data.csv").write_text(index)
    with pytest.raises(InputError, match=words):
        read_field_trees(database)


def test_too_many_files_are_refused_before_any_is_swept(tmp_path, monkeypatch, capsys):
    np.save(first := tmp_path / "0.npy", noise(2, 2))
    for at in range(1, 10_001):
        (tmp_path / f"{at}.npy").symlink_to(first)
    monkeypatch.setattr(sweeper, "grow", None)
    assert main([str(tmp_path)]) == 1
    assert "10,001 trees, and the limit is 10,000" in capsys.readouterr().err


def test_no_field_is_kept_once_its_tree_is_made(tmp_path):
    hill = -np.hypot(*np.ogrid[-1:1:300j, -1:1:300j])
    for at in range(24):
        np.save(tmp_path / f"{at}.npy", hill)

    def growth():
        held, traced = [], tracemalloc.get_traced_memory
        read_field_trees(tmp_path, progress=lambda *_: held.append(traced()[0]))
        assert len(held) == 24
        return held[-1] - held[1]

    assert least_traced(growth) < hill.nbytes
