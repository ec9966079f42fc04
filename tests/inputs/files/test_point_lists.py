"""Tables with a row for each point, as surveys, data frames and spreadsheets give them."""

from pathlib import Path

import numpy as np
import pytest

from labelled_support import STEPS, assert_holds, peak, read, top
from merge_tree_matching import InputError

FIELD = STEPS[0]
SITES = [(410000 + 25.5 * x, 5200000.0 + 25 * y, y, x) for x in range(9) for y in range(6)]


def table(headings, *rows, name="a.csv"):
    """Each of the `rows` gives a line for a point."""
    lines = [row(*site) for row in rows for site in SITES]
    Path(name).write_text("\n".join([headings, *lines]), encoding="utf-8")
    return name


def step(at, *labels):
    return lambda east, north, y, x: ",".join(map(str, [*labels, north, east, STEPS[at, y, x]]))


@pytest.mark.parametrize(
    "headings",
    [
        "Northing (m),Easting (m),Elevation",
        "LAT,LNG,z",
        "decimalLatitude,decimalLongitude,depth",
        "utm_y,utm_x,time",
        "y_coord,x_coord,value",
        "lat_deg,long_deg,level",
        "N,E,H",
    ],
)
def test_coordinates_by_their_headings(headings):
    (tree,), _ = assert_holds(table(headings, step(0)), [FIELD])
    y, x = peak(FIELD)
    assert top(tree) == [410000 + 25.5 * x, 5200000 + 25 * y, 0]


def test_unknown_headings_over_a_lattice_are_no_grid_of_three_columns():
    assert_holds(table("Hochwert,Rechtswert,Höhe", step(0)), [FIELD])
    assert_holds(table("model,Breite,Länge,h", step(0, "a"), step(1, "b")), STEPS[:2])


def test_a_title_above_the_headings_and_units_below():
    assert_holds(table("Survey,2020\ny,x,h\nm,m,cm", step(0)), [FIELD])


def test_ids_remarks_and_a_second_pair_of_coordinates_are_no_fields():
    def row(east, north, y, x):
        return f"{9 * y + x},P{x},{50 + y + x / 99},{x + y / 99},{east},{north},2020,{FIELD[y, x]}"

    assert_holds(table("id,site,lat,lon,easting,northing,year,height", row), [FIELD])


@pytest.mark.parametrize(
    ("heading", "labels", "order", "names"),
    [
        ("date", ["2020-03-01", "2020-01-01"], [1, 0], "2020-01-01 2020-03-01"),
        ("when", ["2020-01-01T06:00Z", "2020-01-01T12:00Z"], [0, 1], None),
        ("Datum", ["02.01.2020", "01.02.2020"], [0, 1], "02.01.2020 01.02.2020"),
        ("model", ["wet", "dry"], [0, 1], "wet dry"),
        ("member", ["control", "1"], [0, 1], "control 1"),
        ("year", [2001, 1999], [1, 0], "year=1999 year=2001"),
    ],
)
def test_a_column_of_members(heading, labels, order, names):
    path = table(f"{heading},lat,lon,rain", *(step(*pair) for pair in enumerate(labels)))
    assert_holds(path, STEPS[order], names)
    assert_holds(path, STEPS[1:2], select={heading: labels[1]})


def test_a_column_of_depths_is_space_and_an_unknown_one_is_named():
    rows = [step(at, 10 * at) for at in range(3)]
    assert_holds(table("depth,lat,lon,salt", *rows), [STEPS])
    with pytest.raises(InputError, match=r"'kind'.*--select kind="):
        read(table("kind,lat,lon,salt", *rows))
    assert_holds("a.csv", STEPS, members="kind")


@pytest.mark.parametrize("names", ["a b c", "2019 2020 2021", "2020-01-01 2020-01-02 2020-01-03"])
def test_a_column_for_each_member(names):
    def row(east, north, y, x):
        return ",".join(map(str, [north, east, *STEPS[:, y, x]]))

    assert_holds(table(f"lat,long,{names.replace(' ', ',')}", row), STEPS, names, all_arrays=True)
    if names[0].isdigit():
        assert_holds("a.csv", STEPS, names)
    else:
        with pytest.raises(InputError, match="among: a, b, c"):
            read("a.csv")


def test_an_empty_column_is_named_if_it_is_asked_for():
    path = table("lat,lon,heat,salt", lambda *site: step(0)(*site) + ",")
    assert_holds(path, [FIELD], array="heat")
    for options in {"array": "salt"}, {"all_arrays": True}:
        with pytest.raises(InputError, match="column 'salt' is empty"):
            read(path, **options)


@pytest.mark.parametrize("marks", [",.", ".,", " ,", "'."])
def test_thousands_in_groups_and_a_total(marks):
    def row(east, north, y, x):
        cells = f"{east:,.1f};{north:,.1f};{FIELD[y, x]}"
        return cells.translate(str.maketrans(",.", marks))

    path = Path(table("```csv\nx;y;h", row))
    path.write_text(path.read_text() + "\nTotal;5;7\n```\n")
    (tree,), said = assert_holds(path, [FIELD])
    assert top(tree)[1] == 5200000 + 25 * peak(FIELD)[0]
    assert "line 57 sums up" in said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x,y,p\n0,0,1\n,1,2\n", "line 3, has no 'x'"),
        ("x,y,p\n0,0,1\ninf,1,2\n", "line 3, has no 'x'"),
        ("day,a,b\n2020-01-01,1,2\n2020-01-02,3,4\n", "dates in column 1, and no coordinates"),
        ("#DIV/0!,2,3\n4,5,6\n", "line 1, has '#DIV/0!'"),
        ("x;y;p\n1.000.000;0;1\n999.000;1;2\n", "with a point"),
        ("x,y,site\n0,0,a\n0,1,b\n", "no column of numbers"),
    ],
)
def test_a_bad_list(content, words):
    Path("a.csv").write_text(content)
    with pytest.raises(InputError, match=words):
        read("a.csv")


def test_bare_points_and_grids_in_plain_text():
    np.savetxt("a.xyz", [(east, north, FIELD[y, x]) for east, north, y, x in SITES])
    np.savetxt("a.txt", FIELD, header="made by hand")
    np.savetxt("fort.21", FIELD)
    for path in "a.xyz", "a.txt", "fort.21":
        assert_holds(path, [FIELD])
    np.savetxt("a.csv", np.c_[:9, FIELD[0]], delimiter=",", header="x,y", comments="")
    assert_holds("a.csv", FIELD[:1])
