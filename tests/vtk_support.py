"""Builds and reads VTK data for tests."""

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkMultiBlockDataSet
from vtkmodules.vtkIOImage import vtkPNGReader

from merge_tree_matching.inputs.files.trees import read_sources
from merge_tree_matching.outputs.drawing.colours import APPEARANCE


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


def pixels_of(path):
    """Rows from the top, with red, green and blue from 0 to 1."""
    reader = vtkPNGReader()
    reader.SetFileName(str(path))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    flat = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
    return flat.reshape(height, width, -1)[::-1, :, :3] / 255


def shows(pixels, colour, least=50):
    """Whether that many pixels have a value of `MatchingColor`."""
    return (np.abs(pixels - APPEARANCE[colour][1]).max(axis=-1) < 0.06).sum() >= least
