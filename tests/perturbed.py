"""Pairs of fields whose features stay in place, and how many of them a matching leaves there."""

import numpy as np
from scipy.ndimage import gaussian_filter

from merge_tree_matching import MergeTree, tree_from_field


def smooth(random, shape, width):
    """Random hills between -1 and 1."""
    field = gaussian_filter(random.normal(size=shape), width, mode="wrap")
    return field / np.abs(field).max()


def perturbed(field, random, raised=0.15, peak=None):
    """Changed smoothly by 2% of its range, and with a peak raised: by default the highest.

    The raised peak sets the distance, so every other feature may stay in place.
    """
    peak = np.unravel_index(field.argmax(), field.shape) if peak is None else peak
    squares = sum((axis - at) ** 2 for axis, at in zip(np.indices(field.shape, sparse=True), peak))
    change = 0.02 * smooth(random, field.shape, 8) + raised * np.exp(-squares / 8)
    return field + np.ptp(field) * change


def noisy_copy(shape, noise, seed, positions=True):
    """The trees of a rough field and of its noisy copy, and the L-infinity distance."""
    random = np.random.default_rng(seed)
    field = gaussian_filter(random.random(shape), 1)
    copy = field + noise * (gaussian_filter(random.random(shape), 1) - 0.5)
    trees = [tree_from_field(one) for one in (field, copy)]
    if not positions:
        trees = [MergeTree(tree.values, tree.parents) for tree in trees]
    return *trees, np.abs(field - copy).max()


def in_place(first, second, links, apart=3):
    """Of the features above 5% persistence that are still there: those linked in place, and all.

    `links` holds the place of each partner, by the place of its leaf in the first tree.
    """
    here, there = (
        tree.simplified(share * first.value_range)
        for tree, share in [(first, 0.05), (second, 0.01)]
    )
    stayed = [
        place
        for place in here.points[: here.n_leaves]
        if np.linalg.norm(there.points[: there.n_leaves] - place, axis=1).min() <= apart
    ]
    partners = np.array([links.get(tuple(place), [np.inf] * 3) for place in stayed])
    return int((np.linalg.norm(partners - stayed, axis=1) <= apart).sum()), len(stayed)


def links_of(matching):
    here, there = matching.first.tree.points, matching.second.tree.points
    matched = (pair for pair in matching.pairs if None not in pair[:2])
    return {tuple(here[pair.first]): there[pair.second] for pair in matched}


def values_of(image):
    """The one point array of an image, with x as its last axis."""
    from vtkmodules.util.numpy_support import vtk_to_numpy

    values = vtk_to_numpy(image.GetPointData().GetArray(0))
    return values.reshape(image.GetDimensions()[::-1]).squeeze().astype(float)
