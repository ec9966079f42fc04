"""Fields in many forms, and their persistence by a plain sweep that shares no code with ours."""

import itertools
import warnings
from contextlib import contextmanager

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPartitionedDataSet
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from merge_tree_matching import distance, tree_from_field
from vtk_support import through

#: TTK's neighbours, as steps in (z, y, x).
STEPS = [(0, 0, 1), (0, 1, 0), (1, 0, 0), (0, 1, -1), (1, 0, -1), (1, 1, 0), (1, 1, -1)]


def noise(*shape, seed=0):
    return np.random.default_rng(seed).random(shape)


def attach(attributes, **arrays):
    for name, values in arrays.items():
        array = numpy_to_vtk(np.ravel(values), True)
        array.SetName(name)
        attributes.AddArray(array)


def image(values=None, on_cells=False, first=(0, 0, 0), origin=(0, 0, 0), spacing=1, **arrays):
    """`first` is the index of its first point along x, y and z."""
    arrays = arrays if values is None else {"f": values, **arrays}
    sizes = [size - 1 + on_cells for size in np.shape(next(iter(arrays.values())))[::-1]]
    data = vtkImageData()
    data.SetExtent([at + end for at, size in zip(first, [*sizes, 0, 0]) for end in (0, size)])
    data.SetOrigin(origin)
    data.SetSpacing(np.broadcast_to(spacing, 3).tolist())
    attach(data.GetCellData() if on_cells else data.GetPointData(), **arrays)
    return data


def mesh(data):
    return through(vtkAppendFilter(), data)


def partitions(pieces):
    data = vtkPartitionedDataSet()
    for index, piece in enumerate(pieces):
        data.SetPartition(index, piece)
    return data


def windows(shape, overlap):
    """Each axis is cut in two. Gives the first index along x, y and z, and the slices."""
    halves = [[slice(0, size // 2 + overlap), slice(size // 2, size)] for size in shape]
    for window in itertools.product(*halves):
        yield (*(part.start for part in window[::-1]), 0, 0)[:3], window


def pairs_of(tree):
    return sorted(map(tuple, tree.diagram.tolist()))


def plain_pairs(values, periodic="", steps=STEPS):
    """(saddle, peak) of each feature of a connected grid."""
    values = np.reshape(values, (1, 1, *np.shape(values))[-3:])
    peak, found = {}, []

    def top(point):
        while peak[point] != point:
            point = peak[point]
        return point

    present = [point for point in np.ndindex(values.shape) if not np.isnan(values[point])]
    for point in sorted(present, key=lambda point: -values[point]):
        tops = set()
        for step, sign in itertools.product(steps, (1, -1)):
            moved = zip(point, step, values.shape, "zyx")
            beside = tuple(
                (at + sign * by) % size if axis in periodic else at + sign * by
                for at, by, size, axis in moved
            )
            tops.update([top(beside)] if beside in peak else [])
        elder, *younger = sorted(tops, key=lambda one: -values[one]) or [point]
        peak.update(dict.fromkeys([point, *younger], elder))
        found += [(values[point], values[one]) for one in younger]
    found += [(np.nanmin(values), values[point]) for point in peak if peak[point] == point]
    return sorted(pair for pair in found if pair[0] < pair[1])


@contextmanager
def hearing():
    """A list that holds the warnings and notices afterwards."""
    said = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield said
    said += [str(one.message) for one in caught]


def tree_and_words(data, *arguments, **options):
    with hearing() as said:
        tree = tree_from_field(data, *arguments, **options)
    return tree, " ".join(said)


def same(one, other):
    return one.n_nodes == other.n_nodes and distance(one, other).value == 0
