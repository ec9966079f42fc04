"""What `write_vtk` writes reads back whole."""

import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

from merge_tree_matching import InputError, MergeTree, read_trees, tree_to_vtk, write_vtk
from merge_tree_matching.datasets.arrays import add_arrays, first_tuples, names_in, numbers

NAMES = ["R&D", "T < 0", 'the "hot" one', "a > b", "&amp;", "two\nlines", "渦度", "]]>"]


def read(path):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutputDataObject(0)


def image(kind=model.vtkImageData, name="f"):
    data = kind()
    data.SetDimensions(3, 2, 1)
    add_arrays(data.GetPointData(), {"first": np.zeros(6), name: np.arange(6.0)})
    data.GetPointData().SetActiveScalars(name)
    return data


def group(*blocks):
    made = model.vtkMultiBlockDataSet()
    for at, (name, block) in enumerate(blocks):
        made.SetBlock(at, block)
        made.GetMetaData(at).Set(made.NAME(), name)
    return made


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(name, tmp_path):
    data = image(name=name)
    add_arrays(data.GetCellData(), {name: np.ones((2, 2))})
    data.GetCellData().GetArray(0).SetComponentName(1, name)
    add_arrays(data.GetFieldData(), {name: [name]})
    write_vtk(group((name, data)), tmp_path / "a & b.vtm")
    whole = read(tmp_path / "a & b.vtm")
    assert whole.GetMetaData(0).Get(whole.NAME()) == name
    for one in whole.GetBlock(0), data:
        assert names_in(one.GetPointData()) == ["first", name]
        assert one.GetPointData().GetScalars().GetName() == name
        assert numbers(one.GetPointData(), name).tolist() == list(range(6))
        assert one.GetCellData().GetArray(name).GetComponentName(1) == name
        assert first_tuples(one) == {name: name}


def test_a_control_character_becomes_a_space(tmp_path):
    write_vtk(image(name="a\x07b"), tmp_path / "a.vti")
    assert names_in(read(tmp_path / "a.vti").GetPointData()) == ["first", "a b"]


@pytest.mark.parametrize("kind", ["vtkStructuredPoints", "vtkUniformGrid"])
def test_a_kind_of_image_is_written_as_an_image(kind, tmp_path):
    write_vtk(image(getattr(model, kind)), tmp_path / "a.vti")
    assert numbers(read(tmp_path / "a.vti").GetPointData(), "f").tolist() == list(range(6))


def test_a_kind_without_a_format_is_named(tmp_path):
    with pytest.raises(InputError, match="cannot hold a vtkMutableDirectedGraph"):
        write_vtk(model.vtkMutableDirectedGraph(), tmp_path / "a.vtu")


def test_a_smaller_group_leaves_no_stale_file(tmp_path):
    write_vtk(group(("a", image()), ("b", group(("c", image())))), tmp_path / "all.vtm")
    assert read(tmp_path / "all.vtm").GetNumberOfPoints() == 12
    write_vtk(group(("a", image())), tmp_path / "all.vtm")
    assert read(tmp_path / "all.vtm").GetNumberOfPoints() == 6
    assert len(list((tmp_path / "all").iterdir())) == 1


@pytest.mark.parametrize("held", ["step_0.vti", "block_0.vti"])
def test_a_folder_of_inputs_is_left_alone(held, tmp_path):
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs" / held).write_text("mine")
    for _ in range(2):
        write_vtk(group(("a", image())), tmp_path / "runs.vtm")
    assert read(tmp_path / "runs.vtm").GetNumberOfPoints() == 6
    assert [one.read_text() for one in (tmp_path / "runs").iterdir()] == ["mine"]


def test_a_tree_keeps_its_periods_and_field_data(tmp_path):
    tree = MergeTree([0, 1, 3, 2], [-1, 0, 1, 1], periods=(360, 0, 0), field_data={"R&D": "<1>"})
    write_vtk(tree_to_vtk(tree)[1], tmp_path / "tree.vtu")
    (again,) = read_trees(tmp_path / "tree.vtu")
    assert (again.periods, again.field_data) == ((360, 0, 0), {"R&D": "<1>"})
