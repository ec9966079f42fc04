"""Builds and reads VTK data for tests."""

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkMultiBlockDataSet

from merge_tree_matching.inputs.files.trees import read_sources


def load(path):
    return next(read_sources([path])).data


def group(*members, **named):
    data = vtkMultiBlockDataSet()
    for index, (name, member) in enumerate([*(("", one) for one in members), *named.items()]):
        data.SetBlock(index, member)
        if name:
            data.GetMetaData(index).Set(vtkCompositeDataSet.NAME(), name)
    return data


def array(attributes, name):
    return vtk_to_numpy(attributes.GetArray(name))


def through(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()
