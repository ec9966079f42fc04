"""Small fields in the forms that users bring, each with the right outcome."""

import csv

import pytest

from support import DATA, FILES

ROWS = [
    (folder, *row)
    for folder in (FILES, DATA / "labelled")
    for row in csv.reader((folder / "expected.csv").read_text(encoding="utf-8").splitlines()[1:])
]


@pytest.mark.parametrize(("folder", "arguments", "right"), ROWS, ids=[row[1] for row in ROWS])
def test_outcome(mtmd, monkeypatch, folder, arguments, right):
    monkeypatch.chdir(folder)
    kind, *words = right.split()
    rows, said = mtmd(*arguments.split(), status=int(kind == "error"))
    if kind == "error":
        assert all(word in said for word in words), said
        assert "Traceback" not in said
    elif kind == "names":
        assert rows[0][1:] == words
    else:
        assert len(rows) == 3
        assert float(rows[1][2]) == pytest.approx(float(right), abs=1e-6)


@pytest.mark.parametrize("name", ["m.csv", "m.npz"])
def test_the_columns_of_a_cinema_database_reach_the_saved_matrix_and_its_summary(mtmd, name):
    with open("data.csv", "w", encoding="utf-8") as index:
        index.write(f"Re,case,FILE\n1.5,007,{FILES}/clean/a.vti\n3,é,{FILES}/clean/b.vti\n")
    mtmd(".", "-o", name, "--summary", "direct.csv")
    mtmd(name, "--summary", "later.csv")
    for table in {name, "direct.csv", "later.csv"} - {"m.npz"}:
        with open(table, encoding="utf-8") as file:
            found = [(row["Re"], row["case"]) for row in csv.DictReader(file)]
        assert found == [("1.5", "007"), ("3.0", "é")]
