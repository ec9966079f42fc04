"""Small labelled datasets, and what the package makes of them."""

import numpy as np
import xarray as xr

from field_support import hearing, noise, pairs_of, plain_pairs
from merge_tree_matching import read_field_trees, trees_from_fields

STEPS = noise(3, 6, 9)
LAT = ("lat", np.linspace(50, 40, 6), {"units": "degrees_north"})
LON = ("lon", np.arange(9) * 40.0, {"units": "degrees_east"})


def on_globe(axis, labels=None, values=STEPS, /, **attrs):
    """A dataset of one variable along an axis, latitude and longitude."""
    along = {} if labels is None else {axis: (axis, labels, attrs)}
    return xr.Dataset({"tas": ((axis, "lat", "lon"), values)}, {"lat": LAT, "lon": LON, **along})


def read(given, **options):
    """The trees of a file or of an object, and what was said."""
    is_object = isinstance(given, (xr.Dataset, xr.DataArray))
    with hearing() as said:
        trees = (trees_from_fields if is_object else read_field_trees)(given, **options)
    return trees, " ".join(said)


def assert_holds(given, fields, names=None, **options):
    trees, said = read(given, **options)
    assert list(map(pairs_of, trees)) == list(map(plain_pairs, fields))
    assert names is None or [tree.name for tree in trees] == names.split()
    return trees, said


def saved(dataset, path="a.nc", **options):
    dataset.to_netcdf(path, **options)
    return path


def peak(values):
    return np.unravel_index(np.nanargmax(values), np.shape(values))


def top(tree):
    """Where its highest node lies."""
    return tree.points[tree.values.argmax()].tolist()
