"""Merge Tree From Field on the forms that ParaView's own readers deliver."""

import inside
import pytest

from support import FILES

#: Files, properties of the filter, and the distance of the first two trees.
FORMS = [
    *(
        (f"clean/a.vti {name}", {}, 0)
        for name in [
            "seams/pvtu/a.pvtu",
            "seams/pvtu_ghost/a.pvtu",
            "seams/pvti/a.pvti",
            "seams/two_pieces.vtu",
            "seams/points_per_cell.vtu",
            "seams/a_mesh.vtpd",
            "seams/a_roundoff.vtpd",
            "tiles/map_metres.vtpd",
            "tiles/nanometres.vtpd",
            "blanking/hidden_cells.vti",
            "blanking/hidden_cells.vts",
            "blanking/hidden_cells.vtu",
            "blanking/hidden_points.vti",
        ]
    ),
    ("seams/tube_merged.vtu seams/o_grid.vts", {}, 0),
    ("blocks_one_field/a.vtm blocks_one_field/b.vtm", {"Blocks": "Pieces"}, 0.5),
    ("fill/a_1e35.vti fill/b_1e35.vti", {}, 0.5),
    ("fill/a_1e20.vti fill/b_1e20.vti", {"FillValue": [1e20], "GuessFillValue": 0}, 0.5),
    ("fill/a_m9999.vti fill/b_m9999.vti", {"TreeType": "Join Tree"}, 0),
    ("periodic/a.vti periodic/a_shifted.vti", {"Periodic": "x"}, 0),
    ("cell_data/a.vti cell_data/b.vti", {}, 0.5),
    ("cell_data/a_with_ids.vti cell_data/b_with_ids.vti", {}, 0.5),
    ("many_arrays/ensemble.vti", {"MemberArrays": ["000", "002"]}, 0.5),
    ("many_arrays/ensemble_active.vti", {"AllArrays": 1, "Workers": 2}, 0.5),
    ("active_array/run1.vtk active_array/run2.vtk", {"ScalarField": ["POINTS", "temperature"]}, 0),
]


def distances(folder, forms):
    pv, found = inside.pv, []
    for names, properties, *_ in forms:
        readers = inside.opened(*(f"{folder}/{name}" for name in names.split()))
        trees = [pv.MergeTreeFromField(Input=one, **properties) for one in readers]
        distance = pv.MergeTreeMatchingDistance(Input=[pv.OutputPort(one, 1) for one in trees])
        found.append([column[1] for column in inside.matrix(distance)[:1]])
    return found


@pytest.mark.parametrize("ranks", [1, 2])
def test_each_form_gives_its_distance(paraview, ranks):
    found, log = paraview.on_ranks(ranks, distances, FILES, FORMS)
    assert {form[0]: one for form, one in zip(FORMS, found)} == {
        names: [pytest.approx(right, abs=1e-6)] for names, _, right in FORMS
    }, log


def test_guesses_can_be_turned_off_and_say_how(paraview):
    forms = [
        ("clean/a.vti seams/points_per_cell.vtu", {"JoinPoints": 0}),
        ("fill/a_1e20.vti clean/a.vti", {"GuessFillValue": 0}),
        ("fill/a_1e35.vti fill/b_1e35.vti", {}),
        ("blocks_one_field/a.vtm", {}),
    ]
    ((apart,), (kept,), *_), log = paraview(distances, FILES, forms)
    assert apart > 0.5 and kept > 1e19
    assert "turn off Guess Fill Value" in log
    assert "Pieces" in log


def test_pressure_is_not_compared_with_temperature(paraview):
    def grouped(folder):
        readers = inside.opened(f"{folder}/run1.vti", f"{folder}/run2.vti")
        trees = inside.pv.MergeTreeFromField(Input=inside.pv.GroupDatasets(Input=readers))
        return inside.fetch(trees, 1).GetNumberOfCells()

    cells, log = paraview(grouped, FILES / "active_array")
    assert cells == 0
    assert "pressure" in log and "temperature" in log
    found, log = paraview(distances, FILES, [("active_array/run1.vti active_array/run2.vti", {})])
    assert found == [[]]
    assert "pressure" in log and "temperature" in log


def test_a_calculated_array_is_compared_with_its_source_after_a_warning(paraview):
    def calculated():
        pv = inside.pv
        (field,) = inside.opened("fields/a.vti")
        fields = field, pv.Calculator(Input=field, Function="height + 2")
        arcs = [pv.OutputPort(pv.MergeTreeFromField(Input=one), 1) for one in fields]
        return inside.table(pv.MergeTreeMatchingDistance(Input=arcs))

    table, log = paraview(calculated)
    assert table["Tree0"] == pytest.approx([0, 2], abs=1e-6)
    assert not [name for name in table if name.startswith("mtmd")]
    assert "is a tree of the array 'height', but" in log
